//! `--from-cut`, the comments that number the cuts, and the head that says what a program was made for.

use crate::lasers::{AMADA, CINCINNATI, FANUC};
use crate::posts::{POSTS, trace_of};
use crate::support::*;

const STEEL: &str = "--material hypertherm45-steel-6.4 --effort quick";

/// Twelve plates with a hole each.
fn plates() -> String {
    let corners = (0..12).map(|i| (20.0 + f64::from(i % 4) * 75.0, 20.0 + f64::from(i / 4) * 55.0));
    let plate = |sheet: Sheet, (x, y): Xy| sheet.rectangle(x, y, 60.0, 40.0).circle(x + 30.0, y + 20.0, 8.0);
    corners.fold(Sheet::new(), plate).dxf()
}

#[test]
fn a_restart_cuts_the_remaining_cuts_at_the_same_places() {
    for (post, flags) in POSTS.into_iter().flat_map(|post| [(post, STEEL), (post, "--effort quick --start 5,200")]) {
        let run = |more: &str| convert(plates(), &format!("--post {post} {flags} {more}"));
        let whole = trace_of(post, &run(""));
        // An incremental program that starts elsewhere is read as if it started at 0,0.
        let drawn = convert(plates(), flags).trace();
        let shift = (drawn.cuts[0][0].0 - whole.cuts[0][0].0, drawn.cuts[0][0].1 - whole.cuts[0][0].1);
        for cut in [1, 12, 24] {
            let rest = trace_of(post, run(&format!("--from-cut {cut}")).says("a restart from cut"));
            assert_eq!(rest.cuts.len(), 25 - cut, "{post}");
            for (found, wanted) in rest.cuts.iter().flatten().zip(whole.cuts[cut - 1..].iter().flatten()) {
                assert_near(distance(*found, (wanted.0 + shift.0, wanted.1 + shift.1)), 0.0, 0.08);
            }
        }
    }
}

#[test]
fn the_other_posts_restart_with_their_head_and_the_same_moves() {
    let own = [("amada", AMADA), ("fanuc-laser", FANUC), ("cincinnati", CINCINNATI)];
    for (post, flags) in
        ["masso", "torchmate", "marlin", "smoothieware", "bystronic"].map(|post| (post, "")).into_iter().chain(own)
    {
        let lines = |more: &str| -> Vec<String> {
            let run = Shop::new()
                .put("42.dxf", plates())
                .run(&format!("42.dxf --post {post} {flags} -o - --effort quick {more}"));
            let unnumbered =
                |line: &str| line.trim_start_matches('N').trim_start_matches(char::is_numeric).to_uppercase();
            run.ok().program.lines().map(unnumbered).collect()
        };
        let (whole, rest) = (lines(""), lines("--from-cut 12"));
        let label = |lines: &[String], cut: u32| {
            lines.iter().position(|line| line.trim_matches(['(', ')', ';', ' ']) == format!("CUT {cut}")).unwrap()
        };
        let mut head = rest[..label(&rest, 12)].to_vec();
        head.retain(|line| !line.contains("RESTART FROM CUT 12"));
        assert_eq!(head, whole[..label(&whole, 1)], "{post}");
        assert_eq!(rest[label(&rest, 13)..], whole[label(&whole, 13)..], "{post}");
        let places = |lines: &[String]| -> Vec<String> {
            let moves = lines[label(lines, 12)..label(lines, 13)].iter().filter_map(|line| line.split_once('X'));
            moves.map(|(_, place)| place.split(['F', 'S', 'M']).next().unwrap().trim().to_string()).collect()
        };
        // From the pierce on; the rapids before it differ.
        let (rest, whole) = (places(&rest), places(&whole));
        assert!(whole.len() >= 3 && rest.ends_with(&whole), "{post}: {rest:?} {whole:?}");
    }
}

#[test]
fn the_first_rapid_keeps_off_all_that_is_free() {
    let mut detours = 0;
    for (flags, cut) in [STEEL, "--effort quick --keep-parts-together"]
        .into_iter()
        .flat_map(|flags| [9, 13, 17].map(|cut| (flags, cut)))
    {
        let (whole, rest) = (convert(plates(), flags).trace(), convert(plates(), &format!("{flags} --from-cut {cut}")));
        assert!(rest.warnings().is_empty(), "{}", rest.said);
        let legs: Vec<_> =
            rest.trace().rapids.into_iter().filter(|&(from, to, done)| done == 0 && from != to).collect();
        detours += usize::from(legs.len() > 1);
        for plate in whole.cuts[1..cut - 1].iter().step_by(2) {
            let middle = plate.iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.0, sum.1 + p.1));
            let corner = |sum: f64, pitch: f64| 20.0 + ((sum / plate.len() as f64 - 12.0) / pitch).floor() * pitch;
            let (x, y) = (corner(middle.0, 75.0), corner(middle.1, 55.0));
            for (from, to, t) in
                legs.iter().flat_map(|&(from, to, _)| (0..500).map(move |i| (from, to, f64::from(i) / 500.0)))
            {
                let p = (from.0 + (to.0 - from.0) * t, from.1 + (to.1 - from.1) * t);
                assert!((p.0 - x - 30.0).abs() > 29.9 || (p.1 - y - 20.0).abs() > 19.9, "{flags} {cut}: {p:?}");
            }
        }
    }
    assert!(detours > 0);
}

