//! Study files: instances × DSP budgets × solvers × seeds.

mod instances;
mod keys;
mod read;

pub(crate) use keys::StudyFile;
