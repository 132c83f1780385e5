//! Reads a program as its controller would, into the path that the torch takes.

use super::arc::{centre_by_radius, sweep};
use super::codes::{GCode, MoveMode, ZeroCode};
use super::height::Height;
use super::stroke::{ReadMove, ReadStroke};
use super::switches::Switches;
use super::zero::Zero;
use super::{dwell, grammar};
use crate::geometry::{Piece, Point, point, vector};
use crate::post::format::{Dialect, DwellUnit, Moves, Positioning, Syntax};
use crate::post::words::{GcodeBlock, Word, block};
use wildmatch::WildMatch;

const LIT_IN_A_RAPID: &str = "the torch is on during a rapid move";
const LIT_WHILE_LOST: &str = "the torch is on during a move to an unknown place";

/// Whether the block has a G0, G1, G2 or G3.
fn names_motion(block: &GcodeBlock) -> bool {
    block.words.iter().any(|word| word.letter == b'G' && word.value.is_some_and(|code| code < 4.0))
}

fn unknown_place() -> Point {
    Point::splat(f64::NAN)
}

/// The way that a move takes to its end.
#[derive(Clone, Copy)]
enum Course {
    Straight,
    Round { centre: Point, anticlockwise: bool },
}

/// What the X, Y and F of a block are.
#[derive(PartialEq)]
enum WordUse {
    Move,
    Arguments,
}

/// The controller's state, and the strokes read so far.
pub struct Reader<'a> {
    dialect: &'a Dialect,
    ignored: Vec<WildMatch>,
    kerf: f64,
    /// Each code as its words.
    switches: Switches<Vec<GcodeBlock>>,
    /// Where the torch is. It is not a number until the program has said.
    at: Point,
    /// Millimetres in the program's unit; likewise.
    unit: f64,
    /// Millimetres in a step of the signed syntax.
    step: f64,
    positions: Positioning,
    centres: Positioning,
    motion: Option<MoveMode>,
    feed: Option<f64>,
    compensated: bool,
    /// Whether height control is off, once the program has said.
    is_held: Option<bool>,
    /// The words that the dialect gives a meaning of its own.
    own_words: Vec<Word>,
    /// The torch's codes now make a mark.
    in_mark_mode: bool,
    /// The last S word.
    power: Option<f64>,
    /// The seconds that the beam has stood still since it was last switched on.
    standing: f64,
    pub zero: Zero,
    pub height: Height,
    ended: bool,
    /// There has been an F word.
    fed: bool,
    pub lit: bool,
    pub strokes: Vec<ReadStroke>,
    /// Where the torch has been since the start, or since it last went off.
    pub visited: Vec<Point>,
}

impl<'a> Reader<'a> {
    /// Before the first line. `step` is the last decimal place, and `kerf` the job's, both in mm.
    pub fn new(dialect: &'a Dialect, moves: &Moves, start: Point, step: f64, kerf: f64, height: Height) -> Self {
        let codes = |codes: &&[String]| -> Vec<GcodeBlock> {
            codes.iter().filter_map(|code| block(code)).filter(|code| !code.words.is_empty()).collect()
        };
        let (switches, harmless) = (Switches::of(dialect).map(codes), codes(&dialect.harmless.as_slice()));
        let own_codes = switches.all().into_iter().flatten().chain(&harmless);
        // A switch that is written on a move does not take the move's meaning away.
        let own_words = own_codes.filter(|code| !names_motion(code)).flat_map(|code| code.words.clone()).collect();
        let at = if moves.positions == Positioning::Incremental { start } else { unknown_place() };
        let usual = if dialect.syntax == Syntax::Signs { Positioning::Incremental } else { Positioning::Absolute };
        Self {
            dialect,
            ignored: dialect.ignore.iter().map(|pattern| WildMatch::new_case_insensitive(pattern)).collect(),
            kerf,
            switches,
            at,
            unit: if let [only] = moves.units[..] { only.in_mm() } else { f64::NAN },
            step,
            positions: dialect.positions.unwrap_or(usual),
            centres: dialect.centres.unwrap_or(Positioning::Incremental),
            motion: None,
            feed: None,
            compensated: false,
            is_held: None,
            own_words,
            in_mark_mode: false,
            power: None,
            standing: 0.0,
            zero: Zero::new(step, moves.positions == Positioning::Absolute),
            height,
            ended: false,
            fed: false,
            lit: false,
            strokes: Vec::new(),
            visited: vec![at],
        }
    }

