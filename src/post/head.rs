//! The comments that say what a program was made for, and reading them from an older program.

use super::job::JobFacts;
use super::template::harmless;
use crate::notice::rounded;
use crate::plan::Plan;
use crate::settings::OutputUnits;

const POST: &str = "Post ";
const MATERIAL: &str = "Material ";
/// A name is cut to this many characters, so that it fits the shortest lines.
const LONGEST_NAME: usize = 40;
/// The comments stand within this many lines of the top.
const HEAD_LINES: usize = 30;

/// One text for each comment. Some controllers obey a comment that begins with the right word, so no name begins one.
pub fn about(job: &JobFacts, plan: &Plan) -> Vec<String> {
    let decimals = if job.units == OutputUnits::Inch { 3 } else { 2 };
    let [kerf, width, height] =
        [job.process.kerf, job.size.x, job.size.y].map(|mm| rounded(mm / job.units.in_mm(), decimals));
    let unit = job.units.name();
    let kerf = match (job.process.by_controller(), job.process.kerf_is_set) {
        (false, _) => format!("Kerf {kerf} {unit}"),
        (true, true) => format!("Kerf {kerf} {unit} added by the controller"),
        (true, false) => "Kerf as set on the controller".into(),
    };
    let mut lines: Vec<String> =
        names(job.post, job.process.material.as_deref()).map(|(word, name)| word.to_string() + &name).into();
    lines.extend([kerf, format!("Size {width} x {height} {unit}")]);
    lines.extend((plan.steps_done > 0).then(|| format!("Restart from cut {}", plan.steps_done + 1)));
    let place = plan.stopped_at.map(|place| place.to_array().map(|mm| rounded(mm / job.units.in_mm(), decimals)));
    lines.extend(place.map(|[x, y]| format!("Begins in mid-cut before {x} by {y} {unit}")));
    lines
}

/// What an older program's head names that differs from this post and material, such as "the material x".
pub fn differences(older: &str, post: &str, material: Option<&str>) -> Vec<String> {
    let comments = older.lines().take(HEAD_LINES).filter_map(|line| line.trim().strip_prefix(['(', ';']));
    let comments: Vec<&str> = comments.map(|comment| comment.trim_end_matches(')').trim()).collect();
    let difference = |(word, name): (&str, String)| {
        let stated = comments.iter().find_map(|comment| {
            comment.split_at_checked(word.len()).filter(|(first, _)| first.eq_ignore_ascii_case(word))
        });
        let (_, other) = stated.filter(|(_, other)| !other.eq_ignore_ascii_case(name.trim()))?;
        Some(format!("the {}{}", word.to_lowercase(), harmless(other)))
    };
    names(post, material).into_iter().filter_map(difference).collect()
}

fn names(post: &str, material: Option<&str>) -> [(&'static str, String); 2] {
    let file_name = post.rsplit(['/', '\\']).next().unwrap_or(post);
    [(POST, file_name), (MATERIAL, material.unwrap_or("none"))]
        .map(|(word, name)| (word, format!("{:.LONGEST_NAME$}", harmless(name))))
}
