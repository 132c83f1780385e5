//! Makes room for a full lead on every part. Most have it in a pocket that the parts leave anyway; for the rest, a
//! pierce is fixed to the part, and pushes the neighbours away as the part's own edge does.

use super::item::{Counts, ROUNDING};
use super::packing::{PackedItem, Packing, SLACK};
use super::separate::{Limit, separate};
use super::shorten::{Bites, shorten};
use crate::geometry::{BoxIndex, Point, box_at, point};
use crate::layout::collide::PosedShape;
use crate::settings::LeadRoom;
use fastrand::Rng;

/// Moving a part can take another's room, so all are looked at again, at most so often.
const MOST_ROUNDS: usize = 6;
/// The strip is tried longer by each of these shares of a lane.
const GROWTHS: [f64; 3] = [0.0, 0.3, 1.0];
const IDLE_ROUNDS: usize = 8;
/// A try gets so many steps, however many parts are cramped.
const STEPS_FOR_A_TRY: u64 = 400_000;
const BITES: Bites = [0.008, 0.001];

/// A part with no room for its lead, and the pierce that comes nearest to having it.
struct Cramped {
    part: usize,
    pierce: Point,
}

/// A part for which no room can be made goes to the end of the strip, or else off the sheet, as far as it has more of
/// them than are `kept`. What was lengthened is then shortened for about so many `steps`.
pub fn make_room(packing: &mut Packing, kept: &Counts, steps: u64, dice: &mut Rng) {
    let Some(room) = packing.spacing.leads else { return };
    for round in 0..MOST_ROUNDS {
        let mut cramped = reserve_pierces(packing, &room);
        if cramped.is_empty() {
            break;
        }
        cramped.retain(|own| !open_up(packing, own, &room, dice));
        move_out(packing, &cramped, kept, &room);
        if round == 0 {
            reserve_pierces(packing, &room);
            shorten(packing, 0.0, steps, BITES, dice);
        }
    }
}

/// Whether every part has room for its lead as it lies.
pub fn all_have_room(packing: &mut Packing) -> bool {
    packing.spacing.leads.is_none_or(|room| reserve_pierces(packing, &room).is_empty())
}

/// Gives each part the pierce that has the most room, if that is enough, and names the others.
fn reserve_pierces(packing: &mut Packing, room: &LeadRoom) -> Vec<Cramped> {
    let mut choices: Vec<(usize, Vec<(f64, Point)>)> = Vec::new();
    for part in packing.own_parts() {
        let placed = packing.parts()[part].placed;
        let spare = |&pierce: &Point| (spare_room(packing, part, placed.on_the_sheet(pierce), room).0, pierce);
        let mut own: Vec<(f64, Point)> = placed.shape.pierces.iter().map(spare).collect();
        own.sort_by(|a, b| b.0.total_cmp(&a.0));
        choices.push((part, own));
    }
    // Neighbours share pockets, so the parts with the least choice come first.
    choices.sort_by_key(|(_, own)| own.iter().filter(|&&(spare, _)| spare > -ROUNDING).count());

    let (mut taken, mut index, mut cramped) = (Vec::<Point>::new(), BoxIndex::default(), Vec::new());
    for (part, own) in choices {
        let placed = packing.parts()[part].placed;
        let is_its_own = |&&(_, pierce): &&(f64, Point)| {
            let place = placed.on_the_sheet(pierce);
            let mut others = index.near(box_at(place, 0.0), room.from_pierces);
            others.all(|other: usize| taken[other].distance_to(place) >= room.from_pierces)
        };
        let Some(&(spare, pierce)) = own.iter().find(is_its_own) else { continue };
        let has_room = spare > -ROUNDING;
        packing.set_pierce(part, has_room.then_some(pierce));
        if has_room {
            index.insert(taken.len(), box_at(placed.on_the_sheet(pierce), 0.0));
            taken.push(placed.on_the_sheet(pierce));
        } else {
            cramped.push(Cramped { part, pierce });
        }
    }
    cramped
}

