//! The codes of a dialect that turn the torch, the marker and height control on and off.

use crate::post::format::Dialect;

/// One value for each list of codes.
#[derive(Default)]
pub struct Switches<T> {
    pub torch_on: T,
    pub torch_off: T,
    pub marker_on: T,
    pub marker_off: T,
    pub cut_mode: T,
    pub mark_mode: T,
    pub hold: T,
    pub release: T,
}

impl<'a> Switches<&'a [String]> {
    /// The dialect's lists.
    pub fn of(dialect: &'a Dialect) -> Self {
        let Dialect { torch_on, torch_off, marker_on, marker_off, cut_mode, mark_mode, hold, release, .. } = dialect;
        let marker_off = if marker_off.is_empty() { torch_off } else { marker_off };
        Self { torch_on, torch_off, marker_on, marker_off, cut_mode, mark_mode, hold, release }
    }
}

impl<T> Switches<T> {
    /// The same switches, with each value changed.
    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Switches<U> {
        Switches {
            torch_on: change(&self.torch_on),
            torch_off: change(&self.torch_off),
            marker_on: change(&self.marker_on),
            marker_off: change(&self.marker_off),
            cut_mode: change(&self.cut_mode),
            mark_mode: change(&self.mark_mode),
            hold: change(&self.hold),
            release: change(&self.release),
        }
    }

    /// Every value.
    pub fn all(&self) -> [&T; 8] {
        [
            &self.torch_on,
            &self.torch_off,
            &self.marker_on,
            &self.marker_off,
            &self.cut_mode,
            &self.mark_mode,
            &self.hold,
            &self.release,
        ]
    }
}

impl Switches<bool> {
    /// Whether one tool is turned both on and off.
    pub fn contradict(&self) -> bool {
        (self.torch_on && self.torch_off) || (self.marker_on && self.marker_off)
    }
}
