//! From a plan and a post file to the text of the program.

mod format;
mod grid;
mod lines;
mod template;
mod words;
mod write;

use crate::notice::{Notice, did_you_mean};
use format::{Defaults, PostFile};
pub(crate) use write::{Order, write};

const BUILT_IN: &[(&str, &str)] = include!("../../posts/index.rs");

/// A controller's dialect: its settings, and a template for each event.
#[derive(Clone, Debug)]
pub struct Post {
    name: String,
    source: String,
    file: PostFile,
}

impl Post {
    /// The names of the posts that are built in.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// The built-in post of that name.
    pub fn built_in(name: &str) -> Result<Self, Notice> {
        let Some((name, source)) = BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
            let (hint, all) =
                (did_you_mean(name, Self::built_in_names()), Self::built_in_names().collect::<Vec<_>>().join(", "));
            return Err(Notice::new(
                "unknown-post",
                format!("there is no post named \"{name}\""),
                format!("{hint}The posts are: {all}."),
            ));
        };
        let file = toml::from_str(source).map_err(|error| Notice::new("bad-post", error.to_string(), ""))?;
        Ok(Self { name: (*name).into(), source: (*source).into(), file })
    }

    /// The extension of its programs, without the dot.
    pub fn extension(&self) -> &str {
        &self.file.file.extension
    }

    pub(crate) fn defaults(&self) -> &Defaults {
        &self.file.defaults
    }

    fn mistake(&self, event: &str, error: &minijinja::Error) -> Notice {
        Notice::new("bad-post", format!("{}: {event}: {error}", self.name), "Correct the post.")
    }
}
