//! A restart is made from the program that was written, from the start of a cut or from its middle.

use super::*;
use crate::posts::{POSTS, trace_of};

const CUTTING: &str = "kerf = 1.5\nlead-in = 4";

fn length(path: &[Xy]) -> f64 {
    path.windows(2).map(|ends| distance(ends[0], ends[1])).sum()
}

/// The point so far along a path.
fn along(path: &[Xy], mut station: f64) -> Xy {
    for ends in path.windows(2) {
        let share = station / distance(ends[0], ends[1]);
        if share <= 1.0 {
            return (ends[0].0 + share * (ends[1].0 - ends[0].0), ends[0].1 + share * (ends[1].1 - ends[0].1));
        }
        station -= distance(ends[0], ends[1]);
    }
    path[path.len() - 1]
}

fn distance_to(path: &[Xy], place: Xy) -> f64 {
    let steps = (length(path) / 0.1) as u32;
    (0..=steps).map(|step| distance(along(path, f64::from(step) * 0.1), place)).fold(f64::MAX, f64::min)
}

#[test]
fn a_restart_is_of_the_program_that_was_written_whatever_has_changed() {
    let shop = shop(&format!("{CUTTING}\nstock = \"1000x500\"\ncopies = 8"));
    shop.put("a.dxf", plate(200.0, 80.0)).run("a.dxf --set z_moves=true").ok();
    let ran = shop.read("a.ngc");
    std::fs::remove_file(shop.path("a.dxf")).unwrap();
    shop.run("a.dxf --from-cut 4 --lead-in 9 --copies 2 --time-limit 1 --strict").ok();
    let rest = shop.read("a-from-4.ngc");
    assert_eq!(rest.split_once("(Cut 5)").unwrap().1, ran.split_once("(Cut 5)").unwrap().1);
    assert_eq!(Trace::of(&rest).cuts, Trace::of(&ran).cuts[3..]);
    shop.run("a.dxf --from-cut 4 --post grbl").ok().says("was made for the post linuxcnc, and not for grbl");
}

#[test]
fn every_post_restarts_from_its_record_as_from_its_plan() {
    let sheet = Sheet::random(3).dxf();
    for post in POSTS {
        let shop = Shop::new();
        let line = format!("a.dxf --post {post} --material hypertherm45-steel-6.4 --effort quick --tabs 1");
        let planned = shop.put("a.dxf", &sheet).run(&format!("{line} --from-cut 5 -o -"));
        shop.run(&line).ok();
        let recorded = shop.put("a.dxf", plate(9.0, 9.0)).run(&format!("{line} --from-cut 5 -o -"));
        assert_eq!(recorded.ok().program, planned.ok().program, "{post}");
        assert!(!trace_of(post, &recorded).cuts.is_empty());
    }
}

#[test]
fn a_program_that_a_drop_has_replaced_is_chosen_by_its_time() {
    let shop = shop(CUTTING);
    shop.put("a.dxf", plate(200.0, 80.0)).run("a.dxf").ok();
    let ran = Trace::of(&shop.read("a.ngc")).cuts;
    // Times are given to the second.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    shop.put("a.dxf", plate(215.0, 80.0)).run("a.dxf").ok();
    assert_eq!(programs(&shop, ""), ["a.ngc"]);

    let latest = shop.run("a.dxf --from-cut 1 -o -");
    assert_ne!(latest.trace().cuts, ran);
    let time = latest.said.split_once("--from-time: \"").unwrap().1.split('"').next().unwrap().replace(' ', "T");
    assert_eq!(shop.run(&format!("a.dxf --from-cut 1 -o - --from-time {time}")).trace().cuts, ran);
    shop.run("a.dxf --from-cut 1 --from-time 2001-01-01T09:15")
        .refused("no program of this job is kept from that time");
}

#[test]
fn with_no_record_only_the_very_program_on_the_disk_is_restarted() {
    let shop = shop(CUTTING);
    shop.put("a.dxf", plate(200.0, 80.0)).run("a.dxf").ok();
    shop.forget_programs();
    shop.run("a.dxf --from-cut 1").ok().says("This continues a.ngc.");
    shop.run("a.dxf --from-cut 1 --kerf 1").refused("a.ngc is not the program that this restart would continue");
    shop.run("a.dxf --from-cut 1 --time-limit 1").refused("another order on each run");

    shop.run("a.dxf").ok();
    shop.put("a.ngc", "(from another computer)\n").run("a.dxf --from-cut 1").refused("is not the program");
}

