//! The C profiler: a kernel as a dataflow graph, and what can be learnt from it. `docs/profiling.md` has the models.

mod activity;
mod assign;
mod builder;
mod c;
mod division;
mod fir;
mod graph;
mod lower;
mod multiplier_cost;
mod patterns;
mod schedule;
mod specialise;
mod sums;
mod trace;
mod tuning;

pub(crate) use activity::{Activity, Rate};
pub(crate) use assign::{Assignment, by_ilp, by_priority};
pub(crate) use c::read;
pub(crate) use fir::{Bank, recognise};
pub(crate) use graph::{IntType, Kernel, Op, Port, Value};
pub(crate) use lower::lower;
pub(crate) use multiplier_cost::Factor;
pub(crate) use patterns::{Pattern, Product, products};
pub(crate) use schedule::{Timing, latency, schedule};
pub(crate) use specialise::{Areas, candidate_sets};
pub(crate) use trace::Trace;
pub(crate) use tuning::{
    Loading, PROCESSORS, SHIFTED_LUT_INPUTS, break_even_seconds, density_gain,
};