    /// Obeys one line, or says what is wrong with it.
    pub fn line(&mut self, number: usize, text: &str) -> Result<(), String> {
        let unknown = "this line is not G-code; if it leaves X, Y and the torch alone, list it under `ignore`";
        let unnumbered =
            text.strip_prefix('N').map_or(text, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        match self.dialect.syntax {
            _ if self.ended => Ok(()),
            _ if self.ignored.iter().any(|pattern| pattern.matches(unnumbered.trim())) => {
                self.height.lose();
                Ok(())
            }
            Syntax::Words => self.block(number, &block(text).ok_or(unknown)?),
            Syntax::Signs => self.signs(number, text),
        }
    }

    /// A beam that fires on moves goes off when they end.
    pub fn finish(&mut self) {
        if self.lit && self.dialect.fires_on_moves {
            (self.lit, self.visited) = (false, vec![self.at]);
        }
    }

    /// The likely cause of a wrong path, if the numbers are written one way and read another; else nothing.
    pub fn misread(&self, moves: &Moves) -> &'static str {
        if self.positions != moves.positions {
            "; `positions` under [moves] needs its G90 or G91, or the same key under [read_back]"
        } else if self.centres != moves.centres {
            "; `centres` under [moves] needs its G90.1 or G91.1, or the same key under [read_back]"
        } else {
            ""
        }
    }

    /// `given` says which switches the line holds. The marker's codes may include the torch's.
    fn switch(&mut self, line: usize, given: Switches<bool>) -> Result<(), String> {
        if given.contradict() {
            return Err("a block turns the torch both on and off".into());
        }
        self.in_mark_mode = given.mark_mode || (self.in_mark_mode && !given.cut_mode);
        if given.hold || given.release {
            self.is_held = Some(given.hold);
        }
        if given.torch_on {
            self.standing = 0.0;
        }
        let ends = |stroke: &ReadStroke| if stroke.by_marker { given.marker_off } else { given.torch_off };
        if self.lit && self.strokes.last().is_some_and(ends) {
            (self.lit, self.visited) = (false, vec![self.at]);
        } else if !self.lit && (given.torch_on || given.marker_on) {
            if !self.at.is_finite() {
                return Err("the torch is lit before the program has set its units and moved to a known place".into());
            }
            (self.lit, self.zero.in_use) = (true, true);
            self.strokes.push(ReadStroke {
                line,
                by_marker: given.marker_on || self.in_mark_mode,
                dwell: None,
                approach: std::mem::take(&mut self.visited),
                pierce: self.at,
                moves: Vec::new(),
                unfed: false,
                goes_dark: false,
                compensated: 0.0,
            });
        }
        Ok(())
    }

    /// A line of G-code: its G codes first, then the switches, the dwell, the feed and the move.
    fn block(&mut self, line: usize, block: &GcodeBlock) -> Result<(), String> {
        let codes = block.words.iter().filter(|word| word.letter == b'G').map(|word| self.meaning(word, block));
        let codes = codes.collect::<Result<Vec<_>, _>>()?;
        let given = self.switches.map(|codes| codes.iter().any(|code| block.holds(code)));
        if !codes.iter().any(|code| matches!(code, GCode::Dwell)) {
            self.power = block.value(b'S').or(self.power);
        }
        self.set_modes(&codes, block)?;
        self.switch(line, given)?;
        grammar::check(block)?;
        let mut is_move = true;
        for &code in &codes {
            is_move &= self.act(line, code, block)? == WordUse::Move;
        }
        self.ended = block.words.iter().any(|word| word.is(b'M', 2.0) || word.is(b'M', 30.0));
        if !is_move {
            return Ok(());
        }
        if let Some(feed) = self.in_mm(block, b'F') {
            (self.feed, self.fed) = (feed.is_finite().then_some(feed), true);
        }
        let sets_z = |code: &GCode| matches!(code, GCode::Probe | GCode::MachineMove);
        let z = self.in_mm(block, b'Z').filter(|_| !codes.iter().any(sets_z));
        self.travel(line, block, z)
    }

    fn meaning(&self, word: &Word, block: &GcodeBlock) -> Result<GCode, String> {
        let number = word.value.ok_or("the controller works a G code out, so it could move the path")?;
        if self.own_words.iter().any(|own| own.is(b'G', number)) {
            Ok(GCode::Setting)
        } else {
            GCode::of(number, block)
        }
    }

    fn in_mm(&self, block: &GcodeBlock, letter: u8) -> Option<f64> {
        block.value(letter).map(|number| number * self.unit)
    }

