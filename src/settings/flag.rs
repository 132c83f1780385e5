//! The declaration of an option, from which its flag, its key, its field on the page and its summary follow.

use super::form::{Form, Value};
use super::range::in_range;
use crate::notice::Notice;
use clap::builder::PossibleValue;
use std::ffi::OsString;
use std::sync::Arc;

/// Puts a value that has been read into its field of the options `O`.
pub type Setter<O> = Arc<dyn Fn(&mut O) + Send + Sync>;
type SetField<O> = fn(&mut O);
type ReadWords<O> = Box<dyn Fn(&Form, &[OsString]) -> Result<Setter<O>, String> + Send + Sync>;
type NumbersOf<O> = Box<dyn Fn(&O) -> Vec<f64> + Send + Sync>;

/// What an option is a choice of, which decides where it may be stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    /// Of what the program is. The workbench keeps it in the job file.
    Job,
    /// Likewise, and it goes with one material, so that it may not suit another.
    Material,
    /// Of where the files go and how the run looks. The workbench leaves it on the command line.
    Run,
    /// Of this one command. No file may hold it.
    Command,
}

/// One option of the options `O`.
pub struct Flag<O> {
    /// Its flag without the dashes, which is also its key in a file.
    pub name: &'static str,
    pub form: Form,
    pub heading: &'static str,
    pub help: &'static str,
    /// What stands for its value in the help.
    pub value_name: &'static str,
    pub short: Option<char>,
    pub alias: Option<&'static str>,
    pub scope: Scope,
    /// `NAME=VALUE` gives it for one drawing of an order.
    pub is_per_drawing: bool,
    /// `NAME` alone switches it on for that drawing.
    pub takes_names: bool,
    pub is_list: bool,
    pub choices: Vec<PossibleValue>,
    /// What the workbench calls it, on its control and in messages.
    pub label: Option<&'static str>,
    /// The words before its length in the summary, if that gives it.
    pub summary: Option<&'static str>,
    /// A word that is no value of its form, and what that sets.
    word: Option<(&'static str, SetField<O>)>,
    /// What else follows from any value of its form.
    implies: fn(&mut O),
    read: ReadWords<O>,
    numbers: NumbersOf<O>,
}

impl<O: 'static> Flag<O> {
    /// An option of the job, with no field on the page. [`declare_options!`] gives it its field of `O`.
    pub fn new(name: &'static str, form: Form) -> Self {
        let value_name = match form {
            Form::Length(_) => "L",
            Form::Speed(_) => "V",
            Form::Number(_) => "N",
            Form::Place(_) => "X,Y",
            Form::Size(_) => "XxY",
            Form::Choice => "WHICH",
            Form::Switch | Form::Text => "NAME",
            Form::Path => "FILE",
        };
        Self {
            name,
            scope: if form == Form::Path { Scope::Run } else { Scope::Job },
            form,
            heading: "",
            help: "",
            value_name,
            short: None,
            alias: None,
            is_per_drawing: false,
            takes_names: false,
            is_list: false,
            choices: Vec::new(),
            label: None,
            summary: None,
            word: None,
            implies: |_| {},
            read: Box::new(|_, _| Err("it has no field".into())),
            numbers: Box::new(|_| Vec::new()),
        }
    }

    pub fn shown_as(self, value_name: &'static str) -> Self {
        Self { value_name, ..self }
    }

    pub fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }

    pub fn also_spelt(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub fn of(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    pub fn per_drawing(self) -> Self {
        Self { is_per_drawing: true, ..self }
    }

    pub fn for_named_drawings(self) -> Self {
        Self { is_per_drawing: true, takes_names: true, ..self }
    }

    pub fn on_page(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    pub fn in_summary(self, words: &'static str) -> Self {
        Self { summary: Some(words), ..self }
    }

    pub fn or_word(self, word: &'static str, set: fn(&mut O)) -> Self {
        Self { word: Some((word, set)), ..self }
    }

    pub fn implying(self, implies: fn(&mut O)) -> Self {
        Self { implies, ..self }
    }

    /// Ties it to the field that `get` reads and `field` changes.
    pub fn for_field<T: Value>(
        self,
        heading: &'static str,
        help: &'static str,
        get: fn(&O) -> &T,
        field: fn(&mut O) -> &mut T,
    ) -> Self {
        let implies = self.implies;
        let read = move |form: &Form, words: &[OsString]| -> Result<Setter<O>, String> {
            let value = T::read_all(form, words)?;
            Ok(Arc::new(move |options| {
                *field(options) = value.clone();
                implies(options);
            }))
        };
        Self {
            heading,
            help: help.trim(),
            is_list: T::IS_LIST,
            choices: T::choices(),
            read: Box::new(read),
            numbers: Box::new(move |options| get(options).numbers()),
            ..self
        }
    }

    /// The word that it takes besides the values of its form, such as `none`.
    pub fn word(&self) -> Option<&'static str> {
        self.word.map(|(word, _)| word)
    }

    /// The typed value of these words, or else what to give instead.
    pub fn read(&self, words: &[OsString]) -> Result<Setter<O>, String> {
        let Some((word, set)) = self.word else { return (self.read)(&self.form, words) };
        if words.last().is_some_and(|given| given.eq_ignore_ascii_case(word)) {
            return Ok(Arc::new(set));
        }
        (self.read)(&self.form, words).map_err(|advice| format!("{advice}, or {word}"))
    }

    /// Refuses a value of it in `options` that no machine could mean.
    pub fn validate(&self, options: &O) -> Result<(), Notice> {
        let Some(range) = self.form.range() else { return Ok(()) };
        let name = format!("--{}", self.name);
        (self.numbers)(options).into_iter().try_for_each(|number| in_range(&name, Some(number), range.clone()))
    }
}

/// Declares the options' struct, its `Default` and its list of flags from one table.
///
/// A row is a field with its default, and after `=>` its [`Flag`]. The field's doc comment is the flag's help. The
/// fields under `without flags` are set by the library's callers, by other options or by a file's own tables.
macro_rules! declare_options {
    (
        $(#[$attribute:meta])*
        pub struct $options:ident, with $flags:ident;
        $($heading:literal {
            $($(#[doc = $help:literal])+ $seen:vis $field:ident: $kind:ty = $default:expr => $flag:expr;)*
        })*
        without flags {
            $($(#[$doc:meta])+ $plain_seen:vis $plain:ident: $plain_kind:ty = $plain_default:expr;)*
        }
    ) => {
        $(#[$attribute])*
        pub struct $options {
            $($($(#[doc = $help])+ $seen $field: $kind,)*)*
            $($(#[$doc])+ $plain_seen $plain: $plain_kind,)*
        }

        impl Default for $options {
            fn default() -> Self {
                Self { $($($field: $default,)*)* $($plain: $plain_default,)* }
            }
        }

        /// Every option that has a flag, in the order of the help.
        pub static $flags: std::sync::LazyLock<Vec<Flag<$options>>> = std::sync::LazyLock::new(|| {
            vec![$($(
                $flag.for_field($heading, concat!($($help),+), |options| &options.$field, |options| &mut options.$field),
            )*)*]
        });
    };
}
pub(super) use declare_options;
