//! The values that the command line and each file give, kept apart so that each value knows its source.

use super::file::Settings;
use super::flag::{Flag, Setter};
use super::form::Form;
use super::options::{FLAGS, Options, flag_named};
use crate::notice::Notice;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// Where a value was given.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Typed,
    JobFile(PathBuf),
    SettingsFile(PathBuf),
}

/// One value of one option.
#[derive(Clone)]
pub struct Given {
    pub flag: &'static Flag<Options>,
    /// The name of the one drawing that it is for, if it names one.
    pub drawing: Option<String>,
    /// As it was written, without that name.
    pub words: Vec<OsString>,
    set: Setter<Options>,
}

/// The values from one source.
#[derive(Clone)]
pub struct OptionLayer {
    pub source: Source,
    pub given: Vec<Given>,
    /// A file's contents, for its variables, materials, operations and edits.
    pub stored: Option<Settings>,
}

/// Layers of values, the strongest first.
#[derive(Clone, Default)]
pub struct OptionLayers(pub Vec<OptionLayer>);

impl Source {
    /// The file, unless the value was typed.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Typed => None,
            Self::JobFile(path) | Self::SettingsFile(path) => Some(path),
        }
    }

    /// A path that was given here, as it holds from the working folder.
    pub fn resolve(&self, given: &Path) -> PathBuf {
        let Some(file) = self.path() else { return given.into() };
        file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")).join(given)
    }
}

impl Given {
    /// The values that the uses of a flag give: one, or one for each drawing that is named. The error says what to
    /// give instead.
    pub fn read_all(flag: &'static Flag<Options>, words: &[OsString]) -> Result<Vec<Self>, String> {
        if !flag.is_per_drawing {
            return Ok(vec![Self { flag, drawing: None, words: words.to_vec(), set: flag.read(words)? }]);
        }
        let is_a_switch = |word: &OsStr| word == "true" || word == "false";
        let mut all = Vec::new();
        for word in words {
            let (drawing, value) = match word.to_str().and_then(|text| text.rsplit_once('=')) {
                split if flag.takes_names && !is_a_switch(split.map_or(word.as_ref(), |(_, value)| value.as_ref())) => {
                    (Some(word.to_string_lossy().trim().into()), "true".into())
                }
                Some((name, value)) => (Some(name.trim().into()), OsString::from(value.trim())),
                None => (None, word.clone()),
            };
            let words = vec![value];
            all.push(Self { flag, drawing, set: flag.read(&words)?, words });
        }
        Ok(all)
    }

    /// Whether it names this drawing, in any case and with or without the ending.
    pub fn names(&self, drawing: &Path) -> bool {
        let Some(name) = &self.drawing else { return false };
        let forms = [drawing.file_stem(), drawing.file_name(), Some(drawing.as_os_str())];
        forms.into_iter().flatten().any(|form| form.to_string_lossy().trim().to_lowercase() == name.to_lowercase())
    }

    /// Its value as text.
    pub fn text(&self) -> String {
        let words: Vec<_> = self.words.iter().map(|word| word.to_string_lossy()).collect();
        words.join(", ")
    }

    /// The default options, with this one value.
    pub fn alone(&self) -> Options {
        let mut options = Options::default();
        (self.set)(&mut options);
        options
    }
}

impl OptionLayer {
    /// The values of a command line.
    pub fn typed(given: Vec<Given>) -> Self {
        Self { source: Source::Typed, given, stored: None }
    }

    /// The values of a file. Refuses one that its flag would, and names its line.
    pub fn of_file(source: Source, stored: Settings) -> Result<Self, Notice> {
        let mut all = Vec::new();
        for (name, words) in stored.options() {
            let Some(flag) = flag_named(name) else { continue };
            let mistake = |what: &str, advice: &str| stored.mistake(name, what, advice);
            let as_typed = as_typed(flag, words, &source).map_err(|(what, advice)| mistake(&what, advice))?;
            let given = Given::read_all(flag, &as_typed).map_err(|wanted| {
                let what = format!("invalid value '{}' for `{name}`: {wanted}", words.join(", "));
                mistake(&what, "See `dxf2nc --help`.")
            })?;
            for value in &given {
                flag.validate(&value.alone()).map_err(|fault| mistake(&fault.message, &fault.advice))?;
            }
            all.extend(given);
        }
        Ok(Self { source, given: all, stored: Some(stored) })
    }