    /// Obeys the codes that hold until another replaces them.
    fn set_modes(&mut self, codes: &[GCode], block: &GcodeBlock) -> Result<(), String> {
        for &code in codes {
            match code {
                GCode::MoveMode(motion) => self.motion = Some(motion),
                // Probing is a motion mode of its own, so the next move must name its mode again.
                GCode::Probe => self.motion = None,
                GCode::Units(units) => self.unit = units.in_mm(),
                GCode::Positions(frame) => self.positions = frame,
                GCode::Centres(frame) => self.centres = frame,
                GCode::KerfOff => self.compensated = false,
                GCode::KerfLeftBy
                    if self.in_mm(block, b'D').is_some_and(|width| (width - self.kerf).abs() > 2.0 * self.step) =>
                {
                    return Err("the D of G41.1 is not the kerf's width".into());
                }
                GCode::KerfLeft | GCode::KerfLeftBy => self.compensated = true,
                _ => {}
            }
        }
        Ok(())
    }

    /// Obeys a code that acts once, and says what it leaves of the block's numbers.
    fn act(&mut self, line: usize, code: GCode, block: &GcodeBlock) -> Result<WordUse, String> {
        let is_across = block.has(b'X') || block.has(b'Y');
        let unless_a_move = if names_motion(block) { WordUse::Move } else { WordUse::Arguments };
        match code {
            GCode::Dwell => {
                let time = dwell::time(block, self.dialect)?;
                self.standing += time * self.dialect.dwell_unit.map_or(1.0, DwellUnit::seconds);
                if let Some(stroke) = self.strokes.last_mut().filter(|stroke| self.lit && stroke.moves.is_empty()) {
                    *stroke.dwell.get_or_insert(0.0) += time;
                }
                return Ok(unless_a_move);
            }
            // As in `G43 H1 Z20`.
            GCode::Setting if block.has(b'Z') && !is_across => {}
            GCode::Setting => return Ok(unless_a_move),
            GCode::Zero(code) => return Ok(self.move_zero(line, code, block)),
            GCode::Probe => self.height.probe(),
            GCode::MachineMove if is_across || !block.has(b'Z') => {
                if self.lit {
                    return Err(LIT_WHILE_LOST.into());
                }
                self.height.lose();
                self.at = unknown_place();
                self.visited.push(self.at);
                return Ok(WordUse::Arguments);
            }
            GCode::MachineMove => self.height.lose(),
            _ => {}
        }
        Ok(WordUse::Move)
    }

    fn move_zero(&mut self, line: usize, code: ZeroCode, block: &GcodeBlock) -> WordUse {
        let [x, y, z] = b"XYZ".map(|letter| self.in_mm(block, letter));
        self.zero.obey(line, code, [x, y], self.at);
        match (code, z) {
            (ZeroCode::WorkOffset(_) | ZeroCode::ForgetPosition | ZeroCode::RestorePosition, _) => {
                return WordUse::Move;
            }
            (ZeroCode::SetPosition, Some(z)) => self.height.rename(z),
            (_, Some(_)) => self.height.lose(),
            (_, None) => {}
        }
        WordUse::Arguments
    }

    /// The block's move. One in Z and across at once must be safe at both its ends.
    fn travel(&mut self, line: usize, block: &GcodeBlock, z: Option<f64>) -> Result<(), String> {
        let is_across = b"XYIJ".iter().any(|&letter| block.has(letter));
        if self.dialect.fires_on_moves && is_across {
            self.fire(line)?;
        }
        let from = self.at;
        if is_across {
            self.move_by(block)?;
        }
        let has_moved = is_across && (self.lit || self.at != from);
        if has_moved && self.height.is_stated() {
            self.height.travel(line, self.lit);
        }
        match (z, self.positions) {
            (Some(z), Positioning::Absolute) => self.height.move_to(z, self.lit),
            (Some(rise), Positioning::Incremental) => self.height.move_by(rise, self.lit),
            (None, _) => {}
        }
        if has_moved {
            self.height.travel(line, self.lit);
        }
        Ok(())
    }

    /// Switches a beam that fires on moves, for the move that comes next.
    fn fire(&mut self, line: usize) -> Result<(), String> {
        let is_fed = self.motion != Some(MoveMode::Rapid);
        let fires = is_fed && self.power.ok_or("a cutting move comes before any S word")? > 0.0;
        self.switch(line, Switches { torch_on: fires, torch_off: !fires, marker_off: !fires, ..Switches::default() })
    }

    fn move_by(&mut self, block: &GcodeBlock) -> Result<(), String> {
        let [x, y] = b"XY".map(|letter| self.in_mm(block, letter));
        let axis = |word: Option<f64>, at: f64| match (word, self.positions) {
            (None, _) => at,
            (Some(by), Positioning::Incremental) => at + by,
            (Some(to), Positioning::Absolute) => to,
        };
        let to = point(axis(x, self.at.x), axis(y, self.at.y));
        let motion = if self.dialect.bare_moves && !names_motion(block) { Some(MoveMode::Line) } else { self.motion };
        match motion.ok_or("a move comes before G0 or G1")? {
            MoveMode::Rapid if self.lit && to != self.at => Err(LIT_IN_A_RAPID.into()),
            MoveMode::Rapid | MoveMode::Line => self.go(to, Course::Straight),
            round => {
                let anticlockwise = round == MoveMode::Anticlockwise;
                self.go(to, Course::Round { centre: self.centre(block, to, anticlockwise)?, anticlockwise })
            }
        }
    }

