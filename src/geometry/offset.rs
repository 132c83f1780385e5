//! Offsets a loop, keeping its arcs. The library can fail without saying so, so each result is checked.

use super::{Path, Piece, SAME_POINT, gap, point};
use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline};

/// How much nearer than asked a result may come.
const SLACK: f64 = 0.004;

/// The loops at `distance` to the left of a loop; none where it vanishes, and `None` if no try was sound.
pub fn offset(path: &Path, distance: f64) -> Option<Vec<Path>> {
    // Each later try steps off the coincidence, or irons out the speck, that upset the one before.
    let tries = [(0.0, 1e-8, SAME_POINT), (3e-4, 1e-8, 2e-3), (7e-4, 1e-5, 2e-3), (1.5e-3, 1e-6, 5e-3)];
    // A hole has a point further from its wall than its area over its length.
    let may_vanish = path.area() > 0.0 && path.area() < distance * 1.01 * path.length();
    let mut vanished = false;
    let found = tries.into_iter().find_map(|(extra, same, speck)| {
        let loops = try_offset(path, distance + extra, same, speck)?;
        vanished |= loops.is_empty();
        Some(loops).filter(|loops| !loops.is_empty() && loops.iter().all(|ring| keeps_off(ring, path, distance)))
    });
    found.or_else(|| (vanished && may_vanish).then(Vec::new))
}

fn try_offset(path: &Path, distance: f64, same: f64, speck: f64) -> Option<Vec<Path>> {
    let origin = path.bounds().center().to_vector();
    let mut source = Polyline::new_closed();
    for piece in path.pieces().iter().filter(|piece| piece.length() > speck) {
        source.add(piece.from.x - origin.x, piece.from.y - origin.y, (piece.sweep() / 4.0).tan().clamp(-1.0, 1.0));
    }
    let options = PlineOffsetOptions {
        pos_equal_eps: same,
        offset_dist_eps: 10.0 * same,
        handle_self_intersects: true,
        ..Default::default()
    };
    let results: Vec<Polyline> =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| source.parallel_offset_opt(distance, &options)))
            .ok()?;
    let ring = |result: &Polyline| {
        let pieces = result
            .iter_segments()
            .flat_map(|(a, b)| Piece::swept(point(a.x, a.y) + origin, point(b.x, b.y) + origin, 4.0 * a.bulge.atan()));
        result.is_closed().then(|| Path::new(pieces.filter(|piece| piece.length() > SAME_POINT / 10.0).collect()))
    };
    results.iter().map(ring).collect()
}

fn keeps_off(ring: &Path, source: &Path, distance: f64) -> bool {
    let mut sound = ring.length().is_finite();
    ring.near_pairs(source, distance - SLACK, |i, j| {
        sound &= gap(&ring.pieces()[i], &source.pieces()[j]).0 >= distance - SLACK
    });
    sound
}
