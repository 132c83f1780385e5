//! The values that say where a restart begins, and of which program.

use super::form::{Form, Value};
use chrono::{Local, NaiveDateTime, NaiveTime, TimeDelta, TimeZone};
use std::ffi::OsStr;

/// A cut by its number in the preview, and perhaps the number of its sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CutOfSheet {
    pub sheet: Option<usize>,
    pub cut: usize,
}

impl Value for CutOfSheet {
    fn read(form: &Form, word: &OsStr) -> Result<Self, String> {
        let text = word.to_string_lossy();
        let (sheet, cut) = text.split_once([':', '=']).map_or((None, &*text), |(sheet, cut)| (Some(sheet), cut));
        let number =
            |text: &str| usize::read(form, text.as_ref()).or(Err("give a cut such as 14, or 2:14 for sheet 2"));
        Ok(Self { sheet: sheet.map(number).transpose()?, cut: number(cut)? })
    }
}

/// A minute or a second by this computer's clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClockTime {
    /// Its end, in milliseconds since 1970.
    pub last_millisecond: i64,
}

impl Value for ClockTime {
    /// With no date, it is the last time that the clock showed it.
    fn read(_: &Form, word: &OsStr) -> Result<Self, String> {
        let text = word.to_string_lossy().trim().replace('T', " ");
        let now = Local::now().naive_local();
        for (pattern, seconds) in [("%H:%M:%S", 1), ("%H:%M", 60)] {
            let dated = NaiveDateTime::parse_from_str(&text, &format!("%Y-%m-%d {pattern}")).ok();
            let today = NaiveTime::parse_from_str(&text, pattern).ok().map(|time| now.date().and_time(time));
            let last = today.map(|time| if time > now { time - TimeDelta::days(1) } else { time });
            if let Some(time) = dated.or(last).and_then(|time| Local.from_local_datetime(&time).latest()) {
                return Ok(Self { last_millisecond: time.timestamp_millis() + 1000 * seconds - 1 });
            }
        }
        Err("give a time such as 09:15 or \"2026-03-31 09:15:40\"".into())
    }
}
