//! Every pair of features on one sheet. A pair passes every measure of its written text, or is refused by name.
//!
//! To add a feature, give it an entry in `features`. The variable `DXF2NC_PAIRS` runs only the jobs whose names hold
//! its words, such as `tabs + passes`, and then prints the commands and keeps the folder of each that fails.

mod bounds;
mod broken;
mod coverage;
mod features;
mod figures;
mod inputs;
mod job;
mod measures;
mod metal;
mod parts;
mod placing;
mod program;
mod safety;
mod written;

use crate::support::Shop;
use features::{CONFLICTS, FEATURES};
use job::Job;
use rayon::prelude::*;
use written::{Failure, Written};

/// A fault, in one line.
type Verdict = Result<(), String>;

#[test]
fn each_feature_passes_alone() {
    all_pass(FEATURES.iter().map(|feature| vec![feature.name]).collect());
}

#[test]
fn each_pair_of_features_passes_or_is_refused_by_name() {
    let mut pairs = Vec::new();
    for (number, first) in FEATURES.iter().enumerate() {
        for second in &FEATURES[number + 1..] {
            pairs.push(vec![first.name, second.name]);
        }
    }
    all_pass(pairs);
}

#[test]
fn each_conflict_names_two_features() {
    for (first, second, _) in CONFLICTS {
        assert_eq!(FEATURES.iter().filter(|feature| [first, second].contains(&&feature.name)).count(), 2, "{first}");
    }
}

/// The measures allow these but cannot demand them, so a sheet with no room for them would prove nothing.
#[test]
fn the_sheet_has_room_for_joins_loops_and_lead_outs() {
    let plain = Written::of(&[]).program;
    for join in ["chain", "bridge"] {
        assert!(Written::of(&[join]).program.strokes.len() < plain.strokes.len(), "{join} saves no pierce");
    }
    for extra in ["corner loops", "lead-out"] {
        assert!(Written::of(&[extra]).program.cut_length() > plain.cut_length() + 10.0, "{extra} adds no cut");
    }
}

/// Runs each list of features as a job, and tells of all that fail.
fn all_pass(mut jobs: Vec<Vec<&str>>) {
    let chosen = std::env::var("DXF2NC_PAIRS").ok();
    if let Some(words) = &chosen {
        jobs.retain(|names| names.join(" + ").contains(words));
    }
    let faults: Vec<String> = jobs.par_iter().filter_map(|names| fault_of(names, chosen.is_some())).collect();
    assert!(faults.is_empty(), "{} of {} jobs fail:\n{}", faults.len(), jobs.len(), faults.join("\n"));
}

fn fault_of(names: &[&str], keeps_folder: bool) -> Option<String> {
    let shop = Shop::new();
    let mut fault = format!("{}: {}", names.join(" + "), judge(names, &shop).err()?);
    if keeps_folder {
        fault += &format!("\n  in {}\n{}", shop.path("").display(), shop.read(written::COMMANDS));
        std::mem::forget(shop);
    }
    Some(fault)
}

fn judge(names: &[&str], shop: &Shop) -> Verdict {
    let conflict = CONFLICTS.iter().find(|(first, second, _)| names.contains(first) && names.contains(second));
    match (written::convert(&Job::with(names), shop), conflict) {
        (Ok(sheets), None) => sheets.iter().try_for_each(measures::all),
        (Ok(_), Some((_, _, words))) => Err(format!("it is not refused with \"{words}\"")),
        (Err(Failure::Refused(said)), Some((_, _, words))) if said.contains(words) => Ok(()),
        (Err(Failure::Refused(said)), _) => Err(format!("it is refused: {said}")),
        (Err(Failure::Wrong(fault)), _) => Err(fault),
    }
}
