//! What the user chose or stored, resolved once into one small value for each stage. It knows no stage.

mod choices;
mod colour;
mod doubts;
mod edit;
mod file;
mod flag;
mod form;
mod layers;
mod layout;
mod material;
mod operation;
mod options;
mod order_file;
mod prices;
mod process;
mod quantity;
pub(crate) mod range;
mod resolve;
mod restart;
mod spacing;
mod stock;
mod stored;
mod tables;
mod units;

pub use choices::{
    Copies, Effort, Hatches, Join, KerfBy, LeadStyle, OpenPaths, Origin, Rotate, Rules, SheetRule, Solver,
};
pub use colour::Colour;
pub use edit::Edit;
pub use file::Settings;
pub use material::Material;
pub use operation::{Action, Operation};
pub use options::Options;
pub use units::{OutputUnits, Units, parse_length, parse_speed};

pub(crate) use choices::{Cutter, SharedLines};
pub(crate) use edit::{CutWhen, EditAction, Likeness};
pub(crate) use flag::{Flag, Scope};
pub(crate) use form::Form;
pub(crate) use layers::{Given, OptionLayer, OptionLayers, Source};
pub(crate) use layout::{LayoutSettings, PartRules};
pub(crate) use operation::Tuning;
pub(crate) use options::{FLAGS, flag_named, stored_keys};
pub(crate) use order_file::{StoredCopy, StoredSheet};
pub(crate) use prices::ShopPrices;
pub(crate) use process::{Machine, PostDefaults, Process, conflict};
pub(crate) use quantity::quantities_in;
pub(crate) use resolve::{ImportSettings, NestSettings, PostSettings, Resolved, RouteSettings};
pub(crate) use restart::CutOfSheet;
pub(crate) use spacing::{LeadRoom, PartSpacing};
pub(crate) use stock::{Remnant, RemnantHead, RemnantSource};
pub(crate) use stored::Stored;
pub(crate) use tables::convert_table;
pub(crate) use units::{INCH, parse_size};
