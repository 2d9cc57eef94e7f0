//! The ILP over size classes, exact where every module is a run of modes.
//!
//! `n[s]` counts the regions of at least size `s`, and `x[j,s]` puts module `j` in a region of exactly
//! that size. Interval graphs are perfect, so a class needs only as many regions as it has modules in
//! its busiest mode, and left-edge finds them. Nothing names a region, so there is no symmetry.

use std::cmp::Reverse;

use super::grid::Grid;
use super::{Assignment, Module, Objective, Problem, bounds};
use crate::ilp::{Model, Solution, Var};

pub(super) struct ClassModel {
    /// Descending.
    sizes: Vec<u32>,
    at_least: Vec<Var>,
    /// Each module's classes; `None` for one that takes whatever region is left in its only mode.
    choices: Vec<Option<Vec<(usize, Var)>>>,
    on_dsp: Vec<Option<Var>>,
}

pub(super) fn applies(problem: &Problem) -> bool {
    problem.is_interval() && !(problem.cyclic && problem.objective == Objective::Traffic)
}

/// What the sorted bound says about mappings that cost less than one in hand.
struct Pruning {
    /// The fewest regions of at least each size.
    least: Vec<usize>,
    /// What one more such region costs: the step down to the next size.
    steps: Vec<u64>,
    /// How far above the sorted bound a better mapping can be.
    slack: u64,
    /// For each mode and size: its modules alone need all `least` regions.
    full: Vec<Vec<bool>>,
}

impl Pruning {
    fn new(problem: &Problem, sizes: &[u32], to_beat: Option<u64>) -> Self {
        let profile = bounds::least_sizes(problem);
        let least: Vec<usize> = sizes
            .iter()
            .map(|&size| profile.partition_point(|&other| other >= size))
            .collect();
        let steps = (0..sizes.len())
            .map(|class| u64::from(sizes[class] - sizes.get(class + 1).unwrap_or(&0)))
            .collect();
        let to_beat = to_beat.filter(|_| problem.objective == Objective::Area);
        let slack = to_beat.map_or(u64::MAX, |cost| {
            cost.saturating_sub(1 + bounds::sorted_bound(&profile))
        });
        let full_in = |mut live: Vec<usize>| {
            live.retain(|&module| problem.dsp_need(module).is_none());
            live.sort_by_key(|&module| Reverse(problem.modules[module].area));
            let count =
                |size: u32| live.partition_point(|&module| problem.modules[module].area >= size);
            sizes
                .iter()
                .zip(&least)
                .map(|(&size, &least)| count(size) >= least)
                .collect()
        };
        let full = problem.live().into_iter().map(full_in).collect();
        Self {
            least,
            steps,
            slack,
            full,
        }
    }

    /// A region of a size that the bound does not ask for is one too many down to the next size that it does.
    fn allows_class(&self, class: usize) -> bool {
        let above = class.checked_sub(1).map_or(0, |above| self.least[above]);
        let surplus = (class..self.least.len()).take_while(|&other| self.least[other] == above);
        surplus.map(|other| self.steps[other]).sum::<u64>() <= self.slack
    }

    /// A module in a larger class adds a region wherever one of its modes was full already.
    fn largest_class(&self, problem: &Problem, module: usize, own: usize) -> usize {
        let mut extra = 0;
        let affordable = |&class: &usize| {
            if problem.modules[module]
                .mode_indices()
                .any(|mode| self.full[mode][class])
            {
                extra += self.steps[class];
            }
            extra <= self.slack
        };
        (0..own).rev().take_while(affordable).last().unwrap_or(own)
    }
}

impl ClassModel {
    /// With `to_beat`, leaves out what only mappings that cost that much or more could use.
    pub fn build(problem: &Problem, to_beat: Option<u64>) -> (Self, Model) {
        Self::with_pinned(problem, to_beat, |module| {
            problem.objective != Objective::Area || module.modes.len() > 1
        })
    }

    /// As if modules could change region between modes. That leaves only the choice of DSP modules,
    /// against the sorted bound: a small model, a valid bound, and usually a very good choice.
    pub fn relaxed(problem: &Problem, to_beat: Option<u64>) -> (Self, Model) {
        Self::with_pinned(problem, to_beat, |_| false)
    }

    pub fn is_on_dsp(&self, module: usize, solution: &Solution) -> bool {
        self.on_dsp[module].is_some_and(|var| solution.chosen(var))
    }