/// How much further than it must a part's pierce is from all else, up to a lane; and the part that is nearest, if any.
fn spare_room(packing: &Packing, part: usize, place: Point, room: &LeadRoom) -> (f64, Option<usize>) {
    let limits = packing.room_for_pierces(room);
    let to_edges = (place - limits.min).min(limits.max - place);
    let (mut spare, mut nearest) = (to_edges.x.min(to_edges.y).min(room.lane()), None);
    for other in packing.near(&box_at(place, room.from_parts)).filter(|&other| other != part) {
        let own = packing.parts()[other].placed.distance_to(place) - room.from_parts;
        if own < spare {
            (spare, nearest) = (own, Some(other));
        }
    }
    (spare, nearest)
}

/// Pushes the neighbours off a pierce, or leaves all as it was.
fn open_up(packing: &mut Packing, &Cramped { part, pierce }: &Cramped, room: &LeadRoom, dice: &mut Rng) -> bool {
    let before = packing.snapshot();
    for growth in GROWTHS {
        packing.length = (packing.used() + SLACK + growth * room.lane()).max(before.length).min(packing.longest);
        packing.set_pierce(part, Some(pierce));
        let suspects: Vec<usize> =
            packing.near(&packing.parts()[part].placed.bounds).filter(|&near| near >= packing.fixed).collect();
        let limit = Limit { idle_rounds: IDLE_ROUNDS, steps: packing.steps + STEPS_FOR_A_TRY };
        if separate(packing, &suspects, limit, dice) {
            // Fixed parts feel nothing of each other.
            let place = packing.parts()[part].placed.on_the_sheet(pierce);
            if spare_room(packing, part, place, room).0 > -2.0 * ROUNDING {
                return true;
            }
        }
        let is_at_its_longest = packing.length >= packing.longest;
        packing.go_back_to(&before);
        if is_at_its_longest {
            break;
        }
    }
    false
}

/// For each cramped part, takes away the smaller of itself and what is in its way. A part that only the sheet's edges
/// hem in stays, since no other sheet would have more room.
fn move_out(packing: &mut Packing, cramped: &[Cramped], kept: &Counts, room: &LeadRoom) {
    let (mut counts, mut leaving) = (packing.counts(), Vec::new());
    let mut end = packing.used();
    let mut at_the_end = Vec::new();
    for &Cramped { part, pierce } in cramped {
        let place = packing.parts()[part].placed.on_the_sheet(pierce);
        let (spare, Some(other)) = spare_room(packing, part, place, room) else { continue };
        if spare > -ROUNDING || leaving.contains(&part) || leaving.contains(&other) {
            continue;
        }
        let area = |part: usize| packing.parts()[part].placed.shape.outer_area;
        let smaller = if area(other) < area(part) && packing.own_parts().contains(&other) { other } else { part };
        let item = packing.parts()[smaller].item;
        if let Some(placed) = beyond(packing, smaller, end + room.lane() + SLACK) {
            end = placed.bounds.max.x;
            at_the_end.push(PackedItem { item, placed });
        } else if counts[item] > kept[item] && packing.own_parts().len() > leaving.len() + 1 {
            counts[item] -= 1;
        } else {
            continue;
        }
        leaving.push(smaller);
    }
    packing.remove(&leaving);
    for part in at_the_end {
        packing.add(part);
    }
    packing.length = packing.length.max(end + SLACK).min(packing.longest);
}

/// A part as it would lie if it began at this X, if the sheet has room there.
fn beyond<'a>(packing: &Packing<'a>, part: usize, start: f64) -> Option<PosedShape<'a>> {
    let narrowest = packing.item_of(part).narrowest();
    let placed = narrowest.moved(point(start, 0.0) - narrowest.bounds.min);
    (placed.bounds.max.x <= packing.longest && !packing.is_in_a_wall(&placed)).then_some(placed)
}
