//! Holds every move of the plan against the table's travel.

use crate::geometry::{Bounds, Point, TOUCH, around, box_at};
use crate::notice::{Change, Kind, Length, Notice, Size, Wording, wording};
use crate::plan::Plan;

/// Refuses a plan in which the torch, lit or not, leaves a table that reaches from 0,0 to `table`.
pub fn stays_on_table(plan: &Plan, table: [f64; 2]) -> Result<(), Notice> {
    let all = || plan.steps.iter().flat_map(|step| step.pieces()).chain(plan.rapids().flat_map(|rapid| rapid.legs()));
    let [width, height] = table;
    let beyond = |Bounds { min, max }: Bounds| [-min.x, -min.y, max.x - width, max.y - height];
    let excess = beyond(all().map(|piece| piece.bounds()).fold(box_at(plan.start, 0.0), around));
    let sides = excess.into_iter().zip(["below X 0", "below Y 0", "past its end in X", "past its end in Y"]);
    let over: Vec<Wording> =
        sides.filter(|&(by, _)| by > TOUCH).map(|(by, side)| wording!("{} {}", Length(by), side)).collect();
    if over.is_empty() {
        return Ok(());
    }
    let message =
        wording!("the toolpath would leave the {} table: it goes {}", Size(table), Wording::joined(over, ", and "));
    let outside = |place: &Point| beyond(box_at(*place, 0.0)).into_iter().fold(f64::MIN, f64::max);
    let places = all().flat_map(|piece| [piece.at(0.5), piece.to]);
    let furthest = places.max_by(|a, b| outside(a).total_cmp(&outside(b))).unwrap_or(plan.start);

    let job = plan.bounds().unwrap_or_default();
    let refusal = |advice: &str| Notice::new(Kind::OffTheTable, &message, advice).at(furthest);
    Err(if beyond(job).iter().all(|&by| by <= TOUCH) {
        refusal("The cuts fit: give --start and --end places on the table.")
    } else if job.width() <= width && job.height() <= height {
        refusal("It would fit nearer 0,0: give --origin corner.")
            .with_fix("Move it to 0,0", Change::set("origin", "corner"))
    } else {
        refusal("Check the drawing's units, or cut it as several jobs.")
    })
}
