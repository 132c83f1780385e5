//! Letters that are welded, held by a stencil, or still text.

use super::*;

fn letter_h(sheet: Sheet, left: f64) -> Sheet {
    let half = [(0.0, 20.0), (20.0, 20.0), (20.0, 70.0), (50.0, 70.0), (50.0, 20.0), (70.0, 20.0)];
    let corners = half.into_iter().chain(half.into_iter().map(|(x, y)| (70.0 - x, 160.0 - y)));
    sheet.polygon(&corners.map(|(x, y)| (left + x, y)).collect::<Vec<_>>())
}

#[test]
fn letters_that_overlap_a_frame_stay_when_they_are_welded() {
    let frame = Sheet::new().rectangle(10.0, 10.0, 300.0, 140.0).rectangle(25.0, 25.0, 270.0, 110.0);
    let drawing = letter_h(letter_h(frame, 60.0), 180.0).dxf();
    convert(&drawing, PLASMA).refused("--weld");
    let run = convert(&drawing, &format!("{PLASMA} --weld"));
    assert_eq!(parts_and_contours(&run), [1.0, 8.0]);
    assert_eq!(
        [(70.0, 60.0), (95.0, 80.0), (95.0, 50.0)].map(|place| is_metal(&run.trace(), place)),
        [true, true, false]
    );
}

#[test]
fn a_plain_i_and_a_round_o_are_letters_too() {
    let frame = || Sheet::new().rectangle(10.0, 10.0, 300.0, 140.0).rectangle(25.0, 25.0, 270.0, 110.0);
    for (drawing, metal) in [
        (frame().rectangle(100.0, 21.0, 15.0, 80.0), (107.0, 60.0)),
        (letter_h(frame(), 180.0).rectangle(100.0, 21.0, 25.0, 50.0), (107.0, 60.0)),
        (frame().circle(110.0, 62.0, 40.0).circle(110.0, 62.0, 22.0), (110.0, 93.0)),
    ] {
        let run = convert(drawing.dxf(), &format!("{PLASMA} --weld"));
        assert!(run.figure("parts") == 1.0 && is_metal(&run.trace(), metal));
    }
}

#[test]
fn bridges_that_would_burn_away_are_doubted() {
    convert(sign().dxf(), &format!("{PLASMA} --stencil 0.125")).says("will burn away").says("0.06in");
}

#[test]
fn a_keyway_widens_its_bore_and_welding_is_offered_only_where_it_helps() {
    let hub = Sheet::new().circle(80.0, 80.0, 60.0).circle(80.0, 80.0, 40.0).rectangle(74.0, 100.0, 12.0, 26.0);
    assert!(!is_metal(&convert(hub.dxf(), &format!("{PLASMA} --weld")).trace(), (83.0, 123.0)));
    let bow_tie = [(90.0, 20.0), (150.0, 60.0), (150.0, 20.0), (90.0, 70.0)];
    let tangled = Sheet::new().rectangle(20.0, 20.0, 80.0, 60.0).polygon(&bow_tie);
    assert!(!convert(tangled.dxf(), PLASMA).refused("cross").said.contains("--weld"));
}

#[test]
fn marked_outlines_are_welded_too() {
    let plate = Sheet::new().rectangle(10.0, 10.0, 200.0, 120.0);
    let tee = plate.rectangle(60.0, 30.0, 15.0, 70.0).raw("8 Etch").rectangle(40.0, 90.0, 55.0, 15.0).raw("8 Etch");
    assert_eq!(["", "--weld"].map(|flags| convert(tee.dxf(), &format!("{LASER} {flags}")).figure("marks")), [2.0, 1.0]);
}

/// "O8" in blocks: a large island, and two small ones in one cut-out.
fn sign() -> Sheet {
    let letter_o = Sheet::new().rectangle(10.0, 10.0, 220.0, 140.0).rectangle(30.0, 30.0, 70.0, 100.0);
    let both = letter_o.rectangle(48.0, 48.0, 34.0, 64.0).rectangle(130.0, 30.0, 64.0, 100.0);
    both.rectangle(148.0, 48.0, 28.0, 24.0).rectangle(148.0, 88.0, 28.0, 24.0)
}

