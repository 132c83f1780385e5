//! The operation of each stroke: the feed, power and passes of the layers that it is made for.

use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::Nest;
use crate::notice::{Kind, Log, Notice};
use crate::plan::Plan;
use crate::route::{Route, StopId};
use crate::settings::{Cutter, Process, Tuning};
use crate::toolpath::Cuts;

/// The values of each layer's operation.
pub type Tunings = IdSlice<LayerId, Tuning>;

/// The values for a cut's strokes. Where its layers differ, these are the first one's, and
/// [`refuse_mixed_operations`] refuses the cut.
pub fn tuning_of(stop: StopId, cuts: &Cuts, nest: &Nest, tunings: &Tunings) -> Tuning {
    cuts.layers(stop, nest).first().map(|&layer| tunings[layer]).unwrap_or_default()
}

/// Refuses a chain, a bridged group or a common line that serves operations with different values.
pub fn refuse_mixed_operations(cuts: &Cuts, route: &Route, nest: &Nest, tunings: &Tunings) -> Result<(), Notice> {
    for visit in &route.visits {
        let layers = cuts.layers(visit.stop, nest);
        if layers.windows(2).any(|pair| tunings[pair[0]] != tunings[pair[1]]) {
            let message = "one stroke would serve operations that differ in feed, power or passes";
            let advice = "Leave out --join, move the shapes apart, or give their operations the same values.";
            return Err(Notice::new(Kind::OptionsConflict, message, advice).at(visit.pierce.at));
        }
    }
    Ok(())
}

/// Warns of further passes with a plasma torch.
pub fn warn_of_passes(plan: &Plan, process: &Process, log: &mut Log) {
    if process.cutter == Some(Cutter::Plasma)
        && let Some(step) = plan.cuts().find(|step| step.pass > 0)
    {
        let message = "a plasma arc goes out over a line that is already cut, as on a second pass";
        log.warn(
            Notice::new(Kind::WrongCutter, message, "Take `passes` out of the operation or the material.")
                .at(step.pierce()),
        );
    }
}
