//! Draws sheets, runs the binary on them, and judges the programs with no code of the product.

pub mod browser;
pub mod desk;
pub mod editor;
pub mod gcode;
pub mod judge;
pub mod laid;
pub mod sheet;

pub use browser::Browser;
pub use desk::Desk;
pub use editor::Editor;
pub use gcode::{Trace, rs274};
pub use judge::Judge;
pub use laid::Laid;
pub use sheet::Sheet;

use std::path::{Path, PathBuf};

pub type Xy = (f64, f64);

pub const SAMPLES: [&str; 4] = ["brackets", "flanges", "frames", "gussets-inch"];

pub fn distance(a: Xy, b: Xy) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

#[track_caller]
pub fn assert_near(found: f64, wanted: f64, slack: f64) {
    assert!((found - wanted).abs() <= slack, "{found} is not within {slack} of {wanted}");
}

pub fn seeded(cases: u32) -> proptest::prelude::ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::prelude::ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

/// Whether a tool is installed. A test without its tool says so, and fails where every test must run.
pub fn have(tool: &str) -> bool {
    let found =
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(tool).is_file());
    if !found {
        assert!(std::env::var_os("DXF2NC_NO_SKIP").is_none(), "{tool} is not installed");
        // Straight to the terminal, since the test runner hides what a passing test prints.
        std::io::Write::write_all(&mut std::io::stderr(), format!("SKIPPED: this test needs {tool}\n").as_bytes())
            .unwrap();
    }
    found
}

/// An empty folder to work in, which is also the user's home; and another for the programs that dxf2nc keeps.
pub struct Shop(tempfile::TempDir, tempfile::TempDir);

impl Shop {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap())
    }

    /// The variables that make these folders the user's.
    pub fn homes(&self) -> Vec<(&'static str, PathBuf)> {
        let homes = ["HOME", "XDG_CONFIG_HOME", "APPDATA"].map(|name| (name, self.path("home")));
        [&homes[..], &["XDG_STATE_HOME", "LOCALAPPDATA"].map(|name| (name, self.1.path().into()))].concat()
    }

    pub fn archive(&self) -> PathBuf {
        self.1.path().join("dxf2nc/programs")
    }

    /// From now on it is as if on another computer.
    pub fn forget_programs(&self) {
        std::fs::remove_dir_all(self.archive()).unwrap();
    }

    pub fn make_read_only(&self, name: &str) {
        let mut permissions = self.path(name).metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(self.path(name), permissions).unwrap();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn files(&self) -> Vec<String> {
        let mut names: Vec<String> = std::fs::read_dir(self.path(""))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn run(&self, line: &str) -> Run {
        self.run_with(Path::new(env!("CARGO_BIN_EXE_dxf2nc")), &line.split_whitespace().collect::<Vec<_>>())
    }

    pub fn run_with(&self, program: &Path, args: &[&str]) -> Run {
        let mut command = assert_cmd::Command::new(program);
        let output = command.args(args).current_dir(self.path("")).envs(self.homes()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let report = serde_json::from_str(&self.read("report.json")).unwrap_or_default();
        Run { status: output.status.code().unwrap(), program: text(output.stdout), said: text(output.stderr), report }
    }
}

pub struct Run {
    pub status: i32,
    /// Standard output.
    pub program: String,
    /// Standard error.
    pub said: String,
    pub report: serde_json::Value,
}

/// Runs a drawing through the binary, for linuxcnc unless the flags name a post.
pub fn convert(dxf: impl AsRef<[u8]>, flags: &str) -> Run {
    Shop::new().put("sheet.dxf", dxf).run(&format!("sheet.dxf --post linuxcnc -o - --report report.json {flags}"))
}

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/samples/{name}.dxf", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

impl Run {
    #[track_caller]
    pub fn ok(&self) -> &Self {
        assert_eq!(self.status, 0, "{}", self.said);
        self
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.said.contains(words), "no \"{words}\" in:\n{}", self.said);
        self
    }

    #[track_caller]
    pub fn refused(&self, words: &str) -> &Self {
        assert_eq!((self.status, self.program.as_str()), (1, ""), "{}", self.said);
        self.says(words)
    }

    #[track_caller]
    pub fn trace(&self) -> Trace {
        Trace::of(&self.ok().program)
    }

    /// The program's lines with `|` after each, less the comments that describe the job and number its cuts.
    #[track_caller]
    pub fn codes(&self) -> String {
        let describes = |line: &&str| {
            let words = line.strip_prefix(['(', ';']).unwrap_or_default().trim().to_lowercase();
            ["post ", "material ", "kerf ", "size ", "cut "].iter().any(|word| words.starts_with(word))
        };
        self.ok().program.lines().filter(|line| !describes(line)).flat_map(|line| [line, "|"]).collect()
    }

    #[track_caller]
    pub fn figure(&self, name: &str) -> f64 {
        self.ok().report[name].as_f64().unwrap()
    }

    /// The kinds of the warnings.
    #[track_caller]
    pub fn warnings(&self) -> Vec<&str> {
        self.ok().report["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|warning| warning["kind"].as_str().unwrap())
            .collect()
    }
}
