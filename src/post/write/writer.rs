//! Walks a plan and fills in one template for each event.

use super::grid::{GridArc, StepGrid, Steps};
use super::lines::Lines;
use crate::notice::{Log, Notice};
use crate::plan::{Move, Plan, Rapid, Role, Step, Work};
use crate::post::definition::PostDefinition;
use crate::post::event::Event;
use crate::post::format::{Dialect, DialectNumber, Positioning};
use crate::post::job::JobFacts;
use crate::post::template::{self, Remarks};
use crate::post::tuning::check_tunings;
use crate::post::variables::{self, Current, VariableScope, feed_word};
use crate::settings::OutputUnits;
use minijinja::{Environment, Value};

/// A program that has not been read back yet.
pub struct Program {
    pub text: String,
    /// The post's `[read_back]`, with the shop's variables filled in.
    pub dialect: Option<Dialect>,
}

/// Writes every rapid, move and feed of the plan. Refuses if a template fails, or itself refuses.
pub fn write(post: &PostDefinition, plan: &Plan, job: &JobFacts, log: &mut Log) -> Result<Program, Notice> {
    check_tunings(post, plan, job.process)?;
    let (grid, remarks) = (StepGrid { step: template::step(&post.file.numbers, job.units) }, Remarks::default());
    let mut writer = Writer {
        post,
        units: job.units,
        engine: loaded_engine(post, plan, job, &remarks)?,
        grid,
        at: grid.round(plan.start),
        now: Current {
            feed: feed_word(job.process.feed, job.units),
            pierce_delay: job.process.pierce_delay,
            cut_number: plan.steps_done,
            // A post checks the power against its machine's at the start, so it is shown the highest.
            own_power: plan
                .steps
                .iter()
                .filter_map(|step| step.tuning.power)
                .reduce(f64::max)
                .filter(|&own| own > job.process.power),
            ..Current::default()
        },
        hidden: hidden_names(post),
        lines: Lines::new(&post.file),
    };
    writer.emit(Event::Start)?;
    for step in &plan.steps {
        writer.step(step)?;
    }
    if let Some(home) = &plan.home {
        writer.now.tool_change = false;
        writer.emit(Event::BeforeHome)?;
        writer.rapid(home)?;
    }
    writer.emit(Event::End)?;
    remarks.tell(log)?;
    Ok(Program { dialect: filled_dialect(post, &writer.engine)?, text: writer.lines.finish() })
}

/// Whether the post has a template for the event that its own variables do not leave empty.
/// One that cannot be filled in without a job counts as writing something.
pub fn has_effect(post: &PostDefinition, event: Event) -> bool {
    let Some(text) = post.template(event) else { return false };
    let mut engine = template::engine(&post.file, OutputUnits::Mm, &Remarks::default());
    add_own_variables(&mut engine, post);
    let scope = Value::from_object(VariableScope { now: Current::default(), hidden: hidden_names(post) });
    !engine.render_str(text, scope).is_ok_and(|filled| filled.trim().is_empty())
}

fn hidden_names(post: &PostDefinition) -> std::sync::Arc<[String]> {
    post.file.variables.keys().filter(|own| variables::names().any(|name| name == *own)).cloned().collect()
}

/// The engine with the post's templates, the job's variables and the post's own.
fn loaded_engine<'a>(
    post: &'a PostDefinition,
    plan: &Plan,
    job: &JobFacts,
    remarks: &Remarks,
) -> Result<Environment<'a>, Notice> {
    let mut engine = template::engine(&post.file, job.units, remarks);
    for &event in Event::ALL {
        if let Some(text) = post.template(event) {
            engine.add_template(event.name(), text).map_err(|error| post.mistake(event, &error))?;
        }
    }
    for (name, value) in variables::of_the_job(job, plan) {
        engine.add_global(name, value);
    }
    add_own_variables(&mut engine, post);
    Ok(engine)
}

