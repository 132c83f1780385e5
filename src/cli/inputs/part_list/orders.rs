//! Divides a part list into one order for each material, and shares the remnants out among them.

use super::cells;
use super::rows::{DrawingsAre, ListedDrawing, RowReader};
use crate::cli::inputs::group::{Group, name_of};
use crate::cli::inputs::merge::{Sources, materials_of};
use crate::cli::inputs::{config, remnants};
use crate::cli::line::CommandLine;
use crate::cli::terminal::Usage;
use crate::layout::MOST_PARTS;
use crate::notice::{Kind, Notice, counted};
use crate::settings::{Given, Material, OptionLayers, RemnantHead, flag_named};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::ffi::OsString;
use std::path::Path;

/// The faulty rows that one refusal tells of.
const MOST_TOLD: usize = 50;

/// The rows of one material.
pub struct OfMaterial {
    /// `None` if the job has no material at all.
    pub material: Option<Material>,
    pub rows: Vec<ListedDrawing>,
}

/// The orders of a list, in the order in which it first names their materials.
pub fn groups(list: &Path, line: &CommandLine) -> Result<Vec<Group>> {
    let is_for_all = |given: &Given| given.flag.name == "copies" && given.drawing.is_none();
    ensure!(
        !line.typed.given.iter().any(is_for_all),
        Usage("a part list has its own quantities. To change one, name its drawing, as in --copies NAME=2.".into())
    );
    let layers = Sources::read(line, list, None)?.layers();
    ensure!(
        layers.options(Path::new("")).has_stock(),
        "the parts of {} need sheets to lie on. Give their size, as in --stock 2500x1250, or a --remnant.",
        list.display()
    );
    let drawings_are = DrawingsAre::AsNamed(list.parent().unwrap_or(Path::new("")));
    let ListByMaterial { each: all, names_materials } = of_each_material(list, &layers, drawings_are)?;
    let mut groups = all.iter().map(|own| group(list, own, names_materials)).collect::<Result<Vec<_>>>()?;
    share_remnants(&mut groups, &all, &layers)?;
    Ok(groups)
}

/// The rows of a list that was dropped on the workbench. It can name no drawing outside these `folders`.
pub fn dropped_rows(list: &Path, layers: &OptionLayers, folders: &[&Path]) -> Result<Vec<OfMaterial>> {
    Ok(of_each_material(list, layers, DrawingsAre::OnlyIn(folders))?.each)
}

/// A whole list.
struct ListByMaterial {
    each: Vec<OfMaterial>,
    names_materials: bool,
}

fn of_each_material(list: &Path, layers: &OptionLayers, drawings_are: DrawingsAre) -> Result<ListByMaterial> {
    let usual = usual_material(layers)?;
    let rows = read_rows(list, &materials_of(layers), usual.as_ref(), drawings_are)?;
    let names_materials = rows.iter().any(|row| row.material.is_some());
    let each = by_material(rows, usual).map_err(|faults| refusal(list, faults))?;
    ensure!(!each.is_empty(), "{} asks for no part. Give each row a file and a quantity.", list.display());
    Ok(ListByMaterial { each, names_materials })
}

fn usual_material(layers: &OptionLayers) -> Result<Option<Material>> {
    let Some((layer, given)) = layers.in_force("material", Path::new("")) else { return Ok(None) };
    match config::name_from("material", &layer.source, given.text()) {
        name if name == config::NO_MATERIAL => Ok(None),
        name => config::material(&name, &materials_of(layers)).map(Some),
    }
}

fn read_rows(
    list: &Path,
    own: &[Material],
    usual: Option<&Material>,
    drawings_are: DrawingsAre,
) -> Result<Vec<ListedDrawing>> {
    let (columns, rows) = cells::read(list)?;
    let count = rows.len();
    ensure!(count <= MOST_PARTS, "{} has {count} rows, and the limit is {MOST_PARTS}. Divide it.", list.display());
    let built_in = Material::built_in();
    let reader = RowReader { columns: &columns, drawings_are, materials: [own, &built_in], usual };
    let (mut listed, mut faults) = (Vec::new(), Vec::new());
    for row in &rows {
        match reader.read(row) {
            Ok(drawing) => listed.extend(drawing),
            Err(own) => faults.push((row.number, own.join(", and "))),
        }
    }
    if faults.is_empty() { Ok(listed) } else { Err(refusal(list, faults)) }
}

fn refusal(list: &Path, faults: Vec<(usize, String)>) -> anyhow::Error {
    let mut text =
        format!("{} has {} to correct, and no program was written.", list.display(), counted(faults.len(), "row"));
    for (row, fault) in faults.iter().take(MOST_TOLD) {
        text += &format!("\n  row {row}: {fault}{}", if fault.ends_with('?') { "" } else { "." });
    }
    if faults.len() > MOST_TOLD {
        text += &format!("\n  and {} more.", faults.len() - MOST_TOLD);
    }
    anyhow!(text)
}

