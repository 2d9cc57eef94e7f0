//! Checks a realised filter, and puts it into words and figures.

mod checked;
mod folding;
mod levels;
mod modes;
mod notes;
mod parts;
mod reload;
mod report;
mod stages;
mod structure;
mod timing;
mod vendor;
mod wrapper;

pub(crate) use checked::CheckedBuild;
pub(crate) use structure::structure_notes;
