//! The page's controls for the options, made from their declarations.

use super::change::{belongs_to_a_drawing, is_offered};
use super::flagless::without_flags;
use crate::settings::{FLAGS, Flag, Form, Options, Scope, flag_named};

/// What most jobs need stands first, under these headings. Every other option follows under its heading of the help.
const EVERYDAY: [(&str, &[&str]); 3] = [
    ("Cut", &["kerf", "feed", "lead-in", "lead-out", "tabs", "join"]),
    ("Drawing", &["units", "origin", "stencil"]),
    ("Layout", &["gap", "margin", "rotate", "label", "crop", "common-lines"]),
];
/// The page has controls of its own make for these.
const ELSEWHERE: [&str; 4] = ["post", "material", "stock", "copies"];
/// What the page calls the headings of the help.
const HEADINGS: [(&str, &str); 5] = [
    ("Process", "Cutting values"),
    ("Drawing", "Reading the drawing"),
    ("Layout", "Laying out"),
    ("Route", "Route"),
    ("Output", "Program"),
];

/// The controls that most jobs need.
pub fn everyday() -> String {
    let of_heading =
        |(heading, names): (&str, &[&str])| section(heading, names.iter().filter_map(|name| flag_named(name)));
    EVERYDAY.map(of_heading).concat()
}

/// All the others.
pub fn further() -> String {
    let is_further = |flag: &Flag<Options>| {
        is_offered(flag)
            && !ELSEWHERE.contains(&flag.name)
            && !EVERYDAY.iter().any(|(_, names)| names.contains(&flag.name))
    };
    let under = |heading| FLAGS.iter().filter(move |flag| flag.heading == heading && is_further(flag));
    HEADINGS.map(|(of_help, heading)| section(heading, under(of_help))).concat()
}

/// The control of one option.
pub fn single(name: &str) -> String {
    flag_named(name).map(field).unwrap_or_default()
}

fn section<'a>(heading: &str, flags: impl Iterator<Item = &'a Flag<Options>>) -> String {
    format!(r#"<section class="fields"><h2>{heading}</h2>{}</section>"#, String::from_iter(flags.map(field)))
}

/// All the text in it is the program's own, and only its help has marks that need an escape.
fn field(flag: &Flag<Options>) -> String {
    let (name, label) = (flag.name, flag.label.unwrap_or(flag.name));
    let is_a_switch = flag.form == Form::Switch || flag.takes_names;
    let mut classes = Vec::new();
    classes.extend(is_a_switch.then_some("switch"));
    classes.extend((flag.heading == "Layout" && name != "stock").then_some("with-stock"));
    classes.extend((belongs_to_a_drawing(flag) || flag.is_per_drawing).then_some("for-a-part"));
    let (help, usual) = flag.help.split_once("[default: ").unwrap_or((flag.help, ""));
    let help =
        without_flags(help.trim()).replace("; may be repeated", "; put commas between several").replace('"', "&quot;");
    let usual = match usual.trim_end_matches(']') {
        _ if flag.scope == Scope::Material => "the material's",
        "" => "none",
        stated => stated,
    };

    let common = format!(r#"id="{name}" data-flag="{name}" data-usual="{}""#, without_flags(usual));
    let control = match flag.form {
        _ if is_a_switch => format!(r#"<input {common} type="checkbox">"#),
        Form::Choice => {
            let choices: String =
                flag.choices.iter().map(|word| format!("<option>{}</option>", word.get_name())).collect();
            format!(r#"<select {common}><option value=""></option>{choices}</select>"#)
        }
        Form::Speed(_) => format!(r#"<input {common} data-measure="speed"><output></output>"#),
        Form::Length(_) | Form::Size(_) => format!(r#"<input {common} data-measure="length"><output></output>"#),
        _ => format!(r#"<input {common}><output></output>"#),
    };
    format!(r#"<label class="{}" title="{help}"><span>{label}</span>{control}</label>"#, classes.join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_of_a_job_has_a_name_and_one_control() {
        let page = everyday() + &further();
        for flag in FLAGS.iter().filter(|flag| is_offered(flag)) {
            let controls = page.matches(&format!("data-flag=\"{}\"", flag.name)).count();
            assert_eq!(
                (flag.label.is_some(), controls),
                (true, usize::from(!ELSEWHERE.contains(&flag.name))),
                "{}",
                flag.name
            );
        }
    }
}
