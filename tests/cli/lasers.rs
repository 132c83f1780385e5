//! The posts for lasers, and for the plasma controls that came with them, each in its own dialect.

use crate::support::*;

pub const AMADA: &str = "--set material_name=SPC1.0 --set home_x=2500 --set home_y=1250";
pub const FANUC: &str = "--set beam_on=9100 --set beam_off=9000 --set mark_on=9200";
pub const CINCINNATI: &str = "--set library=MS.lib --set mark_library=ETCH.lib";

/// A plate with a hole and a marked line, in a drawing whose name is a number.
fn run(post: &str, flags: &str, edit: Option<(&str, &str)>) -> Run {
    let plate = Sheet::new().rectangle(10.0, 10.0, 40.0, 30.0).circle(30.0, 25.0, 5.0);
    let marked = plate.raw("0 LINE|8 Mark|10 12|20 12|11 18|21 12");
    let shop = Shop::new();
    let mut text = shop.run(&format!("posts {post}")).program;
    if let Some((old, new)) = edit {
        assert!(text.contains(old), "{post}: {old}");
        text = text.replace(old, new);
    }
    shop.put("mine.toml", text).put("42.dxf", marked.dxf()).run(&format!("42.dxf --post mine.toml -o - {flags}"))
}

#[test]
fn each_writes_its_own_dialect() {
    let cases: [(&str, &str, &[&str]); 8] = [
        ("masso", "--set thc=true", &["(DRAWING 42)|", "|M3|G4 P500|M667 F300|", "|M666|M5|"]),
        ("torchmate", "--pierce-delay 0.7", &["|G71|G90|M6 T2|G54|", "|M6 T1|", "|M64|G3 ", "|M02|"]),
        ("marlin", "--pierce-delay 0.1", &["|M3 S51|", "|M3 S255|G4 P100|", "|G0 X0 Y0 F3000|M400|"]),
        ("smoothieware", "--power 50 --mark-power 5", &[" S0.05|G0 ", " S0.5|"]),
        ("cincinnati", CINCINNATI, &["|G89 PETCH.lib|G85|", "|G89 PMS.lib|G84|", " F#148|", "|M35|M47|G0 "]),
        ("amada", AMADA, &["G92 X2500. Y1250.|M102(SPC1.0)|M100|E10|", "|M103 A0|", " R5.|", "|M101|G50|%|"]),
        ("fanuc-laser", FANUC, &["%|O0042|", "|M98 P9200|G01 ", "|M98 P9100|G03 ", "|M98 P9000|", "|M30|%|"]),
        ("bystronic", "", &["|N1G29X50Y40P42H1|N2G71|N3G11|", "Y12M4|N6G1M5|N7G10|", "G99|&|"]),
    ];
    for (post, flags, wanted) in cases {
        let text = run(post, flags, None).codes();
        for part in wanted {
            assert!(text.contains(part), "{post} lacks {part}: {text}");
        }
    }
}

#[test]
fn each_refuses_a_broken_copy_of_itself() {
    for (post, flags, old, new, fault) in [
        ("masso", "", "pierce_delay | ms", "pierce_delay", "not the pierce delay"),
        ("torchmate", "", "2 if marking else 1", "1", "mixed up"),
        ("marlin", "", "{% else %}M5{% endif %}\"", "{% endif %}\"", "on during a rapid"),
        ("smoothieware", "", "rapid = \"G0", "rapid = \"G1 S1", "does not read back"),
        ("smoothieware", "", "{% if first_move %}", "{% if false %}", "before any S"),
        ("cincinnati", CINCINNATI, "\nG84\n", "\nG85\n", "mixed up"),
        ("amada", AMADA, "R{{ r }}", "R{{ -r }}", "does not follow"),
        ("fanuc-laser", FANUC, "cut_end = \"M98 P{{ beam_off }}", "cut_end = \"M98 P1", "on during a rapid"),
        ("bystronic", "", "if first_move", "if not first_move", "does not read back"),
    ] {
        run(post, flags, Some((old, new))).refused(fault);
    }
}

#[test]
fn what_only_the_machine_knows_is_never_guessed() {
    for (post, flags, advice) in [
        ("cincinnati", "--set mark_library=E.lib", "--set library"),
        ("cincinnati", "--set library=MS.lib", "--set mark_library"),
        ("amada", "--set material_name=SPC1.0", "--set home_x"),
        ("fanuc-laser", "--set mark_on=9200", "--set beam_on"),
        ("fanuc-laser", &format!("{FANUC} --set program=9000"), "1 to 7999"),
        ("marlin", "--power 1000", "max_power"),
    ] {
        run(post, flags, None).refused(advice);
    }
}

#[test]
fn a_marks_feed_is_checked_or_said_to_be_unwritten() {
    assert!(run("marlin", "--mark-feed 2222", None).ok().program.contains("F2222"));
    run("marlin", "--mark-feed 2222", Some(("F{{ feed }}", "F{{ 600 if marking else feed }}"))).refused("wrong feed");
    run("bystronic", "--mark-feed 2222 --mark-power 9", None).ok().says("--mark-feed").says("--mark-power");
}
