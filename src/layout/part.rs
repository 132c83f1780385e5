//! Takes a nest apart, into parts that each keep their holes, slits and marks.

use super::collide::{Hull, Solid};
use crate::geometry::{Path, Piece, Placement, Point, TOUCH, crossings};
use crate::id::{IdVec, one_each};
use crate::import::{DrawnText, LayerId};
use crate::nest::{Contour, ContourId, Line, Nest, owners};
use crate::notice::{Kind, Log, Notice};
use std::collections::BTreeSet;
use std::sync::Arc;

/// To tell whether a line leaves its part, it is tried in so many steps, and this far to each side of each crossing.
const LINE_SAMPLES: u32 = 16;
const PAST_A_CROSSING: f64 = 4.0 * TOUCH;
/// Other parts are offered only this many of a part's holes, the largest.
const MOST_HOLES: usize = 24;

/// What is moved as one. The ids of contours in it mean nothing.
#[derive(Clone, Default)]
pub struct Part {
    /// The outline, and then the holes.
    pub contours: Vec<Contour>,
    pub slits: Vec<Line>,
    pub marks: Vec<Line>,
}

/// Refuses what cannot be pulled apart, and warns of lines that lie on no part. Parts that move `as_one` keep every line.
pub fn parts_of(nest: &Nest, texts: &[DrawnText], as_one: bool, log: &mut Log) -> Result<Vec<Part>, Notice> {
    if let Some(crossing) = nest.crossings.iter().find(|crossing| crossing.loops[0] != crossing.loops[1]) {
        let message = "two contours cross, so there is no telling what the parts are";
        return Err(crossing.notice(Kind::CannotLayOut, message, &nest.contours));
    }
    let mut parts: IdVec<ContourId, Part> = one_each(&nest.contours, Part::default());
    for is_hole in [false, true] {
        for (id, contour) in nest.contours.iter_enumerated().filter(|(_, contour)| contour.is_hole == is_hole) {
            parts[nest.part_of(id)].contours.push(contour.clone());
        }
    }
    let first = nest.contours.keys().next().map(|id| nest.part_of(id)).filter(|_| as_one);
    let owner_of = |line: &Line, what: &str, log: &mut Log| match first {
        Some(first) => Ok(Some(owners(line, &nest.contours).first().copied().unwrap_or(first))),
        None => sole_owner(line, what, nest, log),
    };
    for slit in &nest.slits {
        if let Some(owner) = owner_of(slit, "an open path", log)? {
            parts[owner].slits.push(slit.clone());
        }
    }
    let mut cropped = BTreeSet::new();
    for mark in &nest.marks {
        let is_its_text = |text: &DrawnText| {
            text.is_marked
                && text.layer == mark.layer
                && text.bounds.inflate(TOUCH, TOUCH).contains_box(&mark.path.bounds())
        };
        if !as_one
            && owners(mark, &nest.contours).is_empty()
            && let Some(number) = texts.iter().position(is_its_text)
        {
            cropped.insert(number);
        } else if let Some(owner) = owner_of(mark, "a mark", log)? {
            parts[owner].marks.push(mark.clone());
        }
    }
    for text in cropped.into_iter().map(|number| &texts[number]) {
        let message = format!("the layout leaves out what of the text \"{}\" lies on no part", text.words);
        let warning = Notice::new(Kind::OnNoPart, message, "Make it smaller, or move it onto its part.");
        log.warn(warning.at(text.bounds.center()).on(&nest.layers[text.layer]).told_apart());
    }
    Ok(parts.into_iter().filter(|part| !part.contours.is_empty()).collect())
}

/// The part that a line moves with. A line on no part gets a warning, and one on several is refused.
fn sole_owner(line: &Line, what: &str, nest: &Nest, log: &mut Log) -> Result<Option<ContourId>, Notice> {
    let at_the_line = |notice: Notice| notice.at(line.path.start()).on(&nest.layers[line.layer]);
    match owners(line, &nest.contours)[..] {
        [owner] => Ok(Some(owner)),
        [] => {
            let message = format!("the layout leaves out {what} that lies on no part");
            let advice = "If it is needed, move it onto its part or close it.";
            log.warn(at_the_line(Notice::new(Kind::OnNoPart, message, advice)));
            Ok(None)
        }
        _ => {
            let message = "a line runs over several parts, which the layout would move apart";
            let advice =
                "Give each part a line of its own, or skip the layer. Or move them together, with --as-one NAME.";
            Err(at_the_line(Notice::new(Kind::CannotLayOut, message, advice)))
        }
    }
}

