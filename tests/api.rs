//! A caller's program against the whole released API. If it stops compiling, so does theirs: add to it, never change it.
#![allow(clippy::unwrap_used)]

use dxf2nc::{
    Effort, Job, Join, KerfBy, LeadStyle, Material, Notice, OpenPaths, Options, Origin, OutputUnits, Post, Preview,
    Refusal, Report, Settings, SheetRule, Solver, Units, check_file_size, convert, convert_with_progress, parse_length,
    parse_speed,
};
use serde::{Serialize, de::DeserializeOwned};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::sync::Mutex;

const FLANGES: &[u8] = include_bytes!("../samples/flanges.dxf");

// The traits that callers may rely on; the compiler is the judge.
const _: () = {
    const fn value<T: Clone + Debug + Send + Sync>() {}
    const fn choice<T: Copy + Debug + Eq + clap::ValueEnum>(_: &[T]) {}
    const fn error<T: Error + Send + Sync + 'static>() {}
    const fn has_default<T: Default>() {}
    const fn written<T: Serialize + Send + Sync>() {}
    const fn stored<T: Serialize + DeserializeOwned + Default>() {}
    const fn shown<T: Display>() {}
    const fn shared<T: Send + Sync>() {}
    value::<(Options, Post, Material, Settings, Report, Notice)>();
    choice(&[Effort::Quick, Effort::Normal, Effort::Thorough]);
    choice(&[Join::Chain, Join::Bridge]);
    choice(&[KerfBy::Path, KerfBy::Controller]);
    choice(&[LeadStyle::Arc, LeadStyle::Line]);
    choice(&[OpenPaths::Cut, OpenPaths::Skip, OpenPaths::Error]);
    choice(&[Origin::Drawing, Origin::Corner]);
    choice(&[OutputUnits::Mm, OutputUnits::Inch]);
    choice(&[SheetRule::Auto, SheetRule::Outermost, SheetRule::None]);
    choice(&[Solver::Relax, Solver::Exact, Solver::Greedy]);
    choice(&[Units::Mm, Units::Cm, Units::M, Units::Inch]);
    error::<Notice>();
    error::<Refusal>();
    has_default::<(Options, Material, Origin, SheetRule, OpenPaths, Solver)>();
    written::<(Report, Preview, Notice, Join)>();
    stored::<(KerfBy, LeadStyle, OutputUnits)>();
    shown::<Material>();
    shared::<Job>();
};

fn every_option() -> Options {
    let mut options = Options::default();
    options.name = String::from("flanges");
    options.output_units = Some(OutputUnits::Mm);
    options.strict = false;
    options.units = Some(Units::Mm);
    options.scale = 1.0;
    options.origin = Origin::Drawing;
    options.tolerance = 0.05;
    options.layers = Vec::<String>::new();
    options.skip_layers = vec![String::from("Bend")];
    options.mark_layers = Vec::<String>::new();
    options.optional_layers = vec![String::from("Bend")];
    options.sheet = SheetRule::Auto;
    options.open = OpenPaths::Cut;
    options.start = [0.0, 0.0];
    options.end = Some([5.0, 6.0]);
    options.seed = 7_u64;
    options.effort = Some(Effort::Quick);
    options.time_limit = None::<f64>;
    options.solver = Solver::Relax;
    options.step = None::<f64>;
    options.keep_parts_together = true;
    options.material = Some(Material::named("hypertherm45-steel-2", &[]).unwrap());
    options.feed = parse_speed("2m/min");
    options.rapid = Some(9000.0);
    options.pierce_delay = Some(0.4);
    options.power = Some(500.0);
    options.kerf = parse_length("0.1cm");
    options.kerf_by = KerfBy::Path;
    options.lead = Some(LeadStyle::Line);
    options.lead_in = Some(3.0);
    options.lead_out = Some(0.0);
    options.overcut = Some(0.0);
    options.tabs = 0_usize;
    options.tab_width = 1.0;
    options.join = None::<Join>;
    options.join_limit = 8_usize;
    options.bridge_width = 2.0;
    options
}

