//! Loose pieces, gaps, duplicates, open paths and crossings.

use super::*;

#[test]
fn slits_are_cut_back_and_forth_before_the_outline() {
    let slits = (1..=4).map(|i| 20.0 * f64::from(i)).fold(Sheet::new(), |sheet, x| sheet.line((x, 20.0), (x, 180.0)));
    let run = convert(slits.rectangle(10.0, 10.0, 90.0, 180.0).dxf(), "");
    let rises: Vec<f64> = run.trace().cuts.iter().map(|cut| cut[cut.len() - 1].1 - cut[0].1).collect();
    assert_eq!(rises, [160.0, -160.0, 160.0, -160.0, 0.0]);
    assert_eq!(run.warnings(), ["open-path"; 4]);
}

#[test]
fn pieces_are_chained_in_any_order_and_direction() {
    let [a, b, c, d, _] = corners(10.0, 10.0, 100.0, 100.0);
    let sheet = Sheet::new().line(c, d).arc(60.0, 60.0, 10.0, 90.0, 300.0).line(a, b).line(a, d).line(c, b);
    cuts_as(sheet.arc(60.0, 60.0, 10.0, 300.0, 90.0).dxf(), "", &washer(), &[]);
}

fn with_gap(gap: f64) -> String {
    let mut points = corners(10.0, 10.0, 100.0, 100.0);
    points[4].1 += gap;
    lines(Sheet::new(), &points, "").circle(60.0, 60.0, 10.0).dxf()
}

#[test]
fn a_gap_is_closed_refused_or_left_open_by_its_width() {
    cuts_as(with_gap(0.03), "", &washer(), &[]).says("1 gap closed");
    convert(with_gap(0.5), "").refused("gap of 0.5 mm").says("X 10 Y 10.25").says("--tolerance 0.51");
    cuts_as(with_gap(0.5), "--tolerance 0.51", &washer(), &[]);
    convert(with_gap(5.0), "").refused("gap of 5 mm");
    assert_eq!(convert(with_gap(5.0), "--open cut").warnings(), ["open-path"]);
}

#[test]
fn the_open_flag_and_strict_overrule_a_slit() {
    let dxf = washer().line((20.0, 20.0), (20.0, 80.0)).dxf();
    assert_eq!(convert(&dxf, "").figure("pierces"), 3.0);
    cuts_as(&dxf, "--open skip", &washer(), &["open-path"]);
    convert(&dxf, "--open error").refused("open path, 60 mm long");
    convert(&dxf, "--strict").refused("--strict");
}

#[test]
fn zero_length_pieces_are_dropped() {
    let sheet = washer().line((10.0, 10.0), (10.0, 10.0)).line((30.0, 30.0), (30.0, 30.0));
    cuts_as(sheet.dxf(), "", &washer(), &[]).says("2 zero-length pieces dropped");
}

#[test]
fn duplicates_are_dropped_before_nesting() {
    for (doubled, count) in [
        (washer().circle(60.0, 60.0, 10.0), "1 duplicate "),
        (washer().bulged(&[(60.0, 50.0, -1.0), (60.0, 70.0, -1.0)]), "1 duplicate "),
        (washer().arc(60.0, 60.0, 10.0, 20.0, 250.0).line((30.0, 10.0), (70.0, 10.0)), "2 duplicates"),
        (lines(washer(), &corners(10.0, 10.0, 100.0, 100.0), ""), "4 duplicates"),
    ] {
        cuts_as(doubled.dxf(), "", &washer(), &[]).says(count);
    }
}

#[test]
fn overlapping_lines_make_one_edge() {
    let sheet = lines(Sheet::new(), &corners(10.0, 10.0, 100.0, 100.0)[1..], "");
    cuts_as(sheet.line((10.0, 10.0), (80.0, 10.0)).line((110.0, 10.0), (40.0, 10.0)).dxf(), "", &plate(), &[]);
}

#[test]
fn a_stack_of_thousands_of_copies_is_cut_once() {
    let dxf = with_blocks(&plate().raw("0 INSERT|2 B|70 200|71 200"), &[("B", "0 CIRCLE|10 60|20 60|40 10")]);
    cuts_as(dxf, "", &washer(), &[]).says("39999 duplicates");
}

#[test]
fn a_copy_too_coarse_to_drop_is_a_warning() {
    let run = convert(washer().polygon(&facets((60.0, 60.0), 10.0, 18)[1..]).dxf(), "");
    assert_eq!(run.warnings(), ["near-duplicate"]);
    let [a, b, c, d, _] = corners(10.0, 10.0, 100.0, 100.0);
    assert!(convert(Sheet::new().polygon(&[a, b, c]).polygon(&[a, c, d]).dxf(), "").warnings().is_empty());
}

#[test]
fn several_sharp_tips_are_not_taken_for_a_retraced_outline() {
    let quarter = |x: f64, y: f64, first: usize| facets((x, y), 50.0, 1200)[first..first + 300].to_vec();
    let star =
        [quarter(10.0, 10.0, 0), quarter(10.0, 110.0, 900), quarter(110.0, 110.0, 600), quarter(110.0, 10.0, 300)];
    let run = convert(Sheet::new().polygon(&star.concat()).dxf(), "");
    assert_eq!((run.figure("pierces"), run.warnings().len()), (1.0, 0), "{}", run.said);
}

#[test]
fn lines_that_divide_a_shape_are_a_warning() {
    let run = convert(plate().line((60.0, 10.0), (60.0, 110.0)).dxf(), "");
    assert_eq!((parts_and_contours(&run), run.warnings()), ((2.0, 2.0), vec!["shared-lines"]));
}

#[test]
fn crossings_are_warnings_unless_they_are_noise() {
    let overlapping = plate().rectangle(60.0, 60.0, 100.0, 100.0);
    assert_eq!(convert(overlapping.dxf(), "").says("two contours cross").warnings(), ["crossing"]);
    let bow = Sheet::new().polygon(&[(10.0, 10.0), (110.0, 110.0), (110.0, 10.0), (10.0, 110.0)]);
    convert(bow.dxf(), "").ok().says("crosses itself (at X 60 Y 60 mm");
    assert!(convert(plate().circle(129.997, 60.0, 20.0).dxf(), "").warnings().is_empty());

    let slit = overlapping.line((30.0, 10.0), (30.0, 30.0)).line((130.0, 160.0), (130.0, 140.0));
    assert!(convert(slit.dxf(), "").warnings().contains(&"shared-lines"), "slits hide the overlap");
}
