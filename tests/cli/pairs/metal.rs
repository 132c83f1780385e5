//! The sheet as a grid of cells, each with the time when it is cut and the time when it comes loose.
//!
//! A time is the length that the torch has burnt so far.

use super::program::{Program, Stroke, length};
use crate::support::laid::bounds;
use crate::support::{Xy, distance};
use std::collections::BinaryHeap;

/// The side of a cell. A tab is several cells wide.
const CELL: f64 = 0.5;
/// Metal round all the work, which the rest of the sheet holds.
const BORDER: f64 = 4.0;
/// The time between two strokes, so that the end of one is surely before the start of the next.
const PAUSE: f64 = 1.0;
const NEVER: f64 = f64::INFINITY;

pub struct Metal {
    corner: Xy,
    columns: usize,
    cut_at: Vec<f64>,
    /// When the last way over uncut metal to the border is cut.
    held_until: Vec<f64>,
    /// When each stroke begins, and last when the job ends.
    pub starts: Vec<f64>,
}

impl Metal {
    pub fn after(program: &Program, kerf: f64) -> Self {
        let [left, bottom, right, top] = bounds(program.strokes.iter().flat_map(|stroke| &stroke.points));
        let [columns, rows] = [right - left, top - bottom].map(|side| ((side + 2.0 * BORDER) / CELL) as usize + 1);
        let mut metal = Self {
            corner: (left - BORDER, bottom - BORDER),
            columns,
            cut_at: vec![NEVER; columns * rows],
            held_until: Vec::new(),
            starts: vec![0.0],
        };
        for (number, stroke) in program.strokes.iter().enumerate() {
            // Only the last pass is sure to go through.
            let is_repeated = program.strokes[number + 1..].iter().any(|later| later.has_the_path_of(stroke));
            if !stroke.is_mark && !is_repeated {
                metal.cut(stroke, metal.starts[number], kerf);
            }
            metal.starts.push(metal.starts[number] + length(&stroke.points) + PAUSE);
        }
        metal.flood_from_the_border();
        metal
    }

    fn cut(&mut self, stroke: &Stroke, start: f64, kerf: f64) {
        let reach = (kerf / 2.0 / CELL) as isize;
        let mut time = start;
        for pair in stroke.points.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            // Steps of under a cell leave no gap that the flood could pass.
            let steps = (2.0 * distance(from, to) / CELL).ceil().max(1.0);
            for step in 0..=steps as usize {
                let share = step as f64 / steps;
                let middle = self.cell((from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))).unwrap();
                for cell in self.cross(middle, reach) {
                    self.cut_at[cell] = self.cut_at[cell].min(time + share * distance(from, to));
                }
            }
            time += distance(from, to);
        }
    }

    /// Goes back in time from the finished sheet, and mends the latest cut that it meets whenever it is stopped.
    fn flood_from_the_border(&mut self) {
        let mut held_until = vec![f64::NAN; self.cut_at.len()];
        let mut open = vec![0];
        // Times are not negative, so their bits are in their order.
        let mut kerfs: BinaryHeap<(u64, usize)> = BinaryHeap::new();
        held_until[0] = NEVER;
        while let Some(cell) = open.pop().or_else(|| kerfs.pop().map(|(_, cell)| cell)) {
            let now = held_until[cell];
            for next in self.cross(cell, 1) {
                if !held_until[next].is_nan() {
                    continue;
                }
                held_until[next] = self.cut_at[next].min(now);
                if self.cut_at[next] < now { kerfs.push((self.cut_at[next].to_bits(), next)) } else { open.push(next) }
            }
        }
        self.held_until = held_until;
    }

    fn cell(&self, (x, y): Xy) -> Option<usize> {
        let (column, row) = ((x - self.corner.0) / CELL, (y - self.corner.1) / CELL);
        let cell = row as usize * self.columns + column as usize;
        (column >= 0.0 && row >= 0.0 && column < self.columns as f64 && cell < self.cut_at.len()).then_some(cell)
    }

    /// A cell, and the four that lie `reach` cells from it. The end of a row meets the next one, but only in the border.
    fn cross(&self, cell: usize, reach: isize) -> [usize; 5] {
        let up = reach * self.columns as isize;
        [0, -reach, reach, -up, up].map(|step| cell.saturating_add_signed(step).min(self.cut_at.len() - 1))
    }

    pub fn is_cut(&self, point: Xy, time: f64) -> bool {
        self.cell(point).is_some_and(|cell| self.cut_at[cell] < time)
    }

    pub fn is_loose(&self, point: Xy, time: f64) -> bool {
        self.cell(point).is_some_and(|cell| self.is_loose_cell(cell, time))
    }

    fn is_loose_cell(&self, cell: usize, time: f64) -> bool {
        let (loose_from, cut_at) = (self.held_until[cell], self.cut_at[cell]);
        loose_from < cut_at && (loose_from..=cut_at).contains(&time)
    }

    /// Whether it is loose for a millimetre all round, which is more than the grid can be wrong by.
    pub fn is_well_inside_a_loose_piece(&self, point: Xy, time: f64) -> bool {
        let Some(middle) = self.cell(point) else { return false };
        [1, 2].iter().flat_map(|&reach| self.cross(middle, reach)).all(|cell| self.is_loose_cell(cell, time))
    }

    /// For how long the metal at a place had been loose when it was cut. It is 0 if it never was cut.
    pub fn loose_before_its_cut(&self, point: Xy) -> f64 {
        let Some(middle) = self.cell(point) else { return 0.0 };
        // An overcut may graze a cell that the first round missed, so the cells beside it must agree.
        let cut = self.cross(middle, 1).into_iter().filter(|&cell| self.cut_at[cell] < NEVER);
        cut.map(|cell| self.cut_at[cell] - self.held_until[cell]).reduce(f64::min).unwrap_or(0.0)
    }

    /// The width and height of the loose piece at a place.
    pub fn size_of_piece(&self, point: Xy, time: f64) -> Xy {
        let mut is_seen = vec![false; self.cut_at.len()];
        let mut open = Vec::from_iter(self.cell(point));
        let mut places = Vec::new();
        while let Some(cell) = open.pop() {
            if !is_seen[cell] && self.is_loose_cell(cell, time) {
                is_seen[cell] = true;
                places.push(((cell % self.columns) as f64 * CELL, (cell / self.columns) as f64 * CELL));
                open.extend(self.cross(cell, 1));
            }
        }
        let [left, bottom, right, top] = bounds(&places);
        (right - left, top - bottom)
    }
}
