//! A plate as a layout finds it: empty, or with copies on it that stay where they are.

use super::plate::Plate;
use super::sheet::PartCopy;

#[derive(Clone)]
pub struct Blank {
    pub plate: Plate,
    pub kept: Vec<PartCopy>,
}

impl Blank {
    /// In the order in which they are filled: the remnants, the new sheets that are `begun`, and the sizes of new sheet.
    pub fn all(plates: &[Plate], begun: Vec<Self>) -> Vec<Self> {
        let empty = |plate: &Plate| Self { plate: plate.clone(), kept: Vec::new() };
        let mut all = Vec::new();
        for remnant in plates.iter().filter(|plate| plate.remnant.is_some()) {
            all.push(begun.iter().find(|own| own.plate.key == remnant.key).cloned().unwrap_or_else(|| empty(remnant)));
        }
        all.extend(begun.into_iter().filter(|own| own.plate.remnant.is_none()));
        all.extend(plates.iter().filter(|plate| plate.remnant.is_none()).map(empty));
        all
    }

    /// Whether there is only one of it, as against a size of new sheet.
    pub fn is_single(&self) -> bool {
        self.plate.remnant.is_some() || !self.kept.is_empty()
    }
}
