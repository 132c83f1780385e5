//! A first legal order, along a space-filling curve so that any stretch of it is a compact patch.

use super::field::{Call, Rules};
use super::sketch::Spot;
use crate::geometry::{Bounds, Point, around, box_at};
use std::collections::HashMap;

/// Every stop that has a sketch.
pub fn first_order(rules: &Rules, start: Point) -> Vec<Call> {
    let sketches = rules.sketches.iter().enumerate().filter_map(|(stop, sketch)| Some((stop, sketch.as_ref()?)));
    let mut calls: Vec<Call> = sketches.map(|(stop, sketch)| Call { stop, spot: sketch.via(start, start) }).collect();
    let Some(sheet) = calls.iter().map(|call| box_at(call.spot.entry, 0.0)).reduce(around) else { return calls };
    let origin = along_curve(start.clamp(sheet.min, sheet.max), &sheet);
    calls.sort_by_cached_key(|call| along_curve(call.spot.entry, &sheet).wrapping_sub(origin));

    let spots: HashMap<usize, Spot> = calls.iter().map(|call| (call.stop, call.spot)).collect();
    let mut order: Vec<usize> = calls.iter().map(|call| call.stop).collect();
    if !rules.groups.is_empty() {
        order = by_group(&order, rules);
    }
    legal_order(order, &rules.waits_for).into_iter().map(|stop| Call { stop, spot: spots[&stop] }).collect()
}

fn by_group(order: &[usize], rules: &Rules) -> Vec<usize> {
    let count = rules.groups.iter().max().map_or(0, |last| last + 1);
    let (mut members, mut waits_for) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for &stop in order {
        members[rules.groups[stop]].push(stop);
        waits_for[rules.groups[stop]].extend(rules.waits_for[stop].iter().map(|&first| rules.groups[first]));
    }
    let groups = legal_order(order.iter().map(|&stop| rules.groups[stop]), &waits_for);
    groups.into_iter().flat_map(|group| std::mem::take(&mut members[group])).collect()
}

/// The wished order, with whatever each item waits for brought in front of it.
pub fn legal_order(wished: impl IntoIterator<Item = usize>, waits_for: &[Vec<usize>]) -> Vec<usize> {
    let (mut seen, mut order) = (vec![false; waits_for.len()], Vec::new());
    let mut stack = Vec::new();
    for item in wished {
        if !std::mem::replace(&mut seen[item], true) {
            stack.push((item, waits_for[item].iter()));
        }
        while let Some((item, rest)) = stack.last_mut() {
            match rest.find(|&&first| !std::mem::replace(&mut seen[first], true)) {
                Some(&first) => stack.push((first, waits_for[first].iter())),
                None => {
                    order.push(*item);
                    stack.pop();
                }
            }
        }
    }
    order
}

/// How far along Sierpinski's closed curve a point lies, by halving the right triangle that holds it.
fn along_curve(p: Point, sheet: &Bounds) -> u64 {
    let (mut from, mut to) = (Point::new(0.0, 0.0), Point::new(1.0, 1.0));
    let p = Point::new((p.x - sheet.min.x) / sheet.width().max(1e-9), (p.y - sheet.min.y) / sheet.height().max(1e-9));
    let (mut corner, mut key) = (Point::new(1.0, 0.0), u64::from(p.y > p.x));
    if key == 1 {
        (from, corner, to) = (to, Point::new(0.0, 1.0), from);
    }
    for _ in 0..31 {
        let middle = from.lerp(to, 0.5);
        let second = (p - middle).dot(to - from) > 0.0;
        (from, corner, to) = if second { (corner, middle, to) } else { (from, middle, corner) };
        key = key << 1 | u64::from(second);
    }
    key << 32
}
