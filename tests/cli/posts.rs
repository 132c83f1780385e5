//! The built-in posts, posts of one's own, and reading back.

use crate::support::*;

pub const POSTS: [&str; 10] =
    ["hypertherm", "linuxcnc", "qtplasmac", "grbl", "grbl-plasma", "mach3", "firecontrol", "burny", "fangling", "essi"];
const STEEL: &str = "--material hypertherm45-steel-6.4";

fn plate() -> Sheet {
    Sheet::new().rectangle(10.0, 10.0, 40.0, 40.0).circle(30.0, 30.0, 5.0)
}

fn essi(program: &str) -> Trace {
    let mut trace = Trace::default();
    for line in program.lines() {
        let n: Vec<f64> = line
            .replace('+', " ")
            .replace('-', " -")
            .split(' ')
            .filter_map(|steps| Some(steps.parse::<f64>().ok()? / 10.0))
            .collect();
        let from = |i: usize| (trace.at.0 + n[i], trace.at.1 + n[i + 1]);
        match (line, line.starts_with(['+', '-']), n.len()) {
            ("7" | "8", ..) => trace.torch(line == "7"),
            (_, true, 2) => trace.line(from(0), false),
            (_, true, _) => trace.arc(from(0), from(2), line.ends_with('+')),
            _ => {}
        }
    }
    trace
}

pub fn trace_of(post: &str, run: &Run) -> Trace {
    match post {
        "essi" => essi(&run.ok().program),
        "burny" => Trace::of_dialect(&run.ok().program, &[4.0], 3.0, true),
        _ => run.trace(),
    }
}

#[test]
fn every_post_writes_the_same_path() {
    for (name, material) in SAMPLES.into_iter().flat_map(|name| [(name, ""), (name, STEEL)]) {
        let flags = format!("{material} --solver greedy");
        let wanted = convert(sample(name), &flags).trace();
        Judge::new(sample(name)).kerf(if material.is_empty() { 0.0 } else { 1.68 }).passes(&wanted);
        for (post, units) in POSTS.into_iter().flat_map(|post| [(post, "mm"), (post, "inch")]) {
            let run = convert(sample(name), &format!("{flags} --post {post} --output-units {units}"));
            if (post, units) == ("essi", "inch") {
                run.refused("cannot write inch");
                continue;
            }
            let (found, slack) = (trace_of(post, &run), if post == "essi" { 0.15 } else { 0.005 });
            assert_eq!(found.cuts.len(), wanted.cuts.len(), "{post} {units} {name}");
            for (a, b) in found.cuts.iter().zip(&wanted.cuts) {
                let area = |cut: &[Xy]| {
                    cut.windows(2)
                        .map(|p| (p[0].0 - cut[0].0) * (p[1].1 - cut[0].1) - (p[1].0 - cut[0].0) * (p[0].1 - cut[0].1))
                        .sum::<f64>()
                        / 2.0
                };
                assert_near(distance(a[0], b[0]) + distance(a[a.len() - 1], b[b.len() - 1]), 0.0, 2.0 * slack);
                assert_near(area(a), area(b), 5.0 * slack * area(b).abs().sqrt());
            }
            assert_near(found.cut_length(), wanted.cut_length(), slack * wanted.cut_length() / 30.0);
        }
    }
}

#[test]
fn each_post_has_its_snapshot() {
    let dxf = plate().raw("0 LINE|8 Mark|10 15|20 15|11 20|21 15").dxf();
    for post in POSTS {
        let run = convert(&dxf, &format!("--post {post} {STEEL} --kerf 1.5 --lead line --solver greedy"));
        insta::assert_snapshot!(post, run.ok().program.replace('\r', ""));
    }
}

