//! Reads what a person types in a box, as they would write it on paper.

use crate::settings::Form;
use anyhow::{Result, ensure};

/// The value in a box of an order, whose unit is not known until a drawing has been read. A bare number is refused
/// until then, since a guess could be wrong by 25 times.
pub fn as_value_of_order(form: &Form, text: &str, is_in_inches: Option<bool>) -> Result<String> {
    let [in_mm, in_inches] = [false, true].map(|is_in_inches| as_flag_value(form, text, is_in_inches));
    let units = if matches!(form, Form::Speed(_)) { "“mm/min” or “ipm”" } else { "“mm” or “in”" };
    ensure!(
        is_in_inches.is_some() || in_mm == in_inches || plain_number(text) == Some(0.0),
        "no drawing has been read yet, so \"{}\" needs its unit. Type {units} after it.",
        text.trim()
    );
    Ok(if is_in_inches == Some(true) { in_inches } else { in_mm })
}

/// The text as it would follow its flag: with a decimal point, and with the unit that the box shows if it names none.
pub fn as_flag_value(form: &Form, text: &str, is_in_inches: bool) -> String {
    let with_unit = |text: &str, unit: &str, may_group: bool| {
        let text = with_points(text.trim(), may_group);
        let is_bare = text.ends_with(|last: char| last.is_ascii_digit() || last == '.');
        if is_in_inches && is_bare { text + unit } else { text }
    };
    match form {
        Form::Length(_) => with_unit(text, "in", false),
        Form::Speed(_) => with_unit(text, "ipm", true),
        Form::Size(_) => Vec::from_iter(sizes_in(text).into_iter().map(|size| with_unit(size, "in", true))).join(","),
        Form::Place(_) => Vec::from_iter(text.split(',').map(|length| with_unit(length, "in", false))).join(","),
        Form::Number(_) if plain_number(text).is_some() => text.trim().replace(',', "."),
        _ => text.trim().into(),
    }
}

/// A number with no unit, and with a point or a comma. `1,200` may be a thousand times 1.2, and so is none.
pub fn plain_number(text: &str) -> Option<f64> {
    let is_unclear = text.trim().split_once(',').is_some_and(|(whole, decimals)| decimals.len() == 3 && whole != "0");
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && !is_unclear)
}

/// Each size of a list. Where its commas could also be within numbers, the list is parted at the plainest sign that it has.
fn sizes_in(text: &str) -> Vec<&str> {
    if text.matches(['x', 'X', '×']).count() < 2 {
        return vec![text];
    }
    text.split([";", ", "].into_iter().find(|sign| text.contains(sign)).unwrap_or(",")).collect()
}

/// A comma between digits is a decimal point. Where a number `may_group` its thousands, one before exactly three
/// digits does that instead, as in a feed of 1,200.
fn with_points(text: &str, may_group: bool) -> String {
    let mut parts = text.split(',');
    let mut read = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let digits_after = part.chars().take_while(char::is_ascii_digit).count();
        let whole = &read[read.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        let groups = may_group && digits_after == 3 && !whole.is_empty() && whole != "0";
        read += match digits_after {
            0 => ",",
            _ if groups => "",
            _ => ".",
        };
        read += part;
    }
    read
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_and_bare_numbers_are_read_as_they_are_meant() {
        let [length, speed, size, place, number] =
            [Form::Length, Form::Speed, Form::Size, Form::Place, Form::Number].map(|form| form(0.0..=1.0));
        for (form, typed, is_in_inches, value) in [
            (&length, "1,5", false, "1.5"),
            (&length, "1,500", false, "1.500"),
            (&length, ",06", true, ".06in"),
            (&length, "1,5 mm", true, "1.5 mm"),
            (&speed, "1,200", false, "1200"),
            (&speed, "1,2 m/min", false, "1.2 m/min"),
            (&speed, "45", true, "45ipm"),
            (&size, "2,500 x 1,250", false, "2500 x 1250"),
            (&size, "96 x 48", true, "96 x 48in"),
            (&size, "96x48, 120x60", true, "96x48in,120x60in"),
            (&size, "2,500x1,250; 3000x1500 mm", false, "2500x1250,3000x1500 mm"),
            (&place, "2, 3", true, "2in,3in"),
            (&number, "0,5", false, "0.5"),
            (&number, "1,000", false, "1,000"),
            (&size, "", true, ""),
        ] {
            assert_eq!(as_flag_value(form, typed, is_in_inches), value);
        }
    }
}
