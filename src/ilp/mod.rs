//! Integer linear programs: the only user of the solver. Every model is a minimisation.

mod cbc;
mod model;
mod write;

pub(crate) use cbc::{Limits, Outcome, Run, Solution, is_running, solve};
pub(crate) use model::{Model, Var};
pub(crate) use write::ModelFormat;
