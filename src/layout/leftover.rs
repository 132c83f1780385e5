//! What is left of a plate beyond its parts, and the cut that takes it off.

use super::plate::{Plate, closed};
use crate::geometry::{Bounds, Path, Piece, Point, outline_of, point};

/// A narrower leftover, in millimetres, is scrap.
const NARROWEST: f64 = 100.0;
/// The cut has a step only if that adds a piece of at least this length and width.
const LEAST_STEP: f64 = 200.0;
/// The torch keeps this far from every edge, or two kerfs if that is more. The arc then always has metal under it, and
/// the metal that stays holds the leftover on the slats until it is broken off.
const OFF_THE_EDGE: f64 = 5.0;
/// The cut is tried for metal at this step, and a shorter stretch than the second is not worth a pierce.
const STEP: f64 = 0.5;
const SHORTEST_CUT: f64 = 10.0;
/// The line runs on this far past the plate's box.
const OVERHANG: f64 = 10.0;
/// An uncropped plate keeps a rim of this width round its used part, and with that its corner.
const RIM: f64 = 1.0;

/// The line between the used end of a plate and the rest.
pub struct CropLine {
    /// Its X at the bottom and at the top, and the Y at which it steps from one to the other.
    below: f64,
    above: f64,
    step_at: f64,
}

impl CropLine {
    /// The line that keeps `clearance` from these boxes of parts. `None` if nothing worth keeping is beyond it.
    pub fn beyond(parts: &[Bounds], plate: &Plate, clearance: f64) -> Option<Self> {
        let [width, height] = plate.size();
        let taken: Vec<Bounds> = parts.iter().map(|part| part.inflate(clearance, clearance)).collect();
        let reach = |from: f64, to: f64| {
            let within = taken.iter().filter(|part| part.max.y > from && part.min.y < to);
            within.map(|part| part.max.x).fold(-OVERHANG, f64::max)
        };
        let end = reach(f64::NEG_INFINITY, f64::INFINITY);
        let (mut best, mut most_gained) = (Self { below: end, above: end, step_at: height / 2.0 }, 0.0);
        for step_at in taken.iter().flat_map(|part| [part.min.y, part.max.y]) {
            let (below, above) = (reach(f64::NEG_INFINITY, step_at), reach(step_at, f64::INFINITY));
            let gained = if below < above { [end - below, step_at] } else { [end - above, height - step_at] };
            if gained[0].min(gained[1]) >= LEAST_STEP && gained[0] * gained[1] > most_gained {
                (best, most_gained) = (Self { below, above, step_at }, gained[0] * gained[1]);
            }
        }
        (width - best.below.min(best.above) >= NARROWEST).then_some(best)
    }

    /// Its corners from the bottom to the top, moved by `shift` away from the parts.
    fn corners(&self, [bottom, top]: [f64; 2], shift: f64) -> Vec<Point> {
        let (below, above) = (self.below + shift, self.above + shift);
        if self.below == self.above {
            return vec![point(below, bottom), point(above, top)];
        }
        let level = self.step_at + if below > above { shift } else { -shift };
        vec![point(below, bottom), point(below, level), point(above, level), point(above, top)]
    }

    fn across(&self, plate: &Plate, shift: f64) -> Vec<Point> {
        self.corners([-OVERHANG, plate.size()[1] + OVERHANG], shift)
    }

    /// The stretches of it that have solid metal under them.
    pub fn cuts(&self, plate: &Plate, kerf: f64) -> Vec<Path> {
        let line = Path::new(self.across(plate, 0.0).windows(2).map(|ends| Piece::line(ends[0], ends[1])).collect());
        let off_the_edge = OFF_THE_EDGE.max(2.0 * kerf);
        let stations: Vec<(f64, bool)> = (0..=(line.length() / STEP) as usize)
            .map(|step| step as f64 * STEP)
            .map(|station| (station, plate.has_metal_at(line.at(station), off_the_edge)))
            .collect();
        let on_metal = stations.split(|&(_, has_metal)| !has_metal);
        let stretches = on_metal.filter_map(|run| Some((run.first()?.0, run.last()?.0 - run.first()?.0)));
        let long = stretches.filter(|&(_, length)| length >= SHORTEST_CUT);
        long.map(|(start, length)| Path::new(line.stretch(start, length))).collect()
    }

    /// The largest piece that the cut takes off, with its holes. `None` if there is none worth keeping.
    pub fn cropped(&self, plate: &Plate, kerf: f64) -> Option<Vec<Path>> {
        let [width, height] = plate.size();
        let far = width.max(self.below).max(self.above) + OVERHANG;
        let mut corners = self.across(plate, kerf / 2.0);
        corners.extend([point(far, height + OVERHANG), point(far, -OVERHANG)]);
        let beyond = closed(&corners);
        let loops: Vec<&Path> = std::iter::once(&beyond).chain(plate.loops()).collect();
        let mut all = outline_of(&loops, |within| within[0] && within[1] && !within[2..].contains(&true))?;
        all.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let edge =
            all.first().filter(|edge| edge.bounds().width().min(edge.bounds().height()) >= NARROWEST / 2.0)?.clone();
        all.retain(|hole| hole.area() < 0.0 && edge.contains(hole.start()));
        Some(std::iter::once(edge).chain(all).collect())
    }

    /// The whole plate, with its used end as one more hole.
    pub fn uncropped(&self, plate: &Plate) -> Vec<Path> {
        let [width, height] = plate.size();
        let mut corners = self.corners([RIM, height - RIM], 0.0);
        corners.extend([point(RIM, height - RIM), point(RIM, RIM)]);
        let mut corners: Vec<Point> =
            corners.iter().map(|corner| point(corner.x.clamp(RIM, width - RIM), corner.y)).collect();
        corners.dedup();
        // Where the line runs along the rim, the way round would double back on itself.
        let on_the_rim = |corner: &Point| corner.x == RIM;
        let (lowest, highest) = (
            if self.below <= RIM { self.step_at } else { RIM },
            if self.above <= RIM { self.step_at } else { height - RIM },
        );
        corners.retain(|corner| !on_the_rim(corner) || (lowest..=highest).contains(&corner.y));
        corners.dedup();
        plate.loops().cloned().chain([closed(&corners)]).collect()
    }
}