/// Whether a line has a point inside a loop, or else outside it, that is clear of the loop.
fn reaches(line: &Path, edge: &Path, inside: bool) -> bool {
    let mut points: Vec<Point> = line.pieces().iter().map(|piece| piece.to).collect();
    for sample in 0..=LINE_SAMPLES {
        points.push(line.at(line.length() * f64::from(sample) / f64::from(LINE_SAMPLES)));
    }
    line.near_pairs(edge, 0.0, |own, theirs| {
        for (t, _) in crossings(&line.pieces()[own], &edge.pieces()[theirs]) {
            let station = line.station(own, t);
            points.extend([line.at(station - PAST_A_CROSSING), line.at(station + PAST_A_CROSSING)]);
        }
    });
    points.into_iter().any(|point| edge.contains(point) == inside && edge.distance_to(point) > TOUCH)
}

/// The convex outline round all that these parts have, clockwise.
pub fn wrapped(parts: &[Part]) -> Path {
    let hull = Hull::round(parts.iter().flat_map(Part::paths).flat_map(Path::pieces).copied());
    let side = |corner: usize| Piece::line(hull.corners()[corner], hull.corners()[hull.beside(corner, true)]);
    Path::new((0..hull.corners().len()).map(side).collect()).reversed()
}

impl Part {
    pub fn outline(&self) -> &Path {
        &self.contours[0].path
    }

    fn holes(&self) -> impl Iterator<Item = &Path> {
        self.contours[1..].iter().map(|hole| &*hole.path)
    }

    fn lines(&self) -> impl Iterator<Item = &Path> {
        self.slits.iter().chain(&self.marks).map(|line| &*line.path)
    }

    /// The contours, the slits and the marks.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.contours.iter().map(|contour| &*contour.path).chain(self.lines())
    }

    /// The area of its metal, which is that of the outline less the holes.
    pub fn area(&self) -> f64 {
        self.outline().area().abs() - self.holes().map(|hole| hole.area().abs()).sum::<f64>()
    }

    fn has_line_in(&self, hole: &Path) -> bool {
        self.lines().any(|line| reaches(line, hole, true))
    }

    fn has_line_outside(&self) -> bool {
        self.lines().any(|line| reaches(line, self.outline(), false))
    }

    /// Whether the operator has said where it is entered, or where a tab goes.
    pub fn has_pins(&self) -> bool {
        self.contours.iter().any(|contour| contour.pins.entry.is_some() || !contour.pins.tabs.is_empty())
    }

    /// Whether its outline is all that it has at its edge, and needs no cut of its own.
    pub fn can_share_edges(&self) -> bool {
        !self.has_pins() && !self.has_line_outside()
    }

    /// The room that it takes. A hole is left free if it is `roomy` and has no line in it. Where a line stands out
    /// of the outline, all is wrapped in a convex one, so that the torch never works on a neighbour.
    pub fn solid(&self, roomy: impl Fn(&Path) -> bool) -> Solid {
        let mut holes: Vec<&Path> = self.holes().filter(|hole| roomy(hole) && !self.has_line_in(hole)).collect();
        holes.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let outline =
            if self.has_line_outside() { wrapped(std::slice::from_ref(self)) } else { self.outline().clone() };
        Solid { outline, holes: holes.into_iter().take(MOST_HOLES).cloned().collect(), extra_gap: None }
    }

    /// A copy elsewhere. In the sheet's list of layers, its drawing's begin at `first_layer`.
    pub fn placed(&self, placement: &Placement, first_layer: usize) -> Self {
        let path = |own: &Path| Arc::new(own.placed(placement));
        let layer = |own: LayerId| LayerId::from(first_layer + usize::from(own));
        let contour = |own: &Contour| Contour { path: path(&own.path), layer: layer(own.layer), ..own.clone() };
        let line = |own: &Line| Line { path: path(&own.path), layer: layer(own.layer), within: Vec::new() };
        Self {
            contours: self.contours.iter().map(contour).collect(),
            slits: self.slits.iter().map(line).collect(),
            marks: self.marks.iter().map(line).collect(),
        }
    }
}
