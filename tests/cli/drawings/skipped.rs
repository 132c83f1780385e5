//! What is not for cutting, and the choice of layers.

use super::*;

#[test]
fn annotations_are_skipped_and_counted() {
    let stroke = "0 LINE|10 20|20 20|11 40|21 20";
    for (entity, count) in [
        ("0 TEXT|10 20|20 20|1 PART 7|0 MTEXT|1 Steel", "2 texts"),
        ("0 DIMENSION|2 *D1", "1 dimension"),
        ("0 LEADER", "1 leader"),
        ("0 XLINE|10 0|20 0|11 1|21 0", "1 construction line"),
        ("0 POINT|10 20|20 20", "1 point"),
        ("0 INSERT|2 SW_CENTERMARKSYMBOL_0", "1 centre mark"),
        (&format!("{stroke}|67 1"), "1 paper space entity"),
        (&format!("{stroke}|60 1"), "1 invisible entity"),
        (&format!("{stroke}|6 CENTER2"), "1 centre or dashed line"),
        (&format!("{stroke}|8 Defpoints"), "1 entity on layer \"Defpoints\""),
    ] {
        let dxf = with_blocks(&plate().raw(entity), &[("*D1", stroke), ("SW_CENTERMARKSYMBOL_0", stroke)]);
        cuts_as(dxf, "", &plate(), &[]).says(&format!("skipped {count}"));
    }
}

#[test]
fn hidden_and_dashed_layers_are_skipped_unless_named() {
    for (row, reason) in [("70 1", "(frozen)"), ("62 -7", "(switched off)"), ("6 Mine", "dashed line")] {
        let tables = format!("0 LTYPE|2 Mine|49 5|49 -2|0 LAYER|2 Holes|{row}");
        let dxf = with_section(&washer().raw("8 HOLES"), "TABLES", &tables);
        cuts_as(&dxf, "", &plate(), &[]).says(reason);
        cuts_as(&dxf, "--layer 0 --layer ho*", &washer(), &[]);
    }
}

#[test]
fn layers_are_chosen_by_patterns() {
    let dxf = washer().raw("8 Notes1").dxf();
    cuts_as(&dxf, "--skip-layer NOTES?", &plate(), &[]);
    cuts_as(&dxf, "--layer * --skip-layer n*", &plate(), &[]);
    convert(&dxf, "--layer cut").refused("matches no layer").says("\"0\", \"Notes1\"");
}

#[test]
fn layer_0_in_a_block_takes_the_inserts_layer() {
    let block = "0 CIRCLE|10 60|20 60|40 10|0 CIRCLE|8 Notes|10 30|20 30|40 5";
    let dxf = with_blocks(&plate().raw("8 Cut|0 INSERT|8 Cut|2 B"), &[("B", block)]);
    cuts_as(dxf, "--layer cut", &washer(), &[]);
}

#[test]
fn a_hatch_is_a_warning_only_without_its_outline() {
    let hatch = "0 HATCH|10 0|20 0|91 1|92 1|93 1|72 2|10 60|20 60|40 10|50 0|51 360|73 1";
    cuts_as(washer().raw(hatch).dxf(), "", &washer(), &[]).says("1 hatch");
    cuts_as(plate().raw(hatch).dxf(), "", &plate(), &["bare-hatch"]);
}

#[test]
fn what_may_have_been_meant_as_a_cut_is_a_warning() {
    for (entity, name) in [
        ("0 REGION", "REGION"),
        ("0 POLYLINE|70 64|0 SEQEND", "POLYLINE mesh"),
        ("0 ARC|10 60|20 60|40 10|50 0|51 0", "zero-angle ARC"),
        ("0 INSERT|2 B|41 0|42 0", "zero-scale INSERT"),
    ] {
        let dxf = with_blocks(&plate().raw(entity), &[("B", "0 CIRCLE|10 60|20 60|40 10")]);
        cuts_as(dxf, "", &plate(), &["unknown-entity"]).says(name);
    }
}

#[test]
fn an_empty_model_space_is_explained() {
    convert(plate().raw("67 1").dxf(), "").refused("paper space").says("into model space");
    convert(Sheet::new().dxf(), "").refused("nothing to cut");
}
