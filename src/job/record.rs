//! All that a restart needs of a job, as one line of JSON: the post, the process, the sheet and the plan.
//!
//! The record has types of its own, so that the stages can change while records of format 1 still open.

use super::finished::{Job, Setup};
use crate::check::check;
use crate::geometry::{Bend, Path, Piece, Point};
use crate::nest::{Contour, ContourId, Crossing, Line, Nest, Pins};
use crate::notice::{Kind, Log, Notice};
use crate::plan::{Freed, Move, Plan, Rapid, Role, Spared, SparedFor, Step, Work};
use crate::post::Post;
use crate::report::{Report, Tracing};
use crate::settings::{OutputUnits, Process, Resolved, Tuning};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct JobRecord {
    format: u32,
    name: String,
    units: OutputUnits,
    /// The post's name, its file, and its variables as TOML.
    post: [String; 3],
    process: Process,
    /// Whether the feed, the pierce delay, the power and the kerf were given, which a report leaves out.
    is_set: [bool; 4],
    nest: NestRecord,
    plan: PlanRecord,
}

/// The two ends; and for an arc also its centre, its radius and its sweep.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum PieceRecord {
    Line([f64; 4]),
    Arc([f64; 8]),
}

#[derive(Serialize, Deserialize)]
struct NestRecord {
    /// Each with its parent, and whether it is a hole.
    contours: Vec<(Vec<PieceRecord>, Option<usize>, bool)>,
    /// Each with the contours that it lies in.
    slits: Vec<(Vec<PieceRecord>, Vec<usize>)>,
    marks: Vec<(Vec<PieceRecord>, Vec<usize>)>,
    sheet: Option<Vec<PieceRecord>>,
    #[serde(default)]
    voids: Vec<Vec<PieceRecord>>,
    #[serde(default)]
    crop_cuts: usize,
    left_out: Vec<Vec<PieceRecord>>,
    crossings: Vec<([usize; 2], [f64; 2])>,
    deepest_overlap: f64,
    /// How many tabs were placed on each contour is of no concern any more, but whether any were is.
    has_pinned_tabs: bool,
}

#[derive(Serialize, Deserialize)]
struct PlanRecord {
    steps: Vec<StepRecord>,
    start: [f64; 2],
    home: Option<RapidRecord>,
    spared: Vec<(PieceRecord, SparedFor)>,
    bridges: Vec<PieceRecord>,
    /// Each ring with the step that frees it.
    freed: Vec<(Vec<PieceRecord>, usize)>,
    tipping: Vec<(Vec<PieceRecord>, usize)>,
}

/// A piece, its role, its feed, and whether the height is held.
type MoveRecord = (PieceRecord, Role, f64, bool);

#[derive(Serialize, Deserialize)]
struct StepRecord {
    rapid: RapidRecord,
    work: Work,
    pierce_delay: f64,
    feed: f64,
    /// Its operation's feed, power and further passes.
    tuning: (Option<f64>, Option<f64>, u32),
    pass: u32,
    moves: Vec<MoveRecord>,
    before_kerf: Option<Vec<MoveRecord>>,
    frees: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct RapidRecord {
    from: [f64; 2],
    waypoints: Vec<[f64; 2]>,
    to: [f64; 2],
    speed: f64,
    is_raised: bool,
}

impl Job {
    /// The record of a whole job.
    pub(crate) fn to_record(&self) -> serde_json::Result<String> {
        let Setup { post, settings: Resolved { process, .. }, units, .. } = &*self.setup;
        serde_json::to_string(&JobRecord {
            format: FORMAT,
            name: self.name.clone(),
            units: *units,
            post: [post.name().into(), post.source().into(), post.variables_as_toml()],
            process: process.clone(),
            is_set: [process.feed_is_set, process.delay_is_set, process.power_is_set, process.kerf_is_set],
            nest: NestRecord::of(&self.nest),
            plan: PlanRecord::of(&self.plan),
        })
    }