const MIDDLES: [Xy; 3] = [(65.0, 80.0), (162.0, 60.0), (162.0, 100.0)];

#[test]
fn a_stencil_is_offered_for_letters_and_never_applied_unasked() {
    let run = convert(sign().dxf(), PLASMA);
    assert_eq!((run.says("--stencil 4").warnings(), run.figure("parts")), (vec!["loose-islands"], 4.0));
    assert_eq!(convert(sign().dxf(), &format!("{PLASMA} --stencil none")).warnings(), [""; 0]);
    let nested = Sheet::new().rectangle(10.0, 10.0, 200.0, 140.0).circle(110.0, 80.0, 55.0).circle(110.0, 80.0, 35.0);
    assert_eq!(convert(nested.dxf(), PLASMA).warnings(), [""; 0]);
}

#[test]
fn a_stencil_holds_each_island_by_bridges_of_its_width() {
    let run = convert(sign().dxf(), "--stencil 5");
    run.says("3 islands held by 4 bridges of 5 mm");
    assert_eq!(parts_and_contours(&run), [1.0, 4.0]);
    let trace = run.trace();
    assert!(MIDDLES.iter().all(|&place| is_metal(&trace, place)));
    let scrap: f64 = trace.cuts[..3].iter().map(|cut| judge::area(cut).abs()).sum();
    let as_drawn = 70.0 * 100.0 - 34.0 * 64.0 + 64.0 * 100.0 - 2.0 * 28.0 * 24.0;
    assert_near(as_drawn - scrap, 5.0 * (3.0 * 18.0 + 16.0), 1.0);
}

#[test]
fn a_stencil_goes_with_the_other_features() {
    let others = [
        "--tabs 2",
        "--tabs auto",
        "--weld",
        "--corner-loop 3",
        "--output-units inch",
        "--origin corner",
        "--from-cut 2",
        "--stock 700x400 --copies 2 --join chain",
        "--stock 700x400 --copies 2 --join bridge",
    ];
    for flags in others {
        let run = convert(sign().dxf(), &format!("{PLASMA} --stencil 5 {flags}"));
        let copies = if flags.contains("--copies") { 2.0 } else { 1.0 };
        assert_eq!(parts_and_contours(&run), [copies, 4.0 * copies], "{flags}");
    }
    let by_controller = convert(sign().dxf(), "--kerf 0.3 --kerf-by controller --stencil 5");
    assert_eq!(parts_and_contours(&by_controller), [1.0, 4.0]);
}

#[test]
fn an_attribute_on_a_marking_layer_is_marked_unless_it_is_hidden() {
    let marks = |layer: &str, flags: u8| {
        let part = Sheet::new().rectangle(10.0, 10.0, 120.0, 50.0).block("NUMBER", "0 POINT|10 0|20 0");
        let attribute = format!("0 ATTRIB|8 {layer}|10 30|20 25|40 10|1 LL|2 NO|70 {flags}|0 SEQEND");
        convert(part.raw(&format!("0 INSERT|66 1|2 NUMBER|10 20|20 20|{attribute}")).dxf(), LASER).figure("marks")
    };
    assert_eq!([marks("Etch", 0), marks("Etch", 1), marks("0", 0)], [2.0, 0.0, 0.0]);
}

#[test]
fn text_is_named_where_it_is_lost() {
    let with_text = |layer: &str, height: u32, words: &str| {
        Sheet::new()
            .rectangle(0.0, 0.0, 300.0, 100.0)
            .raw(&format!("0 TEXT|8 {layer}|10 20|20 20|40 {height}|1 {words}"))
    };
    assert_eq!(convert(with_text("0", 60, "SALE").dxf(), LASER).says("\"SALE\"").warnings(), ["text-not-cut"]);
    assert_eq!(convert(with_text("0", 8, "P-17").dxf(), LASER).warnings(), [""; 0]);
    let long = convert(with_text("Etch", 30, "GUSSET-2041-ISSUE-B").dxf(), &format!("{LASER} --stock 900x600"));
    assert_eq!(long.says("\"GUSSET-2041-ISSUE-B\"").warnings(), ["on-no-part"]);
}
