//! Reads a saved layout, and measures it on plain polygons.

use super::Xy;
use super::judge::{area, holds, index, pairs, rings_of};
use dxf::entities::EntityType;
use rstar::PointDistance;

/// The first sheet of a layout.
pub struct Laid {
    /// A drawing of its contours alone, for the judge.
    pub dxf: Vec<u8>,
    pub rings: Vec<Vec<Xy>>,
    /// The vertices of each mark and slit.
    pub lines: Vec<Vec<Xy>>,
}

/// Left, bottom, right and top.
pub fn bounds<'a>(points: impl IntoIterator<Item = &'a Xy>) -> [f64; 4] {
    let grow =
        |[left, bottom, right, top]: [f64; 4], &(x, y): &Xy| [left.min(x), bottom.min(y), right.max(x), top.max(y)];
    points.into_iter().fold([f64::MAX, f64::MAX, f64::MIN, f64::MIN], grow)
}

impl Laid {
    pub fn of(saved: &str) -> Self {
        let saved = dxf::Drawing::load(&mut saved.as_bytes()).unwrap();
        let (mut contours, mut lines, mut dxf) = (dxf::Drawing::new(), Vec::new(), Vec::new());
        contours.header = saved.header.clone();
        for entity in saved.entities().skip(1).take_while(|entity| entity.common.layer != "Sheet") {
            match &entity.specific {
                EntityType::LwPolyline(line) if !line.is_closed() => {
                    lines.push(line.vertices.iter().map(|v| (v.x, v.y)).collect())
                }
                _ => drop(contours.add_entity(entity.clone())),
            }
        }
        contours.save(&mut dxf).unwrap();
        Self { rings: rings_of(&dxf), lines, dxf }
    }

    pub fn bounds(&self) -> [f64; 4] {
        bounds(self.rings.iter().flatten())
    }

    /// How many rings lie round a point.
    pub fn depth_at(&self, point: Xy) -> usize {
        self.rings.iter().filter(|ring| holds(ring, point)).count()
    }

    /// The rings of about this area.
    pub fn of_area(&self, wanted: f64) -> Vec<&Vec<Xy>> {
        self.rings.iter().filter(|ring| (area(ring).abs() / wanted - 1.0).abs() < 0.002).collect()
    }

    /// The least distance between two of the rings that are larger than `least_area`.
    pub fn least_gap(&self, least_area: f64) -> f64 {
        let rings: Vec<_> = self.rings.iter().filter(|ring| area(ring).abs() > least_area).collect();
        let mut least = f64::MAX;
        for (number, ring) in rings.iter().enumerate() {
            let edges = index(pairs(std::slice::from_ref(*ring)));
            for point in
                rings.iter().enumerate().filter(|&(other, _)| other != number).flat_map(|(_, ring)| ring.iter())
            {
                least = least.min(edges.nearest_neighbor(*point).unwrap().distance_2(point).sqrt());
            }
        }
        least
    }
}
