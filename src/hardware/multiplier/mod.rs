//! One constant multiplier as a module of its own: `y` follows `x` by its latency.

mod graph;
mod kcm;
mod products;
#[cfg(test)]
mod tests;

pub(crate) use graph::{ProductSign, graph_multiplier};
pub(crate) use kcm::{KcmStyle, kcm_multiplier};
pub(crate) use products::MultiplierHardware;
