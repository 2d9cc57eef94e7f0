//! Pipelined adder graphs of least depth, after Kumm's RPAG: from the outputs backwards, each stage
//! is covered greedily by the predecessors that serve most of it. Beyond RPAG, the cover is then
//! ruined and rebuilt at random, keeping what lowers the cost of the whole graph.

mod cover;
mod factor;
mod recipe;
mod search;

pub(crate) use recipe::AdderArity;
pub(super) use search::{RpagSettings, rpag};
