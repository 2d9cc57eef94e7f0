//! Integer linear programs: the only user of the solver. Every model is a minimisation.

mod background;
mod cbc;
mod limits;
mod model;
mod outcome;
mod write;

pub(crate) use background::{BackgroundSolve, minimise};
pub(crate) use cbc::is_running;
pub(crate) use limits::IlpLimits;
pub(crate) use model::{IlpModel, Var};
pub(crate) use outcome::{IlpOutcome, Solution};
pub(crate) use write::ModelFormat;
