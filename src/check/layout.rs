//! Holds a layout against what was asked for, on the exact geometry. It takes no place from the search on trust.

use crate::geometry::{Bounds, Path, Piece, PieceIndex, Placement, Point, Sets, TOUCH, Vector, gap, overlaps, turn};
use crate::layout::{Hull, Lot, Part, Plate, Sheet};
use crate::nest::Nest;
use crate::notice::{Kind, Length, Notice, Wording, wording};
use crate::settings::{Copies, LayoutSettings, PartSpacing, Rotate};
use rayon::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Millimetres by which a copy may differ from its drawing, and radians for its turn and its arcs.
const SAME_SHAPE: f64 = 1e-3;
const SAME_TURN: f64 = 1e-5;

/// A part as it lies on the sheet: its outline, its holes and its lines.
type PathsOfPart<'a> = Vec<&'a Path>;

fn failure(what: impl Into<Wording>, place: Option<Point>) -> Notice {
    let advice = "Try another --seed, and please report this, with the drawings.";
    let notice = Notice::new(Kind::CheckFailed, wording!("the layout fails its check: {}", what.into()), advice);
    place.into_iter().fold(notice, Notice::at)
}

/// Why a copy cannot lie where it does.
pub struct Misplaced {
    pub what: Wording,
    pub place: Option<Point>,
}

fn misplaced(what: impl Into<Wording>, place: Option<Point>) -> Misplaced {
    Misplaced { what: what.into(), place }
}

/// What was moved as one: a part, or all the pieces of a drawing.
struct Moved<'a> {
    lot: &'a Lot,
    drawn: PathsOfPart<'a>,
    found: PathsOfPart<'a>,
}

/// Refuses sheets that do not hold just the parts asked for, whole, turned as allowed, and within gap and margin.
pub fn check_layout(sheets: &[Sheet], lots: &[Lot], settings: &LayoutSettings) -> Result<(), Notice> {
    if let Some(fault) = sheets.par_iter().find_map_first(|sheet| check_places(sheet, lots, settings).err()) {
        return Err(failure(fault.what, fault.place));
    }
    let mut counts: Vec<Vec<usize>> = lots.iter().map(|lot| vec![0; lot.parts.len()]).collect();
    for (number, sheet) in sheets.iter().enumerate() {
        if sheet.plate.remnant.is_some() && sheets[..number].iter().any(|other| other.plate.key == sheet.plate.key) {
            return Err(failure("a remnant is used twice", None));
        }
        sheet.copies.iter().for_each(|copy| counts[copy.lot][copy.part] += 1);
    }
    lots.iter().zip(counts).try_for_each(|(lot, counts)| check_counts(lot, &counts))
}

/// Holds the copies of one sheet to their shapes and turns, and to the gap and the margin, however many they are.
pub fn check_places(sheet: &Sheet, lots: &[Lot], settings: &LayoutSettings) -> Result<(), Misplaced> {
    let all =
        moved_on(sheet, lots).ok_or_else(|| misplaced("a part lies in another's metal, or is not whole", None))?;
    for Moved { lot, drawn, found } in &all {
        check_shape(drawn, found, lot.rules.rotate)?;
        check_margin(found, &sheet.plate, settings.spacing.margin)?;
    }
    check_holes(&all)?;
    check_gaps(&Vec::from_iter(all.into_iter().map(|moved| moved.found)), &settings.spacing)?;
    // With no gap, no distance is too short.
    match sheet.nest.crossings.iter().find(|crossing| crossing.loops[0] != crossing.loops[1]) {
        Some(crossing) => Err(misplaced("two parts overlap", Some(crossing.place))),
        None => Ok(()),
    }
}

/// `None` if a part, or a drawing that moves as one, is not whole.
fn moved_on<'a>(sheet: &'a Sheet, lots: &'a [Lot]) -> Option<Vec<Moved<'a>>> {
    let drawn: Vec<&Part> = sheet.copies.iter().map(|copy| &lots[copy.lot].parts[copy.part]).collect();
    let (found, mut all, mut next) = (parts_on(&sheet.nest, &drawn)?, Vec::new(), 0);
    while let Some(first) = sheet.copies.get(next) {
        let lot = &lots[first.lot];
        let own = next..next + lot.parts_in_a_move();
        let mut copies = sheet.copies.get(own.clone())?.iter().enumerate();
        if lot.moves_as_one() && !copies.all(|(part, copy)| (copy.lot, copy.part) == (first.lot, part)) {
            return None;
        }
        next = own.end;
        all.push(Moved {
            lot,
            drawn: drawn[own.clone()].iter().flat_map(|part| part.paths()).collect(),
            found: found[own].concat(),
        });
    }
    Some(all)
}

/// No part lies within the outline of one whose holes are to stay empty.
fn check_holes(all: &[Moved]) -> Result<(), Misplaced> {
    for (number, host) in all.iter().enumerate().filter(|(_, host)| host.lot.rules.no_parts_in) {
        let mut others =
            all.iter().enumerate().filter(|&(other, _)| other != number).map(|(_, own)| own.found[0].start());
        if let Some(place) =
            others.find(|&place| host.found[0].contains(place) && host.found[0].distance_to(place) > TOUCH)
        {
            return Err(misplaced(format!("a part lies in a hole of {}", host.lot.name_of_part()), Some(place)));
        }
    }
    Ok(())
}

