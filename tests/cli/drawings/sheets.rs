//! The sheet's outline, units, scale and place.

use super::*;

#[test]
fn an_outline_alone_on_the_sheet_layer_is_not_cut() {
    for layer in ["8 Sheet", "8 STOCK"] {
        let dxf = washer().rectangle(0.0, 0.0, 500.0, 300.0).raw(layer).dxf();
        cuts_as(&dxf, "", &washer(), &[]).says("500 x 300 mm outline").says("is the sheet");
        assert_eq!(parts_and_contours(&convert(&dxf, "--sheet none")), (2.0, 3.0));
    }
}

#[test]
fn a_part_may_lie_against_the_sheets_edge() {
    let (sheet, part) = (corners(10.0, 10.0, 500.0, 300.0), corners(10.0, 10.0, 100.0, 100.0));
    let loose_part = lines(Sheet::new().circle(60.0, 60.0, 10.0), &part, "");
    for drawing in [
        lines(washer(), &sheet, "8 Sheet"),
        lines(loose_part.clone(), &sheet, "8 Sheet"),
        loose_part.polygon(&sheet[..4]).raw("8 Sheet"),
    ] {
        cuts_as(drawing.dxf(), "", &washer(), &["on-the-edge"]).says("is the sheet");
    }
}

#[test]
fn a_line_across_the_sheet_or_a_copy_of_it_leaves_it_the_sheet() {
    let sheet = |drawing: Sheet| drawing.rectangle(0.0, 0.0, 500.0, 300.0).raw("8 Sheet").dxf();
    let run = convert(sheet(washer().line((400.0, 0.0), (400.0, 300.0))), "");
    assert_eq!((parts_and_contours(&run), run.warnings()), ((1.0, 2.0), vec!["open-path"]));
    cuts_as(sheet(washer().rectangle(0.0, 0.0, 500.0, 300.0)), "", &washer(), &["maybe-the-sheet"]).says("1 duplicate");
}

#[test]
fn a_doubtful_sheet_is_cut_with_a_warning() {
    let beside = washer().rectangle(200.0, 0.0, 500.0, 300.0).raw("8 Sheet").dxf();
    convert(&beside, "").refused("outside the sheet");
    let crowded = plate().raw("8 Sheet").circle(60.0, 60.0, 10.0).raw("8 Sheet").dxf();
    assert_eq!(convert(crowded, "").warnings(), ["not-the-sheet"]);
    convert(&beside, "--sheet outermost").refused("no one outline holds everything");

    let parts = washer().circle(200.0, 60.0, 40.0).circle(200.0, 60.0, 10.0);
    let dxf = parts.clone().rectangle(0.0, 0.0, 500.0, 300.0).dxf();
    assert_eq!(convert(&dxf, "").says("--sheet outermost").warnings(), ["maybe-the-sheet"]);
    cuts_as(&dxf, "--sheet outermost", &parts, &[]);
}

#[test]
fn the_flag_beats_the_header_and_the_header_beats_mm() {
    let square =
        |header: &str, flags: &str| convert(Sheet::with_header(header).rectangle(1.0, 1.0, 40.0, 40.0).dxf(), flags);
    for (header, flags, length, note) in [
        ("", "", 160.0, "mm was assumed"),
        ("9 $INSUNITS|70 0", "", 160.0, "mm was assumed"),
        ("9 $INSUNITS|70 1", "", 4064.0, "40 x 40 inch"),
        ("9 $INSUNITS|70 5", "", 1600.0, "400 x 400 mm"),
        ("9 $INSUNITS|70 1", "--units mm", 160.0, "although the drawing says inches"),
        ("9 $INSUNITS|70 4", "--scale 2.5", 400.0, "scaled by 2.5"),
    ] {
        assert_near(square(header, flags).says(note).trace().cut_length(), length, 0.01);
    }
    assert!(["--scale 0.1", "--units m"].iter().all(|flag| square("", flag).warnings().is_empty()));
}

#[test]
fn a_job_away_from_the_origin_is_a_warning_until_it_is_moved() {
    for (x, warning) in [(-50.0, "negative-coordinates"), (90_000.0, "far-from-origin")] {
        let dxf = Sheet::new().rectangle(x, 20.0, 100.0, 100.0).dxf();
        assert_eq!(convert(&dxf, "").warnings(), [warning]);
        cuts_as(&dxf, "--origin corner", &Sheet::new().rectangle(0.0, 0.0, 100.0, 100.0), &[]);
    }
}

/// The washer on a 500 by 300 mm sheet that lacks its upper right corner.
fn on_a_remnant() -> Sheet {
    washer()
        .polygon(&[(0.0, 0.0), (500.0, 0.0), (500.0, 150.0), (250.0, 150.0), (250.0, 300.0), (0.0, 300.0)])
        .raw("8 Sheet")
}

#[test]
fn a_mark_that_leaves_the_only_sheet_is_left_out_with_one_warning() {
    let marked = |drawing: Sheet| drawing.line((20.0, 20.0), (40.0, 20.0)).raw("8 Etch");
    let clean = convert(marked(on_a_remnant()).dxf(), "--post qtplasmac");
    assert_eq!((clean.figure("marks"), clean.warnings()), (1.0, vec![]));
    for stray in [
        on_a_remnant().line((600.0, 20.0), (700.0, 20.0)),
        on_a_remnant().line((450.0, 20.0), (501.0, 20.0)),
        // Both ends of these two are on the sheet.
        on_a_remnant().line((240.0, 159.0), (490.0, 10.0)),
        on_a_remnant().arc(300.0, 10.0, 20.0, 180.0, 360.0),
        on_a_remnant().raw("0 TEXT|10 20|20 -50|40 25|1 LOT 7"),
    ] {
        let run = convert(marked(stray.raw("8 Etch")).dxf(), "--post qtplasmac");
        assert_eq!(run.says("outside the sheet").warnings(), ["outside-the-sheet"]);
        assert_eq!(run.codes(), clean.codes());
    }
}

#[test]
fn a_cut_that_leaves_a_remnant_anywhere_is_refused() {
    convert(on_a_remnant().rectangle(200.0, 100.0, 55.0, 55.0).dxf(), "").refused("a part lies outside the sheet");
    convert(on_a_remnant().line((200.0, 250.0), (400.0, 100.0)).dxf(), "").refused("an open path lies outside");
}

#[test]
fn with_a_stock_parts_may_lie_beside_a_drawn_sheet_which_is_not_used() {
    let dxf = on_a_remnant().rectangle(350.0, 200.0, 60.0, 40.0).dxf();
    let run = convert(dxf, "--stock 400x300 --copies 2 --effort quick");
    assert_eq!(parts_and_contours(&run), (4.0, 6.0));
    assert_eq!(run.says("the drawn sheet is not used").warnings(), ["not-the-sheet"]);
}

#[test]
fn an_inch_drawing_s_sheet_and_faults_are_told_in_inches() {
    let sheet = Sheet::with_header("9 $INSUNITS|70 1").rectangle(0.0, 0.0, 48.0, 24.0).raw("8 Sheet");
    let part = sheet.rectangle(1.0, 1.0, 8.0, 4.0).circle(3.0, 3.0, 0.25).circle(3.0, 3.0, 0.125);
    let run = convert(part.line((6.0, 2.0), (7.5, 2.0)).dxf(), "");
    run.ok().says("the 48 x 24 in outline").says("circles of 0.5 in and 0.25 in").says("an open path, 1.5 in long");
}
