//! What a job draws, asks for and expects. The features change it.

use super::features::FEATURES;
use super::parts::{Mark, Part, Shape};
use crate::support::Xy;

/// The size of a drawn sheet, and of the stock.
pub const SHEET: Xy = (260.0, 160.0);
pub const CUT_POWER: f64 = 800.0;
/// No cut has this power, so it tells a laser's marks from its cuts.
pub const MARK_POWER: f64 = 150.0;
pub const MARK_FEED: f64 = 2400.0;
/// The two widths differ by more than any kerf, so a gap in a cut is known by its length.
pub const TAB_WIDTH: f64 = 3.0;
pub const BRIDGE_WIDTH: f64 = 8.0;
/// The first part's hole. No other arc has its radius, so it shows where a program has put the drawing.
pub const LANDMARK: (Xy, f64) = ((50.0, 45.0), 12.0);

#[derive(Clone, Copy)]
pub struct Post {
    pub name: &'static str,
    pub extension: &'static str,
    pub has_power: bool,
    pub can_mark: bool,
}

impl Post {
    pub const LASER: Self = Self { name: "grbl", extension: "gcode", has_power: true, can_mark: true };
    /// No laser's post that is built in writes G41, so this one is a file.
    pub const LASER_WITH_KERF: Self = Self { name: "laser-with-kerf.toml", ..Self::LASER };
    pub const PLASMA: Self = Self { name: "hypertherm", extension: "txt", has_power: false, can_mark: true };
    pub const WITHOUT_MARKS: Self = Self { name: "linuxcnc", extension: "ngc", has_power: false, can_mark: false };
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tabs {
    #[default]
    None,
    Each(usize),
    Auto,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Joins {
    #[default]
    None,
    Chains,
    Bridges,
}

#[derive(Clone, Copy, Default)]
pub struct Operation {
    pub layer: &'static str,
    pub action: &'static str,
    pub feed: Option<f64>,
    pub power: Option<f64>,
    pub passes: Option<usize>,
}

#[derive(Clone)]
pub struct Job {
    /// The parts of each sheet, measured from its corner.
    pub sheets: Vec<Vec<Part>>,
    pub draws_sheets: bool,
    pub empty_sheets_first: usize,
    /// Parts on the first sheet that the job file leaves out.
    pub left_out: Vec<Part>,
    /// Marks that are drawn, but must be left out with a warning.
    pub stray_marks: Vec<Mark>,
    /// Where the first sheet's corner is drawn.
    pub drawn_at: Xy,
    pub is_in_inches: bool,

    pub post: Post,
    /// The flags that give the kerf, the lead-in and the feed.
    pub cutter: &'static str,
    pub flags: String,
    /// Lines of the shop's settings file.
    pub settings: String,
    pub operations: Vec<Operation>,
    pub copies_on_stock: Option<usize>,
    /// The flags that only a run with a stock takes.
    pub layout_flags: String,
    pub converts_saved_layout: bool,
    pub restarts: bool,
    pub restarts_in_mid_cut: bool,
    pub is_a_stored_order: bool,
    /// One copy is pinned in the order's file, and the rest is then laid out anew.
    pub pins_a_copy: bool,
    /// The third part is to be cut first, and the second last.
    pub has_first_and_last: bool,

    pub kerf: f64,
    pub controller_adds_kerf: bool,
    pub feed: f64,
    pub hole_feed_share: f64,
    /// How far outside an outline a lead or a loop may burn.
    pub reach: f64,
    pub tabs: Tabs,
    pub joins: Joins,
    pub has_common_lines: bool,
    pub spots_holes_under: f64,
    pub goes_to_corner: bool,
    pub table: Option<Xy>,
}

impl Job {
    /// Three parts on a laser. They and their larger slugs can all tip, and each layer has a hole to spot.
    fn plain() -> Self {
        let parts = vec![
            Part::plate((20.0, 20.0), 60.0, 50.0).with_hole("Fine", LANDMARK.0, LANDMARK.1).with_hole(
                "Thick",
                (29.0, 29.0),
                3.0,
            ),
            Part::plate((100.0, 20.0), 50.0, 60.0).with_hole("Thick", (125.0, 55.0), 14.0).with_hole(
                "Fine",
                (110.0, 30.0),
                3.0,
            ),
            Part::plate((20.0, 90.0), 66.0, 40.0),
        ];
        Self {
            sheets: vec![parts],
            draws_sheets: false,
            empty_sheets_first: 0,
            left_out: Vec::new(),
            stray_marks: Vec::new(),
            drawn_at: (0.0, 0.0),
            is_in_inches: false,
            post: Post::LASER,
            cutter: "--kerf 0.3 --lead-in 3 --feed 1200",
            flags: format!("--effort quick --threads 1 --tab-width {TAB_WIDTH} --bridge-width {BRIDGE_WIDTH}"),
            settings: String::new(),
            operations: Vec::new(),
            copies_on_stock: None,
            layout_flags: String::new(),
            converts_saved_layout: false,
            restarts: false,
            restarts_in_mid_cut: false,
            is_a_stored_order: false,
            pins_a_copy: false,
            has_first_and_last: false,
            kerf: 0.3,
            controller_adds_kerf: false,
            feed: 1200.0,
            hole_feed_share: 1.0,
            reach: 6.0,
            tabs: Tabs::None,
            joins: Joins::None,
            has_common_lines: false,
            spots_holes_under: 0.0,
            goes_to_corner: false,
            table: None,
        }
    }

    pub fn with(names: &[&str]) -> Self {
        let mut job = Self::plain();
        for feature in FEATURES.iter().filter(|feature| names.contains(&feature.name)) {
            (feature.apply)(&mut job);
        }
        job
    }

    pub fn flag(&mut self, flags: &str) -> &mut Self {
        self.flags += &format!(" {flags}");
        self
    }

    /// Adds an operation to the job file.
    pub fn operation(&mut self, layer: &'static str, action: &'static str) -> &mut Operation {
        self.operations.push(Operation { layer, action, ..Operation::default() });
        self.operations.last_mut().unwrap()
    }

    /// The values that a layer has of its own. A saved layout keeps none.
    pub fn operation_of(&self, layer: &str) -> Operation {
        let found = self.operations.iter().find(|operation| operation.layer == layer);
        found.filter(|_| !self.converts_saved_layout).copied().unwrap_or_default()
    }

    /// How far from the drawn line the program runs.
    pub fn offset(&self) -> f64 {
        if self.controller_adds_kerf { 0.0 } else { self.kerf / 2.0 }
    }

    pub fn has_sheet(&self) -> bool {
        self.draws_sheets || self.copies_on_stock.is_some()
    }

    /// A drawn part as it is to be made: with centre marks for its spotted holes, and only marks that the post has.
    pub fn as_made(&self, drawn: &Part) -> Part {
        let mut part = Part { holes: Vec::new(), ..drawn.clone() };
        for hole in &drawn.holes {
            match hole.shape {
                // The mark takes no values from the hole's layer, whose operation is a cut.
                Shape::Circle { centre, radius } if 2.0 * radius < self.spots_holes_under => {
                    part.marks.push(Mark::centre("", centre))
                }
                _ => part.holes.push(hole.clone()),
            }
        }
        if !self.post.can_mark {
            part.marks.clear();
        }
        part
    }
}
