//! Runs a job through the binary, and gathers each program with what it should make.

use super::job::{Job, SHEET};
use super::parts::Part;
use super::program::{Program, length, samples};
use super::{inputs, placing};
use crate::support::{Shop, Xy};
use serde_json::Value;

/// The file in a job's folder that lists what was run there.
pub const COMMANDS: &str = "commands.log";
/// A shorter cut goes round a slug that has no room for a second pierce.
const LEAST_RESUMED: f64 = 70.0;

pub enum Failure {
    /// With the refusal's line.
    Refused(String),
    Wrong(String),
}

impl From<String> for Failure {
    fn from(fault: String) -> Self {
        Self::Wrong(fault)
    }
}

/// One program, and all that it is held against.
#[derive(Clone)]
pub struct Written {
    pub job: Job,
    pub name: String,
    pub text: String,
    pub program: Program,
    pub report: Value,
    /// As they are to be made, in the machine's coordinates.
    pub parts: Vec<Part>,
    pub restarts: Vec<Restart>,
}

#[derive(Clone)]
pub struct Restart {
    pub from_cut: usize,
    /// Where the torch stopped, if that was in mid-cut.
    pub stop: Option<Xy>,
    pub program: Program,
    pub report: Value,
}

impl Written {
    /// The first sheet of a job that is known to convert.
    pub fn of(features: &[&str]) -> Self {
        match convert(&Job::with(features), &Shop::new()) {
            Ok(mut sheets) => sheets.remove(0),
            Err(Failure::Refused(why) | Failure::Wrong(why)) => panic!("{features:?}: {why}"),
        }
    }
}

/// A program for each sheet that has parts.
pub fn convert(job: &Job, shop: &Shop) -> Result<Vec<Written>, Failure> {
    inputs::write(job, shop);
    let mut stem = "drawn";
    let mut command = format!("drawn.dxf --report drawn.json {}", inputs::flags(job));
    if let Some(copies) = job.copies_on_stock {
        command += &format!(" --stock {}x{} --copies {copies} --save-layout saved.dxf", SHEET.0, SHEET.1);
        command += &job.layout_flags;
    }
    if job.is_a_stored_order {
        // The second run takes the places that the first has stored.
        stem = "order";
        command = format!("order.job.toml {}", command.replace("drawn.json", "order.json"));
        run(shop, &command)?;
    }
    let pinned = job.pins_a_copy.then(|| pin_a_copy(shop));
    let said = run(shop, &command)?;
    if pinned.is_some_and(|line| !shop.read("order.job.toml").contains(&line)) {
        return Err(Failure::Wrong("a pinned copy has moved".into()));
    }
    if job.converts_saved_layout {
        stem = "saved";
        command = format!("saved.dxf --report saved.json {}", inputs::flags(job));
        run(shop, &command)?;
    }

    let mut sheets = gather(job, shop, stem)?;
    if job.restarts {
        // Each cut is tried, since a hole or a further pass is harder to reach than an outline.
        let last_cut = sheets[0].program.strokes.last().map_or(0, |stroke| stroke.number);
        for from_cut in 2..=last_cut {
            restart(&mut sheets, from_cut, shop, &command)?;
        }
    }
    if job.restarts_in_mid_cut {
        let whole = sheets[0].program.clone();
        let mut long: Vec<_> = whole.cuts().filter(|cut| length(&cut.points) > LEAST_RESUMED).collect();
        long.dedup_by_key(|cut| cut.number);
        for cut in long.into_iter().step_by(2) {
            let points = samples(&cut.points);
            // Along an axis the job may have no plate beside it to pierce in.
            let stop = points[points.len() / 2..].iter().find(|(x, y)| x.min(*y) > 10.0).unwrap();
            resume(&mut sheets[0], cut.number, *stop, shop, &command)?;
        }
    }
    let has_warned = said.lines().any(|line| line.contains("warning") && line.contains("mark"));
    if !job.stray_marks.is_empty() && !has_warned {
        // What the program does with the mark says more than the lack of a warning.
        sheets.iter().try_for_each(super::measures::all)?;
        return Err(Failure::Wrong("a mark is left out with no warning".into()));
    }
    Ok(sheets)
}