    /// The job that wrote `program`. Its plan goes through the check again, and nothing is searched for.
    pub(crate) fn from_record(record: &str, program: &str) -> Result<Self, Notice> {
        let record: JobRecord = serde_json::from_str(record).map_err(|error| unreadable(&error.to_string()))?;
        if record.format > FORMAT {
            return Err(unreadable("it is from a later dxf2nc"));
        }
        let [post_name, source, variables] = &record.post;
        let post = Post::read(post_name, source.as_bytes())?.with_variables(variables);
        let post = post.ok_or_else(|| unreadable("its post's variables are damaged"))?;
        let (machine, mut process) = (post.machine(), record.process);
        [process.feed_is_set, process.delay_is_set, process.power_is_set, process.kerf_is_set] = record.is_set;
        (process.cutter, process.power_written) = (machine.defaults.cutter, machine.writes_power);

        let ids = record.nest.ids().chain(record.plan.steps.iter().flat_map(|step| step.frees.iter().copied()));
        if ids.max().is_some_and(|highest| highest >= record.nest.contours.len()) {
            return Err(unreadable("it names a contour that it does not have"));
        }
        let nest = record.nest.nest();
        let plan = check(&nest, record.plan.plan(), &process).map_err(|failure| failure.notice())?;
        let report = Report::of_plan(&nest, &plan, process.clone(), record.units);
        let settings = Resolved::of_process(process, &machine)?;
        let setup = Arc::new(Setup { post, settings, units: record.units, tunings: vec![Tuning::default()].into() });
        Ok(Self {
            name: record.name,
            program: program.into(),
            report,
            nest,
            plan,
            setup,
            tracing: Tracing::default(),
            is_restart: false,
            listing: Default::default(),
            told_before: Log::default(),
        })
    }
}

fn unreadable(why: &str) -> Notice {
    let message = format!("the record of that program cannot be read: {why}");
    Notice::new(Kind::NotThatProgram, message, "Convert the job again, and check that it is the one that ran.")
}

impl PieceRecord {
    fn of(&Piece { from, to, bend }: &Piece) -> Self {
        match bend {
            None => Self::Line([from.x, from.y, to.x, to.y]),
            Some(Bend { centre, radius, sweep }) => {
                Self::Arc([from.x, from.y, to.x, to.y, centre.x, centre.y, radius, sweep])
            }
        }
    }

    fn piece(&self) -> Piece {
        match *self {
            Self::Line([x, y, u, v]) => Piece::line(Point::new(x, y), Point::new(u, v)),
            Self::Arc([x, y, u, v, centre_x, centre_y, radius, sweep]) => {
                let bend = Some(Bend { centre: Point::new(centre_x, centre_y), radius, sweep });
                Piece { from: Point::new(x, y), to: Point::new(u, v), bend }
            }
        }
    }
}

fn path_record(path: &Path) -> Vec<PieceRecord> {
    path.pieces().iter().map(PieceRecord::of).collect()
}

fn path_of(pieces: &[PieceRecord]) -> Arc<Path> {
    Arc::new(Path::new(pieces.iter().map(PieceRecord::piece).collect()))
}

fn numbers(ids: &[ContourId]) -> Vec<usize> {
    ids.iter().map(|&id| id.into()).collect()
}

fn ids(numbers: &[usize]) -> Vec<ContourId> {
    numbers.iter().map(|&number| number.into()).collect()
}

impl NestRecord {
    fn of(nest: &Nest) -> Self {
        let contour = |own: &Contour| (path_record(&own.path), own.parent.map(usize::from), own.is_hole);
        let line = |own: &Line| (path_record(&own.path), numbers(&own.within));
        Self {
            contours: nest.contours.iter().map(contour).collect(),
            slits: nest.slits.iter().map(line).collect(),
            marks: nest.marks.iter().map(line).collect(),
            sheet: nest.sheet.as_deref().map(path_record),
            voids: nest.voids.iter().map(|path| path_record(path)).collect(),
            crop_cuts: nest.crop_cuts,
            left_out: nest.left_out.iter().map(|path| path_record(path)).collect(),
            crossings: nest.crossings.iter().map(|own| (own.loops.map(usize::from), own.place.to_array())).collect(),
            deepest_overlap: nest.deepest_overlap,
            has_pinned_tabs: nest.has_pinned_tabs(),
        }
    }

    /// Every number that stands for a contour.
    fn ids(&self) -> impl Iterator<Item = usize> {
        let parents = self.contours.iter().filter_map(|(_, parent, _)| *parent);
        let within = self.slits.iter().chain(&self.marks).flat_map(|(_, within)| within.iter().copied());
        parents.chain(within).chain(self.crossings.iter().flat_map(|(loops, _)| *loops))
    }

