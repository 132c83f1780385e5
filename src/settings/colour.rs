//! Colours as they look, whether a drawing gives them by index or as red, green and blue.

use std::fmt;
use std::str::FromStr;

/// The indexed colours that have names. The first name of a colour is the one that is printed.
const NAMES: [(&str, u8); 10] = [
    ("red", 1),
    ("yellow", 2),
    ("green", 3),
    ("cyan", 4),
    ("blue", 5),
    ("magenta", 6),
    ("black", 7),
    ("white", 7),
    ("grey", 8),
    ("gray", 8),
];
/// CAD shows the ordinary pen black on white and white on black, and illustrators' black is a very dark grey.
const NEARLY_BLACK: u8 = 51;
const NEARLY_WHITE: u8 = 250;

/// A colour, parsed from a name such as `blue`, an index from 1 to 255, or `#rrggbb`. Black and white are one colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour([u8; 3]);

impl Colour {
    /// From a number whose lowest three bytes are red, green and blue.
    pub(crate) fn of_true_colour(number: u32) -> Self {
        let [_, red, green, blue] = number.to_be_bytes();
        Self::of_rgb([red, green, blue])
    }

    /// Red, green and blue.
    pub(crate) fn rgb(self) -> [u8; 3] {
        self.0
    }

    fn of_rgb(rgb: [u8; 3]) -> Self {
        let is_plain = rgb.iter().all(|&part| part <= NEARLY_BLACK) || rgb.iter().all(|&part| part >= NEARLY_WHITE);
        if is_plain { Self::default() } else { Self(rgb) }
    }

    /// From the AutoCAD colour index.
    pub(crate) fn of_index(index: u8) -> Self {
        Self::of_rgb(match index {
            0 | 7 => [0; 3],
            1..=6 => on_wheel(10 + 40 * (index - 1)),
            8 => [128; 3],
            9 => [192; 3],
            10..=249 => on_wheel(index),
            250.. => [[51, 91, 132, 173, 214, 255][usize::from(index - 250)]; 3],
        })
    }
}

/// Indices 10 to 249 are 24 hues, each in five shades, each full and pale.
fn on_wheel(index: u8) -> [u8; 3] {
    let sixths = f64::from(index / 10 - 1) / 4.0;
    let brightest = [255.0, 204.0, 153.0, 127.0, 76.0][usize::from(index % 10 / 2)];
    let saturation = if index.is_multiple_of(2) { 1.0 } else { 0.5 };
    [5.0, 3.0, 1.0].map(|phase: f64| {
        let round = (phase + sixths) % 6.0;
        (brightest * (1.0 - saturation * round.min(4.0 - round).clamp(0.0, 1.0))) as u8
    })
}

impl FromStr for Colour {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_lowercase();
        let named = NAMES.iter().find(|(name, _)| *name == text).map(|&(_, index)| index);
        let index = named.or_else(|| text.parse().ok()).filter(|&index| index > 0);
        let hex = text.strip_prefix('#').filter(|hex| hex.len() == 6 && !hex.starts_with('+'));
        let true_colour = hex.and_then(|hex| u32::from_str_radix(hex, 16).ok());
        index
            .map(Self::of_index)
            .or(true_colour.map(Self::of_true_colour))
            .ok_or("give red, yellow, green, cyan, blue, magenta, black or grey, an index from 1 to 255, or #rrggbb")
    }
}

impl fmt::Display for Colour {
    /// As it can be typed after a flag.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        if let Some((name, _)) = NAMES.iter().find(|&&(_, index)| Self::of_index(index) == *self) {
            f.write_str(name)
        } else if let Some(index) = (1..=u8::MAX).find(|&index| Self::of_index(index) == *self) {
            write!(f, "{index}")
        } else {
            write!(f, "#{red:02x}{green:02x}{blue:02x}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_is_the_same_by_name_index_and_value() {
        for same in [["Blue", "5", "#0000FF"], ["white", "250", "#231f20"], ["30", "#ff7f00", "30"]] {
            let colours = same.map(|text| text.parse::<Colour>().unwrap());
            assert_eq!(colours, [colours[0]; 3]);
            assert_eq!(colours[0].to_string().parse(), Ok(colours[0]));
        }
        assert!(["0", "256", "#12", "mauve"].iter().all(|text| text.parse::<Colour>().is_err()));
    }
}
