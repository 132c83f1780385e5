//! Reads a program into the points that the torch passes.

use super::{Shop, Xy, distance, have};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use std::f64::consts::TAU;

#[derive(Debug, Default)]
pub struct Trace {
    pub at: Xy,
    /// From each torch on to torch off, in mm.
    pub cuts: Vec<Vec<Xy>>,
    pub air: f64,
    /// From and to, and the number of cuts before.
    pub rapids: Vec<(Xy, Xy, usize)>,
    pub arcs: usize,
    pub lines: usize,
    lit: bool,
}

/// The points of an arc after its start, within 0.002 mm.
pub fn arc_points(from: Xy, centre: Xy, sweep: f64) -> Vec<Xy> {
    let (radius, start) = (distance(from, centre), (from.1 - centre.1).atan2(from.0 - centre.0));
    let count = (sweep.abs() * (radius / 0.016).sqrt()).ceil().max(2.0);
    let angles = (1..=count as usize).map(|i| start + sweep * i as f64 / count);
    angles.map(|angle| (centre.0 + radius * angle.cos(), centre.1 + radius * angle.sin())).collect()
}

/// The letters of a line with their numbers, up to its comment.
pub fn words(line: &str) -> Vec<(&str, f64)> {
    let code = line.split(['(', ';', '#']).next().unwrap();
    let starts = code.match_indices(|c: char| c.is_ascii_uppercase());
    let number =
        |at: usize| code[at + 1..].split(|c: char| !c.is_ascii_digit() && !"-.".contains(c)).next()?.parse().ok();
    starts.filter_map(|(at, letter)| Some((letter, number(at)?))).collect()
}

impl Trace {
    /// G-code with the torch on M3 or M4 and M5, or failing those on M7 and M8.
    pub fn of(program: &str) -> Self {
        let spindle = program.lines().any(|line| line.contains("M5") && !line.contains("M50") && !line.contains("M51"));
        if spindle {
            Self::of_dialect(program, &[3.0, 4.0], 5.0, false)
        } else {
            Self::of_dialect(program, &[7.0], 8.0, false)
        }
    }

    pub fn of_dialect(program: &str, on: &[f64], off: f64, absolute_centres: bool) -> Self {
        assert!(program.is_ascii() && program.ends_with('\n'));
        let (mut trace, mut scale, mut incremental, mut motion) = (Self::default(), 1.0, false, None);
        for line in program.lines() {
            let words = words(line);
            let mut moves = true;
            for &(letter, value) in &words {
                match (letter, (value * 10.0) as i32) {
                    ("G", 200 | 700) => scale = 25.4,
                    ("G", 900 | 910) => incremental = value == 91.0,
                    ("G", 0 | 10 | 20 | 30) => motion = Some(value as i32),
                    ("G", 40 | 430 | 590 | 920) => moves = false,
                    ("M", _) if on.contains(&value) || value == off => trace.torch(value != off),
                    _ => {}
                }
            }
            let word =
                |wanted: &str| words.iter().find(|(letter, _)| *letter == wanted).map(|(_, value)| value * scale);
            if !moves || word("X").or(word("Y")).is_none() {
                continue;
            }
            let axis = |letter, at| word(letter).map_or(at, |value| if incremental { at + value } else { value });
            let to = (axis("X", trace.at.0), axis("Y", trace.at.1));
            match word("I").zip(word("J")) {
                Some(centre) if absolute_centres => trace.arc(to, centre, motion == Some(3)),
                Some((i, j)) => trace.arc(to, (trace.at.0 + i, trace.at.1 + j), motion == Some(3)),
                None => trace.line(to, motion == Some(0)),
            }
        }
        assert!(!trace.lit, "the torch is on at the end");
        trace
    }

    pub fn torch(&mut self, on: bool) {
        if on && !self.lit {
            self.cuts.push(vec![self.at]);
        }
        self.lit = on;
    }

