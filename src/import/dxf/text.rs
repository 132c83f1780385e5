//! Reads what a TEXT or an MTEXT says, and where.

use super::bytes::unescaped;
use super::pairs::{Pair, number};
use super::records::Record;
use super::space::{Point3, Transform, Vector3, plane};
use lyon_geom::Angle;

/// From one baseline of an MTEXT to the next, in heights of a capital. The DXF format fixes the number.
const LINE_PITCH: f64 = 5.0 / 3.0;

/// The level of a text that lies at its anchor.
#[derive(Clone, Copy)]
pub enum Level {
    Baseline,
    Descenders,
    Middle,
    Top,
}

/// How a text is stretched between two points.
#[derive(Clone, Copy)]
pub enum TextFit {
    Width(f64),
    WidthAndHeight(f64),
}

/// Lengths are in heights of a capital.
pub struct Text {
    pub content: String,
    /// Takes the text's own frame, with its anchor at 0,0, to the block's.
    pub to_block: Transform,
    /// The share of each line that lies left of the anchor.
    pub left_share: f64,
    pub level: Level,
    pub width_factor: f64,
    /// The tangent of the letters' lean.
    pub slant: f64,
    pub stretch: Option<TextFit>,
    pub wrap_at: Option<f64>,
    pub line_pitch: f64,
}

struct TextCodes<'a>(Vec<Pair<'a>>);

impl<'a> TextCodes<'a> {
    /// Reads the codes, without what an application or an embedded object has added.
    fn of(record: &Record<'a>) -> Self {
        Self(record.pairs().take_while(|pair| !matches!(pair.code, Some(101 | 1001))).collect())
    }

    fn number(&self, code: u16) -> Option<f64> {
        number(self.0.iter().find(|pair| pair.code == Some(code))?.value)
    }

    fn whole(&self, code: u16) -> i32 {
        self.number(code).unwrap_or(0.0) as i32
    }

    fn positive(&self, code: u16) -> Option<f64> {
        self.number(code).filter(|&value| value > 0.0)
    }

    fn point(&self, code: u16) -> Option<Point3> {
        Some(Point3::new(self.number(code)?, self.number(code + 10)?, self.number(code + 20).unwrap_or(0.0)))
    }

    fn plane(&self) -> Transform {
        plane(self.point(210).unwrap_or_default().to_vector())
    }

    fn angle(&self, code: u16) -> Angle<f64> {
        Angle::degrees(self.number(code).unwrap_or(0.0))
    }

    fn content(&self) -> String {
        let parts = self.0.iter().filter(|pair| matches!(pair.code, Some(1 | 3)));
        let mut text = unescaped(&parts.map(|pair| pair.value).collect::<String>());
        for (code, meaning) in [("%%d", "°"), ("%%c", "Ø"), ("%%p", "±"), ("%%u", ""), ("%%o", ""), ("%%%", "%")] {
            text = text.replace(code, meaning).replace(&code.to_uppercase(), meaning);
        }
        text.replace("^J", "\n").replace("^I", " ")
    }
}

/// A TEXT, unless it has no place or no height.
pub fn one_line(record: &Record) -> Option<Text> {
    aligned(&TextCodes::of(record), 73)
}

/// An ATTRIB that is shown, or an ATTDEF whose value is shown in every copy of its block.
pub fn attribute(record: &Record, is_definition: bool) -> Option<Text> {
    const INVISIBLE: i32 = 1;
    const CONSTANT: i32 = 2;
    let mut codes = TextCodes::of(record);
    // Here this is the prompt, and no part of the text.
    codes.0.retain(|pair| pair.code != Some(3));
    let flags = codes.whole(70);
    let is_shown = flags & INVISIBLE == 0 && (!is_definition || flags & CONSTANT != 0);
    is_shown.then(|| aligned(&codes, 74)).flatten()
}

/// `level_code` is the group code that says which level of the line lies at its anchor.
fn aligned(codes: &TextCodes, level_code: u16) -> Option<Text> {
    const ALIGNED: i32 = 3;
    const MIDDLE: i32 = 4;
    const FIT: i32 = 5;
    let (height, first) = (codes.positive(40)?, codes.point(10)?);
    let (across, up, second) = (codes.whole(72), codes.whole(level_code), codes.point(11).unwrap_or(first));
    let span = (second - first).xy();
    let stretch = match across {
        ALIGNED if span.length() > 0.0 => Some(TextFit::WidthAndHeight(span.length() / height)),
        FIT if span.length() > 0.0 => Some(TextFit::Width(span.length() / height)),
        _ => None,
    };
    let anchor = if stretch.is_some() || (across, up) == (0, 0) { first } else { second };
    let angle = if stretch.is_some() { Angle::radians(span.y.atan2(span.x)) } else { codes.angle(50) };
    let [wide, high] = [2, 4].map(|mirrored| if codes.whole(71) & mirrored == 0 { height } else { -height });
    let turned = Transform::scale(wide, high, 1.0).then_rotate(0.0, 0.0, 1.0, angle);
    Some(Text {
        content: codes.content(),
        to_block: turned.then_translate(anchor.to_vector()).then(&codes.plane()),
        left_share: match across {
            1 | MIDDLE => 0.5,
            2 => 1.0,
            _ => 0.0,
        },
        level: match (across, up) {
            (MIDDLE, _) | (_, 2) => Level::Middle,
            (_, 1) => Level::Descenders,
            (_, 3) => Level::Top,
            _ => Level::Baseline,
        },
        width_factor: codes.positive(41).unwrap_or(1.0),
        slant: codes.angle(51).radians.tan(),
        stretch,
        wrap_at: None,
        line_pitch: LINE_PITCH,
    })
}

/// An MTEXT, unless it has no place or no height. Its place and direction are in the block's coordinates.
pub fn paragraphs(record: &Record) -> Option<Text> {
    let codes = TextCodes::of(record);
    let (height, plane) = (codes.positive(40)?, codes.plane());
    let direction = codes.point(11).map(|end| end.to_vector()).filter(|direction| *direction != Vector3::zero());
    let in_plane = direction.and_then(|direction| Some(plane.inverse()?.transform_vector3d(direction)));
    let angle = in_plane.map_or(codes.angle(50), |direction| Angle::radians(direction.y.atan2(direction.x)));
    let turned = Transform::scale(height, height, 1.0).then_rotate(0.0, 0.0, 1.0, angle).then(&plane);
    // Nine places, in rows from the top left.
    let attachment = codes.whole(71).clamp(1, 9) - 1;
    Some(Text {
        content: without_formatting(&codes.content()),
        to_block: turned.then_translate(codes.point(10)?.to_vector()),
        left_share: f64::from(attachment % 3) / 2.0,
        level: [Level::Top, Level::Middle, Level::Baseline][attachment as usize / 3],
        width_factor: 1.0,
        slant: 0.0,
        stretch: None,
        wrap_at: codes.positive(41).map(|width| width / height),
        line_pitch: LINE_PITCH * codes.positive(44).unwrap_or(1.0),
    })
}

fn without_formatting(content: &str) -> String {
    let (mut plain, mut letters) = (String::new(), content.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '{' | '}' => {}
            '\\' => match letters.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push('\u{a0}'),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('S') => {
                    let stacked: String = letters.by_ref().take_while(|&next| next != ';').collect();
                    plain += &stacked.replace(['#', '^'], "/");
                }
                Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p') => {
                    letters.find(|&next| next == ';');
                }
                Some(escaped) => plain.push(escaped),
            },
            _ => plain.push(letter),
        }
    }
    plain
}
