//! The features, and the pairs of them that are refused.

use super::job::{Job, Joins, Post, Tabs};
use super::parts::{Mark, Part, Shape};

pub struct Feature {
    pub name: &'static str,
    /// Changes what is drawn, what is asked for and what is expected.
    pub apply: fn(&mut Job),
}

/// They are applied in this order. Where two set the same thing, such as the post, the later one holds.
pub const FEATURES: &[Feature] = &[
    Feature { name: "tabs", apply: |job| job.flag("--tabs 2").tabs = Tabs::Each(2) },
    Feature { name: "auto tabs", apply: |job| job.flag("--tabs auto").tabs = Tabs::Auto },
    Feature { name: "chain", apply: |job| job.flag("--join chain --pierce-overhead 7").joins = Joins::Chains },
    Feature { name: "bridge", apply: |job| job.flag("--join bridge --pierce-overhead 7").joins = Joins::Bridges },
    Feature { name: "corner loops", apply: |job| job.flag("--corner-loop 3").reach += 6.0 },
    Feature { name: "lead-out", apply: |job| _ = job.flag("--lead-out 2 --overcut 3") },
    Feature {
        name: "controller's kerf",
        apply: |job| {
            job.flag("--kerf-by controller").controller_adds_kerf = true;
            job.post = Post::LASER_WITH_KERF;
        },
    },
    Feature {
        name: "plasma",
        apply: |job| {
            job.post = Post::PLASMA;
            job.cutter = "--material hypertherm45-steel-6.4";
            job.kerf = 1.68;
            job.feed = 1143.0;
            job.hole_feed_share = 0.6;
            job.reach += 6.0;
        },
    },
    Feature {
        name: "post without marks",
        apply: |job| {
            job.post = Post::WITHOUT_MARKS;
            job.stray_marks.push(Mark::line("Etch", (2.0, 2.0), (10.0, 2.0)));
        },
    },
    Feature {
        name: "common lines",
        apply: |job| {
            let beside_the_second_part = (150.0 + job.kerf, 20.0);
            job.sheets[0].push(Part::plate(beside_the_second_part, 40.0, 45.0));
            job.has_common_lines = true;
        },
    },
    Feature {
        name: "marks",
        apply: |job| {
            job.sheets[0][0].marks.push(Mark::line("Etch", (25.0, 63.0), (65.0, 63.0)));
            job.sheets[0][0].marks.push(Mark::centre("Etch points", (45.0, 63.0)));
        },
    },
    Feature {
        name: "bend line",
        apply: |job| {
            job.flag("--shared-lines mark").sheets[0][2].marks.push(Mark::line("Inner", (70.0, 90.0), (70.0, 130.0)))
        },
    },
    Feature { name: "spot holes", apply: |job| job.flag("--spot-holes-under 8").spots_holes_under = 8.0 },
    Feature {
        name: "passes",
        apply: |job| {
            job.operation("Thick", "cut").passes = Some(2);
            job.operation("Etch", "mark").passes = Some(3);
        },
    },
    Feature {
        name: "own feed and power",
        apply: |job| {
            let fine = job.operation("Fine", "cut");
            fine.feed = Some(450.0);
            fine.power = Some(950.0);
        },
    },
    Feature {
        name: "left-out part",
        apply: |job| {
            let mut part = Part::plate((185.0, 100.0), 55.0, 40.0).with_hole("Fine", (210.0, 120.0), 8.0);
            part.marks.push(Mark::line("Etch", (190.0, 120.0), (230.0, 120.0)));
            job.left_out.push(part);
        },
    },
    Feature { name: "inches", apply: |job| job.is_in_inches = true },
    Feature {
        name: "origin corner",
        apply: |job| {
            job.flag("--origin corner").goes_to_corner = true;
            job.drawn_at = (5000.0, -3000.0);
        },
    },
    Feature { name: "table", apply: |job| job.flag("--table 260x160").table = Some((260.0, 160.0)) },
    Feature { name: "drawn sheet", apply: |job| job.draws_sheets = true },
    Feature {
        name: "mark off the sheet",
        apply: |job| {
            job.draws_sheets = true;
            job.stray_marks.push(Mark::line("Etch", (10.0, -40.0), (90.0, -40.0)));
        },
    },
    Feature {
        name: "several sheets",
        apply: |job| {
            job.draws_sheets = true;
            job.sheets.push(vec![Part::plate((30.0, 40.0), 45.0, 38.0).with_hole("Fine", (50.0, 58.0), 9.5)]);
        },
    },
    Feature {
        name: "first sheet empty",
        apply: |job| {
            job.draws_sheets = true;
            job.empty_sheets_first = 1;
        },
    },
    Feature { name: "stock", apply: |job| job.copies_on_stock = Some(2) },
    Feature {
        name: "rows",
        apply: |job| {
            job.copies_on_stock = Some(2);
            job.layout_flags += " --common-lines";
            job.has_common_lines = true;
        },
    },
    Feature {
        name: "remnant",
        apply: |job| {
            job.copies_on_stock.get_or_insert(2);
            job.layout_flags += " --remnant 260x160 --no-parts-in drawn --priority 1";
        },
    },
    Feature {
        name: "saved layout",
        apply: |job| {
            job.copies_on_stock.get_or_insert(1);
            job.converts_saved_layout = true;
            job.settings += "mark-layer = ['Logo', 'Etch*']\n";
            let logo = Shape::Circle { centre: (50.0, 110.0), radius: 9.0 };
            job.sheets[0][2].marks.push(Mark { layer: "Logo", shape: logo });
        },
    },
    Feature { name: "restart", apply: |job| job.restarts = true },
    Feature { name: "restart in mid-cut", apply: |job| job.restarts_in_mid_cut = true },
    Feature {
        name: "order file",
        apply: |job| {
            job.copies_on_stock.get_or_insert(2);
            job.is_a_stored_order = true;
        },
    },
    Feature {
        name: "pinned copy",
        apply: |job| {
            job.copies_on_stock.get_or_insert(2);
            job.is_a_stored_order = true;
            job.pins_a_copy = true;
        },
    },
    Feature { name: "first and last", apply: |job| job.has_first_and_last = true },
];

