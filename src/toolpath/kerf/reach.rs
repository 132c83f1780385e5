//! How much of a contour the kerf can reach.

use crate::geometry::{Path, Piece, Point, TOUCH, offset, vector};
use crate::nest::Contour;
use std::collections::HashSet;

/// Square millimetres under which a loop is rounding noise.
const LEAST_AREA: f64 = 1e-4;
/// Every inside corner keeps a small fillet, which is no news. These are the depths, in kerfs, that are news at the
/// middle of a drawn piece, where there is no corner, and anywhere.
const NEWS_AT_MIDDLE: f64 = 0.25;
const NEWS_ANYWHERE: f64 = 2.0;
/// A plain V, where just two pieces meet, keeps a longer fillet the sharper it is. This depth is that of 9 degrees.
const NEWS_IN_A_V: f64 = 6.0;
/// Millimetres that no table could hold anyway.
const NEVER_NEWS: f64 = 0.02;
/// The depth of what is left is sounded at this many even steps along each piece of it.
const SOUNDINGS: u32 = 8;

pub struct Reach {
    /// For the torch's centre; those with the scrap inside run anticlockwise. None, for a hole narrower than the kerf.
    pub loops: Vec<Path>,
    /// The metal that is left, other than the fillets of corners.
    pub left: Vec<Left>,
    /// The stretches of the ideal cut path that are not cut.
    pub spared: Vec<Piece>,
}

/// An unbroken stretch of a contour that no track comes within half a kerf of.
pub struct Left {
    /// Where it is furthest from the cut.
    pub place: Point,
    /// The length is measured along the contour.
    pub length: f64,
    /// The two loops that it keeps apart, if it is the edge of a web.
    pub web_between: Option<[usize; 2]>,
}

/// The share of a drawn piece between two ends of track pieces, which is reached either all along or nowhere.
struct DrawnSpan {
    piece: Piece,
    is_missed: bool,
    /// The middle of the drawn piece, if it lies in this span.
    middle: Option<Point>,
}

impl Reach {
    /// `None` if the contour could not be offset.
    pub fn of(contour: &Contour, kerf: f64) -> Option<Self> {
        let mut all = offset(&contour.path, kerf / 2.0)?;
        all.retain(|track| track.area().abs() > LEAST_AREA);
        let outer_loops = all.iter().filter(|track| track.area() < 0.0).count();
        if outer_loops != usize::from(!contour.is_hole) {
            return None;
        }
        let (loops, pockets) = without_narrow_pockets(all, kerf);
        let torch = Torch { loops: &loops, kerf };
        let mut spans: Vec<DrawnSpan> = contour.path.pieces().iter().flat_map(|piece| torch.spans(piece)).collect();
        // So that no run is broken where the contour happens to start.
        let first_reached = spans.iter().position(|span| !span.is_missed).unwrap_or(0);
        spans.rotate_left(first_reached);

        let mut left = Vec::new();
        let mut spared: Vec<Piece> = pockets.iter().flat_map(Path::pieces).copied().collect();
        for run in spans.chunk_by(|a, b| a.is_missed == b.is_missed).filter(|run| run[0].is_missed) {
            if let Some(news) = torch.news(run, &pockets) {
                left.extend((!torch.is_a_plain_v(run, &news)).then_some(news));
                spared.extend(run.iter().map(|span| span.piece.carried(vector(0.0, kerf / 2.0))));
            }
        }
        Some(Self { loops, left: each_web_once(left), spared })
    }
}

/// A web has an edge on each side, of which the longer stands for it.
fn each_web_once(mut left: Vec<Left>) -> Vec<Left> {
    left.sort_by(|a, b| b.length.total_cmp(&a.length));
    let mut told = HashSet::new();
    left.retain(|left| left.web_between.is_none_or(|loops| told.insert(loops)));
    left
}