#[test]
fn linuxcnc_runs_the_programs_of_three_posts() {
    let flags = [
        "--post linuxcnc --set z_moves=true",
        "--post qtplasmac --set material_number=2",
        "--post qtplasmac --set machine_units=mm",
        "--post grbl",
    ];
    for (flags, (name, material)) in
        flags.into_iter().flat_map(|flags| [(flags, ("frames", STEEL)), (flags, ("gussets-inch", ""))])
    {
        let run = convert(sample(name), &format!("{flags} {material} --effort quick"));
        // The bare interpreter has neither QtPlasmaC's M190 nor its HAL pins.
        let program = run.ok().program.replace("M190 P2\n", "").replace("#<_hal[plasmac.cut-feed-rate]>", "1000");
        let Some(trace) = rs274(&program) else { return };
        Judge::new(sample(name)).kerf(if material.is_empty() { 0.0 } else { 1.68 }).passes(&trace);
    }
    let marked = plate().raw("0 LINE|8 Mark|10 15|20 15|11 20|21 15|0 POINT|8 Mark|10 45|20 45").dxf();
    for post in ["qtplasmac", "grbl"] {
        assert_eq!(rs274(&convert(&marked, &format!("--post {post} --feed 900")).ok().program).unwrap().cuts.len(), 4);
    }
}

#[test]
fn probing_and_cut_charts_are_written_only_when_asked_for() {
    for (post, set, code) in [
        ("linuxcnc", "touch_off=true", "G38.2"),
        ("grbl-plasma", "touch_off=true", "G38.2"),
        ("mach3", "touch_off=on", "G31"),
        ("firecontrol", "touch_off=1", "G38.4"),
        ("hypertherm", "chart_current=45", "G59 V504 F45\r"),
    ] {
        assert!(!convert(plate().dxf(), &format!("--post {post} {STEEL}")).ok().program.contains(&code[..3]));
        assert!(convert(plate().dxf(), &format!("--post {post} {STEEL} --set {set}")).ok().program.contains(code));
    }
    convert(plate().dxf(), "--set touchoff=true").refused("Did you mean `touch_off`?");
    assert_eq!(convert(plate().dxf(), "--power 500").warnings(), ["post-cannot"]);
    assert_eq!(convert(plate().dxf(), "--post essi").warnings(), ["unconfirmed-post"]);
}

fn edited(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(Shop::new().run("posts linuxcnc").program, |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    })
}

fn with_post(post: impl AsRef<[u8]>) -> Run {
    Shop::new().put("mine.toml", post).put("plate.dxf", plate().dxf()).run("plate.dxf --post mine.toml -o -")
}

#[test]
fn a_slip_in_a_template_is_a_refusal() {
    let slips: [(&[(&str, &str)], &str); 14] = [
        (&[("\"G2 ", "\"G9 "), ("\"G3 ", "\"G2 "), ("\"G9 ", "\"G3 ")], "does not follow the planned path"),
        (&[("\nM5\n", "\n")], "torch is on during a rapid"),
        (&[("G1 X{{ x }} Y{{ y }}", "G1 X{{ y }} Y{{ x }}")], "does not follow"),
        (&[("I{{ i }}", "I{{ i + 0.1 }}")], "radii differ"),
        (&[("G90 ", "G91 ")], "known place"),
        (&[("\"G20\" if inch else \"G21\"", "\"G20\"")], "does not follow"),
        (&[("F{{ feed }}", "F{{ feed * 2 }}")], "wrong feed"),
        (&[("max_line = 252", "max_line = 20")], "longer than"),
        (&[("positions = \"absolute\"", "positions = \"incremental\"")], "needs its G90 or G91"),
        (&[("centres = \"incremental\"", "centres = \"absolute\""), (" G91.1", "")], "needs its G90.1"),
        (&[("\nM5\n", "\nM5\nG92 X0 Y0\n")], "moved the drawing's zero"),
        (&[("M3 S1", "G28\nM3 S1")], "known place"),
        (&[(" F{{ feed }}", "")], "has no feed"),
        (&[("M3 S1", "o<touchoff> call\nM3 S1")], "list it under `ignore`"),
    ];
    for (edits, fault) in slips {
        with_post(edited(edits)).refused("does not read back").says(fault);
    }
    with_post(edited(&[("[read_back]\nstarts_raised = true\ndwell_letter = \"P\"\ndwell_unit = \"seconds\"\ntorch_on = [\"M3\", \"M4\"]\ntorch_off = [\"M5\"]\n", "")]))
        .ok()
        .says("NOT read back");
}