/// Rows of one drawing and material add up. The error has the rows that cannot be cut with the others.
fn by_material(rows: Vec<ListedDrawing>, usual: Option<Material>) -> Result<Vec<OfMaterial>, Vec<(usize, String)>> {
    let (mut all, mut faults): (Vec<OfMaterial>, _) = (Vec::new(), Vec::new());
    let names_materials = rows.iter().any(|row| row.material.is_some());
    for row in rows {
        let material = row.material.clone().or(usual.clone());
        if material.is_none() && names_materials {
            faults.push((row.row, "the material is missing".into()));
            continue;
        }
        let name = |material: &Option<Material>| material.as_ref().map(|own| own.name().to_string());
        let Some(own) = all.iter_mut().find(|own| name(&own.material) == name(&material)) else {
            all.push(OfMaterial { material, rows: vec![row] });
            continue;
        };
        let has_no_thickness = material.as_ref().and_then(|own| own.number("thickness")).is_none();
        if has_no_thickness && own.rows[0].thickness != row.thickness {
            faults.push((
                row.row,
                format!("its thickness is not that of row {}, so each needs a material", own.rows[0].row),
            ));
        }
        match own.rows.iter_mut().find(|known| known.drawing == row.drawing) {
            Some(known) if (known.turns, known.priority) != (row.turns, row.priority) => {
                faults.push((
                    row.row,
                    format!("row {} has the same drawing with other turns or another priority", known.row),
                ));
            }
            Some(known) => known.copies = known.copies.saturating_add(row.copies),
            None => own.rows.push(row),
        }
    }
    if faults.is_empty() { Ok(all) } else { Err(faults) }
}

fn given(flag: &str, words: impl IntoIterator<Item = String>) -> Result<Vec<Given>> {
    let words: Vec<OsString> = words.into_iter().map(OsString::from).collect();
    let flag = flag_named(flag).context("there is no such flag")?;
    Given::read_all(flag, &words).map_err(|wanted| anyhow!("--{}: {wanted}", flag.name))
}

fn group(list: &Path, own: &OfMaterial, names_materials: bool) -> Result<Group> {
    let copies = own.rows.iter().fold(0, |sum: usize, row| sum.saturating_add(row.copies));
    if copies > MOST_PARTS {
        bail!("{} asks for {copies} copies of one material, and the limit is {MOST_PARTS}. Divide it.", list.display());
    }
    let material = own.material.as_ref().map(Material::name).filter(|_| names_materials);
    let is_safe = |sign: char| sign.is_alphanumeric() || "-_.+".contains(sign);
    let suffix = material.map(|name| format!("-{}", name.replace(|sign| !is_safe(sign), "-"))).unwrap_or_default();
    let namesake = list.with_file_name(format!("{}{suffix}.dxf", name_of(list)));
    let mut group = Group::order(namesake, own.rows.iter().map(|row| row.drawing.clone()).collect(), &[])?;
    ensure!(
        !(group.is_order() && group.namesake.is_file()),
        "{} and {} would have programs of the same name. Rename the list.",
        list.display(),
        group.namesake.display()
    );
    let each = |value: &dyn Fn(&ListedDrawing) -> Option<String>| {
        Vec::from_iter(own.rows.iter().filter_map(|row| Some(format!("{}={}", name_of(&row.drawing), value(row)?))))
    };
    group.is_stored = false;
    group.list = Some(list.into());
    group.listed.extend(given("copies", each(&|row| Some(row.copies.to_string())))?);
    group.listed.extend(given("rotate", each(&|row| row.turns.map(String::from)))?);
    group.listed.extend(given("priority", each(&|row| Some(row.priority?.to_string())))?);
    if let Some(name) = material.filter(|_| own.rows.iter().any(|row| row.material.is_some())) {
        group.listed.extend(given("material", [name.into()])?);
    }
    Ok(group)
}

/// A remnant is one plate, and so goes to one material: its own, or else the first.
fn share_remnants(groups: &mut [Group], all: &[OfMaterial], layers: &OptionLayers) -> Result<()> {
    if groups.len() < 2 {
        return Ok(());
    }
    let mut words = vec![Vec::new(); groups.len()];
    for (word, remnant) in remnants::in_force(layers)? {
        let goes_with = |head: &RemnantHead| {
            let is_named = |own: &OfMaterial| RemnantHead::of(own.material.as_ref()).material == head.material;
            let is_alike = |own: &OfMaterial| head.goes_with(&RemnantHead::of(own.material.as_ref()));
            all.iter().position(is_named).or_else(|| all.iter().position(is_alike))
        };
        let made_of = remnant.made_of.as_ref().filter(|head| head.material.is_some());
        if made_of.is_none() {
            let first = all[0].material.as_ref().map_or("", Material::name);
            let message = format!("the remnant {} is taken to be of {first}, the list's first material", remnant.name);
            let advice = format!("If it is of another, say so, as in --remnant MATERIAL={}.", remnant.name);
            groups[0].warnings.push(Notice::new(Kind::BadRemnant, message, advice));
        }
        words[made_of.and_then(goes_with).unwrap_or(0)].push(word);
    }
    for (group, words) in groups.iter_mut().zip(words) {
        group.listed.extend(given("remnant", if words.is_empty() { vec![remnants::NONE.into()] } else { words })?);
    }
    Ok(())
}