    /// All of it is on one layer, since the plan has the operations' values.
    fn nest(&self) -> Nest {
        let pins = Pins { tabs: Vec::from_iter(self.has_pinned_tabs.then_some(0.0)), ..Pins::default() };
        let mut contours = Vec::new();
        for (pieces, parent, is_hole) in &self.contours {
            let (path, parent) = (path_of(pieces), parent.map(ContourId::from));
            contours.push(Contour { path, parent, is_hole: *is_hole, layer: Default::default(), pins: pins.clone() });
        }
        let line = |(pieces, within): &(Vec<PieceRecord>, Vec<usize>)| Line {
            path: path_of(pieces),
            within: ids(within),
            layer: Default::default(),
        };
        let crossing = |&(loops, place): &([usize; 2], [f64; 2])| Crossing {
            may_be_welded: false,
            loops: loops.map(ContourId::from),
            place: place.into(),
        };
        Nest {
            contours: contours.into(),
            slits: self.slits.iter().map(line).collect(),
            marks: self.marks.iter().map(line).collect(),
            sheet: self.sheet.as_deref().map(path_of),
            voids: self.voids.iter().map(|pieces| path_of(pieces)).collect(),
            crop_cuts: self.crop_cuts,
            left_out: self.left_out.iter().map(|pieces| path_of(pieces)).collect(),
            crossings: self.crossings.iter().map(crossing).collect(),
            deepest_overlap: self.deepest_overlap,
            layers: vec![String::new()].into(),
        }
    }
}

impl PlanRecord {
    fn of(plan: &Plan) -> Self {
        let freed = |pieces: &[Freed]| pieces.iter().map(|piece| (path_record(&piece.ring), piece.freed_by)).collect();
        Self {
            steps: plan.steps.iter().map(StepRecord::of).collect(),
            start: plan.start.to_array(),
            home: plan.home.as_ref().map(RapidRecord::of),
            spared: plan.spared.iter().map(|spared| (PieceRecord::of(&spared.piece), spared.reason)).collect(),
            bridges: plan.bridges.iter().map(PieceRecord::of).collect(),
            freed: freed(&plan.freed),
            tipping: freed(&plan.tipping),
        }
    }

    fn plan(&self) -> Plan {
        let freed = |(ring, freed_by): &(Vec<PieceRecord>, usize)| Freed { ring: path_of(ring), freed_by: *freed_by };
        Plan {
            start: self.start.into(),
            steps: self.steps.iter().map(StepRecord::step).collect(),
            steps_done: 0,
            stopped_at: None,
            home: self.home.as_ref().map(RapidRecord::rapid),
            spared: self
                .spared
                .iter()
                .map(|(piece, reason)| Spared { piece: piece.piece(), reason: *reason })
                .collect(),
            bridges: self.bridges.iter().map(PieceRecord::piece).collect(),
            freed: self.freed.iter().map(freed).collect(),
            tipping: self.tipping.iter().map(freed).collect(),
        }
    }
}

fn move_records(moves: &[Move]) -> Vec<MoveRecord> {
    moves.iter().map(|next| (PieceRecord::of(&next.piece), next.role, next.feed, next.holds_height)).collect()
}

fn moves_of(records: &[MoveRecord]) -> Vec<Move> {
    records
        .iter()
        .map(|&(ref piece, role, feed, holds_height)| Move { piece: piece.piece(), role, feed, holds_height })
        .collect()
}

impl StepRecord {
    fn of(step: &Step) -> Self {
        Self {
            rapid: RapidRecord::of(&step.rapid),
            work: step.work,
            pierce_delay: step.pierce_delay,
            feed: step.feed,
            tuning: (step.tuning.feed, step.tuning.power, step.tuning.repeats),
            pass: step.pass,
            moves: move_records(&step.moves),
            before_kerf: step.before_kerf.as_deref().map(move_records),
            frees: numbers(&step.frees),
        }
    }

    fn step(&self) -> Step {
        let (feed, power, repeats) = self.tuning;
        Step {
            rapid: self.rapid.rapid(),
            work: self.work,
            pierce_delay: self.pierce_delay,
            feed: self.feed,
            tuning: Tuning { feed, power, repeats },
            pass: self.pass,
            moves: moves_of(&self.moves),
            before_kerf: self.before_kerf.as_deref().map(moves_of),
            frees: ids(&self.frees),
        }
    }
}

impl RapidRecord {
    fn of(&Rapid { from, ref waypoints, to, speed, is_raised }: &Rapid) -> Self {
        let waypoints = waypoints.iter().map(|waypoint| waypoint.to_array()).collect();
        Self { from: from.to_array(), waypoints, to: to.to_array(), speed, is_raised }
    }

    fn rapid(&self) -> Rapid {
        let waypoints = self.waypoints.iter().map(|&waypoint| waypoint.into()).collect();
        Rapid { from: self.from.into(), waypoints, to: self.to.into(), speed: self.speed, is_raised: self.is_raised }
    }
}
