//! `profile`: a C kernel to its parameters, its DSP blocks, its RTL and a design file.

mod bridge;
mod dsp;
mod options;
mod parameters;
mod rates;
mod rtl;
mod run;

pub(crate) use options::ProfileOptions;
pub(crate) use run::profile;