    /// Its value of an option for a drawing. One that names the drawing beats one for all, and a later an earlier.
    pub fn value(&self, name: &str, drawing: &Path) -> Option<&Given> {
        let own = || self.given.iter().filter(|given| given.flag.name == name);
        own().rfind(|given| given.names(drawing)).or_else(|| own().rfind(|given| given.drawing.is_none()))
    }
}

/// The words of a file's value as they would be typed, with its paths starting from the file's folder; or else what
/// is wrong, and the advice.
fn as_typed(flag: &Flag<Options>, words: &[String], source: &Source) -> Result<Vec<OsString>, (String, &'static str)> {
    let name = flag.name;
    match (&flag.form, words) {
        (Form::Path, [word]) if word.parse::<bool>().is_ok() => {
            Err((format!("`{name}` takes a file or a folder"), "Give its name in quotes."))
        }
        (Form::Path, [word]) if word != "-" => {
            let mut path = source.resolve(word.as_ref());
            // A share that is not mounted must not turn into a file of its name.
            if name == "output" && Path::new(word).extension().is_none() {
                // This ends it in a separator, unless it has one.
                path.push("");
            }
            Ok(vec![path.into()])
        }
        (Form::Place(_) | Form::Size(_), _) => Ok(vec![words.join(",").into()]),
        _ if words.len() == 1 || flag.is_list || flag.is_per_drawing => {
            Ok(words.iter().map(|word| OsStr::new(word).into()).collect())
        }
        _ => Err((format!("`{name}` takes one value"), "Give it without brackets.")),
    }
}

impl OptionLayers {
    /// The value of an option that is in force for a drawing, and its layer.
    pub fn in_force(&self, name: &str, drawing: &Path) -> Option<(&OptionLayer, &Given)> {
        self.0.iter().find_map(|layer| Some((layer, layer.value(name, drawing)?)))
    }

    /// The contents of its files, the strongest first.
    pub fn files(&self) -> impl DoubleEndedIterator<Item = &Settings> {
        self.0.iter().filter_map(|layer| layer.stored.as_ref())
    }

    /// The options of one drawing. The post and the material are only named in them.
    pub fn options(&self, drawing: &Path) -> Options {
        let mut options = Options::default();
        for (layer, given) in FLAGS.iter().filter_map(|flag| self.in_force(flag.name, drawing)) {
            (given.set)(&mut options);
            // Settings serve every drawing, so a layer or a colour that they name may be missing from this one.
            if matches!(layer.source, Source::SettingsFile(_)) {
                let own = given.alone();
                options.from_settings.push(given.flag.name);
                options.optional_layers.extend(own.skip_layers.into_iter().chain(own.mark_layers));
                options.optional_colours.extend(own.skip_colours.into_iter().chain(own.mark_colours));
            }
        }
        options.name = drawing.file_stem().unwrap_or_default().to_string_lossy().into();
        options.prices = self.files().find_map(Settings::prices);
        options.operations = self.files().flat_map(Settings::operations).cloned().collect();
        options.edits = self.files().flat_map(Settings::edits).copied().collect();
        options
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::options::stored_keys;
    use crate::settings::{Copies, Units};

    fn file(source: Source, text: &str) -> OptionLayer {
        let text = format!("format = 1\n{text}");
        OptionLayer::of_file(source, Settings::read_job("file", text.as_bytes(), &stored_keys()).unwrap()).unwrap()
    }

    #[test]
    fn the_strongest_layer_decides_each_option_and_is_named_as_its_source() {
        let typed = Given::read_all(flag_named("copies").unwrap(), &["lug=7".into()]).unwrap();
        let job = Source::JobFile("a.job.toml".into());
        let layers = OptionLayers(vec![
            OptionLayer::typed(typed),
            file(job.clone(), "kerf = 2\nweld = false\ncopies = 3\nunits = ['lug=inch', 'cm']\ntabs = 2"),
            file(Source::SettingsFile("dxf2nc.toml".into()), "kerf = 1\nfeed = '10ipm'\nweld = true\ntabs = 'auto'"),
        ]);
        let [lug, disc] = ["parts/Lug.dxf", "disc.dxf"].map(|drawing| layers.options(drawing.as_ref()));
        assert_eq!((lug.kerf, lug.feed, lug.weld, lug.tabs, lug.auto_tabs), (Some(2.0), Some(254.0), false, 2, false));
        assert_eq!((lug.copies, lug.units), (Copies::Count(7), Some(Units::Inch)));
        assert_eq!((disc.copies, disc.units), (Copies::Count(3), Some(Units::Cm)));
        assert_eq!(layers.in_force("kerf", "disc.dxf".as_ref()).unwrap().0.source, job);
    }
}
