//! Takes out of a run of pieces those that are too short to be moves of their own.

use super::piece::Piece;
use super::plane::turn;

/// How far the path may move to be rid of a speck.
const MOST_MOVED: f64 = 0.01;

/// The same run, with each piece under `least` made part of a neighbour, unless it is a true corner.
pub fn without_specks(pieces: impl IntoIterator<Item = Piece>, least: f64) -> Vec<Piece> {
    let mut kept: Vec<Piece> = Vec::new();
    for piece in pieces {
        let before = kept.last().filter(|last| last.length().min(piece.length()) < least);
        match before.and_then(|last| as_one(last, &piece)) {
            Some(merged) => {
                kept.pop();
                kept.extend(merged);
            }
            None => kept.push(piece),
        }
    }
    kept
}

/// The longer piece drawn out to take the place of both, if that keeps close to them.
fn as_one(first: &Piece, second: &Piece) -> Option<Vec<Piece>> {
    let longer = if first.length() > second.length() { first } else { second };
    let (from, through, to) = (first.from, longer.at(0.5), second.to);
    let sweep = longer.bend.map_or(0.0, |_| 2.0 * turn(through - from, to - through));
    let merged: Vec<Piece> = Piece::swept(from, to, sweep).collect();
    let keeps_close = |p| merged.iter().any(|piece| piece.distance_to(p) <= MOST_MOVED);
    [first.at(0.5), first.to, second.at(0.5)].into_iter().all(keeps_close).then_some(merged)
}