    fn with_pinned(
        problem: &Problem,
        to_beat: Option<u64>,
        is_pinned: impl Fn(&Module) -> bool,
    ) -> (Self, Model) {
        let mut sizes: Vec<u32> = problem.modules.iter().map(|module| module.area).collect();
        sizes.sort_by_key(|&size| Reverse(size));
        sizes.dedup();
        let pruning = Pruning::new(problem, &sizes, to_beat);
        let usable: Vec<bool> = (0..sizes.len())
            .map(|class| pruning.allows_class(class))
            .collect();
        let by_area = problem.objective == Objective::Area;
        let most = problem
            .max_regions
            .unwrap_or(usize::MAX)
            .min(problem.modules.len());
        let mut model = Model::default();

        // A class that cannot have a region shares the count of the class above.
        let mut at_least: Vec<Var> = Vec::new();
        for class in 0..sizes.len() {
            let var = match at_least.last() {
                Some(&above) if !usable[class] => above,
                _ => {
                    let shared = 1 + usable[class + 1..]
                        .iter()
                        .take_while(|&&usable| !usable)
                        .count();
                    let step: u64 = pruning.steps[class..class + shared].iter().sum();
                    let least = pruning.least[class];
                    let spare = pruning
                        .slack
                        .checked_div(step)
                        .unwrap_or(u64::MAX)
                        .min(most as u64) as usize;
                    let upper = (least + spare).min(most).max(least) as f64;
                    model.integer(
                        format!("n_{}", sizes[class]),
                        least as f64,
                        upper,
                        if by_area { step as f64 } else { 0.0 },
                    )
                }
            };
            at_least.push(var);
        }

        let mut built = Self {
            sizes,
            at_least,
            choices: Vec::new(),
            on_dsp: Vec::new(),
        };
        for (index, module) in problem.modules.iter().enumerate() {
            let on_dsp = problem
                .dsp_need(index)
                .map(|_| model.binary(format!("y_{}", index + 1), 0.0));
            let own = built.class_of(module.area);
            let choices = is_pinned(module).then(|| {
                let classes = (pruning.largest_class(problem, index, own)..=own)
                    .filter(|&class| usable[class]);
                let choose = |class: usize| {
                    let load = if by_area || module.first() == 0 {
                        0
                    } else {
                        built.sizes[class]
                    };
                    (
                        class,
                        model.binary(
                            format!("x_{}_{}", index + 1, built.sizes[class]),
                            f64::from(load),
                        ),
                    )
                };
                classes.map(choose).collect::<Vec<_>>()
            });
            if let Some(choices) = &choices {
                model.equal(
                    choices
                        .iter()
                        .map(|choice| choice.1)
                        .chain(on_dsp)
                        .map(|var| (var, 1.0)),
                    1.0,
                );
            }
            built.choices.push(choices);
            built.on_dsp.push(on_dsp);
        }
        for (mode, live) in problem.live().iter().enumerate() {
            built.constrain_mode(&mut model, problem, mode, live);
        }
        (built, model)
    }

    fn class_of(&self, area: u32) -> usize {
        self.sizes.partition_point(|&size| size > area)
    }

    /// Regions that a class leaves unused in this mode flow down to the one-mode modules that fit them.
    fn constrain_mode(&self, model: &mut Model, problem: &Problem, mode: usize, live: &[usize]) {
        let mut placed = vec![Vec::new(); self.sizes.len()];
        let mut loose = vec![Vec::new(); self.sizes.len()];
        for &module in live {
            match &self.choices[module] {
                Some(choices) => choices
                    .iter()
                    .for_each(|&(class, var)| placed[class].push((var, 1.0))),
                None => loose[self.class_of(problem.modules[module].area)].push(module),
            }
        }
        let (mut carried, mut pending): (Vec<(Var, f64)>, usize) = (Vec::new(), 0);
        for class in 0..self.sizes.len() {
            let mut excess = std::mem::take(&mut placed[class]);
            excess.push((self.at_least[class], -1.0));
            excess.extend(
                class
                    .checked_sub(1)
                    .map(|above| (self.at_least[above], 1.0)),
            );
            model.at_most(excess.iter().copied(), 0.0);
            carried.extend(excess);
            carried.extend(
                loose[class]
                    .iter()
                    .filter_map(|&module| Some((self.on_dsp[module]?, -1.0))),
            );
            pending += loose[class].len();
            if pending > 0 && self.at_least.get(class + 1) != Some(&self.at_least[class]) {
                let name = format!("free_{}_{}", mode + 1, self.sizes[class]);
                let free = model.real(name, 0.0, problem.modules.len() as f64, 0.0);
                model.at_most(carried.drain(..).chain([(free, 1.0)]), -(pending as f64));
                (carried, pending) = (vec![(free, -1.0)], 0);
            }
        }
        let blocks = live.iter().filter_map(|&module| {
            Some((self.on_dsp[module]?, f64::from(problem.dsp_need(module)?)))
        });
        model.at_most(blocks, f64::from(problem.dsp_budget[mode]));
    }

    /// Left-edge within each class, then the one-mode modules, largest first, into the largest free regions.
    pub fn read(&self, problem: &Problem, solution: &Solution) -> Assignment {
        let mut grid = Grid::new(problem);
        let ends: Vec<usize> = self
            .at_least
            .iter()
            .map(|&var| solution.whole(var) as usize)
            .collect();
        grid.resize(ends.last().copied().unwrap_or(0));
        let in_fabric = |&module: &usize| !self.is_on_dsp(module, solution);
        let mut order: Vec<usize> = (0..problem.modules.len()).filter(in_fabric).collect();
        order.sort_by_key(|&index| {
            let module = &problem.modules[index];
            (
                self.choices[index].is_none(),
                module.first(),
                Reverse(module.area),
            )
        });
        for module in order {
            let class = self.choices[module]
                .iter()
                .flatten()
                .find(|choice| solution.chosen(choice.1));
            let first_row = class
                .and_then(|choice| choice.0.checked_sub(1))
                .map_or(0, |above| ends[above]);
            let row = (first_row..grid.rows())
                .find(|&row| grid.is_free(row, module))
                .unwrap_or_else(|| grid.add_row());
            grid.place(row, module);
        }
        grid.assignment()
    }
}
