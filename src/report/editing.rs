//! What the editor needs besides the picture: the paths that a click can pick, and the drawing's layers.

use super::outline::outline;
use crate::geometry::Path;
use crate::import::{Frame, Pen};
use crate::nest::{Nest, likeness};
use crate::settings::Likeness;
use serde::Serialize;

/// How a drawing was read.
#[derive(Clone, Default, Serialize)]
pub struct Reading {
    pub pens: Vec<Pen>,
    /// `None` where the picture is not the drawing's, so that no edit can point into it.
    pub frame: Option<Frame>,
}

#[derive(Default, Serialize)]
pub struct Editing {
    #[serde(flatten)]
    reading: Reading,
    targets: Vec<Target>,
}

/// A path that an edit can name.
#[derive(Serialize)]
struct Target {
    kind: TargetKind,
    path: String,
    contour: Likeness,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum TargetKind {
    Outline,
    Hole,
    Slit,
    Mark,
    Sheet,
    LeftOut,
}

impl Editing {
    pub fn new(reading: &Reading, nest: Option<&Nest>) -> Self {
        let targets = nest.zip(reading.frame).map(|(nest, frame)| targets(nest, frame));
        Self { reading: reading.clone(), targets: targets.unwrap_or_default() }
    }
}

fn targets(nest: &Nest, frame: Frame) -> Vec<Target> {
    let mut paths: Vec<(TargetKind, &Path)> = Vec::new();
    for contour in &nest.contours {
        paths.push((if contour.is_hole { TargetKind::Hole } else { TargetKind::Outline }, &contour.path));
    }
    paths.extend(nest.slits.iter().map(|slit| (TargetKind::Slit, &*slit.path)));
    paths.extend(nest.marks.iter().map(|mark| (TargetKind::Mark, &*mark.path)));
    paths.extend(nest.sheet.iter().map(|sheet| (TargetKind::Sheet, &**sheet)));
    paths.extend(nest.left_out.iter().map(|path| (TargetKind::LeftOut, &**path)));
    let target = |(kind, path): (TargetKind, &Path)| Target {
        kind,
        path: outline(path.pieces().iter().copied()),
        contour: likeness(path.pieces(), frame),
    };
    paths.into_iter().filter(|(_, path)| path.length() > 0.0).map(target).collect()
}
