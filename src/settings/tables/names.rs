//! What the name of a row tells: plasma tables have the metal, the thickness and often the current only there.

use crate::notice::rounded;
use crate::settings::units::INCH;

/// The words for each metal. Stainless comes first, since it is a steel too.
const METALS: [(&str, &[&str]); 5] = [
    ("stainless", &["stainless", "ss", "inox", "edelstahl"]),
    ("aluminium", &["aluminium", "aluminum", "alu", "alum", "al"]),
    ("steel", &["steel", "ms", "mild", "cs", "stahl", "acier"]),
    ("copper", &["copper"]),
    ("brass", &["brass"]),
];

/// The Manufacturers' Standard Gauge for steel and the United States Standard for stainless, in inches, from gauge 7.
const FIRST_GAUGE: usize = 7;
const STEEL_GAUGES: [f64; 22] = [
    0.1793, 0.1644, 0.1495, 0.1345, 0.1196, 0.1046, 0.0897, 0.0747, 0.0673, 0.0598, 0.0538, 0.0478, 0.0418, 0.0359,
    0.0329, 0.0299, 0.0269, 0.0239, 0.0209, 0.0179, 0.0164, 0.0149,
];
const STAINLESS_GAUGES: [f64; 22] = [
    0.1875, 0.1719, 0.1563, 0.1406, 0.125, 0.1094, 0.0938, 0.0781, 0.0703, 0.0625, 0.0563, 0.05, 0.0438, 0.0375,
    0.0344, 0.0313, 0.0281, 0.025, 0.0219, 0.0188, 0.0172, 0.0156,
];

const INCHES: [&str; 4] = ["in", "inch", "\"", "”"];
/// A plate is measured in these parts of an inch. Other pairs of numbers are grades or currents, as in 304/316.
const PARTS_OF_AN_INCH: [f64; 6] = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0];
/// A number beyond these millimetres is no thickness.
const THINNEST: f64 = 0.05;
const THICKEST: f64 = 160.0;

/// A number in a name, and the word or the inch sign that follows it.
struct NamedValue {
    value: f64,
    is_fraction: bool,
    unit: String,
}

pub fn metal(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let words: Vec<&str> = name.split(|letter: char| !letter.is_alphabetic()).collect();
    METALS.into_iter().find(|(_, known)| known.iter().any(|word| words.contains(word))).map(|(metal, _)| metal)
}

pub fn amps(name: &str) -> Option<f64> {
    measures(name).into_iter().find(|found| ["a", "amp", "amps"].contains(&&*found.unit)).map(|found| found.value)
}

/// In millimetres. A number with a unit counts before a bare fraction.
pub fn thickness(name: &str, metal: Option<&str>) -> Option<f64> {
    let with_unit = |found: &NamedValue| match &*found.unit {
        "mm" if !found.is_fraction => Some(found.value),
        unit if INCHES.contains(&unit) => Some(found.value * INCH),
        "g" | "ga" | "gauge" => gauge(found.value as usize, metal).map(|inches| inches * INCH),
        _ => None,
    };
    let all = measures(name);
    let bare = all.iter().filter(|found| found.is_fraction).map(|found| found.value * INCH);
    all.iter().filter_map(with_unit).chain(bare).find(|mm| (THINNEST..=THICKEST).contains(mm)).map(|mm| rounded(mm, 2))
}

/// Other metals have gauges of their own, which are not known here.
fn gauge(number: usize, metal: Option<&str>) -> Option<f64> {
    let gauges = match metal {
        Some("stainless") => &STAINLESS_GAUGES,
        Some("steel") | None => &STEEL_GAUGES,
        Some(_) => return None,
    };
    gauges.get(number.checked_sub(FIRST_GAUGE)?).copied()
}

fn measures(name: &str) -> Vec<NamedValue> {
    let (name, mut found) = (name.to_lowercase(), Vec::<NamedValue>::new());
    let mut rest = name.as_str();
    while let Some(start) = rest.find(|letter: char| letter.is_ascii_digit()) {
        let start = match rest[..start].strip_suffix('.') {
            Some(before) if !before.ends_with(char::is_alphabetic) => start - 1,
            _ => start,
        };
        let between = &rest[..start];
        let digits = rest[start..].split(|letter: char| !letter.is_ascii_digit() && !".,/".contains(letter)).next();
        let digits = digits.unwrap_or_default();
        rest = &rest[start + digits.len()..];
        let unit = rest.trim_start().split(|letter: char| !letter.is_alphabetic() && !"\"”".contains(letter)).next();
        let number = |text: &str| text.trim_end_matches([',', '.']).replace(',', ".").parse::<f64>().ok();
        let unit = unit.unwrap_or_default();
        let mut fraction = digits.split_once('/').and_then(|(above, below)| Some((number(above)?, number(below)?)));
        // A name that was a file's has no stroke, as in 3-16in.
        if let Some(below) = number(digits).filter(|below| PARTS_OF_AN_INCH.contains(below))
            && ["-", "_"].contains(&between)
            && INCHES.contains(&unit)
            && let Some(above) = found.pop_if(|last| last.unit.is_empty() && last.value < below)
        {
            fraction = Some((above.value, below));
        }
        let fraction = fraction.filter(|(above, below)| above < below && PARTS_OF_AN_INCH.contains(below));
        let Some(mut value) = fraction.map(|(above, below)| above / below).or_else(|| number(digits)) else { continue };
        // As in 1-1/4.
        if fraction.is_some()
            && [" ", "-"].contains(&between)
            && let Some(whole) = found.pop_if(|last| last.unit.is_empty() && [1.0, 2.0].contains(&last.value))
        {
            value += whole.value;
        }
        found.push(NamedValue { value, is_fraction: fraction.is_some(), unit: unit.into() });
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_its_metal_its_thickness_and_its_current() {
        for (name, told) in [
            ("45A FineCut 16GA Stainless", (Some("stainless"), Some(1.59), Some(45.0))),
            ("Mild Steel, 60 amp 2,5mm (129V)", (Some("steel"), Some(2.5), Some(60.0))),
            ("105A 1-1/4 aluminum", (Some("aluminium"), Some(31.75), Some(105.0))),
            ("304 SS .25\" 65 A", (Some("stainless"), Some(6.35), Some(65.0))),
            ("SS 304/316 3mm", (Some("stainless"), Some(3.0), None)),
            ("Steel 3-16in", (Some("steel"), Some(4.76), None)),
            ("Steel 2-1/4in", (Some("steel"), Some(57.15), None)),
            ("Steel 45/65A 6mm", (Some("steel"), Some(6.0), None)),
            ("MS_.25in 45A", (Some("steel"), Some(6.35), Some(45.0))),
            ("Alu 12ga", (Some("aluminium"), None, None)),
            ("Tool 7 1/0", (None, None, None)),
        ] {
            assert_eq!((metal(name), thickness(name, metal(name)), amps(name)), told, "{name}");
        }
    }
}
