//! The manual, held against the code.

use crate::support::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

fn in_project(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn text_of(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap().replace('\r', "")
}

fn pages() -> Vec<PathBuf> {
    let docs = in_project("docs").read_dir().unwrap().map(|file| file.unwrap().path());
    docs.filter(|path| path.extension().unwrap() == "md").chain([in_project("README.md")]).collect()
}

/// The lines of a page's `sh` blocks, without their comments.
fn commands(page: &Path) -> Vec<String> {
    let text = text_of(page);
    let blocks = text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    blocks.flat_map(str::lines).map(|line| line.split(" #").next().unwrap().trim().to_string()).collect()
}

/// Double quotes hold a word together.
fn words_of(command: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (number, part) in command.split('"').enumerate() {
        if number % 2 == 1 { words.push(part) } else { words.extend(part.split_whitespace()) }
    }
    words
}

fn copy_folder(shop: &Shop, name: &str) {
    for file in in_project(name).read_dir().unwrap().map(Result::unwrap) {
        let own = format!("{name}/{}", file.file_name().display());
        if file.path().is_dir() {
            copy_folder(shop, &own)
        } else {
            _ = shop.put(&own, std::fs::read(file.path()).unwrap())
        }
    }
}

#[test]
fn every_kind_of_warning_and_refusal_has_one_row() {
    let declared = text_of(&in_project("src/notice/kind.rs"));
    let mut kinds = Vec::from_iter(declared.split(" => \"").skip(1).map(|rest| rest.split('"').next().unwrap()));
    let page = text_of(&in_project("docs/messages.md"));
    let rows =
        page.lines().filter(|line| line.starts_with("| `")).map(|line| Vec::from_iter(line.split('|').map(str::trim)));
    let mut listed = Vec::new();
    for cells in rows {
        assert!(["Warning", "Refusal", "Either"].contains(&cells[2]) && cells[4].ends_with('.'), "{cells:?}");
        listed.push(cells[1].trim_matches('`'));
    }
    kinds.sort();
    listed.sort();
    assert!(kinds.contains(&"open-path"));
    assert_eq!(listed, kinds);
}

#[test]
fn every_command_runs_as_written() {
    let (makefile, mut count) = (text_of(&in_project("Makefile")), 0);
    for page in pages() {
        let shop = Shop::new();
        copy_folder(&shop, "samples");
        for command in commands(&page) {
            let (run, file) = command.split_once(" > ").unwrap_or((&command, "said.txt"));
            match words_of(run)[..] {
                ["dxf2nc", "edit", ref words @ ..] => {
                    let editor = Editor::start(&shop, &words.join(" "));
                    assert!(words.is_empty() || editor.plan()["can_save"] == true, "{command}");
                }
                ["dxf2nc", ref words @ ..] => {
                    let run = shop.run_with(env!("CARGO_BIN_EXE_dxf2nc").as_ref(), words);
                    assert_eq!(run.status, 0, "{}: {command}\n{}", page.display(), run.said);
                    shop.put(file, run.program);
                    count += 1;
                }
                ["make", target, ..] => assert!(makefile.contains(&format!("\n{target}:")), "{command}"),
                // These build the project, and so cannot run within its tests.
                ["cargo", ..] | [] => {}
                _ => panic!("{}: no test knows how to run {command}", page.display()),
            }
        }
    }
    assert!(count > 50);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        heading.trim().to_lowercase().replace(' ', "-").replace(|sign: char| !sign.is_alphanumeric() && sign != '-', "")
    };
    for page in pages() {
        for link in text_of(&page)
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            if !heading.is_empty() {
                let text = text_of(&target);
                let headings: BTreeSet<String> = text
                    .lines()
                    .filter_map(|line| line.strip_prefix('#'))
                    .map(|line| anchor(line.trim_start_matches('#')))
                    .collect();
                assert!(headings.contains(heading), "{}: {link}", page.display());
            }
        }
    }
}
