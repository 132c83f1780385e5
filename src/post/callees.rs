//! Finds the filters and tests that a template names, which the engine looks up only when it reaches them.

use minijinja::{Environment, ErrorKind};

/// A name that a template applies to a value.
#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Filter(&'a str),
    Test(&'a str),
}

impl Callee<'_> {
    fn is_unknown(self, engine: &Environment) -> bool {
        let mut state = engine.empty_state();
        let error = match self {
            Self::Filter(name) => state.apply_filter(name, &[]).err(),
            Self::Test(name) => state.perform_test(name, &[]).err(),
        };
        error.is_some_and(|error| matches!(error.kind(), ErrorKind::UnknownFilter | ErrorKind::UnknownTest))
    }
}

/// The first filter or test that the engine lacks, in a template of good syntax.
pub fn first_unknown<'a>(template: &'a str, engine: &Environment) -> Option<Callee<'a>> {
    let tokens = tokens(template);
    let callee = |index: usize| match tokens[..=index] {
        [.., "|", name] | [.., "{%", "filter", name] | [.., "{%", "-", "filter", name] => Some(Callee::Filter(name)),
        [.., "is", "not"] => None,
        [.., "is", name] | [.., "is", "not", name] => Some(Callee::Test(name)),
        _ => None,
    };
    (0..tokens.len()).filter_map(callee).find(|callee| callee.is_unknown(engine))
}

/// The names, signs and strings inside the template's tags, each tag with its opening.
fn tokens(mut rest: &str) -> Vec<&str> {
    let (mut tokens, mut in_tag) = (Vec::new(), false);
    let is_of_a_name = |c: char| c.is_alphanumeric() || c == '_';
    while let Some(first) = rest.chars().next() {
        let length = match (in_tag, rest.get(..2)) {
            (false, Some("{#")) => rest.find("#}").unwrap_or(rest.len()),
            (false, Some("{{" | "{%")) | (true, Some("}}" | "%}")) => {
                in_tag = !in_tag;
                2
            }
            (true, _) if first == '"' || first == '\'' => string_length(rest, first),
            (true, _) if is_of_a_name(first) => rest.find(|c| !is_of_a_name(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        if in_tag && !first.is_whitespace() {
            tokens.push(&rest[..length]);
        }
        rest = &rest[length..];
    }
    tokens
}

/// The length of the string that `text` begins with, counting both its quotes.
fn string_length(text: &str, quote: char) -> usize {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if c == quote && !escaped {
            return at + 1;
        }
        escaped = c == '\\' && !escaped;
    }
    text.len()
}
