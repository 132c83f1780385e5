//! The ways in.

use super::finished::Job;
use super::laid_out::laid_out;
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
        if options.stock.is_some() {
            return only(laid_out(&[(dxf, options)], &options.name, post, progress, so_far)?);
        }
        let (setup, nests) = read(dxf, post, Resolved::new(options, &post.machine())?, so_far)?;
        job(&setup, options.name.clone(), only(nests)?, progress, so_far)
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
    if options.stock.is_some() {
        return lay_out(&options.name, &[(dxf, options)], post, progress);
    }
    refusing(&options.name, |so_far| {
        let (setup, nests) = read(dxf, post, Resolved::new(options, &post.machine())?, so_far)?;
        match <[Nest; 1]>::try_from(nests) {
            Ok([nest]) => Ok(vec![job(&setup, options.name.clone(), nest, progress, so_far)?]),
            Err(nests) => jobs(&setup, nests, progress, so_far),
        }
    })
}

/// Lays the parts of several drawings out together, with one job for each sheet. `name` is the programs'.
///
/// Each drawing comes with options of its own, for its name, its `copies`, its edits and how it is read. In the
/// `stock`, which must be given, and in how they are cut, the options must agree.
pub fn lay_out(
    name: &str,
    drawings: &[(&[u8], &Options)],
    post: &Post,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Job>, Box<Refusal>> {
    refusing(name, |so_far| laid_out(drawings, name, post, progress, so_far))
}

fn only<T>(sheets: Vec<T>) -> Result<T, Notice> {
    <[T; 1]>::try_from(sheets).map(|[sheet]| sheet).map_err(|sheets| {
        let message = format!("the drawing holds {} sheets, and each needs a program of its own", sheets.len());
        Notice::new(Kind::SeveralSheets, message, "Use convert_sheets, or draw one sheet in each file.")
    })
}
