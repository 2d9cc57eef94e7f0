//! An estimate of what a module synthesises to. Each bit of logic costs the LUTs that its inputs
//! need, and equal bits count once.

mod cone;
mod estimate;
mod logic;
mod usage;

pub(crate) use usage::Usage;
