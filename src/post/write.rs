//! Walks a plan and fills in one template for each event.

use super::Post;
use super::format::Frame;
use super::grid::{Grid, Steps};
use super::lines::Lines;
use super::template::{decimals, engine, harmless};
use crate::notice::{Notice, rounded};
use crate::plan::{Plan, Stroke};
use crate::process::Process;
use crate::units::OutputUnits;
use minijinja::value::Object;
use minijinja::{Environment, Value};
use std::sync::Arc;

/// What a post is told about the job as a whole.
pub struct Order<'a> {
    pub name: &'a str,
    pub units: OutputUnits,
    pub process: &'a Process,
}

/// The variables that change from event to event.
#[derive(Clone, Copy, Debug, Default)]
struct Event {
    /// x, y, i, j
    words: [f64; 4],
    number: usize,
    feed: f64,
}

impl Object for Event {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        Some(match key.as_str()? {
            "x" => self.words[0].into(),
            "y" => self.words[1].into(),
            "i" => self.words[2].into(),
            "j" => self.words[3].into(),
            "number" => self.number.into(),
            "feed" => self.feed.into(),
            _ => return None,
        })
    }
}

struct Writer<'a> {
    post: &'a Post,
    engine: Environment<'a>,
    grid: Grid,
    /// Steps in one unit of the program.
    steps_per_unit: f64,
    at: Steps,
    event: Event,
    lines: Lines<'a>,
}

pub fn write(post: &Post, plan: &Plan, order: &Order) -> Result<String, Notice> {
    let unit = order.units.in_mm();
    let steps_per_unit = 10_f64.powi(decimals(&post.file.numbers, order.units) as i32);
    let grid = Grid { step: unit / steps_per_unit };
    let mut engine = engine(&post.file, order.units);
    for (event, text) in &post.file.templates {
        engine.add_template(event.get_ref(), text.get_ref()).map_err(|error| post.mistake(event.get_ref(), &error))?;
    }
    engine.add_global("title", format!("Drawing {}", harmless(order.name)));
    engine.add_global("inch", order.units == OutputUnits::Inch);
    engine.add_global("pierce_delay", order.process.pierce_delay);
    let event = Event { feed: rounded(order.process.feed / unit, 2), ..Event::default() };
    let mut writer =
        Writer { post, engine, grid, steps_per_unit, at: grid.round(plan.start), event, lines: Lines::new(&post.file) };

    writer.emit("start")?;
    for stroke in &plan.strokes {
        writer.stroke(stroke)?;
    }
    if let Some(end) = plan.end {
        writer.rapid(grid.round(end))?;
    }
    writer.emit("end")?;
    Ok(writer.lines.finish())
}

impl Writer<'_> {
    fn emit(&mut self, event: &str) -> Result<(), Notice> {
        if let Ok(template) = self.engine.get_template(event) {
            let text =
                template.render(Value::from_object(self.event)).map_err(|error| self.post.mistake(event, &error))?;
            self.lines.push(&text);
        }
        Ok(())
    }

    fn go(&mut self, event: &str, to: Steps, centre: Steps) -> Result<(), Notice> {
        let moves = &self.post.file.moves;
        let word = |steps: Steps, frame: Frame, axis: usize| {
            (steps[axis] - if frame == Frame::Incremental { self.at[axis] } else { 0 }) as f64 / self.steps_per_unit
        };
        self.event.words = [
            word(to, moves.positions, 0),
            word(to, moves.positions, 1),
            word(centre, moves.centres, 0),
            word(centre, moves.centres, 1),
        ];
        self.at = to;
        self.emit(event)
    }

    fn rapid(&mut self, to: Steps) -> Result<(), Notice> {
        // An absolute program cannot know where the torch stands before its first move.
        let first = self.event.number == 1 && self.post.file.moves.positions == Frame::Absolute;
        if to != self.at || first { self.go("rapid", to, to) } else { Ok(()) }
    }

    fn stroke(&mut self, stroke: &Stroke) -> Result<(), Notice> {
        self.event.number += 1;
        self.rapid(self.grid.round(stroke.pierce))?;
        self.emit("cut_start")?;
        for block in self.grid.blocks(self.at, stroke.programmed().iter().map(|step| step.piece), &self.post.file.moves)
        {
            match block.arc {
                Some((centre, anticlockwise)) => {
                    self.go(if anticlockwise { "arc_ccw" } else { "arc_cw" }, block.to, centre)?
                }
                None => self.go("line", block.to, block.to)?,
            }
        }
        self.emit("cut_end")
    }
}