    pub fn line(&mut self, to: Xy, rapid: bool) {
        if to != self.at && self.lit {
            assert!(!rapid, "a rapid with the torch on");
            self.lines += 1;
            self.cuts.last_mut().unwrap().push(to);
        } else {
            self.air += distance(self.at, to);
            self.rapids.push((self.at, to, self.cuts.len()));
        }
        self.at = to;
    }

    pub fn arc(&mut self, to: Xy, centre: Xy, anticlockwise: bool) {
        let angle = |p: Xy| (p.1 - centre.1).atan2(p.0 - centre.0);
        let side = if anticlockwise { 1.0 } else { -1.0 };
        let sweep =
            if distance(self.at, to) < 1e-9 { TAU } else { (side * (angle(to) - angle(self.at))).rem_euclid(TAU) };
        let mut points = arc_points(self.at, centre, side * sweep);
        *points.last_mut().unwrap() = to;
        self.cuts.last_mut().unwrap().extend(points);
        (self.at, self.arcs) = (to, self.arcs + 1);
    }

    pub fn cut_length(&self) -> f64 {
        self.cuts.iter().flat_map(|cut| cut.windows(2)).map(|pair| distance(pair[0], pair[1])).sum()
    }

    /// The least distance from one of `points(cut)` to any other cut.
    fn least_distance(&self, points: impl Fn(&[Xy]) -> &[Xy]) -> f64 {
        let lines = self.cuts.iter().enumerate().flat_map(|(number, cut)| {
            cut.windows(2).map(move |pair| GeomWithData::new(Line::new(pair[0], pair[1]), number))
        });
        let index = RTree::bulk_load(lines.collect());
        let from = |number: usize, p: Xy| {
            index.nearest_neighbor_iter_with_distance_2(p).find(|(line, _)| line.data != number).unwrap().1.sqrt()
        };
        let all = self.cuts.iter().enumerate().flat_map(|(number, cut)| points(cut).iter().map(move |&p| (number, p)));
        all.map(|(number, p)| from(number, p)).fold(f64::MAX, f64::min)
    }

    pub fn least_room_round_a_pierce(&self) -> f64 {
        self.least_distance(|cut| &cut[..1])
    }

    /// Of cuts that do not cross.
    pub fn least_gap_between_cuts(&self) -> f64 {
        self.least_distance(|cut| cut)
    }

    pub fn pierces(&self) -> Vec<Xy> {
        self.cuts.iter().map(|cut| cut[0]).collect()
    }
}

/// The moves as LinuxCNC's own interpreter makes them; `None` where it is not installed.
pub fn rs274(program: &str) -> Option<Trace> {
    if !have("rs274") {
        return None;
    }
    let shop = Shop::new();
    shop.put("job.ngc", program).put("home/.keep", "").put("machine.ini", "[TRAJ]\nSPINDLES = 3\nLINEAR_UNITS = mm\n");
    let run = shop.run_with("rs274".as_ref(), &["-i", "machine.ini", "-g", "job.ngc"]);
    let (mut trace, mut scale) = (Trace::default(), 1.0);
    for line in run.ok().program.lines() {
        let Some((call, arguments)) = line.split_once('(') else { continue };
        let n: Vec<f64> =
            arguments.split([',', ')']).filter_map(|number| Some(number.trim().parse::<f64>().ok()? * scale)).collect();
        match call.rsplit(' ').next().unwrap() {
            "USE_LENGTH_UNITS" => scale = if arguments.contains("INCH") { 25.4 } else { 1.0 },
            "START_SPINDLE_CLOCKWISE" | "START_SPINDLE_COUNTERCLOCKWISE" => trace.torch(true),
            "STOP_SPINDLE_TURNING" => trace.torch(false),
            "STRAIGHT_TRAVERSE" => trace.line((n[0], n[1]), true),
            "STRAIGHT_FEED" => trace.line((n[0], n[1]), false),
            "ARC_FEED" => trace.arc((n[0], n[1]), (n[2], n[3]), n[4] > 0.0),
            _ => {}
        }
    }
    Some(trace)
}
