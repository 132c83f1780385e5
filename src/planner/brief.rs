//! What the planner is given.

use crate::motion::Motion;
use crate::nest::Nest;
use crate::settings::RouteSettings;

/// One sheet, and how it is to be cut.
#[derive(Clone, Copy)]
pub struct Brief<'a> {
    pub nest: &'a Nest,
    pub motion: Motion<'a>,
    pub route: &'a RouteSettings,
    /// `--origin` wants the toolpath's corner at 0,0.
    pub goes_to_corner: bool,
}
