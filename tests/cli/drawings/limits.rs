//! Drawings beyond the limits.

use super::*;

#[test]
fn a_huge_file_is_refused() {
    let shop = Shop::new();
    std::fs::File::create(shop.path("huge.dxf")).unwrap().set_len(301_000_000).unwrap();
    shop.run("huge.dxf --post linuxcnc").refused("the limit is 300 MB");
}

#[test]
fn blocks_nest_to_a_limit_and_never_in_themselves() {
    let nested = |depth: usize| {
        let inserts: String = (1..depth).map(|i| format!("0 BLOCK|2 B{i}|0 INSERT|2 B{}|0 ENDBLK|", i + 1)).collect();
        let blocks = format!("{inserts}0 BLOCK|2 B{depth}|0 CIRCLE|10 60|20 60|40 10|0 ENDBLK");
        with_section(&plate().raw("0 INSERT|2 B1"), "BLOCKS", &blocks)
    };
    cuts_as(nested(64), "", &washer(), &[]);
    convert(nested(65), "").refused("limit of 64");
    let looped = with_blocks(&plate().raw("0 INSERT|2 A"), &[("A", "0 INSERT|2 B"), ("B", "0 INSERT|2 A")]);
    convert(looped, "").refused("contains itself");
}

#[test]
fn a_huge_array_is_refused_before_it_is_expanded() {
    for (count, entity) in [
        (30_000, "0 LINE|10 0|20 0|11 1|21 0"),
        (2000, "0 CIRCLE|10 0|20 0|40 1"),
        (1000, "0 ELLIPSE|10 0|20 0|11 20|21 0|40 0.5"),
    ] {
        // Expanding would stop at the line, with another message.
        let sheet =
            Sheet::new().line((0.0, 0.0), (1e300, 0.0)).raw(&format!("0 INSERT|2 B|70 {count}|71 {count}|44 50|45 50"));
        convert(with_blocks(&sheet, &[("B", entity)]), "").refused("limit of 5000000 pieces");
    }
}

#[test]
fn huge_coordinates_are_refused() {
    convert(plate().circle(1e300, 0.0, 5.0).dxf(), "").refused("beyond the limit of 1e9 mm");
    let far = Sheet::new().circle(2e6, 20.0, 20.0).dxf();
    convert(&far, "").refused("limit of 1000 m");
    cuts_as(&far, "--origin corner", &Sheet::new().circle(20.0, 20.0, 20.0), &[]);
}
