//! Gathers the cuts of one segmentation.

use super::contour::cut_track;
use super::cut::{Cut, CutShape, Serves};
use super::cuts::Cuts;
use super::joins::CommonCuts;
use super::leads::PlacedLeads;
use super::obstacles::Obstacles;
use super::order::{self, LineCut, PocketCut};
use super::track::{Track, Tracks};
use super::twins::twins;
use crate::geometry::{Path, Piece};
use crate::nest::{ContourId, Nest};
use crate::notice::Notice;
use crate::plan::{Spared, SparedFor, Work};
use crate::settings::Process;
use rayon::prelude::*;
use std::sync::Arc;

/// Tells whether the metal inside a track, which runs round these outlines, can tip once it is free.
pub type CanTip<'a> = &'a (dyn Fn(&Path, &[ContourId]) -> bool + Sync);

/// What all the segmentations have in common.
pub struct Assembler<'a> {
    pub nest: &'a Nest,
    pub process: &'a Process,
    pub can_tip: CanTip<'a>,
    /// The cuts along common lines, and the paths of the tracks that they replace.
    pub common: CommonCuts,
    pub common_paths: Vec<Arc<Path>>,
    /// What the kerf is too wide to reach.
    pub too_narrow: Vec<Piece>,
}

impl Assembler<'_> {
    /// Every line that will be cut, given the tracks and the links between them.
    pub fn obstacles(&self, tracks: &Tracks, links: &[Piece]) -> Arc<Obstacles> {
        let paths = tracks.iter().map(|track| &track.path).chain(&self.common_paths).cloned();
        let links = links.iter().map(|&link| Arc::new(Path::new(vec![link])));
        Arc::new(Obstacles::new(self.nest, paths.chain(links)))
    }

    /// Whether `--tabs auto` wants a tab on a track. Tabs that the operator has placed take its place.
    fn needs_holding(&self, track: &Track) -> bool {
        self.process.auto_tabs
            && !track.is_hole
            && self.nest.contours[track.contour()].pins.tabs.is_empty()
            && (self.can_tip)(&track.path, &track.contours)
    }

    /// The common cuts, one cut for each track, the chains, and one for each slit and mark, in that order.
    pub fn cuts<'t>(
        &self,
        tracks: impl Iterator<Item = &'t Track>,
        obstacles: Arc<Obstacles>,
        chains: Vec<Cut>,
    ) -> Result<Cuts, Notice> {
        let nest = self.nest;
        let tracks: Vec<&Track> = tracks.collect();
        let none_placed = PlacedLeads::default();
        let cut =
            |track: &Track| cut_track(track, self.needs_holding(track), nest, self.process, &obstacles, &none_placed);
        let twins = twins(&tracks, nest, &obstacles, self.process);
        let mut track_cuts: Vec<Option<Result<Cut, Notice>>> =
            tracks.par_iter().zip(&twins).map(|(track, twin)| twin.is_none().then(|| cut(track))).collect();
        for (number, twin) in twins.iter().enumerate() {
            if let Some(twin) = twin
                && let Some(Ok(original)) = &track_cuts[twin.original]
            {
                track_cuts[number] = twin.cut(original, tracks[number]).map(Ok);
            }
        }

        let (mut cuts, mut pockets) = (self.common.cuts.clone(), Vec::new());
        for (track, track_cut) in tracks.into_iter().zip(track_cuts) {
            let stop = cuts.push_and_get_key(track_cut.unwrap_or_else(|| cut(track))?);
            pockets.extend(track.is_a_pocket(nest).then_some(PocketCut { stop, track }));
        }
        cuts.extend(chains);

        let mut lines = Vec::new();
        for (work, drawn) in [(Work::Slit, &nest.slits), (Work::Mark, &nest.marks)] {
            for line in drawn {
                let shape = CutShape::Plain(line.path.clone(), work);
                let stop = cuts.push_and_get_key(Cut::new(shape, Serves::Line(line.layer), Vec::new()));
                lines.push(LineCut { stop, line, work });
            }
        }
        let spared = self.too_narrow.iter().map(|&piece| Spared { piece, reason: SparedFor::TooNarrow }).collect();
        let stops = order::stops(nest, &cuts, &lines, &pockets, &self.common.follows);
        Ok(Cuts { cuts, stops, obstacles, joins: 0, spared, bridges: Vec::new() })
    }
}
