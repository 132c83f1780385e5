//! All that is drawn is made, as often and with the values that it should have, and nothing else is burnt.

use super::Verdict;
use super::job::{BRIDGE_WIDTH, CUT_POWER, Job, Joins, MARK_FEED, TAB_WIDTH, Tabs};
use super::parts::{Contour, Mark, Shape};
use super::program::{Stroke, length, samples};
use super::written::Written;
use crate::support::judge::{Segments, along, index};
use crate::support::{Xy, distance};

/// How far the program may run from where it should.
pub const SLACK: f64 = 0.03;
/// A gap is measured in steps of half a millimetre.
const GAP_SLACK: f64 = 0.6;
/// A bridge's foot may be this many times its width.
const MOST_SLANT: f64 = 1.5;
/// Where strokes meet or cross, this much of a contour may be passed once too often.
const MOST_OVERLAP: f64 = 4.0;
/// The share by which a feed may be rounded.
const FEED_SLACK: f64 = 0.01;

/// The moves of some strokes, to be found by place.
struct Moves<'a> {
    index: Segments,
    /// The stroke of each move, by number and itself, and the move's feed.
    owners: Vec<(usize, &'a Stroke, f64)>,
}

/// One stroke going past a place.
struct Pass<'a> {
    stroke: &'a Stroke,
    feed: f64,
    heading: Xy,
}

impl<'a> Moves<'a> {
    fn of(strokes: impl Iterator<Item = &'a Stroke>) -> Self {
        let mut lines = Vec::new();
        let mut owners = Vec::new();
        for (number, stroke) in strokes.enumerate() {
            lines.extend(stroke.points.windows(2).map(|pair| (pair[0], pair[1])));
            owners.extend(stroke.feeds.iter().map(|&feed| (number, stroke, feed)));
        }
        Self { index: index(lines.into_iter()), owners }
    }

    fn passes_at(&self, point: Xy) -> Vec<Pass<'a>> {
        let mut near: Vec<_> = self.index.locate_within_distance(point, SLACK * SLACK).collect();
        near.sort_by_key(|found| found.data);
        near.dedup_by_key(|found| self.owners[found.data].0);
        let mut passes = Vec::new();
        for found in near {
            let (_, stroke, feed) = self.owners[found.data];
            passes.push(Pass { stroke, feed, heading: heading(found.geom().from, found.geom().to) });
        }
        passes
    }
}

fn heading(from: Xy, to: Xy) -> Xy {
    ((to.0 - from.0) / distance(from, to), (to.1 - from.1) / distance(from, to))
}

/// A short stretch of the path that a shape asks for.
pub struct Stretch {
    pub middle: Xy,
    length: f64,
    heading: Xy,
}

/// The path that lies `offset` to the left of a shape, without its corners.
pub fn stretches(shape: &Shape, offset: f64) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    for pair in shape.points().windows(2) {
        let heading = heading(pair[0], pair[1]);
        for ((x, y), length) in along(pair[0], pair[1]) {
            stretches.push(Stretch { middle: (x - heading.1 * offset, y + heading.0 * offset), length, heading });
        }
    }
    stretches
}

pub fn contours_are_cut(written: &Written) -> Verdict {
    let job = &written.job;
    let moves = Moves::of(written.program.cuts());
    for part in &written.parts {
        let gaps = gaps_in(&part.outline, 1.0, &moves, job)?;
        gaps_are_tabs_or_bridges(&gaps, part.outline.shape.points()[0], written)?;
        for hole in &part.holes {
            if let Some(gap) = gaps_in(hole, job.hole_feed_share, &moves, job)?.first() {
                return Err(format!("{gap:.1} mm of the hole at {:.1?} is not cut", hole.shape.points()[0]));
            }
        }
    }
    Ok(())
}

/// The lengths that are not cut. The rest must be cut as the contour's operation says.
fn gaps_in(contour: &Contour, feed_share: f64, moves: &Moves, job: &Job) -> Result<Vec<f64>, String> {
    let operation = job.operation_of(contour.layer);
    let wanted_passes = operation.passes.unwrap_or(1);
    let feed = operation.feed.unwrap_or(job.feed) * feed_share;
    let power = operation.power.unwrap_or(CUT_POWER);
    let mut gaps = vec![0.0];
    let mut overlap = 0.0;
    for stretch in stretches(&contour.shape, job.offset()) {
        let at = stretch.middle;
        let passes = moves.passes_at(at);
        if passes.is_empty() {
            *gaps.last_mut().unwrap() += stretch.length;
            continue;
        }
        gaps.push(0.0);
        if passes.len() > wanted_passes {
            overlap += stretch.length;
        }
        if passes.len() < wanted_passes || overlap > MOST_OVERLAP {
            return Err(format!("the contour at {at:.1?} has {} passes, not {wanted_passes}", passes.len()));
        }
        for pass in passes {
            is_cut_with(&pass, &stretch, feed, power, job).map_err(|how| format!("the cut at {at:.1?} {how}"))?;
        }
    }
    // The contour is a loop, so its last gap runs on into its first.
    if gaps.len() > 1 {
        gaps[0] += gaps.pop().unwrap();
    }
    gaps.retain(|&gap| gap > 0.0);
    Ok(gaps)
}

