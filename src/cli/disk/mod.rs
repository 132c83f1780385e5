//! Paths, and writing files safely.

mod paths;
mod save;

pub use paths::{file_name, folder_of, has_extension, resolved};
pub use save::{all_told, finish_writes_on_interrupt, save, save_all};
