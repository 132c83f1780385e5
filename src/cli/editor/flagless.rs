//! Messages as the page gives them: each flag in them becomes the name of its control.

use crate::settings::{Flag, Form, Options, flag_named};
use serde_json::Value;

/// The keys of an answer whose texts are messages. All others hold names and numbers, which stay as they are.
const MESSAGES: [&str; 10] =
    ["problem", "done", "warnings", "message", "advice", "figures", "failure", "reason", "help", "label"];

/// What has no control of its own, or would read badly by the rule. The first that fits is taken.
const PHRASES: [(&str, &str); 22] = [
    (", which --report FILE.csv lists", ", which Print lists"),
    ("; --copies from-name reads it", ""),
    ("name a new file before the drawings, as in `dxf2nc new.job.toml a.dxf b.dxf`", "start a new one under Orders"),
    ("Give --post NAME, or set one in dxf2nc.toml. `dxf2nc posts` lists them.", "Choose one under “Controller”."),
    ("; `dxf2nc posts NAME` shows what is in doubt", ""),
    ("`dxf2nc posts NAME` shows the post's variables.", "The controls are under “More settings”."),
    ("`dxf2nc posts`", "“Controller”"),
    ("`dxf2nc materials`", "“Material”"),
    ("the flags that `dxf2nc --help` lists", "those that the manual lists"),
    ("`dxf2nc --help`", "the manual"),
    (", or other settings with --config FILE", ""),
    ("Give it as --config, and name one with --material.", "Import it on the machine's page."),
    ("Give -o a", "Give “Programs go to” a"),
    ("a further --remnant", "a further remnant"),
    ("or delete it from the job file", "or remove it"),
    ("or take the line out of that file", "or press its button"),
    (
        "Give an earlier place on it, or leave out --from-point",
        "Click an earlier place on it, or choose “Restart from cut”",
    ),
    ("Leave out --from-point, and restart", "Restart"),
    ("--from-point", "a restart in mid-cut"),
    ("--from-cut", "a restart"),
    (" with no unit is in mm", " with no unit was read as mm"),
    ("without that flag", "without that setting"),
];

/// Rewords every message in an answer.
pub fn reword_messages(answer: &mut Value) {
    reword(answer, false);
}

fn reword(value: &mut Value, is_a_message: bool) {
    match value {
        Value::String(text) if is_a_message => *text = without_flags(text),
        Value::Array(items) => items.iter_mut().for_each(|item| reword(item, is_a_message)),
        Value::Object(fields) => fields.iter_mut().for_each(|(key, field)| reword(field, MESSAGES.contains(&&**key))),
        _ => {}
    }
}

/// "give --origin corner" becomes "set “Origin” to corner". A name in quotes stays as it is.
pub fn without_flags(message: &str) -> String {
    let message = PHRASES.iter().fold(message.to_string(), |text, (old, new)| text.replace(old, new));
    let (mut done, mut rest) = (String::new(), &message[..]);
    while let Some((before, after)) = rest.split_once("--") {
        done += before;
        let end = after.find(|sign: char| !sign.is_ascii_lowercase() && sign != '-').unwrap_or(after.len());
        let is_in_a_name = done.matches('"').count() % 2 == 1 || done.ends_with(char::is_alphanumeric);
        rest = match flag_named(&after[..end]).filter(|_| !is_in_a_name) {
            Some(flag) => add_control(&mut done, flag, &after[end..]),
            None => {
                done += "--";
                after
            }
        };
    }
    done + rest
}

/// Adds the words for a flag, and for the value that follows it, if any. Gives what comes after those.
fn add_control<'a>(done: &mut String, flag: &Flag<Options>, after: &'a str) -> &'a str {
    let label = flag.label.map_or_else(|| flag.name.replace('-', " "), |label| format!("“{label}”"));
    let (value, rest) = value_of(flag, after).unwrap_or(("", after));
    let (part, value) = match value.rsplit_once('=') {
        Some((key, _)) if flag.name == "set" => {
            *done += &format!("{key} under {label}");
            return rest;
        }
        Some((part, value)) => (Some(part).filter(|part| !is_a_placeholder(part)), value),
        None => (None, value),
    };
    let control = part.map_or(label.clone(), |part| format!("{label} of {part}"));
    let is_a_switch = flag.form == Form::Switch || flag.takes_names;
    if is_a_switch {
        replace_verb(done, "tick");
    }
    let words = if value.is_empty() || is_a_placeholder(value) {
        control
    } else if replace_verb(done, "set") {
        format!("{control} to {value}")
    } else {
        format!("{control}: {value}")
    };
    *done += &words;
    rest
}

fn is_a_placeholder(word: &str) -> bool {
    ["NAME", "FILE", "MATERIAL"].contains(&word)
}

/// The next word, if it is a value of the flag and not the sentence going on; and what follows it.
fn value_of<'a>(flag: &Flag<Options>, after: &'a str) -> Option<(&'a str, &'a str)> {
    let text = after.strip_prefix(' ')?;
    let length = match text.strip_prefix('"') {
        Some(quoted) => quoted.find('"')? + 2,
        None => text.split(' ').next()?.trim_end_matches(['.', ',', ';', ':', ')']).len(),
    };
    let (word, rest) = text.split_at(length);
    let is_a_choice = flag.choices.iter().any(|choice| choice.get_name() == word) || flag.word() == Some(word);
    let is_plainly_one = word.starts_with(|first: char| first.is_ascii_digit() || first == '"') || word.contains('=');
    (is_a_choice || is_plainly_one || is_a_placeholder(word)).then_some((word, rest))
}

/// Puts another verb in the place of "give" or "use", if the text ends in one of those.
fn replace_verb(text: &mut String, verb: &str) -> bool {
    let last = text.trim_end().rsplit(' ').next().unwrap_or_default().to_string();
    if !["give", "use"].contains(&&*last.to_lowercase()) {
        return false;
    }
    text.truncate(text.trim_end().len() - last.len());
    let first = if last.starts_with(char::is_uppercase) { verb[..1].to_uppercase() } else { verb[..1].into() };
    *text += &format!("{first}{} ", &verb[1..]);
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flag_becomes_its_control_and_a_name_stays() {
        for (message, on_the_page) in [
            ("Set the zero, or give --origin corner.", "Set the zero, or set “Origin” to corner."),
            ("Give --weld. Use --kerf-by path.", "Tick “Weld overlaps”. Set “Kerf by” to path."),
            ("Give a wider --gap, or leave it out.", "Give a wider “Gap”, or leave it out."),
            (
                "give --units lug=inch; if not, --sheet none.",
                "set “Drawing units” of lug to inch; if not, “Drawn sheet”: none.",
            ),
            ("give --layer \"Cut 1\".", "set “Only these layers” to \"Cut 1\"."),
            ("name the file: --set library=FILE", "name the file: library under “Controller settings”"),
            ("in \"a --kerf 2\", b--gap", "in \"a --kerf 2\", b--gap"),
        ] {
            assert_eq!(without_flags(message), on_the_page);
        }
    }

    #[test]
    fn no_flag_of_any_option_is_left() {
        for flag in crate::settings::FLAGS.iter() {
            assert!(!without_flags(&format!("Give --{} 1.", flag.name)).contains("--"), "{}", flag.name);
        }
    }
}
