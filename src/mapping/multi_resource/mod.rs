//! Mapping where a region's price depends on several resources at once, as on a real die: best-fit
//! greedy, then annealing, then branch and bound.

mod anneal;
mod branch;
mod pack;
mod packer;
#[cfg(test)]
mod tests;

pub(crate) use pack::pack_regions;
pub(crate) use packer::PackItem;
