//! Stored choices that beat what the operator has just chosen, and so must not do it in silence.

use super::config::{NO_MATERIAL, name_from};
use crate::cli::disk::resolved;
use crate::notice::{Change, Kind, Length, Notice, Speed, Wording, wording};
use crate::settings::{Material, OptionLayer, OptionLayers, Options, Source};
use std::path::Path;

/// A post or a material that the operator has chosen while the workbench is open: the option's name, and its value.
pub type Confirmed = (String, String);

/// A warning if a job file's post, or its material, is not that of the settings, which are the icon's.
pub fn icon_overruled(layers: &OptionLayers, drawing: &Path, confirmed: &[Confirmed]) -> Vec<Notice> {
    let mut warnings = Vec::new();
    let Some(icon) = layers.0.iter().find(|layer| matches!(layer.source, Source::SettingsFile(_))) else {
        return warnings;
    };
    for flag in ["material", "post"] {
        let Some((layer, _)) = layers.in_force(flag, drawing) else { continue };
        let (Source::JobFile(file), Some(own), Some(icons)) =
            (&layer.source, named_in(layer, flag), named_in(icon, flag))
        else {
            continue;
        };
        let is_confirmed = confirmed.iter().any(|(name, value)| name == flag && is_same(value, &own));
        if is_same(&own, &icons) || is_confirmed {
            continue;
        }
        let message =
            format!("{} has the {flag} {own}, which is used in place of the settings' {icons}", file.display());
        let advice =
            format!("Check which is right. To use the other, give --{flag}, or take the line out of that file.");
        let warning = Notice::new(Kind::Overruled, message, advice)
            .with_fix(format!("Use {}", short(&icons)), Change::set(flag, &icons))
            .with_fix(format!("Keep {}", short(&own)), Change::set(flag, &own));
        warnings.push(warning);
    }
    warnings
}

/// The post or the material that a layer names. A file's path holds from anywhere.
pub fn named_in(layer: &OptionLayer, flag: &str) -> Option<String> {
    let name = name_from(flag, &layer.source, layer.value(flag, Path::new(""))?.text());
    let is_file = Path::new(&name).is_file() && super::config::is_file_name(&name);
    Some(if is_file { resolved(name.as_ref()).to_string_lossy().into() } else { name })
}

fn is_same(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.to_lowercase()
}

fn short(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// A value that a material decides, and that is wrong for any other.
struct Cutting {
    flag: &'static str,
    stored: Option<f64>,
    of_material: Option<f64>,
    worded: fn(f64) -> Wording,
}

/// The names of those values.
pub const OF_ONE_MATERIAL: [&str; 4] = ["feed", "kerf", "pierce-delay", "power"];

fn cutting_values(options: &Options, material: &Material) -> [Cutting; 4] {
    let [feed, kerf, delay, power] = OF_ONE_MATERIAL;
    let cutting = |flag, stored, worded| Cutting { flag, stored, of_material: material.number(flag), worded };
    [
        cutting(feed, options.feed, |feed| Speed(feed).into()),
        cutting(kerf, options.kerf, |kerf| Length(kerf).into()),
        cutting(delay, options.pierce_delay, |seconds| format!("{seconds} s").into()),
        cutting(power, options.power, |power| format!("S{power}").into()),
    ]
}

/// A warning for each such value that was stored for one material, and now beats another's.
pub fn outlived(layers: &OptionLayers, drawing: &Path, options: &Options) -> Vec<Notice> {
    let mut warnings = Vec::new();
    let (Some(material), Some(in_force)) = (&options.material, &options.material_name) else { return warnings };
    for Cutting { flag, stored, of_material, worded } in cutting_values(options, material) {
        let (Some(stored), Some(usual), Some((layer, given))) = (stored, of_material, layers.in_force(flag, drawing))
        else {
            continue;
        };
        let (Some(file), Some(meant_for)) = (layer.source.path(), meant_for(layer, flag)) else { continue };
        if stored == usual || is_same(short(&meant_for), short(in_force)) {
            continue;
        }
        let when = if meant_for == NO_MATERIAL {
            "without naming a material".into()
        } else {
            format!("for {}", short(&meant_for))
        };
        let message = wording!(
            "the {} of {} in {} was given {}, and beats the {} of {}",
            flag,
            worded(stored),
            file.display().to_string(),
            when,
            worded(usual),
            material.name()
        );
        let warning = Notice::new(Kind::Outlived, message, "Check which is right, and take the line out if it is not.")
            .with_fix(format!("Use the material's {flag}"), Change::set(flag, usual))
            .with_fix(format!("Keep the {flag}"), Change::set(flag, given.text()));
        warnings.push(warning);
    }
    warnings
}

/// The material that a file's value was given for. `None` for settings that name none, and so are meant for all.
fn meant_for(layer: &OptionLayer, flag: &str) -> Option<String> {
    let stamped = layer.stored.as_ref().and_then(|file| file.order().typed_for.get(flag).cloned());
    let stated = stamped.or_else(|| named_in(layer, "material"));
    stated.or_else(|| matches!(layer.source, Source::JobFile(_)).then(|| NO_MATERIAL.into()))
}
