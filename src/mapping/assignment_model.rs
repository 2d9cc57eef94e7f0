//! The ILP of Gholamipour et al. (2011), section 5.1.1: `x[j,r]` puts module `j` in region `r`.
//! Exact for every problem, and slow. One row for each mode and region replaces the report's big-M
//! pairs, and regions are sorted by size to break symmetry.

use petgraph::graph::NodeIndex;

use super::{Assignment, Objective, Problem, bounds};
use crate::ids::RegionId;
use crate::ilp::{Model, Solution, Var};

pub(super) struct AssignmentModel {
    /// By module, then region.
    placed: Vec<Vec<Var>>,
}

/// Some optimal mapping has no more regions than this.
pub(super) fn regions_needed(problem: &Problem, to_beat: Option<u64>) -> usize {
    let mut most = problem
        .max_regions
        .unwrap_or(usize::MAX)
        .min(problem.modules.len());
    if problem.objective == Objective::Area {
        // Moving a module to a larger region that is free for it costs nothing, so one in the
        // last region has a rival in every other.
        let conflicts = problem.conflicts();
        let degree = (0..problem.modules.len())
            .map(|module| conflicts.neighbors(NodeIndex::new(module)).count());
        most = most.min(1 + degree.max().unwrap_or(0));
        // Each region beyond the sorted bound's costs at least a module of its own.
        if let Some(cost) = to_beat {
            let least = bounds::least_sizes(problem);
            let mut areas: Vec<u64> = problem
                .modules
                .iter()
                .map(|module| u64::from(module.area))
                .collect();
            areas.sort_unstable();
            let mut total = bounds::sorted_bound(&least);
            let affordable = areas.iter().take_while(|&&area| {
                total += area;
                total < cost
            });
            most = most.min(least.len() + affordable.count());
        }
    }
    most
}

impl AssignmentModel {
    pub fn build(problem: &Problem, to_beat: Option<u64>) -> (Self, Model) {
        let regions = regions_needed(problem, to_beat);
        let largest = f64::from(
            problem
                .modules
                .iter()
                .map(|module| module.area)
                .max()
                .unwrap_or(0),
        );
        let least = bounds::least_sizes(problem);
        let area_cost = f64::from(u8::from(problem.objective == Objective::Area));
        let mut model = Model::default();
        let size = |r: usize| {
            model.real(
                format!("size_{}", r + 1),
                least.get(r).map_or(0.0, |&size| f64::from(size)),
                largest,
                area_cost,
            )
        };
        let sizes: Vec<Var> = (0..regions).map(size).collect();
        for pair in sizes.windows(2) {
            model.at_least([(pair[0], 1.0), (pair[1], -1.0)], 0.0);
        }
        let (mut placed, mut on_dsp) = (Vec::new(), Vec::new());
        for j in 0..problem.modules.len() {
            let row: Vec<Var> = (0..regions)
                .map(|r| model.binary(format!("x_{}_{}", j + 1, r + 1), 0.0))
                .collect();
            let dsp = problem
                .dsp_need(j)
                .map(|need| (model.binary(format!("y_{}", j + 1), 0.0), f64::from(need)));
            model.equal(
                row.iter()
                    .copied()
                    .chain(dsp.map(|dsp| dsp.0))
                    .map(|var| (var, 1.0)),
                1.0,
            );
            placed.push(row);
            on_dsp.push(dsp);
        }
        let live = problem.live();
        for (live, &budget) in live.iter().zip(&problem.dsp_budget) {
            for (r, &size) in sizes.iter().enumerate() {
                model.at_most(live.iter().map(|&j| (placed[j][r], 1.0)), 1.0);
                let areas = live
                    .iter()
                    .map(|&j| (placed[j][r], f64::from(problem.modules[j].area)));
                model.at_most(areas.chain([(size, -1.0)]), 0.0);
            }
            model.at_most(live.iter().filter_map(|&j| on_dsp[j]), f64::from(budget));
        }
        let built = Self { placed };
        if problem.objective == Objective::Traffic {
            for j in 0..problem.modules.len() {
                built.price_loads(&mut model, problem, &live, j, &sizes, largest);
            }
        }
        (built, model)
    }

    /// Module `j` is loaded after a gap in its modes if another module used its region in that gap.
    fn price_loads(
        &self,
        model: &mut Model,
        problem: &Problem,
        live: &[Vec<usize>],
        j: usize,
        sizes: &[Var],
        largest: f64,
    ) {
        let (module, count) = (&problem.modules[j], problem.mode_count());
        let mut previous = module.last();
        for (position, mode) in module.mode_indices().enumerate() {
            let gap: Vec<usize> = (1..count)
                .map(|step| (previous + step) % count)
                .take_while(|&other| other != mode)
                .collect();
            previous = mode;
            let first_load = position == 0 && !problem.cyclic;
            if if first_load {
                mode == 0
            } else {
                gap.is_empty()
            } {
                continue;
            }
            let load = model.real(format!("load_{}_{}", j + 1, mode + 1), 0.0, largest, 1.0);
            let own_area = self.placed[j]
                .iter()
                .map(|&var| (var, -f64::from(module.area)));
            if first_load {
                model.at_least(own_area.chain([(load, 1.0)]), 0.0);
            }
            for (r, &size) in sizes.iter().enumerate() {
                let if_placed = [(load, 1.0), (size, -1.0), (self.placed[j][r], -largest)];
                if first_load {
                    model.at_least(if_placed, -largest);
                    continue;
                }
                for &other in &gap {
                    let if_used = live[other].iter().map(|&k| (self.placed[k][r], -largest));
                    model.at_least(if_used.chain(if_placed), -2.0 * largest);
                }
            }
        }
    }

    pub fn read(&self, solution: &Solution) -> Assignment {
        self.placed
            .iter()
            .map(|row| {
                row.iter()
                    .position(|&var| solution.chosen(var))
                    .map(RegionId::new)
            })
            .collect()
    }
}
