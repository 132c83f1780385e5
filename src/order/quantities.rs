//! Quantities that stand in the names of an order's drawings.

use crate::notice::{Log, Notice, listed};
use crate::settings::{Copies, Options, conflict, quantities_in};

/// Drawings that the hint names.
const MOST_NAMED: usize = 4;

/// Sets the quantities that are to be read from names, and tells what was read. Other names that seem to hold one get a
/// hint, unless their quantity is given.
pub fn read_names(drawings: &mut [Options], log: &mut Log) -> Result<(), Notice> {
    let (mut read, mut unread) = (Vec::new(), Vec::new());
    for options in drawings {
        let (name, found) = (&options.name, quantities_in(&options.name));
        if !options.copies_from_name {
            let is_open = !options.copies_are_given && options.copies == Copies::Count(1);
            unread.extend((is_open && found.iter().any(|&count| count > 1)).then(|| format!("\"{name}\"")));
        } else if let [one, other, ..] = found[..] {
            let message = format!("the name \"{name}\" holds two quantities, {one} and {other}");
            return Err(conflict(message, "Say which is meant, as in --copies NAME=2."));
        } else {
            let count = found.first().copied().unwrap_or(1);
            read.push(format!("{count} of \"{name}\""));
            options.copies = Copies::Count(count);
        }
    }
    if !read.is_empty() {
        log.note(format!("quantities from the names: {}", read.join(", ")));
    }
    if !unread.is_empty() {
        let names = listed(unread.into_iter(), MOST_NAMED);
        log.note(format!("{names} may have a quantity in the name, and one copy is cut; --copies from-name reads it"));
    }
    Ok(())
}
