//! The stimulus: every mode at its extremes, switches in any order, gaps, and resets at awkward
//! moments.

mod scenes;
mod step;
mod writer;

pub(super) use scenes::write_script;
pub(super) use step::{ReloadWord, Script, ScriptStep, ScriptStepId};
