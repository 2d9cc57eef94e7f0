//! Study files: instances × DSP budgets × solvers × seeds.

mod instances;
mod keys;
mod read;

#[allow(unused_imports)] // SHIM: until cli/schema.rs uses schema_of::<StudyFile>
pub(crate) use keys::StudyFile;