fn is_cut_with(pass: &Pass, stretch: &Stretch, feed: f64, power: f64, job: &Job) -> Verdict {
    let controllers_kerf = job.kerf - 2.0 * job.offset();
    let is_backwards = pass.heading.0 * stretch.heading.0 + pass.heading.1 * stretch.heading.1 < -0.9;
    if (pass.feed / feed - 1.0).abs() > FEED_SLACK {
        Err(format!("has the feed {:.0}, not {feed:.0}", pass.feed))
    } else if job.post.has_power && pass.stroke.power != power {
        Err(format!("has the power {}, not {power}", pass.stroke.power))
    } else if (pass.stroke.controllers_kerf - controllers_kerf).abs() > SLACK {
        Err(format!("has the controller add {} mm, not {controllers_kerf}", pass.stroke.controllers_kerf))
    } else if is_backwards && !job.has_common_lines {
        Err("runs backwards".into())
    } else {
        Ok(())
    }
}

fn gaps_are_tabs_or_bridges(gaps: &[f64], at: Xy, written: &Written) -> Verdict {
    let job = &written.job;
    // A gap is as long as the metal and a kerf. It is shorter round a corner, and longer where a bridge slants.
    let of_a_tab = TAB_WIDTH - GAP_SLACK..=TAB_WIDTH + job.kerf + GAP_SLACK;
    let of_a_bridge = BRIDGE_WIDTH - GAP_SLACK..=MOST_SLANT * (BRIDGE_WIDTH + job.kerf);
    let mut tabs = 0;
    let mut is_bridged = false;
    for &gap in gaps {
        if job.tabs != Tabs::None && of_a_tab.contains(&gap) {
            tabs += 1;
        } else if job.joins == Joins::Bridges && of_a_bridge.contains(&gap) {
            is_bridged = true;
        } else {
            return Err(format!("{gap:.1} mm of the outline at {at:.1?} is not cut"));
        }
    }
    let warnings = written.report["warnings"].as_array().unwrap();
    let is_warned = warnings.iter().any(|warning| warning["kind"] == "fewer-tabs");
    let wanted = match job.tabs {
        Tabs::None => 0..=0,
        Tabs::Each(count) if is_bridged && is_warned => 0..=count,
        Tabs::Each(count) => count..=count,
        // A bridged group needs one tab at most.
        Tabs::Auto if is_bridged => 0..=1,
        Tabs::Auto => 1..=1,
    };
    if wanted.contains(&tabs) {
        Ok(())
    } else {
        Err(format!("the outline at {at:.1?} has {tabs} tabs, not {}", wanted.end()))
    }
}

pub fn marks_are_made(written: &Written) -> Verdict {
    let moves = Moves::of(written.program.marks());
    for Mark { layer, shape } in written.parts.iter().flat_map(|part| &part.marks) {
        let wanted = written.job.operation_of(layer).passes.unwrap_or(1);
        if let Shape::Point(at) = *shape {
            let stays_there = |mark: &&Stroke| length(&mark.points) < SLACK && distance(mark.points[0], at) < SLACK;
            let made = written.program.marks().filter(stays_there).count();
            if made != wanted {
                return Err(format!("the centre mark at {at:.1?} is marked {made} times, not {wanted}"));
            }
        }
        for Stretch { middle: at, .. } in stretches(shape, 0.0) {
            let passes = moves.passes_at(at);
            if passes.len() != wanted {
                return Err(format!("the mark at {at:.1?} is marked {} times, not {wanted}", passes.len()));
            }
            if let Some(pass) = passes.iter().find(|pass| (pass.feed / MARK_FEED - 1.0).abs() > FEED_SLACK) {
                return Err(format!("the mark at {at:.1?} has the feed {:.0}, not {MARK_FEED}", pass.feed));
            }
        }
    }
    Ok(())
}

pub fn nothing_else_is_burnt(written: &Written) -> Verdict {
    let Written { job, parts, program, .. } = written;
    let marks: Vec<&Mark> = parts.iter().flat_map(|part| &part.marks).collect();
    for point in program.marks().flat_map(|mark| samples(&mark.points)) {
        if !marks.iter().any(|mark| mark.shape.distance_outside(point).abs() < SLACK) {
            return Err(format!("a stray mark is burnt at {point:.1?}"));
        }
    }
    let to_the_parts = |point: Xy| parts.iter().map(|part| part.distance_outside(point)).fold(f64::MAX, f64::min);
    let is_far = |point: Xy| parts.iter().all(|part| part.outline.shape.distance_outside(point) > job.reach + job.kerf);
    for cut in program.cuts() {
        let points = samples(&cut.points);
        if !points.iter().any(|&point| (to_the_parts(point) - job.offset()).abs() < SLACK) {
            return Err(format!("a stray cut at {:.1?} follows no contour", points[0]));
        }
        // Links and bridges go from part to part, however far that is.
        if job.joins == Joins::None
            && let Some(point) = points.iter().find(|&&point| is_far(point))
        {
            return Err(format!("a stray cut at {point:.1?} is far from every part"));
        }
    }
    Ok(())
}