/// Shares the nest out as the `drawn` parts say. `None` if anything is missing or over, or has the wrong part round it.
fn parts_on<'a>(nest: &'a Nest, drawn: &[&Part]) -> Option<Vec<PathsOfPart<'a>>> {
    let (mut contours, mut slits, mut marks) = (nest.contours.iter_enumerated(), nest.slits.iter(), nest.marks.iter());
    let mut parts = Vec::new();
    for part in drawn {
        let (id, outline) = contours.next().filter(|(_, outline)| !outline.is_hole)?;
        let mut found = vec![&*outline.path];
        for _ in 1..part.contours.len() {
            found.push(&contours.next().filter(|(_, hole)| hole.parent == Some(id))?.1.path);
        }
        let lines = slits.by_ref().take(part.slits.len()).chain(marks.by_ref().take(part.marks.len()));
        found.extend(lines.map(|line| &*line.path));
        parts.push(found);
    }
    (contours.len() + slits.len() + marks.len() == 0).then_some(parts)
}

/// One turn and one shift must take every piece of the drawn part to the one that was found.
fn check_shape(drawn: &PathsOfPart, found: &PathsOfPart, rotate: Rotate) -> Result<(), Misplaced> {
    let (old, new) = (drawn[0], found[0]);
    let arms = old.pieces().iter().zip(new.pieces()).map(|(a, b)| (a.to - old.start(), b.to - new.start()));
    let longest = arms.max_by(|a, b| a.0.length().total_cmp(&b.0.length())).unwrap_or((Vector::zero(), Vector::zero()));
    let angle = turn(longest.0, longest.1);
    let placement = Placement::new(angle, old.start(), new.start());
    let is_same = |(old, new): (&&Path, &&Path)| {
        old.pieces().len() == new.pieces().len()
            && old.pieces().iter().zip(new.pieces()).all(|(old, new)| {
                (old.sweep() - new.sweep()).abs() < SAME_TURN
                    && [0.0, 0.5, 1.0]
                        .into_iter()
                        .all(|t| placement.apply(old.at(t)).distance_to(new.at(t)) < SAME_SHAPE)
            })
    };
    if drawn.len() != found.len() || !drawn.iter().zip(found).all(is_same) {
        return Err(misplaced("a part is not as it was drawn", Some(new.start())));
    }
    let step = match rotate {
        Rotate::None => TAU,
        Rotate::Half => PI,
        Rotate::Quarter => FRAC_PI_2,
        Rotate::Any => return Ok(()),
    };
    let is_squared = || {
        let hull = Hull::round(found.iter().flat_map(|path| path.pieces()).copied());
        hull.sides().any(|(length, along)| length * along.x.abs().min(along.y.abs()) < SAME_SHAPE)
    };
    if (angle - (angle / step).round() * step).abs() > SAME_TURN && !(rotate == Rotate::Quarter && is_squared()) {
        return Err(misplaced(format!("a part is turned by {:.1} degrees", angle.to_degrees()), Some(new.start())));
    }
    Ok(())
}

fn check_margin(found: &PathsOfPart, plate: &Plate, margin: f64) -> Result<(), Misplaced> {
    let Bounds { min, max } = plate.edge.bounds().inflate(TOUCH - margin, TOUCH - margin);
    let is_within = |own: Bounds| min.x <= own.min.x && min.y <= own.min.y && own.max.x <= max.x && own.max.y <= max.y;
    let is_on_the_metal = |path: &Path| {
        let middle = path.at(path.length() / 2.0);
        (plate.has_metal_at(middle, 0.0) || !plate.loops().all(|edge| edge.distance_to(middle) > TOUCH))
            && plate.loops().all(|edge| too_near(path, edge, margin).is_none())
            && !(path.is_closed() && plate.voids.iter().any(|void| path.contains(void.start())))
    };
    match found.iter().find(|path| !is_within(path.bounds()) || !(plate.is_a_rectangle() || is_on_the_metal(path))) {
        Some(path) => Err(misplaced("a part reaches into the margin", Some(path.bounds().center()))),
        None => Ok(()),
    }
}

/// Parts keep the gap, but for those of one row on common lines, which keep the kerf.
fn check_gaps(parts: &[PathsOfPart], spacing: &PartSpacing) -> Result<(), Misplaced> {
    let paths: Vec<(usize, &Path)> =
        parts.iter().enumerate().flat_map(|(part, own)| own.iter().map(move |&path| (part, path))).collect();
    let index = PieceIndex::of_paths(paths.iter().map(|&(_, path)| path).enumerate());
    let rows = spacing.shared_kerf.map(|kerf| (kerf, rows_of(parts, kerf)));
    let too_close = |&(part, path): &(usize, &Path)| {
        let near = index.near(path.pieces(), spacing.gap).into_iter().map(|number| paths[number]);
        near.filter(|&(other_part, _)| other_part < part).find_map(|(other_part, other)| {
            let least = match &rows {
                Some((kerf, rows)) if rows[part] == rows[other_part] => *kerf,
                _ => spacing.gap,
            };
            too_near(path, other, least)
        })
    };
    match paths.par_iter().find_map_first(too_close) {
        Some((apart, place)) => Err(misplaced(wording!("two parts are only {} apart", Length(apart)), Some(place))),
        None => Ok(()),
    }
}

