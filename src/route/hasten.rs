//! Brings visits forward in a finished route, where they turn out to come too late.

use super::{Route, Stop};

impl Route {
    /// Each pair is two places in the route: a visit, and the earlier one that it must precede. All that it waits for
    /// goes with it. Whether anything moved.
    pub fn hasten(&mut self, stops: &[Stop], pairs: impl Iterator<Item = (usize, usize)>, together: bool) -> bool {
        let group = |place: usize| stops[self.visits[place].stop].group;
        // Twice the place, so that there is room between two.
        let mut ranks = vec![0; stops.len()];
        self.visits.iter().enumerate().for_each(|(place, visit)| ranks[visit.stop] = 2 * place + 1);
        for (late, mut before) in pairs.filter(|(late, before)| before < late) {
            while together && before > 0 && group(before - 1) == group(before) && group(before) != group(late) {
                before -= 1;
            }
            let rank = &mut ranks[self.visits[late].stop];
            *rank = (*rank).min(2 * before);
        }
        for visit in self.visits.iter().rev() {
            stops[visit.stop].waits_for.iter().for_each(|&first| ranks[first] = ranks[first].min(ranks[visit.stop]));
        }
        let moves = !self.visits.is_sorted_by_key(|visit| ranks[visit.stop]);
        self.visits.sort_by_key(|visit| ranks[visit.stop]);
        self.pierce_points_optimal &= !moves;
        moves
    }
}
