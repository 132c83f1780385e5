//! The ways to divide a job into cuts: without joins, and with more and more of them.

use super::assemble::{Assembler, CanTip};
use super::cuts::Cuts;
use super::joins::{self, Gaps};
use super::kerf;
use super::obstacles::Obstacles;
use super::track::Tracks;
use crate::id::IdSlice;
use crate::nest::Nest;
use crate::notice::{Log, Notice};
use crate::plan::{Spared, SparedFor};
use crate::settings::{Join, Process};
use rayon::prelude::*;

/// Parts that touch at a point seldom free any metal, and cutting them together costs pierces and leads.
#[derive(Clone, Copy, PartialEq)]
pub enum Caution {
    Usual,
    /// Parts that touch at a point are also cut together, like those that share a line.
    TouchingAsCommon,
}

/// The ways to cut a job.
pub struct Segmentations {
    pub unjoined: Cuts,
    /// They are sorted by their number of joins, and no two have the same.
    pub joined: Vec<Cuts>,
    /// How many further ways to join the parts could not be cut.
    pub given_up: usize,
}

/// The ways to cut the job. It is refused only if it cannot be cut without joins.
pub fn segmentations(
    nest: &Nest,
    process: &Process,
    can_tip: CanTip,
    caution: Caution,
    log: &mut Log,
) -> Result<Segmentations, Notice> {
    let (tracks, too_narrow) = kerf::tracks(nest, process.kerf, log)?;
    let tracks = kerf::share_close_cuts(tracks, nest, process, log)?;
    log.warnings.extend(kerf::on_the_edge(&tracks, nest));
    let (clusters, tracks) = joins::clusters(tracks, nest, process.kerf, caution == Caution::TouchingAsCommon);
    log.warnings.extend(kerf::thin_skeleton(&tracks, process.kerf));
    log.warnings.extend(kerf::slivers(&tracks, process.kerf));

    let common_paths = clusters.iter().flatten().map(|track| track.path.clone()).collect();
    let mut assembler = Assembler { nest, process, can_tip, common: Default::default(), common_paths, too_narrow };
    let obstacles = assembler.obstacles(&tracks, &[]);
    assembler.common = joins::common_cuts(&clusters, nest, &obstacles, process, log)?;

    let unjoined = assembler.cuts(tracks.iter(), obstacles.clone(), Vec::new())?;
    let joiner = Joiner { assembler: &assembler, tracks: &tracks, obstacles: &obstacles };
    let tried = process.join.map(|join| joiner.all(join, &unjoined)).unwrap_or_default();
    let given_up = tried.iter().filter(|cuts| cuts.is_err()).count();
    let mut joined: Vec<Cuts> = tried.into_iter().flatten().filter(|cuts| cuts.joins > 0).collect();
    joined.sort_by_key(|cuts| cuts.joins);
    joined.dedup_by_key(|cuts| cuts.joins);
    Ok(Segmentations { unjoined, joined, given_up })
}

/// Makes the segmentations that have chains or bridges.
struct Joiner<'a> {
    assembler: &'a Assembler<'a>,
    tracks: &'a Tracks,
    obstacles: &'a Obstacles,
}

impl Joiner<'_> {
    fn all(&self, join: Join, unjoined: &Cuts) -> Vec<Result<Cuts, Notice>> {
        let reaches @ [.., longest] = joins::reaches(join, self.assembler.process);
        let gaps = Gaps::new(self.tracks, self.assembler.nest, longest, join);
        let joined = |reach: f64| match join {
            Join::Chain => self.chained(&gaps, reach, unjoined),
            Join::Bridge => self.bridged(&gaps, reach),
        };
        reaches.into_par_iter().map(joined).collect()
    }

    fn chained(&self, gaps: &Gaps, reach: f64, unjoined: &Cuts) -> Result<Cuts, Notice> {
        let Self { assembler, tracks, obstacles } = *self;
        let alone = IdSlice::from_ref(&unjoined.cuts.raw[assembler.common.cuts.len()..]);
        let chains = joins::chains(tracks, alone, gaps, obstacles, reach, assembler.process);
        let single = tracks.iter_enumerated().filter(|&(id, _)| !chains.taken[id]).map(|(_, track)| track);
        let joins = chains.cuts.iter().map(|cut| cut.finishes.len() - 1).sum();
        Ok(Cuts { joins, ..assembler.cuts(single, assembler.obstacles(tracks, &chains.laid.pieces), chains.cuts)? })
    }

    fn bridged(&self, gaps: &Gaps, reach: f64) -> Result<Cuts, Notice> {
        let Self { assembler, tracks, obstacles } = *self;
        let bridged = joins::bridges(tracks, gaps, obstacles, reach, assembler.process);
        let mut cuts = assembler.cuts(bridged.tracks.iter(), assembler.obstacles(&bridged.tracks, &[]), Vec::new())?;
        cuts.spared.extend(bridged.spared.into_iter().map(|piece| Spared { piece, reason: SparedFor::Bridge }));
        Ok(Cuts { joins: bridged.axes.len(), bridges: bridged.axes, ..cuts })
    }
}
