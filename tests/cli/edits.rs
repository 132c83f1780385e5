//! The job file: its settings, and its edits.

use crate::support::*;

const PLASMA: &str = "--kerf 1.5 --lead-in 4";

/// A plate with a hole and a mark; and a frame with a disc in its window.
fn drawing(plate_x: f64) -> Sheet {
    let plate = Sheet::new().rectangle(plate_x, 20.0, 100.0, 60.0).circle(plate_x + 50.0, 50.0, 10.0);
    let marked = plate.raw(&format!("0 LINE|8 Mark|10 {}|20 30|11 {}|21 30", plate_x + 10.0, plate_x + 20.0));
    marked.rectangle(150.0, 20.0, 100.0, 100.0).rectangle(170.0, 40.0, 60.0, 60.0).circle(200.0, 70.0, 15.0)
}

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> String {
    let (bounds, centre) = ([x, y, x + width, y + height], [x + width / 2.0, y + height / 2.0]);
    format!("contour = {{ bounds = {bounds:?}, centre = {centre:?}, length = {} }}", 2.0 * (width + height))
}

fn plate() -> String {
    rectangle(20.0, 20.0, 100.0, 60.0)
}

const HOLE: &str = "contour = { bounds = [60, 40, 80, 60], centre = [70, 50], length = 62.83 }";

fn edit(action: &str, contour: &str, at: Option<Xy>) -> String {
    let at = at.map(|(x, y)| format!("at = [{x}, {y}]")).unwrap_or_default();
    format!("[[edits]]\naction = \"{action}\"\n{contour}\n{at}\n")
}

fn with_job(sheet: Sheet, job: &str, flags: &str) -> Run {
    let shop = Shop::new();
    shop.put("a.dxf", sheet.dxf()).put("a.job.toml", format!("format = 1\n{job}"));
    shop.run(&format!("a.dxf --post qtplasmac -o - --report report.json {flags}"))
}

fn counts(run: &Run) -> [f64; 3] {
    ["parts", "contours", "marks"].map(|name| run.figure(name))
}

#[test]
fn the_job_file_stands_between_the_flags_and_the_settings() {
    let shop = Shop::new();
    shop.put("a.dxf", drawing(20.0).dxf()).put("b.dxf", drawing(20.0).dxf());
    shop.put(
        "dxf2nc.toml",
        "format = 1\npost = \"linuxcnc\"\nkerf = 1\nfeed = 900\nmaterial = \"hypertherm45-steel-6.4\"",
    );
    shop.put("a.job.toml", "\u{feff}format = 1\r\nkerf = 2\r\nmaterial = \"none\"\r\n");
    let process = |line: &str| shop.run(&format!("{line} --report report.json")).ok().report["process"].clone();
    assert_eq!([&process("a.dxf")["kerf"], &process("a.dxf")["feed"], &process("a.dxf")["lead_in"]], [2.0, 900.0, 0.0]);
    assert_eq!([&process("a.dxf --kerf 3")["kerf"], &process("b.dxf")["kerf"]], [3.0, 1.0]);
    shop.run("a.dxf").says("Job file a.job.toml: kerf 2, material none");
    shop.run("a.dxf --report a.job.toml").refused("one of the job's inputs");
}

#[test]
fn a_mistake_in_it_is_refused_with_its_line() {
    for (job, words) in [
        ("kref = 1".into(), "a.job.toml, line 2: unknown key `kref`"),
        (edit("tab", HOLE, None), "needs its place"),
        (edit("drop", HOLE, None), "unknown value `drop`"),
        (edit("mark", &HOLE.replace("62.83", "nan"), None), "no place"),
    ] {
        with_job(drawing(20.0), &job, "").refused(words);
    }
    let shop = Shop::new();
    shop.put("a.dxf", drawing(20.0).dxf()).put("a.job.toml", "format = 2").run("a.dxf --post grbl").refused("newer");
    shop.put("a.job.toml", "format = 1").put("dxf2nc.toml", format!("format = 1\n{}", edit("mark", HOLE, None)));
    shop.run("a.dxf --post grbl").refused("unknown key `edits`");
}

#[test]
fn a_part_goes_with_its_holes_and_marks_but_not_with_the_parts_in_them() {
    let without = |contour: &str| with_job(drawing(20.0), &edit("leave-out", contour, None), PLASMA);
    assert_eq!(counts(&with_job(drawing(20.0), "", PLASMA)), [3.0, 5.0, 1.0]);
    assert_eq!(counts(without(&plate()).says("1 edit")), [2.0, 3.0, 0.0]);
    assert_eq!(counts(&without(HOLE)), [3.0, 4.0, 1.0]);
    let frame = without(&rectangle(150.0, 20.0, 100.0, 100.0));
    assert_eq!((counts(&frame), frame.warnings()), ([2.0, 3.0, 1.0], vec![]));
    let window = without(&rectangle(170.0, 40.0, 60.0, 60.0));
    assert_eq!(counts(window.says("a part lies in a hole that is left out")), [2.0, 3.0, 1.0]);
}

#[test]
fn a_contour_becomes_a_mark_or_the_sheet() {
    assert_eq!(counts(&with_job(drawing(20.0), &edit("mark", HOLE, None), "")), [3.0, 4.0, 2.0]);
    let framed = drawing(20.0).polygon(&[(0.0, 0.0), (300.0, 0.0), (300.0, 150.0), (0.0, 150.0)]);
    let run = with_job(framed, &edit("sheet", &rectangle(0.0, 0.0, 300.0, 150.0), None), "");
    assert_eq!((counts(run.says("is the sheet")), run.warnings()), ([3.0, 5.0, 1.0], vec![]));
}

