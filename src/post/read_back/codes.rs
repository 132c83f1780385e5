//! The G codes that read-back knows. Any other could move the path.

use crate::post::format::Positioning;
use crate::post::words::GcodeBlock;
use crate::settings::OutputUnits;

/// G54, which a controller starts in, in tenths.
pub const FIRST_WORK_OFFSET: i32 = 540;

/// How the torch goes to the next X and Y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MoveMode {
    Rapid,
    Line,
    Clockwise,
    Anticlockwise,
}

/// What a G code means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GCode {
    MoveMode(MoveMode),
    Probe,
    Units(OutputUnits),
    Positions(Positioning),
    Centres(Positioning),
    KerfOff,
    KerfLeft,
    /// The kerf is to the left, and its width is in the D word.
    KerfLeftBy,
    Dwell,
    /// A kerf value, a cut chart, or a code that the post calls harmless: X is no coordinate here.
    Setting,
    Zero(ZeroCode),
    /// Homing, or a move in the machine's own coordinates.
    MachineMove,
    /// Chooses what read-back assumes anyway, or how corners are blended.
    Idle,
}

/// The ways to move the zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ZeroCode {
    /// G54 to G59.3, in tenths.
    WorkOffset(i32),
    /// Says that the torch stands at the given place.
    SetPosition,
    /// Writes an entry of the table of offsets.
    SetOffset,
    /// Adds a shift, which 0 cancels.
    Shift,
    ForgetPosition,
    RestorePosition,
}

impl GCode {
    /// The meaning of a G word's number in its block, or why no program may hold it.
    pub fn of(number: f64, block: &GcodeBlock) -> Result<Self, String> {
        let tenths = (number * 10.0).round() as i32;
        let refused = |why: &str| Err(format!("G{number} {why}"));
        let rotates = block.value(b'R').is_some_and(|angle| angle != 0.0);
        // G38.2 is (38, 2).
        Ok(match (tenths / 10, tenths % 10) {
            (0, 0) => Self::MoveMode(MoveMode::Rapid),
            (1, 0) => Self::MoveMode(MoveMode::Line),
            (2, 0) => Self::MoveMode(MoveMode::Clockwise),
            (3, 0) => Self::MoveMode(MoveMode::Anticlockwise),
            (4, 0) => Self::Dwell,
            (43, 0) => Self::Setting,
            (59, 0) if block.has(b'V') || block.has(b'D') => Self::Setting,
            (10, 0) if rotates && block.value(b'L') == Some(2.0) => return refused("rotates the path"),
            (10, 0) if block.value(b'L') == Some(20.0) => Self::Zero(ZeroCode::SetPosition),
            (10, 0) => Self::Zero(ZeroCode::SetOffset),
            (52, 0) | (43, 1) => Self::Zero(ZeroCode::Shift),
            (54..=58, 0) | (59, 0..=3) => Self::Zero(ZeroCode::WorkOffset(tenths)),
            (92, 0) => Self::Zero(ZeroCode::SetPosition),
            (92, 1 | 2) => Self::Zero(ZeroCode::ForgetPosition),
            (92, 3) => Self::Zero(ZeroCode::RestorePosition),
            (20 | 70, 0) => Self::Units(OutputUnits::Inch),
            (21 | 71, 0) => Self::Units(OutputUnits::Mm),
            (28 | 30 | 53, 0) | (28, 1) => Self::MachineMove,
            (31, 0) | (38, 2..=5) => Self::Probe,
            (40, 0) => Self::KerfOff,
            (41, 0) => Self::KerfLeft,
            (41, 1) => Self::KerfLeftBy,
            (90, 0) => Self::Positions(Positioning::Absolute),
            (91, 0) => Self::Positions(Positioning::Incremental),
            (90, 1) => Self::Centres(Positioning::Absolute),
            (91, 1) => Self::Centres(Positioning::Incremental),
            (8 | 9 | 15 | 17 | 49 | 64 | 69 | 80 | 94 | 97..=99, 0) | (50 | 61, 0 | 1) => Self::Idle,
            (42, 0 | 1) => return refused("puts the kerf on the part's side"),
            (18 | 19, _) => return refused("chooses another plane than X and Y"),
            (68, _) => return refused("rotates the path"),
            (51, _) => return refused("scales or mirrors the path"),
            (93 | 95, 0) => return refused("makes F something other than a distance a minute"),
            _ => return refused("could move the path; if it does not, list it under `harmless`"),
        })
    }
}