fn add_own_variables(engine: &mut Environment, post: &PostDefinition) {
    for (name, value) in &post.file.variables {
        let value = match value {
            toml::Value::Boolean(truth) => Value::from(*truth),
            toml::Value::Integer(number) => Value::from(*number),
            toml::Value::Float(number) => Value::from(*number),
            text => Value::from(text.as_str().unwrap_or_default()),
        };
        engine.add_global(name.clone(), value);
    }
}

fn filled_dialect(post: &PostDefinition, engine: &Environment) -> Result<Option<Dialect>, Notice> {
    let Some(mut dialect) = post.file.read_back.clone() else { return Ok(None) };
    let mistake = |what: String, advice| post.source.mistake(post.source.line_of_key("torch_on"), &what, advice);
    for codes in dialect.code_lists() {
        for code in codes.iter_mut() {
            *code = engine
                .render_str(code, ())
                .map_err(|error| mistake(format!("in [read_back]: {error}"), "Correct that code."))?;
        }
        codes.retain(|code| !code.trim().is_empty());
    }
    for (key, number) in dialect.numbers() {
        if let Some(number) = number
            && let DialectNumber::Template(text) = number
        {
            let value = engine.render_str(text, ()).ok().and_then(|filled| filled.trim().parse().ok());
            let what = format!("`{key}` is not a number");
            let unusable = || post.source.mistake(post.source.line_of_key(key), &what, "Give one.");
            *number = DialectNumber::Plain(value.ok_or_else(unusable)?);
        }
    }
    if let Some(code) = dialect.torch_on.iter().find(|on| dialect.torch_off.contains(on)) {
        return Err(mistake(format!("{code} would turn the torch both on and off"), "Set both codes."));
    }
    Ok(Some(dialect))
}

struct Writer<'a> {
    post: &'a PostDefinition,
    units: OutputUnits,
    engine: Environment<'a>,
    grid: StepGrid,
    at: Steps,
    now: Current,
    /// The job's variables whose names the post has taken for its own.
    hidden: std::sync::Arc<[String]>,
    lines: Lines<'a>,
}

