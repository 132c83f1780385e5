//! Splits a line of G-code into its words.

use std::ops::Range;

/// A letter and its number.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub letter: u8,
    /// `None` where the controller works the value out, as in `F#<speed>` or `Z[1+2]`.
    pub value: Option<f64>,
    pub span: Range<usize>,
}

impl Word {
    /// Whether it is that letter with that number.
    pub fn is(&self, letter: u8, value: f64) -> bool {
        self.letter == letter && self.value == Some(value)
    }
}

/// One line of G-code, without its line number and its comments.
#[derive(Clone, Debug, Default)]
pub struct GcodeBlock {
    pub words: Vec<Word>,
    /// The options that follow an M code, as in `M07 HS` or `M07 AVO116`.
    pub options: Vec<String>,
}

impl GcodeBlock {
    /// The number of the first word with that letter; not a number if the controller works it out.
    pub fn value(&self, letter: u8) -> Option<f64> {
        self.words.iter().find(|word| word.letter == letter).map(|word| word.value.unwrap_or(f64::NAN))
    }

    /// Whether it has a word with that letter.
    pub fn has(&self, letter: u8) -> bool {
        self.value(letter).is_some()
    }

    /// Whether it has every word and every option of the code.
    pub fn holds(&self, code: &Self) -> bool {
        let has = |part: &Word| self.words.iter().any(|word| word.letter == part.letter && word.value == part.value);
        code.words.iter().all(has) && code.options.iter().all(|option| self.options.contains(option))
    }
}

/// The line as a block; `None` if it is not made of words.
pub fn block(line: &str) -> Option<GcodeBlock> {
    let bytes = line.as_bytes();
    let run =
        |from: usize, test: &dyn Fn(u8) -> bool| from + bytes[from..].iter().take_while(|&&byte| test(byte)).count();
    let (mut words, mut options, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b' ' | b'\t' => at += 1,
            b';' => break,
            // A whole line that sets a parameter, or the tape mark.
            b'#' | b'%' if words.iter().all(|word: &Word| word.letter == b'N') => break,
            b'A'..=b'Z'
                if bytes.get(at + 1).is_some_and(u8::is_ascii_uppercase)
                    && words.iter().any(|word| word.letter == b'M') =>
            {
                let end = run(at, &|byte| byte != b' ');
                options.push(line[at..end].to_owned());
                at = end;
            }
            b'(' => {
                at = run(at + 1, &|byte| !b"()".contains(&byte)) + 1;
                bytes.get(at - 1).filter(|&&byte| byte == b')')?;
            }
            b'A'..=b'Z' | b'a'..=b'z' | b'$' => {
                let from = run(at + 1, &|byte| byte == b' ');
                let (end, value) = if matches!(bytes.get(from), Some(b'#' | b'[')) {
                    let mut depth = 0;
                    let inside = |&&byte: &&u8| {
                        depth += i32::from(byte == b'[') - i32::from(byte == b']');
                        depth > 0 || byte != b' '
                    };
                    (from + bytes[from..].iter().take_while(inside).count(), None)
                } else {
                    let end = run(from, &|byte| byte.is_ascii_digit() || b"+-.".contains(&byte));
                    (end, Some(line[from..end].parse().ok()?))
                };
                words.push(Word { letter: byte.to_ascii_uppercase(), value, span: at..end });
                at = end;
            }
            _ => return None,
        }
    }
    if words.first().is_some_and(|word| word.letter == b'N') {
        words.remove(0);
    }
    Some(GcodeBlock { words, options })
}