#[test]
fn a_record_of_the_first_format_still_restarts() {
    let shop = shop("");
    let kept = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/format-1/kept")).unwrap();
    let kept = kept.map(|file| file.unwrap().path()).next().unwrap();
    let text = std::fs::read_to_string(&kept).unwrap();
    let program = text.splitn(3, '\n').last().unwrap();
    std::fs::create_dir_all(shop.archive()).unwrap();
    std::fs::copy(&kept, shop.archive().join(kept.file_name().unwrap())).unwrap();
    let rest = shop.put("a.ngc", program).run("a.dxf --from-cut 2 -o .");
    assert_eq!((rest.status, Trace::of(&shop.read("a-from-2.ngc")).cuts), (0, Trace::of(program).cuts[1..].to_vec()));
}

#[test]
fn one_sheet_of_several_can_be_named() {
    let shop = shop("stock = \"200x200\"\ncopies = 12");
    shop.put("a.dxf", plate(90.0, 90.0)).run("a.dxf").ok();
    shop.run("a.dxf --from-cut 2:3").ok();
    assert_eq!(programs(&shop, ""), ["a-1.ngc", "a-2-from-3.ngc", "a-2.ngc", "a-3.ngc"]);
    assert_eq!(Trace::of(&shop.read("a-2-from-3.ngc")).cuts, Trace::of(&shop.read("a-2.ngc")).cuts[2..]);
    shop.run("a.dxf --from-cut 4:1").refused("no such sheet");
}

#[test]
fn a_cut_is_taken_up_in_its_middle_from_solid_scrap() {
    let sheet = Sheet::new().rectangle(30.0, 30.0, 200.0, 150.0).circle(130.0, 100.0, 40.0).circle(330.0, 100.0, 60.0);
    let is_in_a_part = |(x, y): Xy| {
        let is_in_the_plate = (30.0..230.0).contains(&x) && (30.0..180.0).contains(&y);
        (is_in_the_plate && distance((x, y), (130.0, 100.0)) > 40.0) || distance((x, y), (330.0, 100.0)) < 60.0
    };
    for settings in [CUTTING, "material = \"hypertherm45-steel-6.4\"", "kerf = 1.5\nlead = \"line\"\ntabs = 2", ""] {
        let shop = shop(settings);
        shop.put("a.dxf", sheet.dxf()).run("a.dxf").ok();
        let whole = Trace::of(&shop.read("a.ngc")).cuts;
        for (number, share) in (0..whole.len()).flat_map(|number| [0.3, 0.55, 0.9].map(|share| (number, share))) {
            let (cut, done) = (&whole[number], share * length(&whole[number]));
            let (x, y) = along(cut, done);
            let rest =
                shop.run(&format!("a.dxf --from-cut {} --from-point {x:.2},{y:.2} -o -", number + 1)).trace().cuts;
            let (pierce, left) = (rest[0][0], length(cut) - done);
            assert_eq!(rest[1..], whole[number + 1..]);
            assert!(!is_in_a_part(pierce) && distance(pierce, (x, y)) < 20.0, "{settings} {pierce:?}");
            assert!(whole.iter().all(|other| distance_to(other, pierce) > 1.9), "{settings} {pierce:?}");
            assert!((left + 3.0..left + 25.0).contains(&length(&rest[0])), "{settings} {number} {share}");
            assert!(distance_to(&rest[0], along(cut, done - 2.5)) < 0.1 && rest[0].last() == cut.last());
        }
    }
}

#[test]
fn a_restart_in_mid_cut_is_refused_where_it_would_be_doubtful() {
    let shop = shop(CUTTING);
    shop.put("a.dxf", plate(200.0, 100.0)).run("a.dxf").ok();
    shop.run("a.dxf --from-cut 1 --from-point 120,70").refused("cut 1 does not pass within 25 mm");
    assert_eq!(shop.run("a.dxf --from-point 120,20").says("need the cut").status, 2);
    shop.run("a.dxf --kerf-by controller").ok();
    shop.run("a.dxf --from-cut 1 --from-point 120,121").refused("--from-point cannot go with --kerf-by controller");

    // Both sides of a common line are parts.
    let neighbours = Sheet::new().rectangle(20.0, 20.0, 50.0, 300.0).rectangle(71.5, 20.0, 50.0, 300.0);
    shop.put("a.dxf", neighbours.dxf()).run("a.dxf").ok();
    let cuts = Trace::of(&shop.read("a.ngc")).cuts;
    let shared = cuts.iter().position(|cut| distance_to(cut, (70.75, 170.0)) < 0.1).unwrap() + 1;
    shop.run(&format!("a.dxf --from-cut {shared} --from-point 70.75,170")).refused("no solid scrap to pierce in");
}
