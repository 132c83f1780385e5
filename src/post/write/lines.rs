//! Turns what the templates wrote into the lines of the file: repeated words, numbers and line ends.

use crate::post::format::{LineEnd, Positioning, PostFile, Repeat};
use crate::post::words::{GcodeBlock, Word, block};
use std::fmt::Write;

/// The last G0 to G3, X, Y and F that the controller was sent.
#[derive(Default)]
struct Modal {
    motion: Option<f64>,
    x: Option<f64>,
    y: Option<f64>,
    feed: Option<f64>,
}

impl Modal {
    fn slot(&mut self, letter: u8) -> Option<(&mut Option<f64>, Repeat)> {
        match letter {
            b'G' => Some((&mut self.motion, Repeat::Motion)),
            b'X' => Some((&mut self.x, Repeat::Axes)),
            b'Y' => Some((&mut self.y, Repeat::Axes)),
            b'F' => Some((&mut self.feed, Repeat::Feed)),
            _ => None,
        }
    }
}

/// The text of a program so far.
pub struct Lines<'a> {
    file: &'a PostFile,
    text: String,
    number: u64,
    modal: Modal,
}

impl<'a> Lines<'a> {
    /// A program that has no lines yet.
    pub fn new(file: &'a PostFile) -> Self {
        Self { file, text: String::new(), number: 0, modal: Modal::default() }
    }

    /// Adds what a template wrote, without its blank lines and indents.
    pub fn push(&mut self, text: &str) {
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let line = self.without_repeats(line);
            let style = &self.file.file;
            let unnumbered =
                line.starts_with(['%', '(', ';', 'O']) || style.unnumbered.iter().any(|start| line.starts_with(start));
            if style.line_numbers > 0 && !unnumbered {
                self.number += u64::from(self.file.file.line_numbers);
                let _ = write!(self.text, "N{}{}", self.number, if style.space_after_number { " " } else { "" });
            }
            self.text += &line;
            self.text += if self.file.file.line_end == LineEnd::Crlf { "\r\n" } else { "\n" };
        }
    }

    /// The whole text.
    pub fn finish(self) -> String {
        self.text
    }

    fn without_repeats(&mut self, line: &str) -> String {
        let omit = &self.file.file.omit_repeats;
        let Some(GcodeBlock { words, .. }) = block(line).filter(|_| !omit.is_empty()) else { return line.into() };
        let is_motion = |word: &Word| (0..4).any(|code| word.is(b'G', code.into()));
        // Another G code, such as a probe or a dwell, gives the words beside it other meanings.
        if words.iter().any(|word| word.letter == b'G' && !is_motion(word)) {
            for word in &words {
                if let Some((slot, _)) = self.modal.slot(word.letter) {
                    *slot = None;
                }
            }
            return line.into();
        }
        // An arc keeps both axes: some controllers refuse one without them.
        let is_arc = words.iter().any(|word| b"IJR".contains(&word.letter));
        let (mut kept, mut from) = (String::new(), 0);
        for word in &words {
            let Some((slot, repeat)) = self.modal.slot(word.letter) else { continue };
            let last = std::mem::replace(slot, word.value);
            let idle = match repeat {
                Repeat::Axes if is_arc => false,
                Repeat::Motion if self.file.read_back.as_ref().is_some_and(|dialect| dialect.bare_moves) => false,
                Repeat::Axes if self.file.moves.positions == Positioning::Incremental => word.value == Some(0.0),
                _ => word.value.is_some() && word.value == last,
            };
            if idle && omit.contains(&repeat) {
                kept += &line[from..word.span.start];
                from = line.len() - line[word.span.end..].trim_start().len();
            }
        }
        kept += &line[from..];
        if kept.trim().is_empty() { line.into() } else { kept.trim_end().into() }
    }
}
