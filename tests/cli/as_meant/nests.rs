//! Sheets' frames, and tabs, as they are drawn in a nest.

use super::*;

#[test]
fn a_frame_round_parts_with_no_holes_may_be_the_sheet() {
    let gussets = |width: f64, height: f64, layer: &str| {
        let mut sheet = Sheet::new().rectangle(0.0, 0.0, width, height).raw(&format!("8 {layer}"));
        for (x, y) in [(20.0, 20.0), (510.0, 20.0), (20.0, 260.0), (510.0, 260.0)] {
            sheet = sheet.polygon(&[(x, y), (x + 470.0, y), (x, y + 220.0)]);
        }
        convert(sheet.dxf(), "").warnings() == ["maybe-the-sheet"]
    };
    assert_eq!(
        [gussets(1000.0, 500.0, "0"), gussets(1700.0, 900.0, "Blank"), gussets(1070.0, 530.0, "0")],
        [true, true, false]
    );

    let hole =
        |sheet: Sheet, n: u32| sheet.circle(25.0 + 50.0 * f64::from(n % 10), 25.0 + 50.0 * f64::from(n / 10), 20.0);
    let perforated = (0..100).fold(Sheet::new().rectangle(0.0, 0.0, 500.0, 500.0), hole);
    assert_eq!(convert(perforated.dxf(), "--effort quick").warnings(), [""; 0]);
}

/// Two ribs with a hole each, and a gap of 0.6 mm in each long side.
fn ribs() -> Sheet {
    let mut sheet = Sheet::new();
    for x in [20.0, 140.0] {
        for (end, gap) in [(x, x + 49.7), (x + 100.0, x + 50.3)] {
            sheet = sheet.line((gap, 20.0), (end, 20.0)).line((end, 20.0), (end, 60.0)).line((end, 60.0), (gap, 60.0));
        }
        sheet = sheet.circle(x + 20.0, 40.0, 8.0);
    }
    sheet
}

#[test]
fn equal_gaps_are_offered_as_tabs_and_the_advice_works() {
    let advice = "--open cut --tab-width 0.6";
    convert(ribs().dxf(), LASER).refused(advice);
    let run = convert(ribs().dxf(), &format!("{LASER} {advice}"));
    assert_eq!((parts_and_contours(&run), run.figure("pierces"), run.warnings()), ([2.0, 4.0], 6.0, vec![]));
    let cuts = run.trace().cuts;
    let lines = judge::index(judge::pairs(&cuts));
    let is_cut = |place: Xy| lines.locate_within_distance(place, 0.01).next().is_some();
    assert_eq!([(70.0, 19.9), (190.0, 60.1), (60.0, 19.9), (47.9, 40.0)].map(is_cut), [false, false, true, true]);
}

#[test]
fn the_tolerance_that_is_offered_closes_every_gap() {
    let with_gap = |sheet: Sheet, (x, gap): (f64, f64)| {
        let corners = [(x + gap, 20.0), (x + 60.0, 20.0), (x + 60.0, 60.0), (x, 60.0), (x, 20.0)];
        corners.windows(2).fold(sheet, |sheet, ends| sheet.line(ends[0], ends[1]))
    };
    let drawing = [(20.0, 0.4), (100.0, 1.2)].into_iter().fold(Sheet::new(), with_gap).dxf();
    assert!(!convert(&drawing, "").refused("--tolerance 1.21").said.contains("--open"));
    assert_eq!(convert(&drawing, "--tolerance 1.21").figure("parts"), 2.0);
}
