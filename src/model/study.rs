//! A study: every combination of instances, DSP budgets, solvers and seeds, under common limits.

use std::path::PathBuf;

use super::Design;
use super::module_table::{Objective, Solver};

/// A batch of mapping runs, as a study file describes it.
#[derive(Clone, Debug)]
pub struct Study {
    pub(crate) name: String,
    pub(crate) instances: Vec<StudyInstance>,
    pub(crate) solvers: Vec<Solver>,
    pub(crate) dsp_budgets: Vec<u32>,
    pub(crate) seeds: Vec<u64>,
    pub(crate) limits: RunLimits,
}

/// What all the runs of a study have in common.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunLimits {
    /// The time limit of each run, as the file gives it: stored results are named after its digits.
    pub seconds: f64,
    pub max_regions: Option<usize>,
    pub objective: Objective,
    /// The last mode leads to the first.
    pub cyclic: bool,
}

/// One module table of a study.
#[derive(Clone, Debug)]
pub(crate) struct StudyInstance {
    pub name: String,
    /// Instances of one group are averaged together.
    pub group: String,
    pub origin: TableOrigin,
}

/// Where an instance's module table comes from.
#[derive(Clone, Debug)]
pub(crate) enum TableOrigin {
    Random(RandomTable),
    File(PathBuf),
    /// A filter, cut into modules.
    Design {
        design: Box<Design>,
        level: u32,
        reuse: f64,
    },
}

/// The settings of the generator of Gholamipour et al. (2011), section 6.3. It cuts rows that span
/// all modes into modules, so every mode uses `rows` of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RandomTable {
    pub rows: usize,
    pub modes: usize,
    /// The chance that a row is cut between two modes.
    pub split: f64,
    pub max_area: u32,
    pub seed: u64,
}
