//! Sections of keys and values, each value with its line. The crates for this format do not keep the lines.

use crate::notice::{Notice, printable};
use crate::settings::stored::Stored;

/// The advice for any damage.
pub const SAVE_AGAIN: &str = "Correct that line, or save the file again from its own program.";

pub struct IniSection<'a> {
    pub name: &'a str,
    pub line: usize,
    settings: Vec<KeyValue<'a>>,
}

struct KeyValue<'a> {
    /// In lower case, with spaces between its words.
    key: String,
    value: &'a str,
    line: usize,
}

/// The file's sections in order. Refuses a line that is neither a heading, a value nor a comment.
pub fn sections(file: &Stored) -> Result<Vec<IniSection<'_>>, Notice> {
    let mut sections = vec![IniSection { name: "", line: 1, settings: Vec::new() }];
    for (line, text) in (1..).zip(file.text.lines()) {
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || ['\x1a', '\0'].contains(&letter));
        if text.is_empty() || text.starts_with(['#', ';']) {
            continue;
        }
        if let Some((name, _)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            sections.push(IniSection { name: name.trim(), line, settings: Vec::new() });
        } else if let (Some((key, value)), Some(section)) = (text.split_once('='), sections.last_mut()) {
            let key = key.replace(['\\', '_'], " ").split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
            section.settings.push(KeyValue { key, value: value.trim(), line });
        } else {
            let what = format!("\"{:.40}\" is neither a heading nor a value", printable(text));
            return Err(file.mistake(line, &what, SAVE_AGAIN));
        }
    }
    Ok(sections)
}

/// A number with a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

impl IniSection<'_> {
    pub fn text(&self, key: &str) -> Option<&str> {
        self.settings.iter().find(|setting| setting.key == key).map(|setting| setting.value)
    }

    /// `None` if the key is missing or empty. Refuses a value that is no number, and a key that has two.
    pub fn number(&self, key: &str, file: &Stored) -> Result<Option<f64>, Notice> {
        let mut given = self.settings.iter().filter(|setting| setting.key == key && !setting.value.is_empty());
        let Some(first) = given.next() else { return Ok(None) };
        if let Some(second) = given.find(|other| other.value != first.value) {
            return Err(file.mistake(second.line, &format!("the {key} is given twice"), SAVE_AGAIN));
        }
        let without_comment = first.value.split(['#', ';']).next().unwrap_or_default();
        let what = || format!("the {key} is \"{:.40}\", which is not a number", printable(first.value));
        number(without_comment).map(Some).ok_or_else(|| file.mistake(first.line, &what(), SAVE_AGAIN))
    }
}
