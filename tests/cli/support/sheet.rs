//! Draws DXF files for the tests.

use super::Xy;

/// Pairs are written `0 LINE|8 Cut|10 1.5`.
#[derive(Clone, Default)]
pub struct Sheet {
    header: String,
    sections: String,
    entities: String,
}

impl Sheet {
    /// A drawing in millimetres.
    pub fn new() -> Self {
        Self::with_header("9 $INSUNITS|70 4")
    }

    pub fn with_header(header: &str) -> Self {
        Self { header: header.into(), ..Self::default() }
    }

    pub fn raw(mut self, pairs: &str) -> Self {
        self.entities += &format!("|{pairs}");
        self
    }

    /// Defines the drawing's one block.
    pub fn block(mut self, name: &str, entities: &str) -> Self {
        self.sections += &format!("|0 SECTION|2 BLOCKS|0 BLOCK|2 {name}|10 0|20 0|{entities}|0 ENDBLK|0 ENDSEC");
        self
    }

    pub fn line(self, a: Xy, b: Xy) -> Self {
        self.raw(&format!("0 LINE|10 {}|20 {}|11 {}|21 {}", a.0, a.1, b.0, b.1))
    }

    pub fn circle(self, x: f64, y: f64, radius: f64) -> Self {
        self.raw(&format!("0 CIRCLE|10 {x}|20 {y}|40 {radius}"))
    }

    pub fn arc(self, x: f64, y: f64, radius: f64, from: f64, to: f64) -> Self {
        self.raw(&format!("0 ARC|10 {x}|20 {y}|40 {radius}|50 {from}|51 {to}"))
    }

    /// A closed polyline of x, y and bulge.
    pub fn bulged(self, vertices: &[(f64, f64, f64)]) -> Self {
        let vertices: String = vertices.iter().map(|(x, y, bulge)| format!("|10 {x}|20 {y}|42 {bulge}")).collect();
        self.raw(&format!("0 LWPOLYLINE|70 1{vertices}"))
    }

    pub fn polygon(self, corners: &[Xy]) -> Self {
        self.bulged(&corners.iter().map(|&(x, y)| (x, y, 0.0)).collect::<Vec<_>>())
    }

    pub fn rectangle(self, x: f64, y: f64, width: f64, height: f64) -> Self {
        self.polygon(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
    }

    /// Discs, plates and notched plates, one to a cell, with more of the same inside them.
    pub fn random(seed: u64) -> Self {
        Self::new().random_at((10.0, 10.0), seed)
    }

    /// The same, in the 600 mm square at `corner`.
    pub fn random_at(self, corner: Xy, seed: u64) -> Self {
        self.fill(&mut fastrand::Rng::with_seed(seed), corner, 600.0, 0)
    }

    fn fill(mut self, rng: &mut fastrand::Rng, corner: Xy, size: f64, depth: u32) -> Self {
        let across = if depth == 0 { 3 } else { rng.u32(1..=2) };
        let cell = size / f64::from(across);
        for i in 0..across * across {
            if cell < 14.0 || (depth > 0 && rng.u32(..4) == 0) {
                continue;
            }
            let side = (cell - 4.0) * (0.7 + 0.3 * rng.f64());
            let mut place =
                |start: f64, index: u32| start + cell * f64::from(index) + 2.0 + (cell - 4.0 - side) * rng.f64();
            let (x, y) = (place(corner.0, i % across), place(corner.1, i / across));
            let at = |a: f64, b: f64, bulge: f64| (x + side * a, y + side * b, bulge);
            self = match rng.u32(..3) {
                0 => self.circle(x + side / 2.0, y + side / 2.0, side / 2.0),
                1 => self.rectangle(x, y, side, side),
                _ => self.bulged(&[
                    at(0.0, 0.0, 0.0),
                    at(0.4, 0.0, -1.0),
                    at(0.6, 0.0, 0.0),
                    at(1.0, 0.0, -0.15),
                    at(1.0, 1.0, 0.0),
                    at(0.2, 1.0, 0.4),
                    at(0.0, 0.8, 0.0),
                ]),
            };
            self = self.fill(rng, (x + side * 0.17, y + side * 0.17), side * 0.66, depth + 1);
        }
        self
    }

    pub fn dxf(&self) -> String {
        let Self { header, sections, entities } = self;
        let pairs =
            format!("0 SECTION|2 HEADER|{header}|0 ENDSEC{sections}|0 SECTION|2 ENTITIES{entities}|0 ENDSEC|0 EOF");
        pairs.split('|').filter(|pair| !pair.is_empty()).map(|pair| pair.replacen(' ', "\n", 1) + "\n").collect()
    }
}
