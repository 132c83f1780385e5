//! Reads a quantity from a drawing's name, such as `lug_qty5`, `3x foot` or `web_x12`.

/// Words that stand before a quantity, and those that stand after one.
const BEFORE: [&str; 4] = ["qty", "quantity", "anz", "anzahl"];
const AFTER: [&str; 5] = ["pcs", "pc", "off", "stk", "stck"];
const TIMES: [&str; 2] = ["x", "×"];
/// A number with one of these after it is a size.
const UNITS: [&str; 8] = ["ft", "mm", "cm", "m", "in", "inch", "ga", "\""];

/// More millimetres before an x are a length.
const THICKEST: u32 = 25;

/// A run of digits, a run of letters, or one other sign.
#[derive(Clone, Copy)]
struct NameToken<'a> {
    text: &'a str,
    /// A blank, a dash or an underscore stands before it.
    is_apart: bool,
}

fn tokens(name: &str) -> Vec<NameToken<'_>> {
    let (mut tokens, mut rest, mut is_apart) = (Vec::new(), name, true);
    while let Some(first) = rest.chars().next() {
        let is_alike = |next: char| {
            (first.is_ascii_digit() && next.is_ascii_digit()) || (first.is_alphabetic() && next.is_alphabetic())
        };
        let end = rest.char_indices().skip(1).find(|&(_, next)| !is_alike(next)).map_or(rest.len(), |(end, _)| end);
        let is_a_separator = first.is_whitespace() || "_-()[]=".contains(first);
        if !is_a_separator {
            tokens.push(NameToken { text: &rest[..end], is_apart });
        }
        (rest, is_apart) = (&rest[end..], is_a_separator);
    }
    tokens
}

/// The quantities that a name states, each once. A size such as `100x50` is none.
pub fn quantities_in(name: &str) -> Vec<usize> {
    let name = name.to_lowercase();
    let tokens = tokens(&name);
    let token = |place: Option<usize>| place.and_then(|place| tokens.get(place));
    let is_one_of = |place: Option<usize>, words: &[&str]| token(place).is_some_and(|own| words.contains(&own.text));
    let is_number = |place: Option<usize>| token(place).is_some_and(|own| own.text.parse::<u64>().is_ok());
    let is_apart = |place: Option<usize>| token(place).is_none_or(|own| own.is_apart);

    let mut found = Vec::new();
    for (place, own) in tokens.iter().enumerate() {
        let Ok(count @ 1..) = own.text.parse::<usize>() else { continue };
        let (before, after) = (|by: usize| place.checked_sub(by), |by: usize| Some(place + by));
        let ends_a_size = is_number(before(2)) || (is_one_of(before(2), &UNITS) && is_number(before(3)));
        // A count may follow a whole size or a thickness, as in `plate 100x50 x4` and `lug 3mm x4`.
        let is_a_thickness =
            |place| token(place).is_some_and(|own| own.text.parse().is_ok_and(|mm: u32| mm <= THICKEST));
        let is_set_off = !own.is_apart
            && ((is_one_of(before(3), &TIMES) && !is_apart(before(3)))
                || (is_one_of(before(2), &["mm"]) && is_a_thickness(before(3))));
        let follows_times = is_one_of(before(1), &TIMES)
            && (is_set_off || !ends_a_size)
            && is_apart(before(1))
            && is_apart(after(1))
            && !is_one_of(after(1), &UNITS)
            && !is_one_of(after(1), &TIMES)
            && !is_one_of(after(1), &["y"]);
        let precedes_times = is_one_of(after(1), &TIMES)
            && own.is_apart
            && !is_one_of(before(1), &TIMES)
            && is_apart(after(2))
            && !is_number(after(2));
        let has_its_word = (is_one_of(before(1), &BEFORE) && is_apart(after(1)))
            || (is_one_of(after(1), &AFTER) && own.is_apart && is_apart(after(2)));
        if (follows_times || precedes_times || has_its_word) && !found.contains(&count) {
            found.push(count);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_is_read_and_a_size_is_not() {
        let counts = [
            "lug_qty5",
            "5x foot",
            "web_x5",
            "Rib QTY 5",
            "plate 100x50 x5",
            "5mm 5x rail",
            "cap (5 off)",
            "a-5pcs",
            "lug 3mm x5",
        ];
        for name in counts {
            assert_eq!(quantities_in(name), [5], "{name}");
        }
        let sizes = [
            "plate 100x50",
            "100 x 50",
            "box12",
            "M8x20",
            "100mm x 50mm",
            "2x4",
            "rhs 40x40x3",
            "x1.5",
            "1st lug",
            "plate 100 x50",
            "100mm x50",
            "at_x100_y50",
            "sign 4ft x8",
        ];
        for name in sizes {
            assert_eq!(quantities_in(name), [0; 0], "{name}");
        }
        assert_eq!(quantities_in("2x lug qty3"), [2, 3]);
    }
}
