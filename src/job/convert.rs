//! The ways in.

use super::finished::Job;
use super::refusal::{Refusal, refusing};
use super::stages::{job, jobs, read};
use crate::nest::Nest;
use crate::notice::{Kind, Notice};
use crate::post::Post;
use crate::settings::{Options, Resolved};

/// Converts the bytes of a DXF file. The work runs on the current rayon thread pool.
/// Refuses a drawing of several sheets, which takes [`convert_sheets`].
pub fn convert(dxf: &[u8], post: &Post, options: &Options) -> Result<Job, Box<Refusal>> {
    convert_with_progress(dxf, post, options, &|_| {})
}

/// As [`convert`], telling `progress` each further share of the routing that is done. The shares add up to about 1.
pub fn convert_with_progress(
    dxf: &[u8],
    post: &Post,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Job, Box<Refusal>> {
    refusing(&options.name, |so_far| {
        let (setup, nests) = read(dxf, post, Resolved::new(options, &post.machine())?, so_far)?;
        let [nest] = <[Nest; 1]>::try_from(nests).map_err(|nests| {
            let message = format!("the drawing holds {} sheets, and each needs a program of its own", nests.len());
            Notice::new(Kind::SeveralSheets, message, "Use convert_sheets, or draw one sheet in each file.")
        })?;
        job(&setup, options.name.clone(), nest, progress, so_far)
    })
}

/// As [`convert_with_progress`], with one job for each sheet that has work on it, and at least one. Several come in
/// reading order, each measured from its own sheet's corner. If any sheet is refused, so is the drawing.
pub fn convert_sheets(
    dxf: &[u8],
    post: &Post,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Job>, Box<Refusal>> {
    refusing(&options.name, |so_far| {
        let (setup, nests) = read(dxf, post, Resolved::new(options, &post.machine())?, so_far)?;
        match <[Nest; 1]>::try_from(nests) {
            Ok([nest]) => Ok(vec![job(&setup, options.name.clone(), nest, progress, so_far)?]),
            Err(nests) => jobs(&setup, nests, progress, so_far),
        }
    })
}
