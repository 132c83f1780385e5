//! The words of a message, with its lengths kept as numbers until it is printed in the operator's units.

use super::words::{printable, rounded};

const MM_IN_AN_INCH: f64 = 25.4;
/// Under these a length gets one more decimal, or it would round to nearly nothing.
const FINE_MM: f64 = 1.0;
const FINE_INCHES: f64 = 0.01;

/// The units that the operator is spoken to in, which are those of the program.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Spoken {
    #[default]
    Mm,
    Inches,
}

/// A length in millimetres. It prints as "12.7 mm" or "0.5 in".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length(pub f64);

/// A width and a height in millimetres. It prints as "30 x 20 mm".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size(pub [f64; 2]);

/// A move in X and Y, in millimetres. It prints as "X 10.000 Y -2.500 mm".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift(pub [f64; 2]);

/// A speed in millimetres a minute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed(pub f64);

#[derive(Clone, Debug, PartialEq)]
enum Phrase {
    Text(String),
    Length(Length),
    Size(Size),
    Shift(Shift),
    Speed(Speed),
}

/// Text with lengths in it. [`wording!`] makes one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wording(Vec<Phrase>);

/// As `format!`, with a plain `{}` for each argument: text, a count, a [`Length`], any other quantity
/// of this file, or another [`Wording`]. A template that does not fit its arguments does not compile.
macro_rules! wording {
    ($template:literal $(, $argument:expr)* $(,)?) => {{
        let _ = format_args!(concat!($template) $(, stringify!($argument))*);
        $crate::notice::wording::Wording::filled($template, vec![$($crate::notice::wording::Wording::from($argument)),*])
    }};
}
pub(crate) use wording;

impl Spoken {
    /// A length in millimetres, as a number of these units.
    pub fn number(self, mm: f64) -> f64 {
        let inches = mm / MM_IN_AN_INCH;
        match self {
            Self::Mm => rounded(mm, if mm.abs() < FINE_MM { 3 } else { 2 }),
            Self::Inches => rounded(inches, if inches.abs() < FINE_INCHES { 4 } else { 3 }),
        }
    }

    fn in_mm(self) -> f64 {
        if self == Self::Inches { MM_IN_AN_INCH } else { 1.0 }
    }

    /// As it follows a number.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Mm => "mm",
            Self::Inches => "in",
        }
    }
}

impl Wording {
    /// The template with an argument in the place of each `{}`.
    pub fn filled(template: &str, arguments: Vec<Self>) -> Self {
        let mut arguments = arguments.into_iter();
        let mut phrases = Vec::new();
        for text in template.split("{}") {
            phrases.push(Phrase::Text(text.into()));
            phrases.extend(arguments.next().unwrap_or_default().0);
        }
        Self(phrases)
    }

    /// The items with a separator between them.
    pub fn joined(items: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut phrases = Vec::new();
        for item in items {
            if !phrases.is_empty() {
                phrases.push(Phrase::Text(separator.into()));
            }
            phrases.extend(item.0);
        }
        Self(phrases)
    }

    /// As it is printed.
    pub fn text(&self, units: Spoken) -> String {
        let unit = units.unit();
        let mut text = String::new();
        for phrase in &self.0 {
            text += &match *phrase {
                Phrase::Text(ref words) => printable(words),
                Phrase::Length(Length(mm)) => format!("{} {unit}", units.number(mm)),
                Phrase::Size(Size([width, height])) => {
                    format!("{} x {} {unit}", units.number(width), units.number(height))
                }
                Phrase::Shift(Shift(by)) => {
                    let [x, y] = by.map(|mm| rounded(mm / units.in_mm(), 3));
                    format!("X {x:.3} Y {y:.3} {unit}")
                }
                Phrase::Speed(Speed(mm)) => format!("{} {unit}/min", rounded(units.number(mm), 1)),
            };
        }
        text
    }
}

/// Declares that a type can stand in a wording.
macro_rules! stands_for {
    ($($kind:ty => $phrase:expr,)*) => {
        $(impl From<$kind> for Wording {
            fn from(value: $kind) -> Self {
                Self(vec![$phrase(value)])
            }
        })*
    };
}

fn as_text(value: impl ToString) -> Phrase {
    Phrase::Text(value.to_string())
}

stands_for! {
    String => Phrase::Text,
    &String => as_text,
    &str => as_text,
    usize => as_text,
    Length => Phrase::Length,
    Size => Phrase::Size,
    Shift => Phrase::Shift,
    Speed => Phrase::Speed,
}

impl From<&Wording> for Wording {
    fn from(other: &Wording) -> Self {
        other.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_change_with_the_units_and_names_do_not() {
        let words =
            wording!("a {} hole ({}) on \"{}\" at {}", Size([50.8, 25.4]), Length(0.1), "3 mm {} ply", Speed(2540.0));
        assert_eq!(words.text(Spoken::Mm), "a 50.8 x 25.4 mm hole (0.1 mm) on \"3 mm {} ply\" at 2540 mm/min");
        assert_eq!(words.text(Spoken::Inches), "a 2 x 1 in hole (0.0039 in) on \"3 mm {} ply\" at 100 in/min");
    }
}