#[test]
fn a_restart_has_its_own_name_and_doubts_another_whole() {
    let shop = Shop::new();
    shop.put("a.dxf", plates()).run("a.dxf --post linuxcnc").ok();
    let whole = shop.read("a.ngc");
    assert!(
        !shop
            .run("a.dxf --post linuxcnc --from-cut 5 --preview p.html")
            .says("Wrote a-from-5.ngc")
            .said
            .contains("warning")
    );
    assert_eq!(shop.read("a.ngc"), whole);
    assert!(
        shop.read("a-from-5.ngc").contains("(Restart from cut 5)") && shop.read("p.html").contains("\"steps_done\":4")
    );
    shop.run("a.dxf --post linuxcnc --from-cut 5 --kerf 1").ok().says("was made with a kerf of 0 mm, and not of 1 mm");
    for cut in [0, 25] {
        shop.run(&format!("a.dxf --post linuxcnc --from-cut {cut}")).refused("numbers its cuts from 1 to 24");
    }
    shop.run("a.dxf --post linuxcnc --from-cut 2 --time-limit 1").ok();
    shop.forget_programs();
    shop.run("a.dxf --post linuxcnc --from-cut 2 --time-limit 1").refused("another order");
    shop.run("a.dxf --post linuxcnc --from-cut 5 --kerf 1").refused("a.ngc is not the program that this restart");
}

#[test]
fn the_head_names_the_job_and_overwriting_another_says_so() {
    let shop = Shop::new();
    let run = |flags: &str| shop.put("a.dxf", plates()).run(&format!("a.dxf -o a.nc {flags}"));
    run(&format!("--post grbl-plasma {STEEL}")).ok();
    let head = "(Post grbl-plasma)\n(Material hypertherm45-steel-6.4)\n(Kerf 1.68 mm)\n(Size 285 x 150 mm)\n";
    assert!(shop.read("a.nc").replace('\r', "").contains(head), "{}", shop.read("a.nc"));
    assert!(!run(&format!("--post grbl-plasma {STEEL} --feed 900")).said.contains("replaces"));
    run("--post grbl-plasma").says("replaces a program at a.nc that was made for the material hypertherm45-steel-6.4.");
    run("--post masso").says("made for the post grbl-plasma.");
    assert!(!run("--post masso").said.contains("replaces"));
    run("--post burny").says("made for the post MASSO.");
}

#[test]
fn a_restart_warns_of_other_programs_wherever_it_is_written() {
    let shop = Shop::new();
    let run = |flags: &str| shop.run(&format!("a.dxf --post linuxcnc {flags}"));
    shop.put("a.dxf", plates());
    run("").ok();
    run("--from-cut 5 --kerf 1 -o r.ngc").says("warning: the program that this continues was made with a kerf");
    run("--from-cut 5").ok();
    assert!(!run("").said.contains("warning"));
    run("--feed 900").says("Put away").says("a-from-5.ngc");
    run("--feed 900 --from-cut 5 -o a.ngc").says("this restart replaces the whole program at a.ngc");
}

#[test]
fn of_several_sheets_those_that_have_the_cut_get_a_restart() {
    let shop = Shop::new();
    shop.put("a.dxf", Sheet::new().rectangle(0.0, 0.0, 90.0, 90.0).dxf());
    shop.run("a.dxf --post linuxcnc --stock 200x200 --copies 5 --effort quick --from-cut 3").ok();
    assert_eq!(shop.files(), ["a-1-from-3.ngc", "a.dxf"]);
}

#[test]
fn of_two_programs_of_one_drawing_the_one_that_is_named_is_continued() {
    let shop = Shop::new();
    shop.put("a.dxf", Sheet::new().rectangle(0.0, 0.0, 50.0, 40.0).dxf());
    let line =
        |name: &str, copies: u32| format!("a.dxf --post linuxcnc --stock 500x300 --copies {copies} -o {name}.ngc");
    shop.run(&line("three", 3)).ok();
    shop.run(&line("five", 5)).ok();
    shop.run(&format!("{} --from-cut 2", line("three", 3))).says("This continues three.ngc");
}
