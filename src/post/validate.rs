//! Finds the mistakes in a post file before any job is run through it.

use super::callees::{Callee, first_unknown};
use super::definition::PostDefinition;
use super::event::Event;
use super::template::{Remarks, engine};
use super::variables;
use crate::notice::{Notice, did_you_mean};
use crate::settings::range::{self, in_range};
use crate::settings::{OutputUnits, Stored};
use std::collections::HashSet;
use toml::Spanned;

/// In degrees. Nearer half a turn, the rounding of R moves the centre by many steps.
const WIDEST_BY_RADIUS: f64 = 120.0;

/// The post that a file defines, or the first mistake in it with its line.
pub fn validated(source: Stored) -> Result<PostDefinition, Notice> {
    let mut post = PostDefinition { file: source.parse()?, source, uses: HashSet::new() };
    validate_settings(&post)?;
    post.uses = variables_used(&post)?;
    require_templates(&post)?;
    if post.writes("r") {
        let moves = &mut post.file.moves;
        (moves.max_sweep, moves.full_circles) = (moves.max_sweep.min(WIDEST_BY_RADIUS), false);
    }
    Ok(post)
}

/// Refuses an unknown event, bad syntax, and an unknown variable, function, filter or test.
fn variables_used(post: &PostDefinition) -> Result<HashSet<String>, Notice> {
    let engine = engine(&post.file, OutputUnits::Mm, &Remarks::default());
    let mut known: Vec<&str> = variables::names().collect();
    known.extend(engine.globals().map(|(name, _)| name));
    known.extend(post.file.variables.keys().map(String::as_str));
    let mut uses = HashSet::new();
    for (key, text) in &post.file.templates {
        let event = Event::named(key.get_ref()).ok_or_else(|| unknown_event(&post.source, key))?;
        let template = engine.template_from_str(text.get_ref()).map_err(|error| post.mistake(event, &error))?;
        let names = template.undeclared_variables(false);
        if let Some(name) = names.iter().filter(|name| !known.contains(&name.as_str())).min() {
            return Err(unknown_variable(post, event, name, &known));
        }
        if let Some(callee) = first_unknown(text.get_ref(), &engine) {
            return Err(unknown_callee(post, event, callee));
        }
        uses.extend(names.into_iter().filter(|name| !post.file.variables.contains_key(name)));
    }
    Ok(uses)
}

fn unknown_event(source: &Stored, key: &Spanned<String>) -> Notice {
    let (name, events): (_, Vec<&str>) = (key.get_ref(), Event::ALL.iter().map(|event| event.name()).collect());
    let advice = format!("{}The events are: {}.", did_you_mean(name, events.iter().copied()), events.join(", "));
    source.mistake(source.line_at(key.span().start), &format!("unknown event `{name}`"), &advice)
}

/// The file's line at which the event's template first has the name.
fn line_naming(post: &PostDefinition, event: Event, name: &str) -> usize {
    let names_it = |line: &str| line.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
    post.line_in(event, post.template(event).unwrap_or_default().lines().position(names_it).unwrap_or(0) + 1)
}

fn unknown_variable(post: &PostDefinition, event: Event, name: &str, known: &[&str]) -> Notice {
    let is_called = post.template(event).unwrap_or_default().contains(&format!("{name}("));
    let (kind, advice) = if is_called {
        ("function", "docs/posts.md lists the functions.")
    } else {
        ("variable", "A variable of your own must be declared under [variables].")
    };
    let advice = did_you_mean(name, known.iter().copied()) + advice;
    post.source.mistake(line_naming(post, event, name), &format!("unknown {kind} `{name}`"), &advice)
}

fn unknown_callee(post: &PostDefinition, event: Event, callee: Callee) -> Notice {
    let (kind, name) = match callee {
        Callee::Filter(name) => ("filter", name),
        Callee::Test(name) => ("test", name),
    };
    let advice = "Use one of MiniJinja's, or one from docs/posts.md.";
    post.source.mistake(line_naming(post, event, name), &format!("unknown {kind} `{name}`"), advice)
}

fn require_templates(post: &PostDefinition) -> Result<(), Notice> {
    let mut needed = vec![Event::Rapid, Event::CutStart, Event::Line, Event::CutEnd];
    if post.file.moves.arcs {
        needed.extend([Event::ArcCw, Event::ArcCcw]);
    }
    if post.has(Event::MarkStart) {
        needed.push(Event::MarkEnd);
    }
    if post.has(Event::Hold) {
        needed.push(Event::Release);
    }
    let Some(missing) = needed.into_iter().find(|&event| !post.has(event)) else { return Ok(()) };
    let line = post.source.line_at(post.source.text.find("[templates]").unwrap_or(0));
    Err(post.source.mistake(
        line,
        &format!("the template `{}` is missing", missing.name()),
        "Add it under [templates].",
    ))
}

fn validate_settings(post: &PostDefinition) -> Result<(), Notice> {
    let (file, source) = (&post.file, &post.source);
    let mistake = |key: &str, what: &str, advice: &str| source.mistake(source.line_of_key(key), what, advice);
    let ranges = [
        ("decimals_mm", f64::from(file.numbers.decimals_mm), 1.0..=6.0),
        ("decimals_inch", f64::from(file.numbers.decimals_inch), 2.0..=7.0),
        ("max_line", file.file.max_line as f64, 10.0..=1e6),
        ("max_sweep", file.moves.max_sweep, 1.0..=360.0),
        ("max_radius", file.moves.max_radius, 0.0..=1e7),
        ("feed", file.defaults.feed, range::SPEED),
        ("rapid", file.defaults.rapid, range::SPEED),
        ("pierce_delay", file.defaults.pierce_delay, range::DELAY),
        ("pierce_height", file.defaults.pierce_height, range::HEIGHT),
        ("cut_height", file.defaults.cut_height, range::HEIGHT),
        ("power", file.defaults.power, range::POWER),
        ("acceleration", file.defaults.acceleration, range::ACCELERATION),
        ("pierce_overhead", file.defaults.pierce_overhead, range::DELAY),
    ];
    for (key, value, range) in ranges {
        in_range(key, Some(value), range).map_err(|fault| mistake(key, &fault.message, &fault.advice))?;
    }
    let home = file.defaults.home.iter().flatten().map(|name| ("home", name.as_str().into()));
    for (key, given) in home.chain(file.defaults.full_power.clone().map(|given| ("full_power", given))) {
        if post.number(&given).is_none() {
            return Err(mistake(key, &format!("{given} is no number"), "Name one of the post's variables that is."));
        }
    }
    let extension = &file.file.extension;
    if extension.is_empty()
        || !extension.bytes().all(|byte| byte.is_ascii_alphanumeric())
        || extension.eq_ignore_ascii_case("dxf")
    {
        return Err(mistake(
            "extension",
            "this is no extension for a program",
            "Give letters and digits without the dot, such as \"nc\".",
        ));
    }
    for (name, value) in &file.variables {
        if variables::RESERVED.contains(&name.as_str()) {
            return Err(mistake(name, &format!("`{name}` is set by the job"), "Give your variable another name."));
        } else if !(value.is_bool() || value.is_integer() || value.is_float() || value.is_str()) {
            return Err(mistake(
                name,
                &format!("`{name}` has no usable default"),
                "Give true, false, a number or text.",
            ));
        }
    }
    Ok(())
}
