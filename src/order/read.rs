//! Reads each drawing of an order with its own settings, as far as its contours. They stay where they are drawn.

use super::watch::{DrawingView, Stage, Watch};
use crate::import::{Drawing, import};
use crate::job::{Refusal, likeliest};
use crate::layout::{Lot, Plate, add_label, parts_of, refuse_misfit};
use crate::nest::{Nest, nests};
use crate::notice::{Change, DrawnPlace, Kind, Log, Notice, counted};
use crate::post::Post;
use crate::report::{Preview, Tracing};
use crate::settings::{Copies, OutputUnits, Resolved, Tuning};
use rayon::prelude::*;
use std::sync::Arc;

const LABEL_LAYER: &str = "Label";

/// A drawing of which at least one copy is wanted.
pub struct Wanted {
    pub name: String,
    pub copies: Copies,
    pub dxf: Arc<[u8]>,
    pub settings: Resolved,
}

/// A drawing and what was found in it.
pub struct ReadDrawing {
    pub drawing: Drawing,
    /// Its name, if the order has other drawings too.
    pub name_in_order: Option<String>,
    pub tracing: Tracing,
    /// One for each of its sheets, and at least one.
    pub nests: Vec<Nest>,
    /// Its parts, if they are to be laid out.
    pub lot: Option<Lot>,
    /// Each warning has its place as CAD shows it.
    pub log: Log,
    /// The units that its operator is spoken to in.
    units: OutputUnits,
}

/// Reads them all, or gives the refusal of the first that fails. `order` is the name of the order. A `watch` is shown
/// every drawing, whatever fails.
pub fn all(
    order: &str,
    wanted: &[Wanted],
    plates: &[Plate],
    post: &Post,
    watch: Option<&Watch>,
) -> Result<Vec<ReadDrawing>, Box<Refusal>> {
    let read_one = |each: &Wanted| {
        let mut read = ReadDrawing::empty(each);
        let reason = read.read(each, plates, post).err();
        let view = watch.map(|_| read.view(&each.name, reason.clone(), post));
        let warnings = std::mem::take(&mut read.log.warnings);
        read.log.warnings = warnings.into_iter().map(|warning| read.traced(warning)).collect();
        (read, reason, view)
    };
    let (mut drawings, mut views, mut first_refusal) = (Vec::new(), Vec::new(), None);
    for (read, reason, view) in wanted.par_iter().map(read_one).collect::<Vec<_>>() {
        first_refusal = first_refusal.or_else(|| Some(read.refusal(order, read.traced(reason?))));
        views.extend(view);
        drawings.push(read);
    }
    if let Some(watch) = watch {
        (watch.show)(Stage::Read(views));
    }
    first_refusal.map_or_else(|| refuse_slips(order, &drawings), Err)?;
    Ok(drawings)
}

/// A flag for a layer or a colour must match something in one of the drawings that it is given for.
fn refuse_slips(order: &str, drawings: &[ReadDrawing]) -> Result<(), Box<Refusal>> {
    let all = || drawings.iter().flat_map(|read| &read.drawing.selectors);
    for read in drawings {
        for selector in read.drawing.selectors.iter().filter(|selector| !selector.is_optional) {
            let is_met = all().any(|other| other.flag == selector.flag && other.refusal.is_none());
            if let Some(refusal) = selector.refusal.clone().filter(|_| !is_met) {
                return Err(read.refusal(order, read.traced(refusal)));
            }
        }
    }
    Ok(())
}

impl ReadDrawing {
    fn empty(wanted: &Wanted) -> Self {
        Self {
            drawing: Drawing::default(),
            name_in_order: wanted.settings.import.name_in_order.clone(),
            tracing: Tracing::default(),
            nests: Vec::new(),
            lot: None,
            log: Log::default(),
            units: wanted.settings.post.output_units.unwrap_or_default(),
        }
    }

    /// Fills itself stage by stage, so that a refusal can show as much as was read.
    fn read(&mut self, wanted: &Wanted, plates: &[Plate], post: &Post) -> Result<(), Notice> {
        let settings = &wanted.settings;
        self.drawing = import(&wanted.dxf, &settings.import, &mut self.tracing.pens, &mut self.log)?;
        self.tracing.frame = Some(self.drawing.frame());
        self.units = settings.post.output_units.unwrap_or(self.drawing.units);
        if !post.can_mark() {
            self.drawing.drop_marks(&mut self.log);
        }
        let nests = nests(&mut self.drawing, &settings.nest, &mut self.log);
        self.tracing.dividers.clone_from(&self.drawing.dividers);
        self.nests = nests?;
        if let Some(mark) = self.nests.iter().flat_map(|nest| &nest.marks).next()
            && !post.can_mark()
            && settings.process.spot_holes_under == 0.0
        {
            let message = "an edit or --shared-lines makes a line a mark, and this post cannot mark";
            let advice = "Leave it out instead, or choose a post that can mark.";
            return Err(Notice::new(Kind::CannotMark, message, advice).at(mark.path.start()));
        }
        if let Some(layout) = &settings.layout {
            let mut lot = self.lot(wanted)?;
            refuse_misfit(&lot, plates, layout.spacing.margin)?;
            if lot.rules.label {
                self.label(&mut lot, settings.process.is_plasma(), post)?;
            }
            self.lot = Some(lot);
        }
        Ok(())
    }