/// Pins the last copy in the order's file, and asks for the rest to be laid out anew. Gives the copy's line.
fn pin_a_copy(shop: &Shop) -> String {
    let text = shop.read("order.job.toml");
    let line = text.lines().rfind(|line| line.contains("shift = ")).unwrap();
    let pinned = line.replace(" },", ", pinned = true },");
    let (before, after) = text.rsplit_once(line).unwrap();
    shop.put(
        "order.job.toml",
        format!("{before}{pinned}{after}").replace("laid-out-for = \"", "laid-out-for = \"not "),
    );
    pinned
}

/// Gives what the binary said.
fn run(shop: &Shop, command: &str) -> Result<String, Failure> {
    shop.put(COMMANDS, format!("{}  dxf2nc {command}\n", shop.read(COMMANDS)));
    let run = shop.run(command);
    let error = run.said.lines().find(|line| line.contains("error")).or(run.said.lines().last()).unwrap_or_default();
    match run.status {
        0 => Ok(run.said),
        1 => Err(Failure::Refused(error.into())),
        status => Err(Failure::Wrong(format!("the exit status is {status}: {error}"))),
    }
}

fn gather(job: &Job, shop: &Shop, stem: &str) -> Result<Vec<Written>, String> {
    let ending = format!(".{}", job.post.extension);
    let files = shop.files();
    let names: Vec<&str> =
        files.iter().filter(|file| file.starts_with(stem)).filter_map(|file| file.strip_suffix(&ending)).collect();
    let sheets = match job.copies_on_stock {
        Some(copies) => placing::as_laid_out(job, copies, &shop.read("saved.dxf"))?,
        None => job.sheets.clone(),
    };
    if names.len() != sheets.len() {
        return Err(format!("{} sheets have parts, and the programs are {names:?}", sheets.len()));
    }

    let mut all = Vec::new();
    for (name, mut parts) in names.into_iter().zip(sheets) {
        let text = shop.read(&format!("{name}{ending}"));
        let program = Program::read(&text)?;
        if job.goes_to_corner && !job.has_sheet() {
            parts = placing::as_moved(job, &parts, &program)?;
        }
        let parts = parts.iter().map(|part| job.as_made(part)).collect();
        let report = report(shop, name)?;
        all.push(Written { job: job.clone(), name: name.into(), text, program, report, parts, restarts: Vec::new() });
    }
    Ok(all)
}

/// Adds a restart to each sheet that has such a cut.
fn restart(sheets: &mut [Written], from_cut: usize, shop: &Shop, command: &str) -> Result<(), Failure> {
    run(shop, &format!("{command} --from-cut {from_cut}"))?;
    for sheet in sheets {
        if sheet.program.strokes.iter().any(|stroke| stroke.number == from_cut) {
            let name = format!("{}-from-{from_cut}", sheet.name);
            let program = Program::read(&shop.read(&format!("{name}.{}", sheet.job.post.extension)))?;
            // Its report has replaced that of the whole program.
            sheet.restarts.push(Restart { from_cut, stop: None, program, report: report(shop, &sheet.name)? });
        }
    }
    Ok(())
}

/// Adds to the first sheet a restart from a place on one of its cuts.
fn resume(sheet: &mut Written, from_cut: usize, stop: Xy, shop: &Shop, command: &str) -> Result<(), Failure> {
    run(shop, &format!("{command} --from-cut 1:{from_cut} --from-point {}mm,{}mm", stop.0, stop.1))?;
    let program = Program::read(&shop.read(&format!("{}-from-{from_cut}.{}", sheet.name, sheet.job.post.extension)))?;
    sheet.restarts.push(Restart { from_cut, stop: Some(stop), program, report: report(shop, &sheet.name)? });
    Ok(())
}

fn report(shop: &Shop, name: &str) -> Result<Value, String> {
    serde_json::from_str(&shop.read(&format!("{name}.json"))).map_err(|_| format!("{name} has no report"))
}