#[test]
fn a_slip_in_the_feed_or_the_kerf_codes_is_a_refusal() {
    let g40 = "{% if controller_kerf %}G40{% endif %}";
    let by_controller = "--kerf 1.5 --kerf-by controller";
    for (post, old, new, flags, fault) in [
        ("linuxcnc", "F{{ feed }}", "F100", STEEL, "wrong feed"),
        ("linuxcnc", "F{{ feed }}", "F{{ full_feed if number == 1 else feed }}", STEEL, "wrong feed"),
        ("qtplasmac", "M3 $0 S1\n", "M3 $0 S1\nG1 Z1.5 F100\n", "", "wrong feed"),
        ("hypertherm", "\nG91\n", "\n", "", "needs its G90 or G91"),
        ("linuxcnc", g40, "", by_controller, "on during an air move"),
        ("linuxcnc", "line = \"G1", "line = \"G40\\nG1", by_controller, "wrongly on or off"),
        ("linuxcnc", "D{{ kerf }}", "D{{ kerf / 2 }}", by_controller, "not the kerf's width"),
        ("essi", "%}29", "%}30", by_controller, "wrongly on or off"),
        ("essi", "if controller_kerf", "if true", "--kerf 1.5", "wrongly on or off"),
    ] {
        let shop = Shop::new();
        shop.put("mine.toml", shop.run(&format!("posts {post}")).program.replace(old, new)).put("a.dxf", plate().dxf());
        shop.run(&format!("a.dxf --post {post} {flags} -o -")).ok();
        shop.run(&format!("a.dxf --post mine.toml {flags} -o -")).refused(fault);
    }
}

#[test]
fn a_post_that_strays_between_cuts_is_warned_of() {
    for (old, new) in [
        ("\nM5\n", "\nM5\nG0 X0 Y0\n"),
        ("\nM5\n", "\nM5\nG28\n"),
        ("\nM5\n", "\nM5\nG2 I5 J0\n"),
        ("G0 X{{ x }} Y{{ y }}", "G0 X{{ x }}\\nG0 Y{{ y }}"),
        ("\nM5\n", "\nM5\n{% if number == 2 %}G0 X90{% endif %}\n"),
    ] {
        with_post(edited(&[(old, new)])).ok().says("leaves the planned path");
    }
}

#[test]
fn a_post_may_home_before_the_first_cut_and_park_after_the_end() {
    let run =
        with_post(edited(&[("G64 P", "G28\nG0 X300 Y0\nG64 P"), ("end = \"M2", "end = \"G0 X0 Y900\\nG28\\nM2")]));
    assert!(run.ok().program.ends_with("G0 X0 Y0\nG0 X0 Y900\nG28\nM2\n"));
}

#[test]
fn a_controllers_own_words_can_be_read_back() {
    let run = with_post(edited(&[
        ("M3 S1", "#<holes> = 1\no<touchoff> call\nM3 S1 HS AVO116"),
        ("[read_back]", "[read_back]\nignore = ['o<touch*']"),
        ("line_numbers = 0", "line_numbers = 1"),
    ]));
    assert!(run.ok().program.contains("o<touchoff> call") && !run.said.contains("NOT read back"));
}

