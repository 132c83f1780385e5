//! Each measure finds its fault in a sound program that is broken on purpose.

use super::measures;
use super::parts::Placement;
use super::program::Program;
use super::written::Written;

/// A sound program as its head, the lines of each cut with the way to it, and the way home.
struct Text {
    head: String,
    cuts: Vec<String>,
    home: String,
}

impl Text {
    fn of(program: &str) -> Self {
        let (work, home) = program.split_at(program.rfind("M5\n").unwrap() + "M5\n".len());
        let mut blocks = work.split("(Cut ");
        let head = blocks.next().unwrap().into();
        Self { head, cuts: blocks.map(|block| format!("(Cut {block}")).collect(), home: home.into() }
    }

    /// Adds a line that is burnt before all else.
    fn burn_first(&mut self, power: u32, from: &str, to: &str) {
        self.head += &format!("G0 {from}\nM4 S{power}\nG1 {to} F1200\nM5\n");
    }

    fn replace(&mut self, old: &str, new: &str) {
        for cut in &mut self.cuts {
            *cut = cut.replace(old, new);
        }
    }

    /// Takes out the first cut that holds these words.
    fn take(&mut self, words: &str) -> String {
        self.cuts.remove(self.cuts.iter().position(|cut| cut.contains(words)).unwrap())
    }
}

fn sound(features: &[&str]) -> Written {
    let written = Written::of(features);
    assert_eq!(measures::all(&written), Ok(()));
    written
}

#[track_caller]
fn has_fault(written: &Written, words: &str) {
    let fault = measures::all(written).unwrap_err();
    assert!(fault.contains(words), "no \"{words}\" in: {fault}");
}

#[track_caller]
fn finds(sound: &Written, words: &str, damage: impl Fn(&mut Text)) {
    let mut text = Text::of(&sound.text);
    damage(&mut text);
    let program = Program::read(&[text.head, text.cuts.concat(), text.home].concat()).unwrap();
    has_fault(&Written { program, ..sound.clone() }, words);
}

/// With this feature, only the holes on the layer Fine have `S950`.
const FINE: &str = "own feed and power";

#[test]
fn a_contour_that_is_missing_doubled_or_cut_with_other_values_is_found() {
    let sound = sound(&[FINE]);
    finds(&sound, "is not cut", |text| _ = text.take("S950"));
    finds(&sound, "has 2 passes, not 1", |text| text.cuts.insert(0, text.cuts[0].clone()));
    finds(&sound, "has the power 800, not 950", |text| text.replace("S950", "S800"));
    finds(&sound, "has the feed 1200, not 450", |text| text.replace("F450", "F1200"));
    finds(&sound, "has the controller add 0.3", |text| text.head += "G41.1 D0.3\n");
}

#[test]
fn a_missing_pass_or_tab_is_found() {
    finds(&sound(&["passes"]), "has 1 passes, not 2", |text| _ = text.cuts.pop());
    has_fault(&Written { job: sound(&["tabs"]).job, ..sound(&[]) }, "has 0 tabs, not 2");
}

#[test]
fn a_mark_that_is_missing_stray_or_at_cutting_power_is_found() {
    let sound = sound(&["marks"]);
    finds(&sound, "the centre mark at (45.0, 63.0) is marked 0 times", |text| _ = text.take("G4"));
    finds(&sound, "is marked 0 times", |text| text.replace("M4 S150", "M4 S800"));
    finds(&sound, "a stray mark", |text| text.burn_first(150, "X200 Y20", "X210 Y20"));
}

#[test]
fn a_gouge_and_a_stray_cut_are_found() {
    let sound = sound(&[]);
    finds(&sound, "cuts into a part", |text| text.burn_first(800, "X50 Y85", "X50 Y91"));
    finds(&sound, "follows no contour", |text| text.burn_first(800, "X200 Y20", "X210 Y20"));
    finds(&sound, "far from every part", |text| text.burn_first(800, "X5 Y110", "X19.85 Y110"));
}

#[test]
fn work_on_loose_metal_is_found() {
    let sound = sound(&["marks", FINE]);
    for (words, fault) in [("S950", "is cut in loose metal"), ("S150", "is made on loose metal")] {
        finds(&sound, fault, |text| {
            let late = text.take(words);
            text.cuts.push(late);
        });
    }
}

#[test]
fn a_pierce_in_a_void_is_found() {
    let into_the_first_hole = "G0 X57 Y45\nM4 S800\nG1 X61.85 Y45 F1200\nM5\n";
    finds(&sound(&[]), "is in a void", |text| text.cuts.push(into_the_first_hole.into()));
}

#[test]
fn a_rapid_over_a_free_piece_is_found_but_not_one_over_a_part_with_tabs() {
    let over_the_third_part = |text: &mut Text| text.home = "G0 X170 Y110\nG0 X5 Y110\nG0 X0 Y0\n".into();
    finds(&sound(&[]), "passes over a piece that can tip", over_the_third_part);
    let mut tabbed = sound(&["tabs"]);
    tabbed.program.rapids.last_mut().unwrap().extend([(5.0, 110.0), (90.0, 110.0)]);
    has_fault(&tabbed, "the report's /air_mm");
}

#[test]
fn a_move_off_the_sheet_and_a_part_out_of_place_are_found() {
    let mut sound = sound(&["drawn sheet"]);
    finds(&sound, "a rapid goes below 0", |text| text.home += "G0 X-1 Y0\n");
    finds(&sound, "the torch burns beyond the sheet", |text| text.burn_first(800, "X250 Y20", "X261 Y20"));
    sound.parts[2] = sound.parts[2].placed(Placement::shift((0.1, 0.1)));
    has_fault(&sound, "is not cut");
}

#[test]
fn a_toolpath_that_is_not_at_the_corner_is_found() {
    let mut unmoved = sound(&[]);
    unmoved.job.goes_to_corner = true;
    has_fault(&unmoved, "the toolpath's corner is at");
}

#[test]
fn each_wrong_figure_is_found() {
    let sound = sound(&[]);
    for name in ["/pierces", "/marks", "/cut_mm", "/air_mm", "/shop/crossings", "/shop/detours"] {
        let mut wrong = sound.clone();
        let figure = wrong.report.pointer_mut(name).unwrap();
        *figure = (figure.as_f64().unwrap() + 1.0).into();
        has_fault(&wrong, name);
    }
}

#[test]
fn a_restart_that_differs_or_flies_over_what_is_free_is_found() {
    let sound = sound(&["restart"]);
    let with = |damage: fn(&mut Program)| {
        let mut written = sound.clone();
        damage(&mut written.restarts.last_mut().unwrap().program);
        written
    };
    has_fault(&with(|rest| _ = rest.strokes.remove(0)), "were left");
    has_fault(&with(|rest| rest.strokes[0].power += 1.0), "is not that of the whole program");
    let over_all_parts =
        |rest: &mut Program| rest.rapids[0] = vec![(0.0, 0.0), (50.0, 45.0), (125.0, 55.0), (50.0, 110.0)];
    has_fault(&with(over_all_parts), ", a rapid passes over");
}
