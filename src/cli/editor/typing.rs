//! Reads what a person types in a box, as they would write it on paper.

use crate::settings::Form;

/// The text as it would follow its flag: with a decimal point, and with the unit that the box shows if it names none.
pub fn as_flag_value(form: &Form, text: &str, is_in_inches: bool) -> String {
    let (unit, may_group) = match form {
        Form::Length(_) => ("in", false),
        Form::Size(_) => ("in", true),
        Form::Speed(_) => ("ipm", true),
        _ => return text.trim().into(),
    };
    let text = with_points(text.trim(), may_group);
    let is_bare = text.ends_with(|last: char| last.is_ascii_digit() || last == '.');
    if is_in_inches && is_bare { text + unit } else { text }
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
        let [length, speed, size] = [Form::Length, Form::Speed, Form::Size].map(|form| form(0.0..=1.0));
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
            (&size, "", true, ""),
        ] {
            assert_eq!(as_flag_value(form, typed, is_in_inches), value);
        }
    }
}
