//! Reads a program into strokes with their power and feed, and the rapids between them.

use super::job::MARK_POWER;
use crate::support::gcode::words;
use crate::support::judge::{along, pairs};
use crate::support::{Trace, Xy, distance};

/// Two programs of one job round their numbers to within this.
const ROUNDING: f64 = 0.01;

/// From torch on to torch off, in millimetres.
#[derive(Clone, Default)]
pub struct Stroke {
    pub points: Vec<Xy>,
    /// The feed from each point to the next.
    pub feeds: Vec<f64>,
    /// The centre and radius of each arc.
    pub arcs: Vec<(Xy, f64)>,
    pub power: f64,
    pub is_mark: bool,
    /// The width that the controller is told to add, or else 0.
    pub controllers_kerf: f64,
    /// The number in the last `Cut` comment.
    pub number: usize,
}

#[derive(Clone, Default)]
pub struct Program {
    pub strokes: Vec<Stroke>,
    /// The points of the way to each stroke, and last those of the way home.
    pub rapids: Vec<Vec<Xy>>,
    pub is_in_inches: bool,
}

pub fn length(points: &[Xy]) -> f64 {
    points.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// Points at most half a millimetre apart, with the corners.
pub fn samples(points: &[Xy]) -> Vec<Xy> {
    let mut samples = vec![points[0]];
    for (from, to) in pairs(&[points.to_vec()]) {
        if distance(from, to) > 0.5 {
            samples.extend(along(from, to).map(|(point, _)| point));
        }
        samples.push(to);
    }
    samples
}

impl Stroke {
    /// An arc may be read as another number of points, so the ends and the length stand for the path.
    pub fn has_the_path_of(&self, other: &Self) -> bool {
        distance(self.points[0], other.points[0]) < ROUNDING
            && distance(*self.points.last().unwrap(), *other.points.last().unwrap()) < ROUNDING
            && (length(&self.points) - length(&other.points)).abs() < 10.0 * ROUNDING
            && self.is_mark == other.is_mark
    }
}

impl Program {
    pub fn read(text: &str) -> Result<Self, String> {
        let mut reader = Reader::default();
        reader.program.rapids.push(vec![(0.0, 0.0)]);
        for line in text.lines() {
            reader.read(line).map_err(|fault| format!("{fault}, in the line {line}"))?;
        }
        if reader.is_lit { Err("the torch is on at the end".into()) } else { Ok(reader.program) }
    }

    pub fn cuts(&self) -> impl Iterator<Item = &Stroke> {
        self.strokes.iter().filter(|stroke| !stroke.is_mark)
    }

    pub fn marks(&self) -> impl Iterator<Item = &Stroke> {
        self.strokes.iter().filter(|stroke| stroke.is_mark)
    }

    pub fn cut_length(&self) -> f64 {
        self.cuts().map(|cut| length(&cut.points)).sum()
    }
}

/// The controller's modes.
#[derive(Default)]
struct Reader {
    program: Program,
    at: Xy,
    is_lit: bool,
    is_incremental: bool,
    /// The last of G0 to G3.
    motion: u32,
    feed: f64,
    power: f64,
    kerf: f64,
    adds_kerf: bool,
    number: usize,
}

impl Reader {
    fn read(&mut self, line: &str) -> Result<(), &'static str> {
        if let Some(number) = line.to_lowercase().strip_prefix("(cut ") {
            self.number = number.trim_end_matches(')').parse().unwrap_or(self.number);
        }
        let words = words(line);
        let word = |wanted: &str| words.iter().find(|(letter, _)| *letter == wanted).map(|&(_, value)| value);
        let unit = if self.program.is_in_inches { 25.4 } else { 1.0 };
        let in_mm = |letter: &str| word(letter).map(|value| value * unit);
        self.power = word("S").unwrap_or(self.power);
        self.feed = in_mm("F").unwrap_or(self.feed);
        self.kerf = in_mm("D").unwrap_or(self.kerf);
        for &(letter, value) in &words {
            match (letter, value as u32) {
                ("G", motion @ 0..=3) => self.motion = motion,
                ("G", 20) => self.program.is_in_inches = true,
                ("G", 40) => self.adds_kerf = false,
                ("G", 41) => self.adds_kerf = true,
                // Hypertherm gives the kerf's width as the X of a G43.
                ("G", 43) => {
                    self.kerf = in_mm("X").ok_or("no width")?;
                    return Ok(());
                }
                ("G", 90 | 91) if value.fract() == 0.0 => self.is_incremental = value == 91.0,
                ("M", 3 | 4 | 7) => self.light(self.power == MARK_POWER),
                ("M", 9) => self.light(true),
                ("M", 5 | 8 | 10) => self.put_out(),
                _ => {}
            }
        }
        let Some((x, y)) = in_mm("X").zip(in_mm("Y")) else {
            return if word("X").or(word("Y")).is_some() { Err("only one axis is given") } else { Ok(()) };
        };
        let to = if self.is_incremental { (self.at.0 + x, self.at.1 + y) } else { (x, y) };
        let centre = in_mm("I").zip(in_mm("J")).map(|(i, j)| (self.at.0 + i, self.at.1 + j));
        match (self.is_lit, self.motion) {
            (false, 0) if to != self.at => self.program.rapids.last_mut().unwrap().push(to),
            (false, 0) => {}
            (false, _) => return Err("a cut has the torch off"),
            (true, 0) => return Err("a rapid has the torch on"),
            (true, _) => self.burn(to, centre),
        }
        self.at = to;
        Ok(())
    }

    fn light(&mut self, is_mark: bool) {
        if !self.is_lit {
            let Self { at, power, number, .. } = *self;
            self.program.strokes.push(Stroke { points: vec![at], power, is_mark, number, ..Stroke::default() });
        }
        self.is_lit = true;
    }

    fn put_out(&mut self) {
        if self.is_lit {
            self.program.rapids.push(vec![self.at]);
        }
        self.is_lit = false;
    }

    fn burn(&mut self, to: Xy, centre: Option<Xy>) {
        let stroke = self.program.strokes.last_mut().unwrap();
        let mut trace = Trace::default();
        trace.at = self.at;
        trace.torch(true);
        match centre {
            Some(centre) => {
                trace.arc(to, centre, self.motion == 3);
                stroke.arcs.push((centre, distance(centre, to)));
            }
            None => trace.line(to, false),
        }
        stroke.points.extend(&trace.cuts[0][1..]);
        stroke.feeds.resize(stroke.points.len() - 1, self.feed);
        stroke.controllers_kerf = if self.adds_kerf { self.kerf } else { 0.0 };
    }
}
