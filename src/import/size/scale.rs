//! The drawing's units, and whether the job has a believable size.

use super::signs::{SizeDoubt, UnitsAsRead, doubt};
use super::unit::Unit;
use crate::geometry::{Bounds, Piece, around, united};
use crate::id::IdSlice;
use crate::import::classify::Layer;
use crate::import::drawing::{Curve, LayerId};
use crate::import::limits::CUT_REACH;
use crate::notice::{Change, Kind, Log, Notice, rounded};
use crate::settings::{INCH, ImportSettings, OutputUnits, Units};

/// Longer or wider than any common table, in millimetres.
const LONGEST: f64 = 12_500.0;
const WIDEST: f64 = 3000.0;

/// The box round the curves, if any has a length or is a mark.
pub fn bounds_of(curves: &[Curve], layers: &IdSlice<LayerId, Layer>) -> Option<Bounds> {
    let pieces = curves
        .iter()
        .flat_map(|curve| curve.pieces.iter().filter(|piece| piece.length() > 0.0 || layers[curve.layer].marks));
    pieces.map(Piece::bounds).reduce(around)
}

pub struct Scale {
    /// Millimetres in one unit of the drawing, with `--scale`.
    pub factor: f64,
    pub output: OutputUnits,
    name: &'static str,
    /// What `--units` needs before its value to mean this drawing alone, as in `plate=`.
    drawing: String,
    /// `None` where the user gave `--units` or `--scale`, and is believed.
    reading: Option<UnitsAsRead>,
}

impl Scale {
    /// Takes `--units`, else the unit that the file states, else millimetres. Notes what was assumed or overruled.
    pub fn new(stated: Option<Unit>, is_metric: Option<bool>, settings: &ImportSettings, log: &mut Log) -> Self {
        let chosen = settings.units.map(Unit::from);
        let known = chosen.or(stated);
        let unit = known.unwrap_or(Units::Mm.into());
        let Unit { mm: size, name, output } = unit;
        if known.is_none() {
            log.note("the drawing states no usable units, so mm was assumed (--units changes that)");
        } else if let Some(own) = stated.filter(|&own| own != unit) {
            log.note(format!("read in {name}, although the drawing says {}", own.name));
        }
        if settings.scale != 1.0 {
            log.note(format!("scaled by {}", settings.scale));
        }
        let is_given = chosen.is_some() || settings.scale != 1.0;
        let is_a_plasma_job = settings.is_for_plasma && !settings.is_for_layout;
        let reading =
            (!is_given).then_some(UnitsAsRead { unit: size, is_assumed: known.is_none(), is_metric, is_a_plasma_job });
        let drawing = settings.name_in_order.as_ref().map_or_else(String::new, |name| format!("{}=", as_typed(name)));
        Self { factor: size * settings.scale, output, name, drawing, reading }
    }

    /// Refuses a job that no table could hold, and warns of an unlikely size. One that `is_moved` may lie anywhere.
    pub fn judge(&self, curves: &[Curve], job: &Bounds, is_moved: bool, log: &mut Log) -> Result<(), Notice> {
        let is_doubted = self.judge_units("the job", curves, job, log)?;
        let (width, height) = (job.width(), job.height());
        let size = format!("read in {}, the job is {width:.1} x {height:.1} mm", self.name);
        let reach = if is_moved { job.max - job.min } else { job.min.to_vector().abs().max(job.max.to_vector().abs()) };
        if reach.x.max(reach.y) > CUT_REACH {
            let message =
                format!("{size} and has coordinates beyond the limit of {} m from the origin", CUT_REACH / 1000.0);
            return Err(to_corner(Notice::new(
                Kind::TooLarge,
                message,
                "Check --units, or move it with --origin corner.",
            )));
        }
        let is_huge = width.max(height) > LONGEST || width.min(height) > WIDEST;
        if is_huge && !is_doubted && self.reading.is_some() {
            let message = format!("{size}, which is larger than most tables");
            log.warn(self.offer_as_read(Notice::new(
                Kind::ImplausibleSize,
                message,
                "If that is wrong, give --scale.",
            )));
        }
        Ok(())
    }

    /// For a layout: judges the units by the largest part, wherever the parts are drawn.
    pub fn judge_parts(&self, curves: &[Curve], layers: &IdSlice<LayerId, Layer>, log: &mut Log) -> Result<(), Notice> {
        let cut = curves.iter().filter(|curve| !layers[curve.layer].marks);
        let boxes = cut.filter_map(|curve| curve.pieces.iter().map(Piece::bounds).reduce(around));
        match united(boxes).max_by(|a, b| (a.width() + a.height()).total_cmp(&(b.width() + b.height()))) {
            Some(largest) => self.judge_units("the largest part", curves, &largest, log).map(drop),
            None => Ok(()),
        }
    }

    /// Whether it warns that `what` has an unlikely size.
    fn judge_units(&self, what: &str, curves: &[Curve], bounds: &Bounds, log: &mut Log) -> Result<bool, Notice> {
        let Some(doubt) = self.reading.as_ref().and_then(|reading| doubt(reading, curves, bounds)) else {
            return Ok(false);
        };
        if doubt.is_impossible {
            return Err(self.worded(what, &doubt));
        }
        log.warn(self.worded(what, &doubt));
        Ok(true)
    }

    /// The flags that tell the next run that the size is meant.
    fn confirmation(&self) -> Vec<(&'static str, String)> {
        let flags = [(1.0, "mm"), (10.0, "cm"), (1000.0, "m"), (INCH, "inch")];
        match flags.into_iter().find(|&(unit, _)| unit == self.factor) {
            Some((_, flag)) => vec![("units", flag.into())],
            None => vec![("units", "mm".into()), ("scale", self.factor.to_string())],
        }
    }

    fn worded(&self, what: &str, &SizeDoubt { likelier, size, is_impossible }: &SizeDoubt) -> Notice {
        let [width, height] = size.map(|side| rounded(side, 2));
        let (other, flag) = if likelier == Units::Inch { ("inches", "inch") } else { ("mm", "mm") };
        let how = match likelier {
            _ if is_impossible => "which no table could hold",
            Units::Inch => "which is small for what it shows",
            _ => "which is large for what it shows",
        };
        let message = format!("{what} is read as {width} x {height} {}, {how}", self.name);
        let drawing = &self.drawing;
        let as_read: Vec<String> =
            self.confirmation().iter().map(|(flag, value)| format!("--{flag} {drawing}{value}")).collect();
        let advice = format!(
            "If it is {width} x {height} {other}, give --units {drawing}{flag}; if not, {}.",
            as_read.join(" ")
        );
        let notice = Notice::new(Kind::ImplausibleSize, message, advice);
        self.offer_as_read(notice.with_fix(format!("Read as {other}"), Change::set("units", flag)))
    }

    fn offer_as_read(&self, notice: Notice) -> Notice {
        notice.with_fix("The size is right", Change::Set { values: self.confirmation() })
    }
}

/// A name as it must be typed in a terminal.
fn as_typed(name: &str) -> String {
    let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || "-_.+".contains(letter));
    if is_plain { name.into() } else { format!("\"{name}\"") }
}

fn to_corner(notice: Notice) -> Notice {
    notice.with_fix("Move it to 0,0", Change::set("origin", "corner"))
}
