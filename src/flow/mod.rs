//! Calls the stages in order, and holds every loop over them.

mod build;
mod check;
mod describe;
mod plan;
mod realise;
mod regions;

pub use build::{Built, build};
pub(crate) use build::{build_with_progress, module_table};
pub(crate) use check::check;
pub(crate) use plan::floorplan;
