//! Drawings as CAD programs save them.

use crate::support::*;

#[test]
fn slits_are_cut_back_and_forth_before_the_outline() {
    let slits = (1..=4).map(|i| 20.0 * f64::from(i)).fold(Sheet::new(), |sheet, x| sheet.line((x, 20.0), (x, 180.0)));
    let run = convert(slits.rectangle(10.0, 10.0, 90.0, 180.0).dxf(), "");
    let rises: Vec<f64> = run.trace().cuts.iter().map(|cut| cut[cut.len() - 1].1 - cut[0].1).collect();
    assert_eq!(rises, [160.0, -160.0, 160.0, -160.0, 0.0]);
    assert_eq!(run.warnings(), ["open-path"; 4]);
}
