//! Each bound and each model on its own against brute force, also where runs wrap, budgets differ
//! from mode to mode, and areas are so large that a solver's tolerances are worth whole units.

use index_vec::IndexVec;
use itertools::Itertools;
use rand::RngExt;

use super::bounds::{SortedBound, lower_bound};
use super::check::accept;
use super::coarse::coarsened;
use super::exact::{ClassModel, DspModel, Formulation};
use super::ladder::Ladder;
use super::tests::{brute_force, module, solve, tiny_problem};
use super::{generate, map};
use crate::budget::{Budget, Stop, seeded};
use crate::ids::ModeId;
use crate::ilp::{self, IlpLimits, IlpModel, Tactics};
use crate::model::module_table::{Objective, Problem, Solver};
use crate::model::study::RandomTable;

/// `MAPPINGS=20000` lengthens the seeded runs.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("MAPPINGS").map_or(300, |count| count.parse().unwrap())
}

fn awkward_problem(seed: u64) -> Problem {
    let mut problem = tiny_problem(seed);
    let random = &mut seeded(!seed);
    if random.random_bool(0.4) {
        let turn = random.random_range(0..problem.mode_count());
        wrap(&mut problem, turn);
    }
    if random.random_bool(0.3) {
        let budgets = problem.modes().map(|_| random.random_range(0..=6));
        problem.dsp_budget = budgets.collect();
    }
    let base = [0, 0, 9_980, 1_000_000, 99_999_980][random.random_range(0..5)];
    let large_share = [0.6, 1.0][random.random_range(0..2)];
    for module in &mut problem.modules {
        module.area += base * u32::from(random.random_bool(large_share));
    }
    problem
}

/// Makes the modes a cycle, and moves every module on by `turn` of them.
fn wrap(problem: &mut Problem, turn: usize) {
    problem.cyclic = true;
    let count = problem.mode_count();
    for module in &mut problem.modules {
        let turned = |mode: &ModeId| ModeId::new((mode.index() + turn) % count);
        module.modes = module.modes.iter().map(turned).sorted().collect();
    }
}

/// Each with its seed and its optimum.
fn feasible_problems() -> impl Iterator<Item = (u64, Problem, u64)> {
    seeds().filter_map(|seed| {
        let problem = awkward_problem(seed);
        let optimum = brute_force(&problem)?;
        Some((seed, problem, optimum))
    })
}

fn least_cost(model: IlpModel) -> u64 {
    let limits = IlpLimits {
        tactics: Tactics::Plain,
        ..IlpLimits::default()
    };
    ilp::minimise(model, limits).unwrap().bound
}

#[test]
fn exact_solvers_prove_the_optimum_or_that_there_is_none() {
    for seed in seeds() {
        let problem = awkward_problem(seed);
        let optimum = brute_force(&problem);
        for solver in [Solver::Auto, Solver::Ilp, Solver::IlpAssignment] {
            let case = format!("seed {seed}, {solver}");
            match solve(&problem, solver, seed) {
                Ok(solved) => {
                    assert_eq!(Some(solved.lower_bound), optimum, "{case}");
                    assert_eq!(solved.stop, Stop::Proven, "{case}");
                }
                Err(error) => {
                    assert_eq!(optimum, None, "{case}: {error}");
                    assert!(error.cause().contains("too few regions"), "{case}: {error}");
                }
            }
        }
    }
}

#[test]
fn no_relaxation_exceeds_the_optimum() {
    for (seed, problem, optimum) in feasible_problems() {
        assert!(lower_bound(&problem) <= optimum, "seed {seed}");
        for sizes in [2, usize::MAX] {
            let mut model = IlpModel::default();
            ClassModel::build(&mut model, &coarsened(&problem, sizes), None);
            let relaxation = ilp::relax(&model, &Budget::default()).unwrap();
            assert!(relaxation.unwrap().bound() <= optimum, "seed {seed}");
        }
        if problem.objective == Objective::Area {
            for to_beat in [None, Some(optimum + 1)] {
                let mut model = IlpModel::default();
                DspModel::build(&mut model, &problem, to_beat);
                assert!(least_cost(model) <= optimum, "seed {seed}");
            }
        }
    }
}

/// Climbs from the linear relaxation, as if a mapping that costs `in_hand` were known. Returns the
/// cost of each mapping that CBC handed over, and the last bound.
fn climb(problem: &Problem, mut in_hand: u64) -> (Vec<u64>, u64) {
    let mut model = IlpModel::default();
    let built = Formulation::build(&mut model, problem, Solver::Ilp, Some(in_hand), usize::MAX);
    let formulation = built.unwrap();
    let mut ladder = Ladder::new(model, &Budget::default(), formulation.tactics(problem));
    let mut bound = ladder.relax().unwrap();
    let mut costs = Vec::new();
    while bound < in_hand {
        let outcome = ladder.step(bound, Some(in_hand)).unwrap().unwrap();
        bound = bound.max(outcome.bound);
        if let Some(solution) = &outcome.solution {
            let mapping = accept(problem, &formulation.read(problem, solution)).unwrap();
            in_hand = mapping.cost(problem.objective);
            costs.push(in_hand);
        }
    }
    (costs, bound)
}

#[test]
fn the_ladder_hands_over_each_improvement_and_ends_at_the_optimum() {
    for (seed, problem, optimum) in feasible_problems() {
        for excess in [1, 3 + optimum / 2] {
            let (costs, bound) = climb(&problem, optimum + excess);
            assert!(costs.is_sorted_by(|one, next| one > next), "seed {seed}");
            assert_eq!(costs.last(), Some(&optimum), "seed {seed}");
            assert_eq!(bound, optimum, "seed {seed}");
        }
    }
}

/// Too large for brute force, but large enough for every step of `auto`.
#[test]
fn auto_agrees_with_one_solve_of_the_whole_model() {
    for seed in 0..8 {
        let mut problem = generate(&RandomTable {
            rows: 7,
            modes: 8,
            split: 0.4,
            max_area: 100,
            seed,
        });
        match seed % 4 {
            0 => problem = problem.with_dsp(12),
            1 => problem.cyclic = true,
            _ => wrap(&mut problem, 3),
        }
        if seed % 2 == 1 {
            problem = problem.with_objective(Objective::Traffic);
        }
        let problem = problem.with_max_regions(9);
        let solved = map(&problem, &Default::default()).unwrap();
        let whole = super::whole_model(&problem, Solver::Ilp).unwrap();
        assert_eq!(solved.stop, Stop::Proven, "seed {seed}");
        assert_eq!(solved.lower_bound, least_cost(whole), "seed {seed}");
    }
}

#[test]
fn modules_that_meet_only_in_pairs_need_a_region_each() {
    let modules = [
        module("a", &[0, 1], 9, None),
        module("b", &[1, 2], 7, None),
        module("c", &[0, 2], 5, None),
    ];
    let problem = Problem::new(IndexVec::from_iter(modules), 3);
    assert_eq!(SortedBound::of(&problem).area(), 9 + 7 + 5);
}

#[test]
fn a_mode_with_no_region_to_spare_evicts_the_absent() {
    let modules = [
        module("a", &[0, 2], 9, None),
        module("b", &[0, 2], 7, None),
        module("c", &[1], 5, None),
    ];
    let problem = Problem::new(IndexVec::from_iter(modules), 3).with_objective(Objective::Traffic);
    assert_eq!(lower_bound(&problem.clone().with_max_regions(3)), 5);
    assert_eq!(lower_bound(&problem.with_max_regions(2)), 5 + 7);
}
