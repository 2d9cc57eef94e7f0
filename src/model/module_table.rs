//! What is to be mapped.

use petgraph::graph::{NodeIndex, UnGraph};
use serde::Serialize;

use crate::ids::{ModeId, RegionId};

/// What a mapping minimises.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The sum over regions of the largest module in each
    #[default]
    Area,
    /// The sum, over consecutive modes, of the areas of the regions that must be loaded
    Traffic,
}

/// How to find a mapping.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Solver {
    /// Search, then prove or improve by ILP while searching on
    #[default]
    Auto,
    /// The ILP over size classes; the assignment model where those are not exact
    Ilp,
    /// The assignment ILP of Gholamipour et al.
    IlpAssignment,
    /// Their knapsack and left-edge placement
    Greedy,
    /// Their hill climbing, after greedy
    Hill,
    /// Annealing that re-splits pairs of regions and trades with the DSP blocks
    Search,
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: String,
    /// Ascending, and not empty.
    pub modes: Vec<ModeId>,
    pub area: u32,
    /// The blocks that it needs in place of its area, if it can run on them.
    pub dsp: Option<u32>,
}

impl Module {
    pub fn first(&self) -> usize {
        self.modes[0].index()
    }

    pub fn last(&self) -> usize {
        self.modes[self.modes.len() - 1].index()
    }

    pub fn mode_indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.modes.iter().map(|mode| mode.index())
    }
}

/// Each module's region, or `None` for DSP blocks. Unchecked.
pub(crate) type Assignment = Vec<Option<RegionId>>;

/// A table of modules with the limits that a mapping must keep.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) modules: Vec<Module>,
    /// One entry for each mode.
    pub(crate) dsp_budget: Vec<u32>,
    pub(crate) max_regions: Option<usize>,
    pub(crate) objective: Objective,
    /// The last mode leads to the first.
    pub(crate) cyclic: bool,
}

impl Problem {
    pub(crate) fn new(modules: Vec<Module>, mode_count: usize) -> Self {
        Self {
            modules,
            dsp_budget: vec![0; mode_count],
            max_regions: None,
            objective: Objective::Area,
            cyclic: false,
        }
    }

    /// Lets every mode use up to `blocks` DSP blocks.
    #[must_use]
    pub fn with_dsp(mut self, blocks: u32) -> Self {
        self.dsp_budget.fill(blocks);
        self
    }

    /// Allows at most `regions` regions.
    #[must_use]
    pub fn with_max_regions(mut self, regions: usize) -> Self {
        self.max_regions = Some(regions);
        self
    }

    /// [`Objective::Traffic`] needs [`Problem::with_max_regions`] as well.
    #[must_use]
    pub fn with_objective(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self
    }

    pub(crate) fn mode_count(&self) -> usize {
        self.dsp_budget.len()
    }

    /// Every module is used in one unbroken run of modes.
    pub(crate) fn is_interval(&self) -> bool {
        self.modules
            .iter()
            .all(|module| module.last() - module.first() + 1 == module.modes.len())
    }

    /// The module's blocks, if the budget of each of its modes could hold it alone.
    pub(crate) fn dsp_need(&self, module: usize) -> Option<u32> {
        let module = &self.modules[module];
        module.dsp.filter(|&need| {
            module
                .mode_indices()
                .all(|mode| need <= self.dsp_budget[mode])
        })
    }

    pub(crate) fn uses_dsp(&self) -> bool {
        (0..self.modules.len()).any(|module| self.dsp_need(module).is_some())
    }

    /// The modules of each mode.
    pub(crate) fn live(&self) -> Vec<Vec<usize>> {
        let mut live = vec![Vec::new(); self.mode_count()];
        for (index, module) in self.modules.iter().enumerate() {
            module
                .mode_indices()
                .for_each(|mode| live[mode].push(index));
        }
        live
    }

    /// Joins the modules that share a mode, and so cannot share a region.
    pub(crate) fn conflicts(&self) -> UnGraph<(), ()> {
        let mut graph = UnGraph::default();
        let nodes: Vec<NodeIndex> = self.modules.iter().map(|_| graph.add_node(())).collect();
        let live = self.live();
        for (index, module) in self.modules.iter().enumerate() {
            let mut rivals: Vec<usize> = module
                .mode_indices()
                .flat_map(|mode| &live[mode])
                .copied()
                .collect();
            rivals.retain(|&rival| rival < index);
            rivals.sort_unstable();
            rivals.dedup();
            for rival in rivals {
                graph.add_edge(nodes[rival], nodes[index], ());
            }
        }
        graph
    }
}