#[test]
fn an_entry_and_a_tab_go_where_they_are_put() {
    let unmarked =
        || Sheet::new().rectangle(20.0, 20.0, 100.0, 60.0).circle(70.0, 50.0, 10.0).rectangle(130.0, 20.0, 40.0, 60.0);
    for flags in ["", PLASMA, "--kerf 1.5 --lead-in 4 --join chain --pierce-overhead 20", "--kerf 1 --tabs auto"] {
        let job = edit("enter", &plate(), Some((90.0, 81.0))) + &edit("enter", HOLE, Some((80.0, 50.0)));
        let run = with_job(unmarked(), &job, &format!("--post linuxcnc {flags}"));
        for wanted in [(90.0, 80.0), (80.0, 50.0)] {
            assert!(run.trace().cuts.iter().any(|cut| distance(cut[cut.len() - 1], wanted) < 2.2), "{flags}");
        }
        assert!(run.warnings().is_empty(), "{}", run.said);
    }
    let job = edit("tab", &plate(), Some((90.0, 80.0))) + &edit("tab", &plate(), Some((20.0, 50.0)));
    let run = with_job(unmarked(), &job, &format!("--post linuxcnc {PLASMA} --tab-width 3"));
    let trace = run.trace();
    assert_eq!((trace.cuts.len(), run.warnings()), (4, vec![]));
    for tab in [(90.0, 80.75), (19.25, 50.0)] {
        assert_near(trace.cuts.iter().flatten().map(|&p| distance(p, tab)).fold(f64::MAX, f64::min), 2.25, 0.5);
    }
    with_job(unmarked(), &job, "--post linuxcnc --kerf 1 --kerf-by controller")
        .says("the tab that was asked for cannot go there");
}

#[test]
fn an_edit_holds_in_other_units_and_places_but_never_for_another_contour() {
    let job = edit("leave-out", &plate(), None);
    for flags in ["--units inch", "--scale 0.1", "--origin corner --kerf 1"] {
        assert_eq!(counts(&with_job(drawing(20.0), &job, flags)), [2.0, 3.0, 0.0], "{flags}");
    }
    let moved = with_job(drawing(21.0), &job, "");
    assert_eq!((counts(&moved), moved.warnings()), ([3.0, 5.0, 1.0], vec!["lost-edit"]));
    // The same box and the same length, the other way up.
    let triangle = "contour = { bounds = [10, 10, 50, 40], centre = [25, 20], length = 120 }";
    let [upright, turned] = [(10.0, 10.0), (50.0, 40.0)].map(|corner| {
        let sheet = Sheet::new().polygon(&[corner, (50.0, 10.0), (10.0, 40.0)]).circle(100.0, 30.0, 20.0);
        with_job(sheet, &edit("leave-out", triangle, None), "")
    });
    assert_eq!((upright.figure("parts"), turned.figure("parts"), turned.warnings()), (1.0, 2.0, vec!["lost-edit"]));
}

#[test]
fn its_operations_beat_the_flags() {
    let job = "[[operations]]\nlayer = \"Mark\"\naction = \"skip\"";
    assert_eq!(with_job(drawing(20.0), job, "--mark-layer Mark").figure("marks"), 0.0);
    assert_eq!(with_job(drawing(20.0), &job.replace("skip", "mark"), "--skip-layer Mark").figure("marks"), 1.0);
}

#[test]
fn leaving_a_part_out_moves_no_other() {
    let rightmost = |job: &str| {
        let trace = with_job(drawing(20.0), job, "--origin corner --kerf 1.5").trace();
        trace.cuts.iter().flatten().map(|point| point.0).fold(0.0, f64::max)
    };
    assert_near(rightmost(&edit("leave-out", &plate(), None)), rightmost(""), 0.01);
}

#[test]
fn a_part_that_is_left_out_takes_the_marks_that_lie_on_no_other() {
    for (from, to, marks) in [
        // One runs across the plate's hole, one lies in it, and one goes on to the frame.
        ((30.0, 50.0), (110.0, 50.0), 0.0),
        ((68.0, 50.0), (72.0, 50.0), 0.0),
        ((30.0, 70.0), (151.0, 70.0), 1.0),
    ] {
        let run = with_job(drawing(20.0).line(from, to).raw("8 Mark"), &edit("leave-out", &plate(), None), "");
        assert_eq!(counts(&run), [2.0, 3.0, marks], "{from:?}");
    }
}

#[test]
fn a_spotted_hole_is_marked_without_its_layer_s_operation() {
    let sheet = Sheet::new().rectangle(20.0, 20.0, 80.0, 50.0).circle(40.0, 40.0, 1.5);
    let job = "[[operations]]\nlayer = \"0\"\naction = \"cut\"\npower = 870\npasses = 2\n";
    let run = with_job(sheet, job, "--post grbl --spot-holes-under 5 --mark-power 65");
    assert_eq!(counts(&run), [1.0, 1.0, 1.0]);
    assert_eq!([run.program.matches("S65").count(), run.program.matches("S870").count()], [1, 2], "{}", run.program);
}
