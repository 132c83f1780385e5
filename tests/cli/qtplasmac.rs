//! The qtplasmac post, through QtPlasmaC's own load filter.

use crate::support::*;

const FILTER: &str = "qtplasmac_gcode";
const STEEL: &str = "--post qtplasmac --material hypertherm45-steel-6.4 --solver greedy";

/// What the filter made of a program.
struct Loaded {
    program: String,
    dialog: String,
    material: String,
}

impl Loaded {
    /// On a machine in those units; `None` where the filter is not installed.
    fn on(machine: &str, program: &str) -> Option<Self> {
        if !have(FILTER) || !have("python3") {
            return None;
        }
        let folders = std::env::var_os("PATH").unwrap();
        let filter = std::env::split_paths(&folders).map(|folder| folder.join(FILTER)).find(|file| file.is_file());
        let ini = "[EMC]\nMACHINE = table\n[DISPLAY]\nDISPLAY = qtvcp qtplasmac\n[TRAJ]\nLINEAR_UNITS = ";
        let shop = Shop::new();
        shop.put("machine.ini", format!("{ini}{machine}\n")).put("job.ngc", program);
        shop.put("table.prefs", "Cut feed rate = 4000\nKerf width = 1\n").put("table_material.cfg", "");
        let wrapper = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/qtplasmac/load.py");
        let run = shop.run_with("python3".as_ref(), &[wrapper, filter.unwrap().to_str().unwrap(), "job.ngc"]);
        run.ok();
        Some(Self { program: run.program, dialog: run.said, material: shop.read("table_material.gcode") })
    }

    /// A value of the temporary material, in the machine's units.
    fn value(&self, key: &str) -> f64 {
        self.material.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('=')).unwrap().parse().unwrap()
    }

    /// The moves, without the lines that need a running machine.
    fn trace(&self) -> Option<Trace> {
        let runs_bare = |line: &&str| !line.starts_with("m190") && !line.contains("#<_ini");
        let program: String = self.program.lines().filter(runs_bare).map(|line| format!("{line}\n")).collect();
        rs274(&program.replace("#<_hal[plasmac.cut-feed-rate]>", "1000"))
    }
}

fn plate() -> Sheet {
    Sheet::new().rectangle(10.0, 10.0, 80.0, 60.0).circle(25.0, 25.0, 5.0)
}

/// Three marked lines in a T, and a centre mark at the end of one.
fn marks_that_meet() -> String {
    let arm = |sheet: Sheet, (x, y): Xy| sheet.raw(&format!("0 LINE|8 Mark|10 50|20 50|11 {x}|21 {y}"));
    [(40.0, 50.0), (60.0, 50.0), (50.0, 40.0)].into_iter().fold(plate(), arm).raw("0 POINT|8 Mark|10 60|20 50").dxf()
}

#[test]
fn the_filter_arrives_at_the_material_in_either_units_on_either_machine() {
    for dxf in SAMPLES.map(sample).into_iter().chain([marks_that_meet().into_bytes()]) {
        for units in ["mm", "inch"] {
            let run = convert(&dxf, &format!("{STEEL} --output-units {units}"));
            for (machine, mm) in [("mm", 1.0), ("inch", 25.4)] {
                let Some(loaded) = Loaded::on(machine, &run.ok().program) else { return };
                assert_eq!(loaded.dialog, "");
                for (key, wanted) in [("PIERCE_HEIGHT", 3.8), ("CUT_HEIGHT", 1.5), ("KERF_WIDTH", 1.68)] {
                    assert_near(loaded.value(key) * mm, wanted, 0.001);
                }
                assert_near(loaded.value("CUT_SPEED") * mm, 1143.0, 0.01);
                assert_eq!(["PIERCE_DELAY", "CUT_AMPS", "CUT_VOLTS"].map(|key| loaded.value(key)), [0.6, 45.0, 137.0]);
                let Some(trace) = loaded.trace() else { return };
                assert_eq!(trace.cuts.len() as f64, run.figure("pierces") + run.figure("marks"));
                assert_near(trace.cut_length(), run.trace().cut_length(), 0.5);
            }
        }
    }
}

#[test]
fn the_filter_refuses_a_start_with_no_move_before_it() {
    let program = convert(marks_that_meet(), STEEL).program;
    let Some(loaded) = Loaded::on("mm", &program.replace("M5 $1\n(Cut 2)\nG0", "M5 $1\n;G0")) else { return };
    assert!(loaded.dialog.contains("M3 command detected before movement"), "{}", loaded.dialog);
}

#[test]
fn machine_units_converts_nothing() {
    let programs = ["", "--set machine_units=mm", "--set machine_units=inch"]
        .map(|set| convert(plate().dxf(), &format!("{STEEL} {set}")).program);
    for program in programs {
        assert!(program.contains("\n(o=0, ph=3.8, pd=0.6, ch=1.5, fr=1143, kw=1.68, ca=45, cv=137)\n"), "{program}");
    }
}

#[test]
fn the_filters_15_amps_and_100_volts_are_never_set_in_silence() {
    let own = |set: &str| convert(plate().dxf(), &format!("--post qtplasmac --feed 900 --pierce-delay 1 {set}"));
    assert!(!own("").says("needs a feed, amps and volts").program.contains("(o=0"));
    own("--set machine_units=mm").ok().says("will set 15 A").says("will set 100 V");
    let whole = own("--set material_amps=60 --set material_volts=120");
    assert!(whole.warnings().is_empty() && whole.program.contains("ca=60, cv=120)"));
}

#[test]
fn the_machines_material_can_be_kept() {
    for set in ["send_material=false", "material_number=2"] {
        let run = convert(plate().dxf(), &format!("{STEEL} --set {set}"));
        assert!(!run.ok().says("warns on loading").program.contains("(o=0"));
    }
}

#[test]
fn a_job_that_ends_on_a_mark_changes_back_before_it_parks() {
    let run = convert(plate().raw("0 LINE|8 Mark|10 2|20 2|11 2|21 200").dxf(), "--post qtplasmac --end 0,201");
    assert!(run.ok().program.contains("M5 $1\nT0 M6\nG43 H0\nG0 X0 Y201\n"), "{}", run.program);
}

#[test]
fn a_table_with_no_scribe_spots_with_the_torch() {
    let flags = format!("{STEEL} --set scribe=false");
    convert(marks_that_meet(), &flags).refused("needs a scribe");
    let run = convert(plate().raw("0 POINT|8 Mark|10 60|20 50").dxf(), &flags);
    assert!(run.ok().program.contains("G0 X60 Y50\nM3 $2 S1\n") && !run.program.contains(" M6"));
    let Some(loaded) = Loaded::on("mm", &run.program) else { return };
    assert_eq!(loaded.dialog, "");
}
