//! A plan that has passed the check. Only this file can make one, and nothing can change one.

use super::failure::Failure;
use super::shop::ShopCounts;
use super::verdict::{judge, judge_rest};
use crate::nest::Nest;
use crate::plan::Plan;
use crate::settings::Process;
use std::ops::Deref;

/// A plan as the check has seen it, and what the check measured. It reads as a [`Plan`].
#[derive(Clone, Debug)]
pub struct Checked {
    plan: Plan,
    shop_counts: Option<ShopCounts>,
}

impl Checked {
    /// The breaches of the shop rules, where those are in force.
    pub fn shop_counts(&self) -> Option<ShopCounts> {
        self.shop_counts
    }
}

impl Deref for Checked {
    type Target = Plan;

    fn deref(&self) -> &Plan {
        &self.plan
    }
}

/// Checks a whole plan against its nest. Both are in the machine's coordinates.
pub fn check(nest: &Nest, plan: Plan, process: &Process) -> Result<Checked, Failure> {
    let shop_counts = judge(nest, &plan, process)?;
    Ok(Checked { plan, shop_counts })
}

/// Checks a restart: `rest` must do all that is left of `whole`, on a sheet where the steps before it are done.
pub fn check_restart(nest: &Nest, whole: &Checked, rest: Plan, process: &Process) -> Result<Checked, Failure> {
    let shop_counts = judge_rest(nest, whole, &rest, process)?;
    Ok(Checked { plan: rest, shop_counts })
}