#[test]
fn a_variable_that_would_crash_the_torch_is_refused() {
    for (flags, fault) in [
        ("--set z_moves=true --set safe_height=1 --output-units inch", "below the pierce height"),
        ("--post mach3 --set touch_off=true --set probe_depth=-50", "must be above 0"),
        ("--post burny --set torch_on=M03", "both on and off"),
        ("--post hypertherm --set chart_record=1 --set chart_current=45", "cannot go with"),
    ] {
        convert(plate().dxf(), flags).refused(fault);
    }
    assert!(convert(plate().dxf(), "--set z_moves=true --set plunge_feed=50ipm").ok().program.contains("Z1.5 F1270"));
}

#[test]
fn a_default_never_overrules_the_machines_own_chart() {
    assert!(!convert(plate().dxf(), "--post qtplasmac --set machine_units=mm").ok().program.contains("fr="));
    assert!(!convert(plate().dxf(), "--post hypertherm --set chart_record=7").ok().program.contains("\nF"));
}

#[test]
fn a_mistake_in_a_post_names_its_line_and_likely_meaning() {
    let mistakes = [
        ("max_sweep", "max_swep", "Did you mean `max_sweep`?"),
        ("G4 P{{ pierce_delay }}", "G4 P{{ pierce_dely }}", "Did you mean `pierce_delay`?"),
        ("cut_end =", "cutend =", "Did you mean `cut_end`?"),
        ("G1 X{{ x }}", "G1 X{{ x }", "needs its }}"),
        ("M3 S1", "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}", "never ends"),
        ("format = 1", "format = 2", "newer"),
    ];
    for (old, new, meaning) in mistakes {
        let text = edited(&[(old, new)]);
        let line = text.lines().position(|line| line.contains(new)).unwrap() + 1;
        with_post(text).refused(&format!("mine.toml, line {line}:")).says(meaning);
    }
    with_post(edited(&[("end = \"M2\"", "end = '''\nM2")])).refused("never ends");
}

#[test]
fn each_setting_shapes_the_text_and_keeps_the_path() {
    let settings: [(&[(&str, &str)], &str); 8] = [
        (&[("positions = \"absolute\"", "positions = \"incremental\""), ("G90 ", "G91 ")], "X-40 Y0"),
        (&[("force_point = false", "force_point = true\ntrailing_zeros = true")], "X50.000"),
        (&[("line_numbers = 0", "line_numbers = 10")], "\nN20 G64"),
        (&[("[\"feed\"]", "[\"feed\", \"axes\", \"motion\"]")], "\nX50\n"),
        (&[("line_end = \"lf\"", "line_end = \"crlf\""), ("\"brackets\"", "\"semicolon\"")], "; Drawing plate\r\n"),
        (&[("full_circles = false", "full_circles = true")], "G3"),
        (&[("max_sweep = 180", "max_sweep = 90")], "G3"),
        (&[("max_sweep = 180", "max_radius = 4")], "G1"),
    ];
    for ((edits, text), arcs) in settings.into_iter().zip([2, 2, 2, 2, 2, 1, 4, 0]) {
        let run = with_post(edited(edits));
        Judge::new(plate().dxf()).passes(&run.trace());
        assert!(run.program.contains(text) && run.trace().arcs == arcs, "{}", run.program);
    }
}

#[test]
fn a_post_saved_by_notepad_works() {
    let text = format!("\u{feff}{}", edited(&[]).replace('\n', "\r\n"));
    for bytes in [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        assert_eq!(with_post(bytes).ok().program, with_post(edited(&[])).program);
    }
}

#[cfg(unix)]
#[test]
fn a_name_stays_text() {
    let name = "MSG,(a) 50% !?~<Ö>\nM3;G0 X9.dxf";
    let shop = Shop::new();
    shop.put(name, plate().dxf()).put("plain.dxf", plate().dxf());
    for post in POSTS {
        let [odd, plain] = [name, "plain.dxf"]
            .map(|name| shop.run_with(env!("CARGO_BIN_EXE_dxf2nc").as_ref(), &[name, "--post", post, "-o", "-"]));
        assert_eq!(odd.ok().program, plain.program.replace("Drawing plain", "Drawing MSG__a_ 50_ _______M3_G0 X9"));
    }
}
