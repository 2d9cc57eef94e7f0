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

// SHIM: use IlpLimits
pub(crate) type Limits = IlpLimits;
// SHIM: use IlpModel
pub(crate) type Model = IlpModel;
// SHIM: use ilp::minimise, and pass its internal error on
pub(crate) fn solve(model: IlpModel, limits: IlpLimits) -> IlpOutcome {
    minimise(model, limits).unwrap_or_else(|_| IlpOutcome::nothing(crate::budget::Stop::Effort))
}
