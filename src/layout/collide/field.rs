//! The signed distance to a part's edge, from anywhere. A grid tells which sides can be the nearest.

use super::polygon::Polygon;
use crate::geometry::{Bounds, Point, Vector, left_of, unit, vector};
use std::f64::consts::FRAC_1_SQRT_2;

/// More cells leave fewer sides to try in each, and fit the processor's cache less well.
const CELLS: f64 = 1600.0;
/// A longer row of cells would only describe a thin strip finely.
const MOST_IN_A_ROW: f64 = 400.0;
/// Nearer than this to a corner, there is no telling the way out from it.
const ON_THE_CORNER: f64 = 1e-9;

struct Side {
    from: Point,
    along: Vector,
    length: f64,
    /// Whether the corner at its start, and at its end, points out of the part.
    is_convex: [bool; 2],
}

impl Side {
    fn all_of(polygon: &Polygon) -> Vec<Self> {
        let sides: Vec<(Point, Vector)> = polygon.sides().map(|(from, to)| (from, to - from)).collect();
        let count = sides.len();
        let is_convex = |corner: usize| sides[(corner + count - 1) % count].1.cross(sides[corner % count].1) <= 0.0;
        let side = |(number, &(from, chord)): (usize, &(Point, Vector))| Self {
            from,
            along: unit(chord),
            length: chord.length(),
            is_convex: [is_convex(number), is_convex(number + 1)],
        };
        sides.iter().enumerate().map(side).collect()
    }

    /// The vector from its nearest point to `p`.
    fn offset_of(&self, p: Point) -> Vector {
        let from_start = p - self.from;
        from_start - self.along * from_start.dot(self.along).max(0.0).min(self.length)
    }

    fn measure(&self, p: Point) -> Distance {
        let (station, outwards) = ((p - self.from).dot(self.along), left_of(self.along));
        let offset = self.offset_of(p);
        if (0.0..=self.length).contains(&station) || offset.square_length() < ON_THE_CORNER {
            return Distance { signed: offset.dot(outwards), outwards };
        }
        let signed = if self.is_convex[usize::from(station > 0.0)] { offset.length() } else { -offset.length() };
        Distance { signed, outwards: offset / signed }
    }

    /// Where a level line crosses it.
    fn x_at(&self, y: f64, end: Point) -> Option<f64> {
        ((self.from.y <= y) != (end.y <= y))
            .then(|| self.from.x + (end.x - self.from.x) * (y - self.from.y) / (end.y - self.from.y))
    }
}

/// Negative inside the part.
pub struct Distance {
    pub signed: f64,
    /// The unit vector along which it grows.
    pub outwards: Vector,
}

#[derive(Clone, Copy)]
struct FieldCell {
    /// The distance from its centre to the part's edge.
    distance: f32,
    /// Its stretch of `Field::nearby`.
    first: u32,
    count: u16,
}

/// Distances up to the reach are exact. Others may be told too long, in the part or out of it.
pub struct Field {
    sides: Vec<Side>,
    cells: Vec<FieldCell>,
    nearby: Vec<u16>,
    bounds: Bounds,
    /// Round the polygons alone.
    inner_bounds: Bounds,
    step: f64,
    cells_in_a_mm: f64,
    columns: usize,
    rows: usize,
}

impl Field {
    /// Makes the field of an outline and its holes.
    pub fn new(polygons: &[Polygon], reach: f64) -> Self {
        let inner_bounds = Bounds::from_points(polygons.iter().flat_map(|polygon| &polygon.corners));
        let bounds = inner_bounds.inflate(reach, reach);
        let step = (bounds.area() / CELLS).sqrt().max(bounds.width().max(bounds.height()) / MOST_IN_A_ROW);
        let [columns, rows] = bounds.size().to_array().map(|side| ((side / step).ceil() as usize).max(1));
        let sides = polygons.iter().flat_map(Side::all_of).collect();
        let (cells, nearby, cells_in_a_mm) = (Vec::new(), Vec::new(), 1.0 / step);
        let mut field = Self { sides, cells, nearby, bounds, inner_bounds, step, cells_in_a_mm, columns, rows };
        let ends: Vec<Point> = polygons.iter().flat_map(Polygon::sides).map(|(_, end)| end).collect();
        for row in 0..rows {
            field.add_row(row, &ends, reach);
        }
        field
    }

