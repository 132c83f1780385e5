//! The shape of `src/`: imports run one way, no stage is handed all the options, and no two types share a name.
#![allow(clippy::unwrap_used)]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module's path from the crate's root.
type Module = Vec<String>;
/// The code of each module, as tokens.
type Sources = BTreeMap<Module, Vec<String>>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// Words, `::` and single marks, without comments and without the unit tests at the end of the file.
fn tokens(text: &str) -> Vec<String> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut spaced = String::new();
    for line in code.lines() {
        for c in line.split("//").next().unwrap().chars().chain([' ']) {
            if c.is_alphanumeric() || c == '_' { spaced.push(c) } else { spaced.extend([' ', c, ' ']) }
        }
    }
    spaced.replace(" :  : ", " :: ").split_whitespace().map(String::from).collect()
}

fn read_folder(folder: &Path, module: &[String], sources: &mut Sources) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [module, &[name.to_string()]].concat();
        if path.is_dir() {
            read_folder(&path, &child, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") && !["lib", "main"].contains(&name) {
            let text = std::fs::read_to_string(&path).unwrap().replace('\r', "");
            sources.insert(if name == "mod" { module.to_vec() } else { child }, tokens(&text));
        }
    }
}

fn sources() -> Sources {
    let mut sources = Sources::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    sources
}

/// Adds each path of the tree at the start of `rest`, such as `a::{b, c::d}`, and gives the tokens after it.
fn paths<'a>(mut path: Module, mut rest: &'a [String], found: &mut Vec<Module>) -> &'a [String] {
    loop {
        match rest[0].as_str() {
            "{" => {
                while rest[0] != "}" {
                    rest = if rest[1] == "}" { &rest[1..] } else { paths(path.clone(), &rest[1..], found) };
                }
                return &rest[1..];
            }
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            name => path.push(name.into()),
        }
        match rest[1].as_str() {
            "::" => rest = &rest[2..],
            next => {
                found.push(path);
                return &rest[if next == "as" { 3 } else { 1 }..];
            }
        }
    }
}

/// The modules that a module's code names.
fn named_by(module: &Module, sources: &Sources) -> Vec<Module> {
    let (code, mut found) = (&sources[module], Vec::new());
    for at in 0..code.len().saturating_sub(1) {
        let is_child = || sources.contains_key(&[module, &code[at..=at]].concat());
        let begins_a_path = code[at + 1] == "::" && (at == 0 || code[at - 1] != "::");
        if begins_a_path && (["crate", "super"].contains(&code[at].as_str()) || is_child()) {
            paths(module.clone(), &code[at..], &mut found);
        }
    }
    for path in &mut found {
        while !path.is_empty() && !sources.contains_key(path) {
            path.pop();
        }
    }
    found
}

/// Each import counts in the folder where the two paths part: between two of its children, or a child and its mod.rs.
fn imports(sources: &Sources) -> Imports {
    let mut imports = Imports::new();
    for from in sources.keys() {
        for to in named_by(from, sources).into_iter().filter(|to| to != from) {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let within_folder = |module: &Module| module.iter().take(shared + 1).cloned().collect::<Module>();
            imports.entry(within_folder(from)).or_default().insert(within_folder(&to));
        }
    }
    imports
}

/// The imports that lie on a ring, in words.
fn rings(imports: &Imports) -> Vec<String> {
    let reaches = |from: &Module, goal: &Module| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![from]);
        while let Some(next) = open.pop() {
            open.extend(imports.get(next).into_iter().flatten().filter(|&other| seen.insert(other)));
        }
        seen.contains(goal)
    };
    let pairs = imports.iter().flat_map(|(from, all)| all.iter().map(move |to| (from, to)));
    pairs
        .filter(|(from, to)| reaches(to, from))
        .map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::")))
        .collect()
}

#[test]
fn no_modules_import_each_other() {
    let imports = imports(&sources());
    assert!(imports[&vec!["job".to_string()]].contains(&vec!["post".to_string()]));
    let rings = rings(&imports);
    assert!(rings.is_empty(), "these imports lie on a ring:\n{}", rings.join("\n"));
}

#[test]
fn a_ring_is_found_at_any_level() {
    let rings_in = |files: &[(&str, &str)]| {
        let source = |(name, text): &(&str, &str)| (name.split('/').map(String::from).collect(), tokens(text));
        rings(&imports(&files.iter().map(source).collect()))
    };
    assert_eq!(rings_in(&[("a", "use crate::{b::B, c};"), ("b", "use crate::c::C;"), ("c", "")]).len(), 0);
    assert_eq!(rings_in(&[("a", "use crate::{b::B,};"), ("b", "use crate::c::C;"), ("c", "crate::a::f();")]).len(), 3);
    assert_eq!(rings_in(&[("a", "pub use x::X;"), ("a/x", "use super::Y;")]), ["a -> a::x", "a::x -> a"]);
    assert_eq!(rings_in(&[("a", ""), ("a/x", "use super::y;"), ("a/y", "use crate::a::x::X;")]).len(), 2);
}

#[test]
fn no_stage_takes_the_options() {
    let mut naming: BTreeSet<String> = BTreeSet::new();
    for (module, code) in sources() {
        if code.iter().any(|token| token == "Options") {
            naming.insert(module[0].clone());
        }
    }
    assert_eq!(Vec::from_iter(naming), ["cli", "order", "settings"]);
}

#[test]
fn no_two_types_share_a_name() {
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (module, code) in sources() {
        for pair in code.windows(2).filter(|pair| ["struct", "enum", "trait"].contains(&pair[0].as_str())) {
            if pair[1].starts_with(char::is_uppercase) {
                homes.entry(pair[1].clone()).or_default().push(module.join("::"));
            }
        }
    }
    assert_eq!(homes["Plan"], ["plan"]);
    homes.retain(|_, modules| modules.len() > 1);
    assert_eq!(homes, BTreeMap::new());
}