    fn centre(&self, block: &GcodeBlock, to: Point, anticlockwise: bool) -> Result<Point, String> {
        let [i, j, radius] = b"IJR".map(|letter| self.in_mm(block, letter));
        let origin = if self.centres == Positioning::Incremental { self.at } else { Point::origin() };
        match (radius, i.or(j)) {
            _ if block.value(b'P').is_some_and(|turns| turns > 1.0) => Err("an arc's P adds whole turns".into()),
            (Some(radius), None) => centre_by_radius(self.at, to, radius, anticlockwise),
            (None, Some(_)) => Ok(origin + vector(i.unwrap_or(0.0), j.unwrap_or(0.0))),
            _ => Err("an arc needs either I and J, or R".into()),
        }
    }

    /// A bare number is a function; a move is signed steps in X and Y, and for an arc the centre and a last sign.
    fn signs(&mut self, line: usize, text: &str) -> Result<(), String> {
        if !text.starts_with(['+', '-']) {
            return self.function(line, text);
        } else if self.lit && self.motion == Some(MoveMode::Rapid) {
            return Err(LIT_IN_A_RAPID.into());
        }
        let signed =
            |(sign, digits): (&str, &str)| Some(format!("{sign}0{digits}").parse::<i64>().ok()? as f64 * self.step);
        let numbers: Option<Vec<f64>> =
            text.matches(['+', '-']).zip(text.split(['+', '-']).skip(1)).map(signed).collect();
        match numbers.as_deref() {
            Some(&[x, y]) => self.go(self.at + vector(x, y), Course::Straight),
            Some(&[x, y, i, j, _]) => {
                let way = Course::Round { centre: self.at + vector(i, j), anticlockwise: text.ends_with('+') };
                self.go(self.at + vector(x, y), way)
            }
            _ => Err("this line is no move".into()),
        }
    }

    fn function(&mut self, line: usize, text: &str) -> Result<(), String> {
        let dialect = self.dialect;
        let is_one_of = |codes: &[String]| codes.iter().any(|code| code == text);
        self.compensated = is_one_of(&dialect.kerf_on) || (self.compensated && !is_one_of(&dialect.kerf_off));
        if is_one_of(&dialect.rapid_off) {
            self.motion = Some(MoveMode::Line);
        } else if is_one_of(&dialect.rapid_on) {
            self.motion = Some(MoveMode::Rapid);
        }
        self.switch(line, Switches::of(dialect).map(|codes| is_one_of(codes)))
    }

    fn go(&mut self, to: Point, way: Course) -> Result<(), String> {
        let from = std::mem::replace(&mut self.at, to);
        self.zero.in_use |= to.is_finite();
        let Some(stroke) = self.strokes.last_mut().filter(|_| self.lit) else {
            // No planned rapid bends, so an arc passes through places that are not the plan's.
            if matches!(way, Course::Round { .. }) {
                self.visited.push(unknown_place());
            }
            self.visited.push(if self.zero.moved.is_some() { unknown_place() } else { to });
            return if self.compensated { Err("kerf compensation is on during an air move".into()) } else { Ok(()) };
        };
        if !(from.is_finite() && to.is_finite()) {
            return Err(LIT_WHILE_LOST.into());
        }
        stroke.goes_dark |= self.dialect.beam_timeout.is_some_and(|timeout| self.standing >= timeout);
        let mut add = |piece: Piece| {
            if self.compensated {
                stroke.compensated += piece.length();
            }
            stroke.unfed |= !self.fed;
            stroke.moves.push(ReadMove { piece, feed: self.feed, power: self.power, is_held: self.is_held });
        };
        match way {
            Course::Straight if from == to => {}
            Course::Straight => add(Piece::line(from, to)),
            Course::Round { centre, anticlockwise } => {
                let mismatch = (centre.distance_to(from) - centre.distance_to(to)).abs();
                if !mismatch.is_finite() || mismatch > self.dialect.arc_tolerance {
                    return Err(format!(
                        "an arc's radii differ by {mismatch:.4} mm, over the `arc_tolerance`; too few decimals do that"
                    ));
                }
                Piece::round(centre, from, sweep(from, to, centre, anticlockwise)).for_each(add);
            }
        }
        Ok(())
    }
}
