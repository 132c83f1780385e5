//! Estimates the least metal that must be bought for some parts, from areas alone.

/// The area that is left after the bulk is worked out in so many steps.
const STEPS: usize = 256;
/// The bulk goes on the size with the least waste, until so many of the largest sheets would hold the rest.
const SHEETS_IN_THE_REST: f64 = 3.0;

/// A size of sheet: the area of the parts that it holds, with their gaps, and its own area.
#[derive(Clone, Copy)]
pub struct Offer {
    pub holds: f64,
    pub costs: f64,
}

/// The least that sheets cost which together hold this area. It is infinite if there are none.
pub fn cheapest(area: f64, offers: &[Offer]) -> f64 {
    if area <= 0.0 {
        return 0.0;
    }
    let Some(best) = offers.iter().min_by(|a, b| (a.costs / a.holds).total_cmp(&(b.costs / b.holds))) else {
        return f64::INFINITY;
    };
    let largest = offers.iter().map(|offer| offer.holds).fold(0.0, f64::max);
    let bulk = ((area - SHEETS_IN_THE_REST * largest) / best.holds).ceil().max(0.0);
    let step = (area - bulk * best.holds) / STEPS as f64;
    let mut least = vec![0.0; STEPS + 1];
    for filled in 1..=STEPS {
        let with =
            |offer: &Offer| offer.costs + least[filled.saturating_sub(((offer.holds / step).ceil() as usize).max(1))];
        least[filled] = offers.iter().map(with).fold(f64::INFINITY, f64::min);
    }
    bulk * best.costs + least[STEPS]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bulk_goes_on_large_sheets_and_the_rest_on_small_ones() {
        let offers = [Offer { holds: 9.0, costs: 10.0 }, Offer { holds: 2.0, costs: 3.0 }];
        assert_eq!([0.0, 1.0, 3.5, 8.0, 91.0].map(|area| cheapest(area, &offers)), [0.0, 3.0, 6.0, 10.0, 103.0]);
    }
}