/// For each part, a number that it has in common with those that it is joined to by edges one kerf apart.
fn rows_of(parts: &[PathsOfPart], kerf: f64) -> Vec<usize> {
    let mut cuts: Vec<(usize, Piece)> = Vec::new();
    for (part, paths) in parts.iter().enumerate() {
        let edges = paths[0].pieces().iter().filter(|piece| piece.bend.is_none());
        cuts.extend(edges.map(|edge| (part, edge.carried(Vector::new(0.0, kerf / 2.0)))));
    }
    let index = PieceIndex::new(cuts.iter().map(|&(_, cut)| cut).enumerate());
    let mut rows = Sets::new(parts.len());
    for &(part, cut) in &cuts {
        for (other_part, other) in index.near(&[cut], TOUCH).into_iter().map(|number| cuts[number]) {
            if overlaps(&cut, &other, TOUCH).any(|(from, to)| (to - from) * cut.length() > kerf) {
                rows.join(part, other_part);
            }
        }
    }
    (0..parts.len()).map(|part| rows.root(part)).collect()
}

/// The first distance between two paths that is plainly under the `least`, and its place.
fn too_near(path: &Path, other: &Path, least: f64) -> Option<(f64, Point)> {
    let mut fault = None;
    path.near_pairs(other, least, |i, j| {
        let (apart, place) = gap(&path.pieces()[i], &other.pieces()[j]);
        if fault.is_none() && apart < least - 2.0 * TOUCH {
            fault = Some((apart, place));
        }
    });
    fault
}

/// A fill has the same number of each of its parts, and at least one.
fn check_counts(lot: &Lot, counts: &[usize]) -> Result<(), Notice> {
    let filled = (lot.copies == Copies::Fill).then(|| counts.first().map_or(1, |&count| count.max(1)));
    for (part, &count) in counts.iter().enumerate() {
        let wanted = filled.unwrap_or(lot.wanted(part));
        if count != wanted {
            return Err(failure(format!("it has {count} of {}, and not {wanted}", lot.name_of_part()), None));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;
    use crate::geometry::testing::{circle, polygon};
    use crate::layout::{PartCopy, parts_of};
    use crate::nest::testing::nest_of;
    use crate::settings::Resolved;

    fn lot(side: f64, copies: usize) -> Lot {
        let nest = nest_of([polygon(&[(0.0, 0.0), (side * 80.0, 0.0), (0.0, 50.0)]), circle(side * 15.0, 15.0, 5.0)]);
        let parts = parts_of(&nest, &[], false, &mut Default::default()).unwrap();
        Lot::new("a", parts, nest.layers, Copies::Count(copies), Default::default())
    }

    /// What the check says of copies of `placed` at these angles and places, where two of the triangle are wanted.
    fn verdict(placed: Lot, places: &[(f64, f64, f64)], gap: f64) -> String {
        let settings = Resolved::with(|options| {
            (options.stock, options.gap, options.margin) = (Some([300.0; 2]), Some(gap), Some(10.0))
        });
        let copy =
            |&(angle, x, y): &(f64, f64, f64)| PartCopy::new(0, 0, Placement::new(angle, Point::origin(), point(x, y)));
        let sheet = Sheet::new(places.iter().map(copy).collect(), &[placed], Plate::of_size([300.0; 2]));
        check_layout(&[sheet], &[lot(1.0, 2)], &settings.layout.unwrap())
            .err()
            .map_or("sound".into(), |notice| notice.message)
    }

    #[test]
    fn each_way_to_spoil_a_layout_is_found() {
        let first = (0.0, 100.0, 10.0);
        for (side, second, gap, words) in [
            (1.0, Some((0.0, 100.0, 65.0)), 5.0, "sound"),
            (1.0, Some((FRAC_PI_2, 200.0, 200.0)), 5.0, "sound"),
            (1.0, Some((0.0, 100.0, 64.9)), 5.0, "only 4.9 mm apart"),
            (1.0, Some((0.0, 90.0, 55.0)), 0.0, "two parts overlap"),
            (1.0, Some((0.0, 210.1, 200.0)), 5.0, "into the margin"),
            (1.0, Some((0.01, 100.0, 200.0)), 5.0, "turned by 0.6 degrees"),
            (1.0, Some((0.0, 101.0, 11.0)), 0.0, "fails its check"),
            (1.0, None, 5.0, "it has 1 of \"a\", and not 2"),
            (-1.0, Some((0.0, 100.0, 200.0)), 5.0, "not as it was drawn"),
        ] {
            let found = verdict(lot(side, 2), &Vec::from_iter([first].into_iter().chain(second)), gap);
            assert!(found.contains(words), "{found}, and not {words}");
        }
    }
}
