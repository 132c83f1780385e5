//! The command line. Its flags are made from the options' declarations.

use crate::settings::{FLAGS, Flag, Form, Given, OptionLayer, OptionLayers, Options, OutputUnits};
use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, CommandFactory, FromArgMatches};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
A length is in mm and a speed in mm/min, unless it has a suffix: 0.06in, 45ipm.

Examples:
  dxf2nc sheet.dxf --post hypertherm
  dxf2nc sheet.dxf --post linuxcnc --kerf 1.5 --lead-in 4 --feed 1800 --preview route.html
  dxf2nc jobs --post qtplasmac --material hypertherm45-steel-6.4 -o /media/usb
  dxf2nc bracket.dxf gusset.dxf --copies bracket=12 --copies gusset=30 --stock 2500x1250 --post hypertherm
  dxf2nc gates.job.toml
  dxf2nc order.csv --remnant left.dxf --stock 2500x1250 --crop --post hypertherm
  dxf2nc edit
  dxf2nc edit sheet.dxf --post hypertherm
  dxf2nc setup Desktop --post hypertherm

Exit status: 0 a program was written, 1 the job was refused, 2 wrong usage.";

/// Turns a DXF sheet into the G-code that a CNC plasma or laser table runs.
#[derive(clap::Parser)]
#[command(name = "dxf2nc", version, after_help = EXAMPLES, max_term_width = 110, args_override_self = true)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// The drawings to convert, folders of them, an order's NAME.job.toml, or a part list in CSV or Excel
    #[arg(value_name = "DRAWING.dxf")]
    drawings: Vec<PathBuf>,
    /// Given by the desktop launcher: open the workbench or the previews
    #[arg(long, hide = true)]
    drop: bool,
}

#[derive(clap::Subcommand, Clone)]
pub enum Command {
    /// Open the workbench: with no drawing on its first page, or on a drawing or an order, with any of the flags below
    Edit {
        #[arg(value_name = "DRAWING.dxf [FLAGS]", trailing_var_arg = true, allow_hyphen_values = true)]
        line: Vec<OsString>,
    },
    /// List the posts, or print one to start your own from
    Posts { name: Option<String> },
    /// List the materials, print one to start your own from, or read another program's table
    Materials {
        /// A material's name prints it; other words narrow the list
        #[arg(value_name = "NAME|WORD")]
        words: Vec<String>,
        /// Print a SheetCam, QtPlasmaC or LightBurn table as a material file
        #[arg(long, value_name = "FILE", conflicts_with = "words")]
        from: Option<PathBuf>,
        /// The units of a table that does not state them
        #[arg(long, requires = "from")]
        units: Option<OutputUnits>,
        /// The settings file that holds your own
        #[arg(long, value_name = "FILE")]
        config: Option<PathBuf>,
    },
    /// Write a settings file, and an icon to drop drawings on
    Setup {
        #[arg(default_value = ".")]
        folder: PathBuf,
        /// The machine's post
        #[arg(long, value_name = "NAME|FILE")]
        post: String,
        /// The material that the icon cuts
        #[arg(long, value_name = "NAME")]
        material: Option<String>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// What was typed.
#[derive(Clone)]
pub struct CommandLine {
    pub command: Option<Command>,
    pub drawings: Vec<PathBuf>,
    /// The desktop launcher has started us.
    pub is_launched: bool,
    pub typed: OptionLayer,
}

impl CommandLine {
    /// From the program's name and the words after it.
    pub fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Self, clap::Error> {
        let matches = grammar().try_get_matches_from(words)?;
        let Arguments { command, drawings, drop } = Arguments::from_arg_matches(&matches)?;
        let mut given = Vec::new();
        for flag in FLAGS.iter() {
            let words = words_of(flag, &matches);
            if !words.is_empty() {
                given.extend(Given::read_all(flag, &words).map_err(|wanted| invalid(flag, &words[0], &wanted))?);
            }
        }
        Ok(Self { command, drawings, is_launched: drop, typed: OptionLayer::typed(given) })
    }

    /// The options that were typed for every drawing, with no file behind them.
    pub fn options(&self) -> Options {
        OptionLayers(vec![self.typed.clone()]).options(Path::new(""))
    }
}

/// All that may be typed.
pub fn grammar() -> clap::Command {
    Arguments::command().args(FLAGS.iter().map(argument))
}

fn argument(flag: &'static Flag<Options>) -> Arg {
    let named = Arg::new(flag.name).long(flag.name).short(flag.short).aliases(flag.alias);
    let argument = named.help(flag.help).help_heading(flag.heading);
    if flag.form == Form::Switch {
        return argument.action(ArgAction::SetTrue);
    }
    argument
        .value_name(flag.value_name)
        .value_parser(FlagParser(flag))
        .allow_hyphen_values(matches!(flag.form, Form::Place(_)))
        .action(if flag.is_list || flag.is_per_drawing { ArgAction::Append } else { ArgAction::Set })
}

fn words_of(flag: &Flag<Options>, matches: &ArgMatches) -> Vec<OsString> {
    if flag.form == Form::Switch {
        return Vec::from_iter(matches.get_flag(flag.name).then(|| "true".into()));
    }
    matches.get_many::<OsString>(flag.name).into_iter().flatten().cloned().collect()
}

fn invalid(flag: &Flag<Options>, word: &OsStr, wanted: &str) -> clap::Error {
    let message = format!("invalid value '{}' for '--{} <{}>': {wanted}", word.display(), flag.name, flag.value_name);
    grammar().error(ErrorKind::ValueValidation, message)
}

/// Refuses a word that its flag cannot read, and tells the help and the shells which words a choice takes.
#[derive(Clone)]
struct FlagParser(&'static Flag<Options>);

impl TypedValueParser for FlagParser {
    type Value = OsString;

    fn parse_ref(&self, _: &clap::Command, _: Option<&Arg>, word: &OsStr) -> Result<OsString, clap::Error> {
        match Given::read_all(self.0, &[word.into()]) {
            Ok(_) => Ok(word.into()),
            Err(wanted) => Err(invalid(self.0, word, &wanted)),
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let choices = &self.0.choices;
        (!choices.is_empty()).then(|| Box::new(choices.iter().cloned()) as Box<dyn Iterator<Item = PossibleValue>>)
    }
}
