//! The copies that stay where they are while the rest is laid out: those that are pinned, or all that were just
//! arranged by hand.

use super::stored::placed;
use crate::check::check_places;
use crate::layout::{Blank, Lot, PartCopy, Plate, Sheet, box_round};
use crate::notice::{Kind, Log, Notice, counted, listed};
use crate::settings::{Copies, LayoutSettings, StoredSheet};
use std::collections::BTreeSet;

/// Drawings that the warning names.
const MOST_NAMED: usize = 4;

/// The sheets that have copies which stay, and the lots with those copies counted as done.
pub struct Begun {
    pub sheets: Vec<Blank>,
    pub rest: Vec<Lot>,
}

impl Begun {
    /// A pinned copy that can no longer lie where it does is given up, with a warning.
    pub fn new(
        stored: &[StoredSheet],
        lots: &[Lot],
        plates: &[Plate],
        settings: &LayoutSettings,
        log: &mut Log,
    ) -> Self {
        let mut begun = Self { sheets: Vec::new(), rest: lots.to_vec() };
        let mut lost: Vec<&str> = Vec::new();
        for sheet in stored.iter().filter(|sheet| !sheet.cut) {
            let is_by_hand = sheet.laid_out_for == StoredSheet::BY_HAND;
            let plate = plates.iter().find(|plate| plate.key == sheet.plate).filter(|plate| !begun.has_used(plate));
            let mut kept = Vec::new();
            let staying: Vec<_> = sheet.copies.iter().filter(|copy| is_by_hand || copy.pinned).collect();
            let mut left = &staying[..];
            while let Some(first) = left.first() {
                let count = placed(first, lots).map_or(1, |copy| lots[copy.lot].parts_in_a_move());
                let (own, later) = left.split_at(count.min(left.len()));
                let moved: Option<Vec<PartCopy>> = own.iter().map(|copy| placed(copy, lots)).collect();
                let has_room = |moved: &[PartCopy]| {
                    plate.is_some_and(|plate| is_by_hand || has_room(moved, &kept, plate, lots, settings))
                };
                match moved.filter(|moved| begun.wants(moved, is_by_hand) && has_room(moved)) {
                    Some(moved) => {
                        moved.iter().for_each(|copy| begun.rest[copy.lot].done[copy.part] += 1);
                        kept.extend(moved);
                    }
                    None if first.pinned => lost.push(&first.drawing),
                    None => {}
                }
                left = later;
            }
            if is_by_hand {
                begun.close_fills(&kept);
            }
            begun.sheets.extend(plate.filter(|_| !kept.is_empty()).map(|plate| Blank { plate: plate.clone(), kept }));
        }
        log.warnings.extend(lost_pins(&lost));
        begun
    }

    /// Whether nothing is left to search for.
    pub fn is_complete(&self) -> bool {
        self.rest.iter().all(Lot::is_done)
    }

    fn has_used(&self, plate: &Plate) -> bool {
        plate.remnant.is_some() && self.sheets.iter().any(|sheet| sheet.plate.key == plate.key)
    }

    /// A fill must have equally many of each of its parts, which pins on some of them would upset.
    fn wants(&self, moved: &[PartCopy], is_by_hand: bool) -> bool {
        moved.iter().all(|copy| {
            let lot = &self.rest[copy.lot];
            match lot.copies {
                Copies::Fill => is_by_hand || lot.parts.len() == lot.parts_in_a_move(),
                Copies::Count(_) => lot.wanted(copy.part) > 0,
            }
        })
    }

    /// A fill that has been arranged by hand gets no more copies.
    fn close_fills(&mut self, kept: &[PartCopy]) {
        for copy in kept {
            let lot = &mut self.rest[copy.lot];
            if lot.copies == Copies::Fill {
                lot.copies = Copies::Count(0);
            }
        }
    }
}

/// Whether what is `moved` as one passes the check beside those of the `kept` copies that are near it.
fn has_room(moved: &[PartCopy], kept: &[PartCopy], plate: &Plate, lots: &[Lot], settings: &LayoutSettings) -> bool {
    let reach = box_round(moved, lots).inflate(settings.spacing.gap, settings.spacing.gap);
    let (mut copies, mut left) = (moved.to_vec(), kept);
    while let Some(first) = left.first() {
        let (own, later) = left.split_at(lots[first.lot].parts_in_a_move().min(left.len()));
        if box_round(own, lots).intersects(&reach) {
            copies.extend(own);
        }
        left = later;
    }
    check_places(&Sheet::new(copies, lots, plate.clone()), lots, settings).is_ok()
}

/// `lost` has the name of each copy's drawing.
fn lost_pins(lost: &[&str]) -> Option<Notice> {
    let names = BTreeSet::from_iter(lost).into_iter().map(|name| format!("\"{name}\""));
    let message = format!(
        "the layout cannot keep {} of {} in place",
        counted(lost.len(), "pinned copy"),
        listed(names, MOST_NAMED)
    );
    let advice =
        "The stock, the spacing, a quantity or the drawing has changed. Look at the new layout, and pin again.";
    (!lost.is_empty()).then(|| Notice::new(Kind::LostPin, message, advice))
}
