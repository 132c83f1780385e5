//! The values that flags take, from their text.

use dxf2nc::Copies;
use std::path::Path;

/// A value, or the word none.
#[derive(Clone, Copy)]
pub struct OrNone<T>(pub Option<T>);

#[derive(Clone, Copy)]
pub enum Tabs {
    Count(usize),
    Auto,
}

pub fn tabs(text: &str) -> Result<Tabs, &'static str> {
    if text.eq_ignore_ascii_case("auto") {
        Ok(Tabs::Auto)
    } else {
        text.parse().map(Tabs::Count).or(Err("give a number, or auto"))
    }
}

pub fn length(text: &str) -> Result<f64, &'static str> {
    dxf2nc::parse_length(text).ok_or("give a length such as 1.5 or 0.06in, with a decimal point")
}

pub fn speed(text: &str) -> Result<f64, &'static str> {
    dxf2nc::parse_speed(text).ok_or("give a speed such as 1200 or 45ipm")
}

pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.trim().into(), value.trim().into())).ok_or("give KEY=VALUE")
}

pub fn place(text: &str) -> Result<[f64; 2], &'static str> {
    let (x, y) = text.split_once(',').ok_or("give two lengths such as 100,50")?;
    Ok([length(x)?, length(y)?])
}

/// A unit after the second length alone is that of both, as in 96x48in.
pub fn size(text: &str) -> Result<[f64; 2], &'static str> {
    let sides = text.split_once(['x', 'X', '×']).or_else(|| text.split_once(','));
    let (x, y) = sides.ok_or("give two lengths such as 2500x1250 or 96inx48in")?;
    let unit = y.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ' ');
    let x = if x.trim().parse::<f64>().is_ok() { length(&format!("{x}{unit}"))? } else { length(x)? };
    Ok([x, length(y)?])
}

fn or_none<T>(text: &str, parse: fn(&str) -> Result<T, &'static str>) -> Result<OrNone<T>, &'static str> {
    Ok(OrNone(if text.eq_ignore_ascii_case("none") { None } else { Some(parse(text)?) }))
}

pub fn end(text: &str) -> Result<OrNone<[f64; 2]>, &'static str> {
    or_none(text, place)
}

pub fn stock(text: &str) -> Result<OrNone<[f64; 2]>, &'static str> {
    or_none(text, size)
}

/// How many of one drawing, or of each.
#[derive(Clone)]
pub struct Quantity {
    pub name: Option<String>,
    pub copies: Copies,
}

pub fn quantity(text: &str) -> Result<Quantity, &'static str> {
    let (name, count) = text.rsplit_once('=').map_or((None, text), |(name, count)| (Some(name.trim().into()), count));
    let copies = match count.trim() {
        word if word.eq_ignore_ascii_case("fill") => Copies::Fill,
        number => Copies::Count(number.parse().or(Err("give a whole number, fill, or NAME=12"))?),
    };
    Ok(Quantity { name, copies })
}

impl Quantity {
    /// Whether it names this drawing, in any case and with or without the ending.
    pub fn names(&self, drawing: &Path) -> bool {
        let Some(name) = &self.name else { return false };
        let forms = [drawing.file_stem(), drawing.file_name(), Some(drawing.as_os_str())];
        forms.into_iter().flatten().any(|form| form.to_string_lossy().trim().to_lowercase() == name.to_lowercase())
    }
}
