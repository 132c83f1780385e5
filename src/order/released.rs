//! Short ways to convert an order of one drawing, or of a list of them.

use super::ordered::Order;
use crate::job::{Job, Refusal};
use crate::notice::{Kind, Notice};
use crate::post::Post;
use crate::settings::{Options, conflict};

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
    match <[Job; 1]>::try_from(convert_sheets(dxf, post, options, progress)?) {
        Ok([job]) => Ok(job),
        Err(jobs) => {
            let message = format!("the drawing holds {} sheets, and each needs a program of its own", jobs.len());
            let advice = "Use convert_sheets, or draw one sheet in each file.";
            Err(Refusal::of_order(&options.name, Notice::new(Kind::SeveralSheets, message, advice)))
        }
    }
}

/// As [`convert_with_progress`], with one job for each sheet that has work on it, and at least one. Several come in
/// reading order, each measured from its own sheet's corner. If any sheet is refused, so is the drawing.
pub fn convert_sheets(
    dxf: &[u8],
    post: &Post,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Job>, Box<Refusal>> {
    let mut order = Order::new(&options.name);
    order.add(dxf, options.clone());
    order.convert(post, progress)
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
    let mut order = Order::new(name);
    for &(dxf, options) in drawings {
        if !options.has_stock() {
            return Err(Refusal::of_order(name, conflict("a layout needs a stock", "Give its size.")));
        }
        order.add(dxf, options.clone());
    }
    order.convert(post, progress)
}