#[test]
fn a_job_has_its_program_report_and_preview() {
    let (options, done) = (every_option(), Mutex::new(0.0));
    assert_eq!(options.validate(), Ok(()));
    let mut post: Post = Post::built_in("linuxcnc").unwrap();
    post.set("z_moves", "true").unwrap();
    let job: Job =
        convert_with_progress(FLANGES, &post, &options, &|share: f64| *done.lock().unwrap() += share).unwrap();
    assert!(*done.lock().unwrap() > 0.5);
    assert_eq!(job.program(), convert(FLANGES, &post, &options).unwrap().program());
    assert!(["(Drawing flanges)", "G0 Z20", "F2000", "G0 X5 Y6"].iter().all(|text| job.program().contains(text)));

    let report: &Report = job.report();
    let [contours, parts, pierces]: [usize; 3] = [report.contours, report.parts, report.pierces];
    assert!(parts == 11 && contours > parts && pierces == contours);
    let figures: [f64; 4] = [report.cut_mm, report.air_mm, report.nearest_first_air_mm, report.machine_time_s];
    assert!(figures.iter().all(|&figure| figure > 0.0) && report.air_over_cut_parts_mm <= report.air_mm);
    assert_eq!(report.lower_bound_mm, None::<f64>);
    assert!(report.to_json().contains(&format!("\"pierce_points_optimal\": {}", report.pierce_points_optimal)));
    assert!(report.warnings.iter().any(|warning: &Notice| warning.kind == "post-cannot"));
    assert!(report.summary().contains("11 parts") && report.one_line().contains("11 parts"));

    let preview: Preview = job.preview();
    assert!(preview.to_html().contains("<canvas") && preview.to_svg().starts_with("<svg"));
}

#[test]
fn a_refusal_has_its_reason() {
    let refusal: Box<Refusal> = convert(b"", &Post::built_in("grbl").unwrap(), &Options::default()).err().unwrap();
    let Notice { kind, message, advice, place, layer, .. } = refusal.reason().clone();
    let fields: (&'static str, Option<[f64; 2]>, Option<String>) = (kind, place, layer);
    assert_eq!(fields, ("empty-file", None, None));
    assert_eq!(refusal.to_string(), format!("{message}. {advice}"));
    assert_eq!(refusal.warnings(), &[] as &[Notice]);
    assert!(refusal.preview().to_svg().contains("REFUSED"));
    assert_eq!(check_file_size(1000), Ok(()));
    assert_eq!(check_file_size(u64::MAX).unwrap_err().kind, "too-large");
}

#[test]
fn a_post_can_be_listed_and_copied() {
    let names: Vec<&'static str> = Post::built_in_names().collect();
    assert!(names.contains(&"linuxcnc"));
    let copy = Post::read("mine.toml", Post::built_in("linuxcnc").unwrap().source().as_bytes()).unwrap();
    let checked: &'static str = copy.checked();
    assert!(copy.extension() == "ngc" && copy.description().contains("LinuxCNC") && checked.contains("interpreter"));
    assert_eq!(Post::built_in("none").unwrap_err().kind, "unknown-post");
}

#[test]
fn settings_give_options_variables_and_materials() {
    let text = "format = 1\nkerf = 1.5\n[set]\nblend = 0.2\n[materials.mine]\nfeed = 777\n";
    let settings: Settings = Settings::read("shop.toml", text.as_bytes(), &["kerf"]).unwrap();
    assert_eq!(settings.options().collect::<Vec<(&str, &[String])>>(), [("kerf", &["1.5".to_string()][..])]);
    assert_eq!(settings.variables().collect::<Vec<(&str, &str)>>(), [("blend", "0.2")]);
    assert!(settings.mistake("kerf", "too wide", "Narrow it.").message.starts_with("shop.toml, line 2"));
    assert!(settings.material_as_toml("mine").unwrap().contains("feed = 777"));
    let mine = Material::named("MINE", settings.materials()).unwrap();
    assert!(mine.name() == "mine" && mine.to_string().contains("777"));
    assert!(Material::built_in().iter().any(|material| material.name() == "hypertherm45-steel-2"));
}

#[test]
fn drawings_can_be_laid_out_together() {
    let drawing = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/brackets.dxf")).unwrap();
    let (post, mut options) = (Post::built_in("grbl").unwrap(), Options::default());
    let parts = convert(&drawing, &post, &options).unwrap().report().parts;
    (options.stock, options.rotate, options.effort) =
        (Some([3000.0, 1500.0]), dxf2nc::Rotate::Half, Some(dxf2nc::Effort::Quick));
    let mut twice = options.clone();
    twice.copies = dxf2nc::Copies::Count(2);
    let sheets = dxf2nc::lay_out("both", &[(&drawing, &options), (&drawing, &twice)], &post, &|_| {}).unwrap();
    let saved: Vec<u8> = dxf2nc::sheets_to_dxf(&sheets).unwrap();
    assert!(dxf2nc::is_saved_layout(&saved) && !dxf2nc::is_saved_layout(&drawing));
    assert_eq!(convert(&saved, &post, &Options::default()).unwrap().report().parts, 3 * parts);
}
