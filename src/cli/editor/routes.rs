//! What each request of the page does.

use super::dropped::{self, DroppedFile};
use super::requests::Request;
use super::restarts::{self, RestartAt};
use super::view::draft_to_json;
use super::workbench::Workbench;
use super::{machine, materials, rack};
use anyhow::Result;
use oxhttp::model::StatusCode;
use serde::Deserialize;
use serde_json::{Value, json};

/// The longest request without files is the set-up of a machine, of a few thousand bytes.
const LONGEST_BODY: u64 = 16 * 1024;
/// The bytes of all the files of one drop, with their names. The page states this limit.
pub const LONGEST_DROP: u64 = 50_000_000;

/// A request that the page would never make.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unanswerable(pub StatusCode);

/// Names what is on the screen, so that nothing else is written.
#[derive(Deserialize)]
struct Shown {
    plan: u64,
}

/// Marks a sheet of the planning on the screen, by its number.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Marking {
    plan: u64,
    number: usize,
    is_cut: bool,
}

/// Names one of the things that the page was offered, or a new order.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Picked {
    name: String,
}

/// The number of the last glimpse of a planning that the page has had.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SeenGlimpse {
    seen: u64,
}

/// A restart of a program that was written; or else of a sheet on the screen, by its place among them from 0.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RestartRequest {
    kept: Option<String>,
    #[serde(default)]
    plan: u64,
    #[serde(default)]
    sheet: usize,
    cut: usize,
    at: Option<[f64; 2]>,
}

/// The first line of a request with files. Their bytes follow it, one after the other.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DropHead {
    files: Vec<(String, usize)>,
    /// Those of a table of materials that states none.
    units: Option<crate::settings::OutputUnits>,
}

/// The most bytes that a request to this path may have.
pub fn longest_body(path: &str) -> u64 {
    if ["/drop", "/import"].contains(&path) { LONGEST_DROP } else { LONGEST_BODY }
}

/// The answer to a request, or the problem to show the operator. `order` is the number of the one that the page shows.
pub fn answer(workbench: &Workbench, order: Option<u64>, path: &str, body: &[u8]) -> Result<Value> {
    let shop = workbench.shop();
    match path {
        "/shop" => workbench.first_page(),
        "/machine" => machine::store(shop, &parsed(body)?),
        "/material" => materials::correct(shop, &parsed(body)?),
        "/import" => {
            let (head, files) = files_of(body)?;
            materials::import(shop, &files, head.units)
        }
        "/new" => workbench.begin(&parsed::<Picked>(body)?.name),
        "/open" => workbench.reopen(&parsed::<Picked>(body)?.name),
        _ => of_the_order(workbench, order, path, body),
    }
}

fn of_the_order(workbench: &Workbench, order: Option<u64>, path: &str, body: &[u8]) -> Result<Value> {
    let (shop, session) = (workbench.shop(), || workbench.session(order));
    let shown = || parsed::<Shown>(body).map(|shown| shown.plan);
    match path {
        "/change" => {
            let request: Request = parsed(body)?;
            session()?.change(|draft| draft.change(&request).map(|()| Vec::new()))
        }
        "/drop" => {
            let (_, files) = files_of(body)?;
            session()?.change(|draft| dropped::add(draft, &files))
        }
        "/remnant" => {
            let request = parsed(body)?;
            session()?.change(|draft| rack::change(draft, shop, &request).map(|()| Vec::new()))
        }
        "/rack" => rack::saved(&session()?.current_draft()?, shop),
        "/draft" => Ok(json!({ "draft": draft_to_json(&session()?.current_draft()?)? })),
        "/view" => session()?.view(shown()?),
        "/glimpse" => Ok(session()?.glimpse(parsed::<SeenGlimpse>(body)?.seen)),
        "/drawing" => session()?.drawing(&parsed::<Picked>(body)?.name),
        "/paper" => session()?.paper(shown()?),
        "/save" => session()?.save(shown()?),
        "/state" => session()?.state(shown()?),
        "/mark" => {
            let Marking { plan, number, is_cut } = parsed(body)?;
            session()?.mark(plan, number, is_cut)
        }
        "/written" => restarts::list(&session()?.current_draft()?),
        "/show" => restarts::show(&session()?.current_draft()?, &parsed::<Picked>(body)?.name),
        "/restart" => {
            let RestartRequest { kept, plan, sheet, cut, at } = parsed(body)?;
            match kept {
                Some(id) => restarts::of_kept(&session()?.current_draft()?, &id, RestartAt { cut, at }),
                None => session()?.restart(plan, sheet, RestartAt { cut, at }),
            }
        }
        _ => Err(Unanswerable(StatusCode::NOT_FOUND).into()),
    }
}

fn parsed<'a, T: Deserialize<'a>>(body: &'a [u8]) -> Result<T, Unanswerable> {
    serde_json::from_slice(body).or(Err(Unanswerable(StatusCode::BAD_REQUEST)))
}

fn files_of(body: &[u8]) -> Result<(DropHead, Vec<DroppedFile<'_>>), Unanswerable> {
    let torn = || Unanswerable(StatusCode::BAD_REQUEST);
    let end_of_line = body.iter().position(|&byte| byte == b'\n').ok_or_else(torn)?;
    let (head, mut rest): (DropHead, _) = (parsed(&body[..end_of_line])?, &body[end_of_line + 1..]);
    let mut files = Vec::new();
    for (name, size) in &head.files {
        let (bytes, later) = rest.split_at_checked(*size).ok_or_else(torn)?;
        files.push(DroppedFile { name: name.clone(), bytes });
        rest = later;
    }
    if rest.is_empty() { Ok((head, files)) } else { Err(torn()) }
}
