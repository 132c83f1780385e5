//! How an option's value is written, and reading it from the words that were typed or stored.

use super::choices::{
    Copies, Effort, Hatches, Join, KerfBy, LeadStyle, OpenPaths, Origin, Rotate, Rules, SharedLines, SheetRule, Solver,
};
use super::colour::Colour;
use super::range::Range;
use super::units::{OutputUnits, Units, parse_length, parse_size, parse_speed};
use clap::ValueEnum;
use clap::builder::PossibleValue;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

/// How a value is written, with the range of its numbers.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// No value on the command line; true or false in a file.
    Switch,
    Length(Range),
    Speed(Range),
    /// A number with no unit.
    Number(Range),
    /// X and Y.
    Place(Range),
    /// A width and a height.
    Size(Range),
    /// One of a few words.
    Choice,
    Text,
    /// A file or a folder to write to.
    Path,
}

impl Form {
    /// The values that its numbers may take, if it has any.
    pub fn range(&self) -> Option<&Range> {
        match self {
            Self::Length(range) | Self::Speed(range) | Self::Number(range) | Self::Place(range) | Self::Size(range) => {
                Some(range)
            }
            Self::Switch | Self::Choice | Self::Text | Self::Path => None,
        }
    }
}

/// A type that an option can have. The error says what to give instead.
pub trait Value: Clone + Send + Sync + 'static {
    /// Its flag may be repeated, and each use adds an item.
    const IS_LIST: bool = false;

    fn read(form: &Form, word: &OsStr) -> Result<Self, String>;

    /// Of a flag that is given several times, the last counts.
    fn read_all(form: &Form, words: &[OsString]) -> Result<Self, String> {
        Self::read(form, words.last().ok_or("give a value")?)
    }

    /// Those that its form's range applies to.
    fn numbers(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The words that it may be, if it is a choice.
    fn choices() -> Vec<PossibleValue> {
        Vec::new()
    }
}

fn text(word: &OsStr) -> Result<&str, String> {
    Ok(word.to_str().ok_or("give plain text")?)
}

fn length(text: &str) -> Result<f64, String> {
    Ok(parse_length(text).ok_or("give a length such as 1.5 or 0.06in, with a decimal point")?)
}

impl Value for f64 {
    fn read(form: &Form, word: &OsStr) -> Result<Self, String> {
        let text = text(word)?;
        match form {
            Form::Length(_) => length(text),
            Form::Speed(_) => Ok(parse_speed(text).ok_or("give a speed such as 1200 or 45ipm")?),
            _ => Ok(text.trim().parse().or(Err("give a number, with a decimal point"))?),
        }
    }

    fn numbers(&self) -> Vec<f64> {
        vec![*self]
    }
}

impl Value for [f64; 2] {
    fn read(form: &Form, word: &OsStr) -> Result<Self, String> {
        let text = text(word)?;
        if matches!(form, Form::Size(_)) {
            return Ok(parse_size(text).ok_or("give two lengths such as 2500x1250 or 96inx48in")?);
        }
        let (x, y) = text.split_once(',').ok_or("give two lengths such as 100,50")?;
        Ok([length(x)?, length(y)?])
    }

    fn numbers(&self) -> Vec<f64> {
        self.to_vec()
    }
}

macro_rules! whole_numbers {
    ($($kind:ty),*) => {$(
        impl Value for $kind {
            fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
                Ok(text(word)?.trim().parse().or(Err("give a whole number"))?)
            }

            fn numbers(&self) -> Vec<f64> {
                vec![*self as f64]
            }
        }
    )*};
}
whole_numbers!(usize, u64);

macro_rules! choices {
    ($($kind:ty),*) => {$(
        impl Value for $kind {
            fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
                <Self as ValueEnum>::from_str(text(word)?.trim(), true).map_err(|_| {
                    let names: Vec<String> = Self::choices().iter().map(|choice| choice.get_name().into()).collect();
                    format!("give one of {}", names.join(", "))
                })
            }

            fn choices() -> Vec<PossibleValue> {
                Self::value_variants().iter().filter_map(ValueEnum::to_possible_value).collect()
            }
        }
    )*};
}
choices!(
    Effort,
    Hatches,
    Join,
    KerfBy,
    LeadStyle,
    OpenPaths,
    Origin,
    OutputUnits,
    Rotate,
    Rules,
    SharedLines,
    SheetRule,
    Solver,
    Units
);

impl Value for bool {
    fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
        Ok(text(word)?.parse().or(Err("give true or false"))?)
    }
}

impl Value for String {
    fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
        text(word).map(String::from)
    }
}

impl Value for PathBuf {
    fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
        if word.is_empty() { Err("give a file or a folder".into()) } else { Ok(word.into()) }
    }
}

impl Value for Colour {
    fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
        Ok(text(word)?.parse::<Self>()?)
    }
}

impl Value for Copies {
    fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
        match text(word)?.trim() {
            word if word.eq_ignore_ascii_case("fill") => Ok(Self::Fill),
            number => Ok(Self::Count(number.parse().or(Err("give a whole number, fill, or NAME=12"))?)),
        }
    }
}

/// A post's variable, and its value.
impl Value for (String, String) {
    fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
        let (key, value) = text(word)?.split_once('=').ok_or("give KEY=VALUE")?;
        Ok((key.trim().into(), value.trim().into()))
    }
}

impl<T: Value> Value for Option<T> {
    fn read(form: &Form, word: &OsStr) -> Result<Self, String> {
        T::read(form, word).map(Some)
    }

    fn numbers(&self) -> Vec<f64> {
        self.iter().flat_map(T::numbers).collect()
    }

    fn choices() -> Vec<PossibleValue> {
        T::choices()
    }
}

impl<T: Value> Value for Vec<T> {
    const IS_LIST: bool = true;

    fn read(form: &Form, word: &OsStr) -> Result<Self, String> {
        Ok(vec![T::read(form, word)?])
    }

    fn read_all(form: &Form, words: &[OsString]) -> Result<Self, String> {
        words.iter().map(|word| T::read(form, word)).collect()
    }

    fn numbers(&self) -> Vec<f64> {
        self.iter().flat_map(T::numbers).collect()
    }
}