    /// Takes its nests apart. Refuses a drawing with no part.
    fn lot(&mut self, wanted: &Wanted) -> Result<Lot, Notice> {
        // A layout would carry each flange off as a part, and nobody would see it on the sheet.
        if let Some(number) = self.log.warnings.iter().position(|warning| warning.cause == Kind::SharedLines) {
            return Err(self.log.warnings.remove(number));
        }
        let (mut parts, rules) = (Vec::new(), wanted.settings.part_rules);
        for nest in &self.nests {
            parts.extend(parts_of(nest, &self.drawing.texts, rules.as_one, &mut self.log)?);
        }
        if parts.is_empty() {
            let message = "there is no closed outline to cut, and so no part to lay out";
            let advice = "Draw each part as a closed outline, on a layer that is cut.";
            return Err(Notice::new(Kind::NothingToCut, message, advice));
        }
        Ok(Lot::new(&wanted.name, parts, self.drawing.layers.clone(), wanted.copies, rules))
    }

    /// Marks each part with the drawing's name, on a layer of its own.
    fn label(&mut self, lot: &mut Lot, is_for_plasma: bool, post: &Post) -> Result<(), Notice> {
        if !post.can_mark() {
            let advice = "Leave it out, or choose a post that can mark.";
            return Err(Notice::new(Kind::CannotMark, "this post cannot make the marks that --label asks for", advice));
        }
        let layer = lot.layers.push_and_get_key(LABEL_LAYER.into());
        self.drawing.tunings.push(Tuning::default());
        for part in &mut lot.parts {
            if !add_label(part, &lot.name, layer, is_for_plasma) {
                let copies =
                    if let Copies::Count(count) = lot.copies { counted(count, "label") } else { "labels".into() };
                let message = format!("a part has no room for its name, so {copies} will be missing");
                let warning =
                    Notice::new(Kind::NoLabel, message, "Mark those by hand, or give the drawing a shorter name.");
                self.log.warn(warning.at(part.outline().start()));
            }
        }
        Ok(())
    }

    /// The drawing by itself, with the `reason` why it is refused, if it is.
    fn view(&self, name: &str, reason: Option<Notice>, post: &Post) -> DrawingView {
        let picture = match &self.nests[..] {
            [nest] => Preview::of_nest(name, nest, &self.tracing, self.units),
            _ => Preview::of_drawing(name, &self.drawing, &self.tracing, self.units),
        };
        let told = |notice: Notice| self.as_in_cad(notice).unplaced().spoken_in(self.units.spoken());
        let mut warnings = self.log.warnings.clone();
        let reason = reason.map(|reason| told(likeliest(reason, &mut warnings, &self.tracing.pens)));
        let warnings: Vec<Notice> = warnings.into_iter().map(told).collect();
        let preview = match reason {
            Some(reason) => picture.refused(&reason, &warnings),
            None => picture.with_warnings(&warnings, 0),
        };
        let units = self.tracing.frame.map(|_| post.units_for(self.drawing.units));
        DrawingView { name: name.into(), preview, units }
    }

    fn as_in_cad(&self, notice: Notice) -> Notice {
        notice.traced(|place| Some(DrawnPlace::new(self.tracing.frame?.as_drawn(place), None)))
    }

    /// A notice with its place as CAD shows it. Of several drawings it names this one, and has one button, which
    /// opens it: its own buttons would change them all.
    fn traced(&self, notice: Notice) -> Notice {
        let notice = self.as_in_cad(notice);
        match &self.name_in_order {
            Some(_) if notice.cause == Kind::TooBigForStock => notice,
            Some(name) => {
                notice.prefixed(format!("in \"{name}\", ")).with_only_fix("Correct this part", Change::open(name))
            }
            None => notice,
        }
    }

    /// A refusal that shows this drawing where it is drawn.
    pub fn refusal(&self, order: &str, reason: Notice) -> Box<Refusal> {
        // The editor would take the layers of one drawing of several for those of them all.
        let tracing = if self.name_in_order.is_some() { Tracing::default() } else { self.tracing.clone() };
        let picture = Preview::of_drawing(order, &self.drawing, &tracing, self.units);
        let told = |notice: Notice| notice.unplaced().spoken_in(self.units.spoken());
        let mut warnings = self.log.warnings.clone();
        let reason = likeliest(reason, &mut warnings, &self.tracing.pens);
        Refusal::new(told(reason), warnings.into_iter().map(told).collect(), picture)
    }
}
