//! What `map` found.

use serde::Serialize;

use crate::budget::Stop;
use crate::ids::ModuleId;
use crate::mapping::Solved;
use crate::model::module_table::{Objective, Problem, Solver};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MappedRegion {
    pub area: u32,
    pub modules: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MapReport {
    pub solver: Solver,
    pub objective: Objective,
    pub area: u64,
    pub traffic: u64,
    pub lower_bound: u64,
    /// The share of the objective that the bound leaves in doubt.
    pub gap: f64,
    pub optimal: bool,
    pub stop: Stop,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    pub regions: Vec<MappedRegion>,
    pub dsp: Vec<String>,
}

impl MapReport {
    pub fn new(problem: &Problem, solver: Solver, solved: &Solved, seconds: Option<f64>) -> Self {
        let names = |modules: &[ModuleId]| {
            modules
                .iter()
                .map(|module| problem.modules[module.index()].name.clone())
                .collect()
        };
        let (mapping, cost) = (&solved.mapping, solved.mapping.cost(problem.objective));
        Self {
            solver,
            objective: problem.objective,
            area: mapping.area(),
            traffic: mapping.traffic(),
            lower_bound: solved.lower_bound,
            gap: (cost - solved.lower_bound) as f64 / cost.max(1) as f64,
            optimal: solved.stop == Stop::Proven,
            stop: solved.stop,
            seconds,
            regions: mapping
                .regions()
                .iter()
                .map(|region| MappedRegion {
                    area: region.area,
                    modules: names(&region.modules),
                })
                .collect(),
            dsp: names(mapping.on_dsp()),
        }
    }
}
