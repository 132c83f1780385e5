//! The files and flags that the binary is given for a job.

use super::job::{CUT_POWER, Job, MARK_FEED, MARK_POWER, Post, SHEET};
use super::parts::{Part, Placement, Shape};
use crate::support::judge::pairs;
use crate::support::laid::bounds;
use crate::support::{Sheet, Shop, Xy, distance};

/// From the corner of one drawn sheet to that of the next.
const SHEET_PITCH: f64 = SHEET.0 + 100.0;

/// Writes `drawn.dxf`, its job file, the shop's settings and the post that is a file.
pub fn write(job: &Job, shop: &Shop) {
    shop.put("drawn.dxf", drawing(job));
    shop.put("drawn.job.toml", job_file(job));
    shop.put("dxf2nc.toml", format!("format = 1\n{}", job.settings));
    shop.put(Post::LASER_WITH_KERF.name, laser_with_kerf());
}

/// The flags of every run of the job.
pub fn flags(job: &Job) -> String {
    let mut flags = format!("--post {} {} {}", job.post.name, job.cutter, job.flags);
    if job.post.has_power {
        flags += &format!(" --power {CUT_POWER} --mark-power {MARK_POWER}");
    }
    if job.post.can_mark {
        flags += &format!(" --mark-feed {MARK_FEED}");
    }
    flags
}

fn laser_with_kerf() -> String {
    let last_line_of_cut_start = "S{{ power }}\n'''";
    include_str!("../../../posts/grbl.toml")
        .replace("\r\n", "\n")
        .replace(last_line_of_cut_start, "S{{ power }}\n{% if controller_kerf %}G41.1 D{{ kerf }}{% endif %}\n'''")
        .replace("cut_end = \"M5\"", "cut_end = '''\nM5\n{% if controller_kerf %}G40{% endif %}\n'''")
}

/// Millimetres in one unit of the drawing.
pub fn unit(job: &Job) -> f64 {
    if job.is_in_inches { 25.4 } else { 1.0 }
}

/// Where a sheet is drawn. The empty ones count.
fn sheet_place(job: &Job, number: usize) -> Placement {
    Placement::shift((job.drawn_at.0 + SHEET_PITCH * number as f64, job.drawn_at.1))
}

fn drawing(job: &Job) -> String {
    let mut shapes = Vec::new();
    if job.draws_sheets {
        let edge = Shape::Polygon(vec![(0.0, 0.0), (0.0, SHEET.1), SHEET, (SHEET.0, 0.0)]);
        for number in 0..job.empty_sheets_first + job.sheets.len() {
            shapes.push(("Sheet", edge.placed(sheet_place(job, number))));
        }
    }
    for (number, parts) in job.sheets.iter().enumerate() {
        let place = sheet_place(job, job.empty_sheets_first + number);
        shapes.extend(parts.iter().flat_map(|part| shapes_of(part.placed(place))));
    }
    let first = sheet_place(job, job.empty_sheets_first);
    shapes.extend(job.left_out.iter().flat_map(|part| shapes_of(part.placed(first))));
    shapes.extend(job.stray_marks.iter().map(|mark| (mark.layer, mark.shape.placed(first))));

    let mut sheet = if job.is_in_inches { Sheet::with_header("9 $INSUNITS|70 1") } else { Sheet::new() };
    for (layer, shape) in shapes {
        sheet = sheet.raw(&entity(layer, &shape, unit(job)));
    }
    sheet.dxf()
}

fn shapes_of(part: Part) -> Vec<(&'static str, Shape)> {
    let mut shapes = vec![(part.outline.layer, part.outline.shape)];
    shapes.extend(part.holes.into_iter().map(|hole| (hole.layer, hole.shape)));
    shapes.extend(part.marks.into_iter().map(|mark| (mark.layer, mark.shape)));
    shapes
}

fn entity(layer: &str, shape: &Shape, unit: f64) -> String {
    let at = |(x, y): Xy| format!("|10 {}|20 {}", x / unit, y / unit);
    match *shape {
        Shape::Polygon(ref corners) => {
            format!("0 LWPOLYLINE|8 {layer}|70 1{}", corners.iter().copied().map(at).collect::<String>())
        }
        Shape::Circle { centre, radius } => format!("0 CIRCLE|8 {layer}{}|40 {}", at(centre), radius / unit),
        Shape::Line(from, to) => format!("0 LINE|8 {layer}{}|11 {}|21 {}", at(from), to.0 / unit, to.1 / unit),
        Shape::Point(point) => format!("0 POINT|8 {layer}{}", at(point)),
    }
}

fn job_file(job: &Job) -> String {
    let mut text = "format = 1\n".to_string();
    for operation in &job.operations {
        text += &format!("[[operations]]\nlayer = '{}'\naction = '{}'\n", operation.layer, operation.action);
        text.extend(operation.feed.map(|feed| format!("feed = {feed}\n")));
        text.extend(operation.power.map(|power| format!("power = {power}\n")));
        text.extend(operation.passes.map(|passes| format!("passes = {passes}\n")));
    }
    let mut edits = Vec::from_iter(job.left_out.iter().map(|part| ("leave-out", part)));
    if job.has_first_and_last {
        edits.extend([("cut-first", &job.sheets[0][2]), ("cut-last", &job.sheets[0][1])]);
    }
    for (action, part) in edits {
        let outline = part.outline.shape.placed(sheet_place(job, job.empty_sheets_first));
        text += &format!("[[edits]]\naction = '{action}'\ncontour = {}\n", likeness(&outline, unit(job)));
    }
    text
}

/// How an edit names a contour: by its box, the mean of the points along it, and its length.
fn likeness(shape: &Shape, unit: f64) -> String {
    let points: Vec<Xy> = shape.points().iter().map(|(x, y)| (x / unit, y / unit)).collect();
    let mut length = 0.0;
    let mut sum = [0.0, 0.0];
    for (from, to) in pairs(std::slice::from_ref(&points)) {
        length += distance(from, to);
        sum[0] += distance(from, to) * from.0.midpoint(to.0);
        sum[1] += distance(from, to) * from.1.midpoint(to.1);
    }
    format!("{{ bounds = {:?}, centre = {:?}, length = {length:?} }}", bounds(&points), sum.map(|sum| sum / length))
}