/// Two features that cannot go together, and the words that their refusal must hold.
pub const CONFLICTS: &[(&str, &str, &str)] = &[
    ("tabs", "chain", "--join chain cannot go with tabs"),
    ("auto tabs", "chain", "--join chain cannot go with tabs"),
    ("tabs", "common lines", "tabs cannot go with parts that share a cut line"),
    ("auto tabs", "common lines", "tabs cannot go with parts that share a cut line"),
    ("tabs", "rows", "--common-lines cannot go with tabs"),
    ("auto tabs", "rows", "--common-lines cannot go with tabs"),
    ("controller's kerf", "rows", "--common-lines cannot go with --kerf-by controller"),
    ("controller's kerf", "tabs", "cannot go with --kerf-by controller"),
    ("controller's kerf", "auto tabs", "cannot go with --kerf-by controller"),
    ("controller's kerf", "chain", "cannot go with --kerf-by controller"),
    ("controller's kerf", "bridge", "cannot go with --kerf-by controller"),
    ("controller's kerf", "corner loops", "--corner-loop cannot go with --kerf-by controller"),
    ("controller's kerf", "common lines", "--kerf-by controller cannot go with parts that share a cut line"),
    ("controller's kerf", "restart in mid-cut", "--from-point cannot go with --kerf-by controller"),
    ("plasma", "own feed and power", "cannot write an operation's own"),
    ("post without marks", "own feed and power", "cannot write an operation's own"),
    ("post without marks", "bend line", "--shared-lines makes a line a mark, and this post cannot mark"),
    ("post without marks", "spot holes", "cannot make the centre marks"),
];