    fn add_row(&mut self, row: usize, ends: &[Point], reach: f64) {
        let y = self.centre_of(row * self.columns).y;
        let crossings: Vec<f64> = self.sides.iter().zip(ends).filter_map(|(side, &end)| side.x_at(y, end)).collect();
        let mut squares = Vec::new();
        for column in 0..self.columns {
            let centre = self.centre_of(row * self.columns + column);
            squares.clear();
            squares.extend(self.sides.iter().map(|side| side.offset_of(centre).square_length()));
            let least = squares.iter().copied().fold(f64::INFINITY, f64::min);
            let is_inside = crossings.iter().filter(|&&x| x < centre.x).count() % 2 == 1;
            let distance = if is_inside { -least.sqrt() } else { least.sqrt() };

            let is_by_the_edge = (-self.cell_radius()..=reach + self.cell_radius()).contains(&distance);
            let (limit, most) = if is_by_the_edge {
                ((least.sqrt() + 2.0 * self.cell_radius()).powi(2), usize::MAX)
            } else {
                (least, 1)
            };
            let first = self.nearby.len();
            self.nearby
                .extend((0..).zip(&squares).filter(|&(_, &square)| square <= limit).map(|(side, _)| side).take(most));
            self.cells.push(FieldCell {
                distance: distance as f32,
                first: first as u32,
                count: (self.nearby.len() - first) as u16,
            });
        }
    }

    fn cell_radius(&self) -> f64 {
        self.step * FRAC_1_SQRT_2
    }

    fn centre_of(&self, cell: usize) -> Point {
        self.bounds.min + vector((cell % self.columns) as f64 + 0.5, (cell / self.columns) as f64 + 0.5) * self.step
    }

    /// The cell that `p` lies in, or the nearest.
    fn cell_at(&self, p: Point) -> FieldCell {
        let place = (p - self.bounds.min) * self.cells_in_a_mm;
        let (column, row) =
            ((place.x as u32 as usize).min(self.columns - 1), (place.y as u32 as usize).min(self.rows - 1));
        self.cells[row * self.columns + column]
    }

    /// Whether `p` is plainly more than `distance` outside the part. It may say no although it is.
    #[inline]
    pub fn is_beyond(&self, p: Point, distance: f64) -> bool {
        let Bounds { min, max } = self.inner_bounds.inflate(distance, distance);
        let is_off_the_box = (p.x < min.x) | (p.x > max.x) | (p.y < min.y) | (p.y > max.y);
        is_off_the_box || f64::from(self.cell_at(p).distance) - self.cell_radius() > distance
    }

    /// The distance from `p` to the part's edge.
    #[inline]
    pub fn distance(&self, p: Point) -> Distance {
        let cell = self.cell_at(p);
        let sides = &self.nearby[cell.first as usize..][..usize::from(cell.count)];
        let (mut least, mut nearest) = (f64::INFINITY, 0);
        for &side in sides {
            let square = self.sides[usize::from(side)].offset_of(p).square_length();
            if square < least {
                (least, nearest) = (square, usize::from(side));
            }
        }
        let found = self.sides[nearest].measure(p);
        let of_cell = f64::from(cell.distance);
        // Away from the edge, the one side that a cell keeps may be seen from behind.
        let is_contradicted = of_cell.abs() > self.cell_radius() && of_cell * found.signed < 0.0;
        if is_contradicted || (found.signed < 0.0 && !self.inner_bounds.contains_inclusive(p)) {
            return Distance { signed: -found.signed, outwards: -found.outwards };
        }
        found
    }

    /// The centres of the cells inside the part, each with its depth.
    pub fn inside(&self) -> impl Iterator<Item = (Point, f64)> + '_ {
        let depths = self.cells.iter().map(|cell| -f64::from(cell.distance)).enumerate();
        depths.filter(|&(_, depth)| depth > 0.0).map(|(cell, depth)| (self.centre_of(cell), depth))
    }

    /// The two ends of each side.
    pub fn sides(&self) -> impl Iterator<Item = (Point, Point)> + '_ {
        self.sides.iter().map(|side| (side.from, side.from + side.along * side.length))
    }
}
