//! A layout of the parts' boxes, to be shown while the real one is searched for. It is never checked, and never cut.

use super::blank::Blank;
use super::lot::{Lot, MOST_PARTS};
use super::sheet::{PartCopy, box_round};
use crate::geometry::{Bounds, Placement, Point, TOUCH, Vector, point, vector};
use crate::settings::{Copies, PartSpacing, Rotate};
use std::f64::consts::FRAC_PI_2;

/// An uneven plate is tried for metal in so many cells each way.
const CELLS: u32 = 32;

/// What is moved as one, and how many more of it are wanted.
struct BoxedPart {
    /// Its parts, where they are drawn.
    copies: Vec<PartCopy>,
    /// Each angle that it may have, with its box at that angle.
    turns: Vec<(f64, Bounds)>,
    left: usize,
    is_a_fill: bool,
}

/// The largest empty rectangles of a plate, which may overlap. The method is Jylänki's MaxRects.
struct FreeRoom {
    rectangles: Vec<Bounds>,
    gap: f64,
}

/// The plates with their copies, the largest parts first. A part whose box fits on none is left off.
pub fn sketch(lots: &[Lot], blanks: &[Blank], spacing: &PartSpacing) -> Vec<Blank> {
    let (mut queue, mut sheets, mut parts) = (largest_first(lots), Vec::new(), 0);
    for blank in blanks {
        loop {
            let (mut sheet, mut room) = (blank.clone(), FreeRoom::on(blank, lots, spacing));
            for boxed in &mut queue {
                while boxed.left > 0
                    && parts < MOST_PARTS
                    && let Some(placement) = room.place(boxed)
                {
                    sheet.kept.extend(boxed.copies.iter().map(|copy| PartCopy { placement, ..*copy }));
                    (boxed.left, parts) = (boxed.left - 1, parts + boxed.copies.len());
                }
                // A fill takes what is left of one sheet.
                if boxed.is_a_fill && boxed.left < MOST_PARTS {
                    boxed.left = 0;
                }
            }
            if sheet.kept.is_empty() {
                break;
            }
            sheets.push(sheet);
            if blank.is_single() {
                break;
            }
        }
    }
    sheets
}

/// Fills come last.
fn largest_first(lots: &[Lot]) -> Vec<BoxedPart> {
    let mut all = Vec::new();
    for (number, lot) in lots.iter().enumerate() {
        let may_stand = matches!(lot.rules.rotate, Rotate::Quarter | Rotate::Any);
        let is_a_fill = lot.copies == Copies::Fill;
        for first in (0..lot.parts.len()).step_by(lot.parts_in_a_move()) {
            let turned = |angle: f64| {
                let placement = Placement::new(angle, Point::origin(), Point::origin());
                Vec::from_iter(
                    (first..first + lot.parts_in_a_move()).map(|part| PartCopy::new(number, part, placement)),
                )
            };
            let angles = [0.0].into_iter().chain(may_stand.then_some(FRAC_PI_2));
            let turns = angles.map(|angle| (angle, box_round(&turned(angle), lots))).collect();
            let left = if is_a_fill { MOST_PARTS } else { lot.wanted(first) };
            all.push(BoxedPart { copies: turned(0.0), turns, left, is_a_fill });
        }
    }
    all.sort_by(|a, b| a.is_a_fill.cmp(&b.is_a_fill).then(b.turns[0].1.area().total_cmp(&a.turns[0].1.area())));
    all
}

impl FreeRoom {
    fn on(blank: &Blank, lots: &[Lot], &PartSpacing { margin, free_gap, .. }: &PartSpacing) -> Self {
        let (plate, whole) = (&blank.plate, blank.plate.edge.bounds());
        let mut room = Self { rectangles: vec![whole.inflate(-margin, -margin)], gap: free_gap };
        for copy in &blank.kept {
            room.take(box_round(&[*copy], lots).inflate(free_gap, free_gap));
        }
        if !plate.is_a_rectangle() {
            let size = whole.size().to_vector() / f64::from(CELLS);
            for number in 0..CELLS * CELLS {
                let corner = point(size.x * f64::from(number / CELLS), size.y * f64::from(number % CELLS));
                if !plate.has_metal_at(corner + size / 2.0, 0.0) {
                    room.take(Bounds::new(corner, corner + size).inflate(size.x + margin, size.y + margin));
                }
            }
        }
        room
    }

