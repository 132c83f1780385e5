//! A post as its users see it: found by name, set up, and asked for a program.

use super::definition::PostDefinition;
use super::event::Event;
use super::format::Evidence;
use super::head;
use super::job::JobFacts;
use super::read_back::{Departure, read_back};
use super::validate::validated;
use super::write::{has_effect, write};
use crate::check::Checked;
use crate::geometry::Point;
use crate::notice::{Change, Kind, Log, Notice, did_you_mean};
use crate::plan::{Step, Work};
use crate::settings::{Machine, OutputUnits, PostSettings, Process, Stored, parse_length, parse_speed};
use toml::Value;

const BUILT_IN: &[(&str, &str)] = include!("../../posts/index.rs");

/// A controller's dialect: its settings, and a template for each event.
#[derive(Clone, Debug)]
pub struct Post {
    definition: PostDefinition,
}

/// One of a post's own variables, as the workbench offers it.
#[derive(serde::Serialize)]
pub struct DeclaredVariable {
    pub key: String,
    usual: String,
    is_switch: bool,
    /// Its comment ends in the word "required".
    pub is_required: bool,
    help: String,
}

impl Post {
    /// The names of the posts that are built in.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// The built-in post of that name.
    pub fn built_in(name: &str) -> Result<Self, Notice> {
        let Some((name, source)) = BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
            let (hint, all) =
                (did_you_mean(name, Self::built_in_names()), Self::built_in_names().collect::<Vec<_>>().join(", "));
            let message = format!("there is no post, and no post file, named \"{name}\"");
            return Err(Notice::new(Kind::UnknownPost, message, format!("{hint}The posts are: {all}.")));
        };
        Self::read(name, source.as_bytes())
    }

    /// Reads a post file; `name` is for messages.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Notice> {
        Ok(Self { definition: validated(Stored::new(Kind::BadPost, name, bytes))? })
    }

    /// Sets one of the post's own variables, as `--set` does.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Notice> {
        let known: Vec<String> = self.definition.file.variables.keys().cloned().collect();
        let Some(slot) = self.definition.file.variables.get_mut(key) else {
            let list = if known.is_empty() { "It has none.".into() } else { format!("It has: {}.", known.join(", ")) };
            let advice = did_you_mean(key, known.iter().map(String::as_str)) + &list;
            return Err(Notice::new(
                Kind::BadVariable,
                format!("the post {} has no variable `{key}`", self.definition.source.name),
                advice,
            ));
        };
        *slot = parse_like(slot, key, value).map_err(|wanted| {
            Notice::new(Kind::BadVariable, format!("`{key}` cannot be \"{value}\""), format!("Give {wanted}."))
        })?;
        Ok(())
    }

    /// The extension of its programs, without the dot.
    pub fn extension(&self) -> &str {
        &self.definition.file.file.extension
    }

    /// The controllers that it is for.
    pub fn description(&self) -> &str {
        &self.definition.file.description
    }

    /// How far it was checked, in words.
    pub fn checked(&self) -> &'static str {
        match self.definition.file.checked {
            Evidence::Interpreter => "run through the controller's own interpreter",
            Evidence::Manual => "written from the manual",
            Evidence::Unconfirmed => "rests on unconfirmed facts",
            Evidence::Own => "a post of your own",
        }
    }

    /// The file's text, as a start for a post of one's own.
    pub fn source(&self) -> &str {
        &self.definition.source.text
    }

    /// Its own variables as its file declares them, each with the comment behind it.
    pub(crate) fn declared_variables(&self) -> Vec<DeclaredVariable> {
        let file: toml_edit::DocumentMut = self.source().parse().unwrap_or_default();
        let mut all = Vec::new();
        for (key, item) in
            file.get("variables").and_then(|table| table.as_table_like()).iter().flat_map(|table| table.iter())
        {
            let Some(value) = item.as_value() else { continue };
            let comment = value.decor().suffix().and_then(|suffix| suffix.as_str()).unwrap_or_default();
            let help = comment.trim_start_matches([' ', '#']).trim();
            all.push(DeclaredVariable {
                key: key.into(),
                usual: value.as_str().map_or_else(|| value.clone().decorated("", "").to_string(), String::from),
                is_switch: value.is_bool(),
                is_required: help.ends_with("required"),
                help: help.into(),
            });
        }
        all
    }

    /// Its variables as they are set, for a record of a job.
    pub(crate) fn variables_as_toml(&self) -> String {
        toml::to_string(&self.definition.file.variables).unwrap_or_default()
    }

    /// With the variables that [`Self::variables_as_toml`] gave.
    pub(crate) fn with_variables(mut self, text: &str) -> Option<Self> {
        self.definition.file.variables = toml::from_str(text).ok()?;
        Some(self)
    }

    /// What the settings need to know of it.
    pub(crate) fn machine(&self) -> Machine {
        let defaults = self.definition.file.defaults.clone();
        let full_power = defaults.full_power.as_ref().and_then(|given| self.definition.number(given));
        Machine {
            defaults,
            writes_power: self.definition.writes("power"),
            full_power: full_power.filter(|&full| full >= 1.0),
        }
    }

    /// Where the head stands when a program starts, if that is not 0,0.
    pub(crate) fn home(&self) -> Option<Point> {
        let [x, y] = self.definition.file.defaults.home.clone()?.map(|name| self.definition.number(&name.into()));
        Some(Point::new(x?, y?))
    }

    /// Whether it has templates for marks.
    pub(crate) fn can_mark(&self) -> bool {
        self.definition.has(Event::MarkStart)
    }

    /// Whether it can hold the height within a cut, as its variables are set.
    pub(crate) fn can_hold(&self) -> bool {
        has_effect(&self.definition, Event::Hold)
    }

    /// Whether it can change the feed within a cut.
    pub(crate) fn can_slow(&self) -> bool {
        self.definition.has(Event::FeedChange) || self.definition.reads(Event::Line, "feed")
    }

    /// Whether it can take the head higher for one rapid, as its variables are set.
    pub(crate) fn can_raise(&self) -> bool {
        has_effect(&self.definition, Event::Raise)
    }

    /// The units to write in. Refuses a job that the post cannot do, and warns of what it will ignore.
    pub(crate) fn accept(
        &self,
        settings: &PostSettings,
        process: &Process,
        drawing: OutputUnits,
        log: &mut Log,
    ) -> Result<OutputUnits, Notice> {
        if self.definition.file.checked == Evidence::Unconfirmed {
            log.warn(Notice::new(
                Kind::UnconfirmedPost,
                format!("the post {} rests on facts that no manual confirmed", self.name()),
                "Run its first program with the torch off; `dxf2nc posts NAME` shows what is in doubt.",
            ));
        }
        if process.by_controller() && !self.definition.writes("controller_kerf") {
            let refusal = self.cannot("has no codes for kerf compensation (G41)", "Use --kerf-by path.");
            return Err(refusal.with_fix("Put the kerf in the path", Change::set("kerf-by", "path")));
        }
        self.warn_of_unwritten(process, log);
        self.units(settings.output_units, drawing, log)
    }

    /// The program, once it has been read back and found to be the plan.
    pub(crate) fn program(&self, plan: &Checked, job: &JobFacts, log: &mut Log) -> Result<String, Notice> {
        let can_slow_down = self.definition.writes("feed") || self.definition.writes("slow");
        if !can_slow_down && plan.steps.iter().any(Step::is_slow) {
            log.warn(self.cannot("cannot slow down for small holes", "They are cut at full speed."));
        }
        if plan.steps.iter().any(|step| step.work == Work::Mark) {
            self.warn_of_unwritten_marking(job.process, log);
        }
        let program = write(&self.definition, plan, job, log)?;
        let notice = |lead: &str, Departure { line, what }| {
            let quoted = program.text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
            let advice = format!("Correct the post {}, or the values set for it.", self.name());
            Notice::new(Kind::ReadBack, format!("{lead}: {what} (its line {line}: {quoted:.90})"), advice)
        };
        let doubts = read_back(&self.definition, &program, plan, job, log)
            .map_err(|fault| notice("the program does not read back as planned", fault))?;
        for doubt in doubts {
            log.warn(notice("the program's cuts are as planned, but watch the torch between them", doubt));
        }
        if program.dialect.is_none() {
            log.note("the program was NOT read back, because the post has no [read_back] section");
        }
        Ok(program.text)
    }

    /// What the head of an `older` program names that is not this post or this material.
    pub(crate) fn differences(&self, older: &str, process: &Process) -> Vec<String> {
        head::differences(older, self.name(), process.material.as_deref())
    }

    /// The built-in name, or that of its file.
    pub(crate) fn name(&self) -> &str {
        &self.definition.source.name
    }

    fn cannot(&self, what: &str, advice: &str) -> Notice {
        Notice::new(Kind::PostCannot, format!("the post {} {what}", self.name()), advice)
    }

    /// Warns of each value that the user set and no template reads.
    fn warn_of_unwritten(&self, process: &Process, log: &mut Log) {
        for (flag, given, variable) in [
            ("the feed", process.feed_is_set, "feed"),
            ("--pierce-delay", process.delay_is_set, "pierce_delay"),
            ("--power", process.power_is_set, "power"),
        ] {
            if given && !self.definition.writes(variable) && !self.definition.writes(&format!("full_{variable}")) {
                log.warn(self.cannot(&format!("does not write {flag} into the program"), "Set it on the machine."));
            }
        }
    }

    fn warn_of_unwritten_marking(&self, process: &Process, log: &mut Log) {
        for (flag, given, written) in [
            ("--mark-feed", process.mark_feed, self.definition.writes_mark_feed()),
            ("--mark-power", process.mark_power, self.definition.writes("mark_power")),
        ] {
            if given.is_some() && !written {
                log.warn(self.cannot(&format!("does not write {flag} into the program"), "Set it on the machine."));
            }
        }
    }

    /// The `wanted` units, or else the only ones that the post has.
    pub(crate) fn units_for(&self, wanted: OutputUnits) -> OutputUnits {
        let known = &self.definition.file.moves.units;
        if known.contains(&wanted) { wanted } else { known.first().copied().unwrap_or(wanted) }
    }

    /// Those asked for, else the drawing's, else the only ones that the post has.
    fn units(&self, asked: Option<OutputUnits>, drawing: OutputUnits, log: &mut Log) -> Result<OutputUnits, Notice> {
        let wanted = asked.unwrap_or(drawing);
        let written = self.units_for(wanted);
        if written == wanted {
            Ok(wanted)
        } else if asked.is_none() {
            log.note(format!("the post {} writes only {}", self.name(), written.name()));
            Ok(written)
        } else {
            Err(self.cannot(&format!("cannot write {} programs", wanted.name()), "Leave out --output-units."))
        }
    }
}

/// The text as a value of the same type as the variable's `default`, or else what should have been given.
fn parse_like(default: &Value, key: &str, text: &str) -> Result<Value, &'static str> {
    let word = text.to_lowercase();
    match default {
        Value::Boolean(_) => match word.as_str() {
            "true" | "yes" | "on" | "1" => Ok(true.into()),
            "false" | "no" | "off" | "0" => Ok(false.into()),
            _ => Err("true or false"),
        },
        Value::Integer(_) => word.parse::<i64>().ok().map(Value::from).ok_or("a whole number"),
        Value::Float(_) => {
            let speed = parse_speed(&word).filter(|_| key.contains("feed"));
            parse_length(&word).or(speed).map(Value::from).ok_or("a number")
        }
        _ if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) => Ok(text.into()),
        _ => Err("one line of plain ASCII"),
    }
}
