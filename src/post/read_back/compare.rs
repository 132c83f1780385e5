//! Reads every line, and then holds each stroke and each rapid against the plan's.

use super::departure::Departure;
use super::dwell::{self, DwellVerdict};
use super::height::Height;
use super::holds;
use super::power;
use super::rapids;
use super::reader::Reader;
use super::stroke::ReadStroke;
use crate::notice::Log;
use crate::plan::{Plan, Step, Work};
use crate::post::definition::PostDefinition;
use crate::post::format::Dialect;
use crate::post::job::JobFacts;
use crate::post::template;
use crate::post::write::{CHORD_TOLERANCE, Program};
use rayon::prelude::*;

/// In seconds: a dwell may be rounded to hundredths.
const DWELL_ROUNDING: f64 = 0.0051;

/// Fails with the first fault, or gives what is doubtful but spoils no cut.
/// With no dialect to read it in, only the length and the characters of each line are checked.
pub fn read_back(
    post: &PostDefinition,
    program: &Program,
    plan: &Plan,
    job: &JobFacts,
    log: &mut Log,
) -> Result<Vec<Departure>, Departure> {
    let file = &post.file;
    let grid_step = template::step(&file.numbers, job.units);
    let dialect = program.dialect.as_ref();
    let height = Height::new(post.writes("pierce_height").then_some(job.process.pierce_height), grid_step);
    let mut reader =
        dialect.map(|dialect| Reader::new(dialect, &file.moves, plan.start, grid_step, job.process.kerf, height));
    let mut last_line = 0;
    for (line, text) in (1..).zip(program.text.lines()) {
        check_characters(text, file.file.max_line).map_err(|what| Departure { line, what })?;
        if let Some(reader) = &mut reader {
            reader.line(line, text).map_err(|what| Departure { line, what: what + reader.misread(&file.moves) })?;
            if let Some(fault) = reader.zero.moved.as_ref().filter(|_| reader.lit) {
                return Err(fault.clone());
            }
        }
        last_line = line;
    }
    let (Some(mut reader), Some(dialect)) = (reader, dialect) else { return Ok(Vec::new()) };
    reader.finish();
    // Ends and centres are each rounded, and an incremental program starts from a rounded place.
    let slack = 3.0 * grid_step + 2.0 * CHORD_TOLERANCE;
    let comparison = Comparison { post, job, dialect, plan, reader, slack, last_line };
    comparison.strokes()?;
    comparison.dwells(DWELL_ROUNDING.max(grid_step / job.units.in_mm()), log)?;
    let excursions = comparison.rapids()?;
    let height = &comparison.reader.height;
    let unlifted = height.doubt().filter(|_| !dialect.starts_raised);
    height.fault().map_or_else(|| Ok(excursions.into_iter().chain(unlifted).collect()), Err)
}

fn check_characters(line: &str, max_line: usize) -> Result<(), String> {
    if line.len() > max_line {
        Err(format!("a line is longer than the {max_line} characters of max_line"))
    } else if !line.bytes().all(|byte| byte == b'\t' || (b' '..=b'~').contains(&byte)) {
        Err("a line has a character that is not plain ASCII".into())
    } else {
        Ok(())
    }
}

/// A program that has been read to its end, beside its plan.
struct Comparison<'a> {
    post: &'a PostDefinition,
    job: &'a JobFacts<'a>,
    dialect: &'a Dialect,
    plan: &'a Plan,
    reader: Reader<'a>,
    /// How far a point may be off, in mm.
    slack: f64,
    last_line: usize,
}