/// The loops to cut, and the pockets under two kerfs wide, which have no room for a pierce of their own.
/// The main loop is always cut: the one round an outline, or the largest in a hole.
fn without_narrow_pockets(mut loops: Vec<Path>, kerf: f64) -> (Vec<Path>, Vec<Path>) {
    if loops.len() < 2 {
        return (loops, Vec::new());
    }
    loops.sort_by(|a, b| b.area().abs().total_cmp(&a.area().abs()));
    let is_narrow = |track: &Path| track.area() > 0.0 && offset(track, kerf / 2.0).is_some_and(|core| core.is_empty());
    let (mut narrow, mut kept): (Vec<Path>, Vec<Path>) = loops.into_iter().partition(is_narrow);
    if kept.is_empty() {
        kept.push(narrow.remove(0));
    }
    (kept, narrow)
}

/// The torch on the loops that are kept.
struct Torch<'a> {
    loops: &'a [Path],
    kerf: f64,
}

impl Torch<'_> {
    /// How far `p` lies beyond the kerf's edge.
    fn depth(&self, p: Point) -> f64 {
        self.loops.iter().map(|track| track.distance_to(p)).fold(f64::INFINITY, f64::min) - self.kerf / 2.0
    }

    fn nearest_loop(&self, p: Point) -> Option<usize> {
        (0..self.loops.len()).min_by(|&a, &b| self.loops[a].distance_to(p).total_cmp(&self.loops[b].distance_to(p)))
    }

    /// A track can only join or leave a drawn piece where one of its own pieces ends.
    fn spans(&self, drawn: &Piece) -> Vec<DrawnSpan> {
        let beside = drawn.carried(vector(0.0, self.kerf / 2.0));
        let mut splits = vec![0.0, 1.0];
        for track in self.loops {
            track.near(&beside.bounds(), TOUCH, |_, piece| {
                let ends = [piece.from, piece.to].into_iter().filter(|&end| beside.distance_to(end) <= TOUCH);
                splits.extend(ends.map(|end| drawn.nearest(end)));
            });
        }
        splits.sort_by(f64::total_cmp);
        splits.dedup();
        let span = |(&from, &to): (&f64, &f64)| {
            let piece = drawn.part(from, to);
            let is_missed = [0.0, 0.5, 1.0].into_iter().any(|t| self.depth(piece.at(t)) > TOUCH);
            DrawnSpan { piece, is_missed, middle: (from..=to).contains(&0.5).then(|| drawn.at(0.5)) }
        };
        splits.iter().zip(&splits[1..]).map(span).collect()
    }

    /// Whether all that is left is the tip of a sharp corner, of which nothing can be done better.
    fn is_a_plain_v(&self, run: &[DrawnSpan], left: &Left) -> bool {
        let [before, after] = run else { return false };
        left.web_between.is_none()
            && before.middle.or(after.middle).is_none()
            && self.depth(before.piece.to) <= NEWS_IN_A_V * self.kerf
    }

    /// What a run of missed spans leaves, unless it is only the fillet of a corner.
    fn news(&self, run: &[DrawnSpan], pockets: &[Path]) -> Option<Left> {
        let (first, last) = (run.first()?.piece, run.last()?.piece);
        let middles = || run.iter().filter_map(|span| span.middle);
        let soundings =
            run.iter().flat_map(|span| (0..=SOUNDINGS).map(|i| span.piece.at(f64::from(i) / f64::from(SOUNDINGS))));
        let (deepest, depth) = soundings.map(|p| (p, self.depth(p))).max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        let is_over = |depth: f64, kerfs: f64| depth > (kerfs * self.kerf).max(NEVER_NEWS);

        let (before, after) = (self.nearest_loop(first.from), self.nearest_loop(last.to));
        let web_between = before.zip(after).filter(|(a, b)| a != b).map(|(a, b)| [a.min(b), a.max(b)]);
        let is_pocket = pockets.iter().any(|pocket| pocket.distance_to(deepest) < self.kerf);
        let is_notch = middles().any(|middle| is_over(self.depth(middle), NEWS_AT_MIDDLE));
        let is_news = is_notch || is_over(depth, if web_between.is_some() || is_pocket { 0.0 } else { NEWS_ANYWHERE });
        // The bottom of a slot is a better name for it than one of its corners.
        let bottom = middles().find(|&middle| depth - self.depth(middle) < NEWS_AT_MIDDLE * self.kerf);
        let length = run.iter().map(|span| span.piece.length()).sum();
        is_news.then_some(Left { place: bottom.unwrap_or(deepest), length, web_between })
    }
}
