//! A post file that has been read, and where in its text a mistake lies.

use super::event::Event;
use super::format::PostFile;
use crate::notice::Notice;
use crate::settings::Stored;
use minijinja::ErrorKind;
use std::collections::HashSet;

/// What the writer and read-back know of a post.
#[derive(Clone, Debug)]
pub struct PostDefinition {
    pub source: Stored,
    pub file: PostFile,
    /// The job's variables that its templates read.
    pub uses: HashSet<String>,
}

impl PostDefinition {
    /// Whether any template reads that variable of the job.
    pub fn writes(&self, variable: &str) -> bool {
        self.uses.contains(variable)
    }

    /// A number, or the value of the variable that a text names.
    pub fn number(&self, given: &toml::Value) -> Option<f64> {
        let value = given.as_str().map_or(Some(given), |name| self.file.variables.get(name))?;
        value.as_float().or(value.as_integer().map(|whole| whole as f64))
    }

    /// Whether the event's template names that variable of the job.
    pub fn reads(&self, event: Event, variable: &str) -> bool {
        let mut words = self.template(event).unwrap_or_default().split(|c: char| !c.is_alphanumeric() && c != '_');
        self.writes(variable) && words.any(|word| word == variable)
    }

    /// Whether the job's feed for marks can reach the program.
    pub fn writes_mark_feed(&self) -> bool {
        self.writes("feed") || self.writes("mark_feed")
    }

    /// The text of the event's template.
    pub fn template(&self, event: Event) -> Option<&str> {
        self.file.templates.get(event.name()).map(|text| text.get_ref().as_str())
    }

    /// Whether it has a template for the event.
    pub fn has(&self, event: Event) -> bool {
        self.template(event).is_some()
    }

    /// The file's line for a line of a template, both from 1.
    pub fn line_in(&self, event: Event, line: usize) -> usize {
        let start = self.file.templates.get(event.name()).map_or(0, |text| text.span().start);
        let written = self.source.text.get(start..).unwrap_or_default();
        // TOML drops a line break that directly follows the opening quotes.
        let opens_alone = written.starts_with("'''\n") || written.starts_with("\"\"\"\n");
        self.source.line_at(start) + usize::from(opens_alone) + line.saturating_sub(1)
    }

    /// The engine's error in a template, as a notice that names the file and the line.
    pub fn mistake(&self, event: Event, error: &minijinja::Error) -> Notice {
        let (what, advice) = match error.kind() {
            ErrorKind::OutOfFuel => ("it never ends".into(), "Look for a loop that runs too long."),
            ErrorKind::SyntaxError => (
                error.detail().unwrap_or("bad syntax").into(),
                "Each {{ needs its }}, and each {% if %} its {% endif %}.",
            ),
            ErrorKind::UndefinedError => ("a value is missing".into(), "An inline `if` needs its `else`."),
            kind => (
                error.detail().map_or_else(|| kind.to_string(), |detail| format!("{kind}: {detail}")),
                "Correct that line.",
            ),
        };
        self.source.mistake(
            self.line_in(event, error.line().unwrap_or(1)),
            &format!("in the template `{}`: {what}", event.name()),
            advice,
        )
    }
}