impl Comparison<'_> {
    fn at_the_end(&self, what: impl Into<String>) -> Result<(), Departure> {
        Err(Departure { line: self.last_line, what: what.into() })
    }

    fn strokes(&self) -> Result<(), Departure> {
        let (read, planned) = (&self.reader.strokes, &self.plan.steps);
        if self.reader.lit {
            return self.at_the_end("the torch is still on at the end");
        }
        let differs = |(stroke, step): (&ReadStroke, &Step)| Some((stroke.line, self.difference(stroke, step)?));
        if let Some((line, what)) = read.par_iter().zip(planned).find_map_first(differs) {
            return Err(Departure { line, what: format!("{what}{}", self.reader.misread(&self.post.file.moves)) });
        }
        if read.len() != planned.len() {
            return self.at_the_end(format!(
                "it lights the torch {} times, and the plan {} times",
                read.len(),
                planned.len()
            ));
        }
        Ok(())
    }

    fn difference(&self, stroke: &ReadStroke, step: &Step) -> Option<&'static str> {
        let is_mark = step.work == Work::Mark;
        let has_marker = !(self.dialect.marker_on.is_empty() && self.dialect.mark_mode.is_empty());
        if stroke.by_marker != (is_mark && has_marker) {
            Some("a cut and a mark are mixed up")
        } else if !stroke.follows(step, self.slack) {
            Some("the cut that starts here does not follow the planned path")
        } else if !is_mark && !self.has_right_feeds(stroke, step) {
            Some("the cut that starts here has the wrong feed")
        } else if is_mark && !self.has_mark_feed(stroke, step) {
            Some("the mark that starts here has the wrong feed")
        } else if stroke.unfed && !self.dialect.own_feed {
            Some("the cut that starts here has no feed, and `own_feed` is not set")
        } else if !stroke.is_rightly_compensated(step, self.slack) {
            Some("kerf compensation is wrongly on or off")
        } else if !is_mark && !self.dialect.hold.is_empty() && !holds::are_as_planned(stroke, step, self.slack) {
            Some("height control is wrongly on or off in the cut that starts here")
        } else {
            power::fault(stroke, step, self.job.process, self.dialect)
        }
    }

    fn has_right_feeds(&self, stroke: &ReadStroke, step: &Step) -> bool {
        if self.post.writes("feed") {
            stroke.has_feeds_of(step, self.slack)
        } else if self.job.process.feed_is_set || self.post.writes("full_feed") {
            // A post that does not write each move's feed may slow down by other codes.
            stroke.keeps_feed(self.job.process.feed)
        } else {
            // The feed is the post's own affair.
            true
        }
    }

    /// Without a feed for marks from the job, theirs is the post's own affair.
    fn has_mark_feed(&self, stroke: &ReadStroke, step: &Step) -> bool {
        let wanted = step.tuning.feed.or(self.job.process.mark_feed).filter(|_| self.post.writes_mark_feed());
        wanted.is_none_or(|feed| stroke.keeps_feed(feed))
    }

    /// Holds the dwell at each pierce against the plan's delay, where the post writes that.
    fn dwells(&self, slack: f64, log: &mut Log) -> Result<(), Departure> {
        if !self.post.writes("pierce_delay") {
            return Ok(());
        }
        let is_optional = self.post.writes("delay_is_set") && !self.job.process.delay_is_set;
        let mut is_longer = false;
        for (stroke, step) in self.reader.strokes.iter().zip(&self.plan.steps) {
            if step.work == Work::Mark || (is_optional && stroke.dwell.is_none()) {
                continue;
            }
            let verdict = dwell::judge(stroke.dwell, step.pierce_delay, slack, self.dialect);
            if verdict == DwellVerdict::Wrong {
                let what =
                    format!("the dwell of the cut that starts here is not the pierce delay of {} s", step.pierce_delay);
                return Err(Departure::at(stroke.line, what));
            }
            is_longer |= verdict == DwellVerdict::Longer;
        }
        if is_longer {
            log.note(
                "the post dwells longer than the pierce delay; `dwell_unit` and `added_delay` let that be checked",
            );
        }
        Ok(())
    }

    /// Fails if an air move misses a planned place. Gives the first that also goes elsewhere, as to probe.
    fn rapids(&self) -> Result<Option<Departure>, Departure> {
        let mut straying = Vec::new();
        for (index, (stroke, step)) in self.reader.strokes.iter().zip(&self.plan.steps).enumerate() {
            let follows = if index == 0 { rapids::ends_with } else { rapids::is_exact };
            if !rapids::passes_through(&step.rapid, &stroke.approach, self.slack) {
                let what = "the air move to the cut that starts here does not follow the planned path";
                return Err(Departure::at(stroke.line, what));
            } else if !follows(&step.rapid, &stroke.approach, self.slack) {
                straying.push(stroke.line);
            }
        }
        if let Some(home) = &self.plan.home {
            let visited = &self.reader.visited;
            if !visited.iter().any(|place| place.distance_to(home.to) <= self.slack) {
                self.at_the_end("it does not go to the end point")?;
            } else if !rapids::passes_through(home, visited, self.slack) {
                self.at_the_end("the air move to the end point does not follow the planned path")?;
            } else if !rapids::begins_with(home, visited, self.slack) {
                straying.push(self.last_line);
            }
        }
        let what =
            format!("on {} of its air moves it leaves the planned path, and may cross cut parts", straying.len());
        Ok(straying.first().map(|&line| Departure::at(line, what)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Piece, Point, point};
    use crate::plan::{Move, Rapid, Role};
    use crate::post::write::{has_effect, write};
    use crate::settings::{OutputUnits, Resolved, Stored};

    /// Two slits that slow down half way, with a detour on every rapid.
    fn plan() -> Plan {
        let rapid = |from: Point, x: f64, to: Point| Rapid {
            is_raised: false,
            from,
            waypoints: vec![point(x, 70.0), point(x, 80.0)],
            to,
            speed: 9000.0,
        };
        let slit = |rapid: Rapid| {
            let at = |x: f64| point(x, rapid.to.y);
            let cut = |from, to, feed| Move {
                piece: Piece::line(at(from), at(to)),
                role: Role::Cut,
                feed,
                holds_height: false,
            };
            let moves = vec![cut(10.0, 30.0, 900.0), cut(30.0, 50.0, 400.0)];
            Step {
                tuning: Default::default(),
                pass: 0,
                rapid,
                work: Work::Slit,
                pierce_delay: 0.5,
                feed: 900.0,
                moves,
                before_kerf: None,
                frees: Vec::new(),
            }
        };
        let start = point(0.0, 0.0);
        let steps =
            vec![slit(rapid(start, 1.0, point(10.0, 10.0))), slit(rapid(point(50.0, 10.0), 2.0, point(10.0, 20.0)))];
        let home = Some(rapid(point(50.0, 20.0), 3.0, start));
        Plan {
            freed: Vec::new(),
            tipping: Vec::new(),
            start,
            steps,
            steps_done: 0,
            stopped_at: None,
            home,
            spared: Vec::new(),
            bridges: Vec::new(),
        }
    }

    fn facts(process: &crate::settings::Process) -> JobFacts<'_> {
        let (sheet, size) = Default::default();
        JobFacts { name: "slits", process, units: OutputUnits::Mm, sheet, size, post: "" }
    }

    fn linuxcnc() -> PostDefinition {
        let source =
            Stored::new(crate::notice::Kind::BadPost, "linuxcnc", include_bytes!("../../../posts/linuxcnc.toml"));
        crate::post::validate::validated(source).unwrap()
    }

    /// What read-back finds once `old` has become `new` in the program.
    fn fault(old: &str, new: &str) -> Option<String> {
        let post = linuxcnc();
        let process = Resolved::with(|_| {}).process;
        let job = facts(&process);
        let mut program = write(&post, &plan(), &job, &mut Log::default()).unwrap();
        assert!(program.text.contains(old), "{}", program.text);
        program.text = program.text.replacen(old, new, 1);
        let found = read_back(&post, &program, &plan(), &job, &mut Log::default());
        found.map_or_else(Some, |mut doubts| doubts.pop()).map(|fault| fault.what)
    }

    #[test]
    fn every_waypoint_is_written_and_must_be_visited_in_order() {
        for x in 1..=3 {
            let (first, second) = (format!("G0 X{x} Y70\n"), format!("G0 X{x} Y80\n"));
            let both = format!("{first}{second}");
            assert_eq!(fault(&both, &both), None);
            for wrong in ["", &first, &second, &format!("{second}{first}"), &format!("{first}G0 X99\n{second}")] {
                assert!(fault(&both, wrong).unwrap().contains("air move"), "{wrong}");
            }
        }
    }

    #[test]
    fn a_raised_rapid_goes_higher_and_comes_down_before_the_probe() {
        let mut post = linuxcnc();
        assert!(!has_effect(&post, crate::post::event::Event::Raise));
        post.file.variables.insert("touch_off".into(), true.into());
        assert!(has_effect(&post, crate::post::event::Event::Raise));
        let (mut plan, process) = (plan(), Resolved::with(|_| {}).process);
        plan.steps[1].rapid.is_raised = true;
        let job = facts(&process);
        let program = write(&post, &plan, &job, &mut Log::default()).unwrap();
        assert!(read_back(&post, &program, &plan, &job, &mut Log::default()).unwrap().is_empty());
        let text = program.text;
        assert!(text.contains("G0 Z40\nG0 X2 Y70\nG0 X2 Y80\nG0 X10 Y20\nG0 Z20\nG92 Z0\n"), "{text}");
        assert_eq!(text.matches("Z40").count(), 1);
    }

    #[test]
    fn each_move_has_its_own_feed() {
        let right = "G1 X30 Y10 F900\nG1 X50 Y10 F400\n";
        assert_eq!(fault(right, "G1 X20 Y10 F900\nG1 X30 Y10\nG1 X50 Y10 F400\n"), None);
        for wrong in ["G1 X50 Y10 F900\n", "G1 X30 Y10 F400\nG1 X50 Y10 F900\n", "G1 X35 Y10 F900\nG1 X50 Y10 F400\n"] {
            assert!(fault(right, wrong).unwrap().contains("wrong feed"), "{wrong}");
        }
    }
}
