//! One plate that parts can be laid out on: a new sheet, or a remnant of any outline.

use super::collide::Solid;
use crate::geometry::{Bounds, Path, Piece, Point, TOUCH, outline_of, point};
use std::sync::Arc;

/// The search takes what is beyond an uneven edge for a frame of this many millimetres round the plate's box.
const FRAME: f64 = 100.0;

/// The corner of its box is 0,0.
#[derive(Clone)]
pub struct Plate {
    /// Anticlockwise.
    pub edge: Arc<Path>,
    /// Where it has no metal. They may overlap each other, and the edge.
    pub voids: Vec<Arc<Path>>,
    /// The name of a remnant; `None` for a new sheet.
    pub remnant: Option<String>,
    /// What an order's file knows it by.
    pub key: String,
}

/// The way through these corners, and back to the first.
pub fn closed(corners: &[Point]) -> Path {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from != to);
    Path::new(sides.map(|(&from, &to)| Piece::line(from, to)).collect())
}

/// Anticlockwise.
pub fn rectangle(Bounds { min, max }: Bounds) -> Path {
    closed(&[min, point(max.x, min.y), max, point(min.x, max.y)])
}

/// The area of the metal within an edge and outside its holes, which may overlap.
pub fn metal_area(loops: &[&Path]) -> f64 {
    match loops {
        [edge] => edge.area().abs(),
        _ => {
            let metal = outline_of(loops, |within| within[0] && !within[1..].contains(&true));
            metal.unwrap_or_default().iter().map(Path::area).sum()
        }
    }
}

impl Plate {
    /// A new sheet.
    pub fn of_size(size: [f64; 2]) -> Self {
        let edge = Arc::new(rectangle(Bounds::new(Point::origin(), size.into())));
        Self { edge, voids: Vec::new(), remnant: None, key: format!("{}x{}", size[0], size[1]) }
    }

    /// The size of its box.
    pub fn size(&self) -> [f64; 2] {
        self.edge.bounds().size().to_array()
    }

    /// The size of its box within a margin.
    pub fn room(&self, margin: f64) -> [f64; 2] {
        self.size().map(|side| side - 2.0 * margin)
    }

    /// The area of its metal.
    pub fn area(&self) -> f64 {
        metal_area(&Vec::from_iter(self.loops()))
    }

    /// The edge, and then the voids.
    pub fn loops(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.edge).chain(&self.voids).map(|path| &**path)
    }

    /// Whether it has metal at a place, and for this far round it.
    pub fn has_metal_at(&self, place: Point, round: f64) -> bool {
        self.edge.contains(place)
            && !self.voids.iter().any(|void| void.contains(place))
            && self.loops().all(|path| path.distance_to(place) >= round)
    }

    /// Whether it fills its box.
    pub fn is_a_rectangle(&self) -> bool {
        self.voids.is_empty() && self.fills_its_box()
    }

    fn fills_its_box(&self) -> bool {
        self.edge.bounds().area() - self.edge.area() < TOUCH * TOUCH
    }

    /// The room in its box that has no metal, as solids that parts keep `extra_gap` more than the gap from.
    pub(super) fn walls(&self, extra_gap: f64) -> Vec<Solid> {
        let wall = |outline: Path, holes: Vec<Path>| Solid { outline, holes, extra_gap: Some(extra_gap) };
        let clockwise = |path: &Path| if path.area() > 0.0 { path.reversed() } else { path.clone() };
        let mut walls: Vec<Solid> = self.voids.iter().map(|void| wall(clockwise(void), Vec::new())).collect();
        if !self.fills_its_box() {
            let frame = rectangle(self.edge.bounds().inflate(FRAME, FRAME));
            walls.push(wall(frame.reversed(), vec![Path::clone(&self.edge)]));
        }
        walls
    }
}