    /// Takes the room for one copy, where it reaches least far along the plate.
    fn place(&mut self, boxed: &BoxedPart) -> Option<Placement> {
        let mut spots: Vec<(Bounds, f64, Vector)> = Vec::new();
        for free in &self.rectangles {
            for &(angle, own) in &boxed.turns {
                let shift = free.min - own.min;
                if own.width() <= free.width() + TOUCH && own.height() <= free.height() + TOUCH {
                    spots.push((own.translate(shift), angle, shift));
                }
            }
        }
        let first = |a: &Bounds, b: &Bounds| a.max.x.total_cmp(&b.max.x).then(a.min.y.total_cmp(&b.min.y));
        let (spot, angle, shift) = spots.into_iter().min_by(|a, b| first(&a.0, &b.0))?;
        self.take(spot.inflate(self.gap.max(TOUCH), self.gap.max(TOUCH)));
        Some(Placement::new(angle, Point::origin(), shift.to_point()))
    }

    /// Each rectangle that meets the `taken` one gives way to what is left of it on each of the four sides.
    fn take(&mut self, taken: Bounds) {
        let mut sides = Vec::new();
        for Bounds { min, max } in self.rectangles.extract_if(.., |free| free.intersects(&taken)) {
            sides.push(Bounds::new(min, point(taken.min.x, max.y)));
            sides.push(Bounds::new(min, point(max.x, taken.min.y)));
            sides.push(Bounds::new(point(taken.max.x, min.y), max));
            sides.push(Bounds::new(point(min.x, taken.max.y), max));
        }
        sides.retain(|side| side.size().to_vector().greater_than(vector(TOUCH, TOUCH)).all());
        sides.sort_by(|a, b| b.area().total_cmp(&a.area()));
        for side in sides {
            if !self.rectangles.iter().any(|free| free.contains_box(&side)) {
                self.rectangles.push(side);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::check_layout;
    use crate::geometry::testing::{awkward_contour, polygon};
    use crate::layout::{Plate, Sheet, parts_of};
    use crate::nest::testing::nest_of;
    use crate::settings::Resolved;

    #[test]
    fn a_sketch_has_every_copy_on_the_metal_and_clear_of_the_others() {
        let settings = Resolved::with(|options| options.stock = Some([900.0, 600.0])).layout.unwrap();
        let corners = [(0.0, 300.0), (400.0, 300.0), (400.0, 0.0), (900.0, 0.0), (900.0, 700.0), (0.0, 700.0)];
        let remnant =
            Plate { edge: polygon(&corners).into(), voids: Vec::new(), remnant: Some("L".into()), key: "L".into() };
        for seed in 0..8 {
            let lot = |number: u64| {
                let nest = nest_of([awkward_contour(4 * seed + number)]);
                let parts = parts_of(&nest, &[], false, &mut Default::default()).unwrap();
                let copies = if number == 0 && seed % 2 == 0 { Copies::Fill } else { Copies::Count(15) };
                Lot::new(&number.to_string(), parts, nest.layers, copies, Default::default())
            };
            let lots = Vec::from_iter((0..4).map(lot));
            let blanks = Blank::all(&[remnant.clone(), Plate::of_size([900.0, 600.0])], Vec::new());
            let sheets = sketch(&lots, &blanks, &settings.spacing).into_iter();
            let sheets = Vec::from_iter(sheets.map(|blank| Sheet::new(blank.kept, &lots, blank.plate)));
            assert_eq!(sheets[0].plate.key, "L");
            assert_eq!(check_layout(&sheets, &lots, &settings).map_err(|failure| failure.message), Ok(()));
        }
    }
}