impl Writer<'_> {
    fn step(&mut self, step: &Step) -> Result<(), Notice> {
        let marking = step.work == Work::Mark;
        self.now = Current {
            number: self.now.number + 1,
            cut_number: self.now.cut_number + 1,
            feed: feed_word(step.feed, self.units),
            pierce_delay: if marking { self.now.pierce_delay } else { step.pierce_delay },
            slow: step.is_slow(),
            starts_held: step.programmed().first().is_some_and(|first| first.holds_height),
            marking,
            first_move: true,
            tool_change: self.now.number == 0 || marking != self.now.marking,
            controller_kerf: step.before_kerf.is_some(),
            own_feed: step.tuning.feed.map(|feed| feed_word(feed, self.units)),
            own_power: step.tuning.power,
            ..self.now
        };
        self.emit(Event::Label)?;
        if !self.rapid(&step.rapid)? && self.post.file.moves.rapid_before_start {
            self.go(Event::Rapid, self.at, self.at)?;
        }
        if step.rapid.is_raised {
            self.emit(Event::Lower)?;
        }
        if marking && step.moves.is_empty() && self.post.has(Event::Spot) {
            return self.emit(Event::Spot);
        }
        self.emit(if marking { Event::MarkStart } else { Event::CutStart })?;
        // A small hole is held throughout, by `cut_start`.
        let writes_holds = self.post.has(Event::Hold) && !step.is_slow();
        for in_one_role in step.programmed().chunk_by(|a, b| a.role == b.role) {
            if in_one_role[0].role == Role::LeadOut {
                self.emit(Event::LeadOut)?;
            }
            let is_held = |next: &Move| writes_holds && next.holds_height;
            for alike in in_one_role.chunk_by(|a, b| a.feed == b.feed && is_held(a) == is_held(b)) {
                self.now.feed = feed_word(alike[0].feed, self.units);
                self.hold(is_held(&alike[0]))?;
                self.slow_down(alike[0].feed < step.feed)?;
                self.moves(alike)?;
            }
        }
        self.emit(if marking { Event::MarkEnd } else { Event::CutEnd })?;
        (self.now.held, self.now.slowed) = (false, false);
        Ok(())
    }

    /// Writes a hold or a release, unless the height is already so.
    fn hold(&mut self, held: bool) -> Result<(), Notice> {
        if std::mem::replace(&mut self.now.held, held) == held {
            return Ok(());
        }
        self.emit(if held { Event::Hold } else { Event::Release })
    }

    /// Writes a change of feed, unless the feed is already so.
    fn slow_down(&mut self, slowed: bool) -> Result<(), Notice> {
        if std::mem::replace(&mut self.now.slowed, slowed) == slowed { Ok(()) } else { self.emit(Event::FeedChange) }
    }

    /// Says whether any leg was written.
    fn rapid(&mut self, rapid: &Rapid) -> Result<bool, Notice> {
        let (tool_change, mut written) = (self.now.tool_change, false);
        if rapid.is_raised {
            self.emit(Event::Raise)?;
        }
        for target in rapid.targets() {
            let to = self.grid.round(target);
            // At the start, and with a new tool and its offset, an absolute program cannot know where it stands.
            let is_lost = self.now.tool_change && self.post.file.moves.positions == Positioning::Absolute;
            if to != self.at || is_lost {
                self.go(Event::Rapid, to, to)?;
                written = true;
                // A template that changes the tool does so on the first leg only.
                self.now.tool_change = false;
            }
        }
        self.now.tool_change = tool_change;
        Ok(written)
    }

    fn moves(&mut self, moves: &[Move]) -> Result<(), Notice> {
        for block in self.grid.blocks(self.at, moves.iter().map(|next| next.piece), &self.post.file.moves) {
            match block.arc {
                Some(GridArc { centre, anticlockwise: true }) => self.go(Event::ArcCcw, block.to, centre)?,
                Some(GridArc { centre, anticlockwise: false }) => self.go(Event::ArcCw, block.to, centre)?,
                None => self.go(Event::Line, block.to, block.to)?,
            }
            self.now.first_move = false;
        }
        Ok(())
    }

    fn go(&mut self, event: Event, to: Steps, centre: Steps) -> Result<(), Notice> {
        self.aim(to, centre);
        self.emit(event)?;
        // Until the next move, x and y name the place where the torch stands.
        self.aim(to, to);
        Ok(())
    }

    fn aim(&mut self, to: Steps, centre: Steps) {
        let moves = &self.post.file.moves;
        [self.now.x, self.now.y] = self.words(to, moves.positions);
        [self.now.i, self.now.j] = self.words(centre, moves.centres);
        let [across, up] = [0, 1].map(|axis| (to[axis] - centre[axis]) as f64);
        self.now.r = across.hypot(up) * self.grid.step / self.units.in_mm();
        self.at = to;
    }

    /// A position as the program's two numbers.
    fn words(&self, [x, y]: Steps, frame: Positioning) -> [f64; 2] {
        let [from_x, from_y] = if frame == Positioning::Incremental { self.at } else { [0, 0] };
        let step = self.grid.step / self.units.in_mm();
        [(x - from_x) as f64 * step, (y - from_y) as f64 * step]
    }

    /// Writes the event's template, if the post has one.
    fn emit(&mut self, event: Event) -> Result<(), Notice> {
        if self.post.has(event) {
            let text = self.engine.get_template(event.name()).and_then(|template| {
                template.render(Value::from_object(VariableScope { now: self.now, hidden: self.hidden.clone() }))
            });
            self.lines.push(&text.map_err(|error| self.post.mistake(event, &error))?);
        }
        Ok(())
    }
}
