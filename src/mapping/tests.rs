//! Every solver against brute force, on tiny seeded problems with every option.

use rand::RngExt;

use super::check::{Violation, accept};
use super::*;
use crate::budget::{Stop, seeded};
use crate::ids::{ModeId, RegionId};
use crate::ilp::{self, Limits};

fn module(name: &str, modes: &[usize], area: u32, dsp: Option<u32>) -> Module {
    Module {
        name: name.into(),
        modes: modes.iter().map(|&mode| ModeId::new(mode)).collect(),
        area,
        dsp,
    }
}

fn tiny(seed: u64) -> Problem {
    let mut random = seeded(seed);
    let (modes, any_sets) = (random.random_range(1..=5), random.random_bool(0.4));
    let modules = (0..random.random_range(1..=7)).map(|index| {
        let first = random.random_range(0..modes);
        let last = random.random_range(first..modes);
        let used: Vec<usize> = match any_sets {
            true => (0..modes)
                .filter(|&mode| mode == first || random.random_bool(0.3))
                .collect(),
            false => (first..=last).collect(),
        };
        let dsp = random.random_bool(0.8).then(|| random.random_range(1..=4));
        module(
            &format!("m{index}"),
            &used,
            random.random_range(0..=20),
            dsp,
        )
    });
    let mut problem =
        Problem::new(modules.collect(), modes).with_dsp([0, 0, 3, 5][random.random_range(0..4)]);
    problem.cyclic = random.random_bool(0.3);
    if random.random_bool(0.6) {
        problem = problem.with_max_regions(random.random_range(1..=5));
        problem.objective = [Objective::Area, Objective::Traffic][random.random_range(0..2)];
    }
    problem
}

fn brute_force(problem: &Problem, partial: &mut Assignment) -> Option<u64> {
    if partial.len() == problem.modules.len() {
        return accept(problem, partial)
            .ok()
            .map(|mapping| mapping.cost(problem.objective));
    }
    let fresh = partial
        .iter()
        .flatten()
        .map(|region| region.index() + 1)
        .max()
        .unwrap_or(0);
    let try_choice = |choice| {
        partial.push(choice);
        let cost = brute_force(problem, partial);
        partial.pop();
        cost
    };
    (0..=fresh)
        .map(|region| Some(RegionId::new(region)))
        .chain([None])
        .filter_map(try_choice)
        .min()
}

#[test]
fn exact_solvers_equal_brute_force_and_bounds_never_exceed_it() {
    for seed in 0..400 {
        let problem = tiny(seed);
        let optimum = brute_force(&problem, &mut Vec::new());
        for solver in [
            Solver::Auto,
            Solver::Ilp,
            Solver::IlpAssignment,
            Solver::Greedy,
            Solver::Hill,
            Solver::Search,
        ] {
            let exact = matches!(solver, Solver::Auto | Solver::Ilp | Solver::IlpAssignment);
            match (
                map(
                    &problem,
                    &Options {
                        solver,
                        seed,
                        ..Options::default()
                    },
                ),
                optimum,
            ) {
                (Ok(solved), Some(optimum)) => {
                    let cost = solved.mapping.cost(problem.objective);
                    assert!(
                        solved.lower_bound <= optimum && optimum <= cost,
                        "seed {seed}, {solver:?}"
                    );
                    assert!(
                        !exact || (cost, solved.stop) == (optimum, Stop::Proven),
                        "seed {seed}, {solver:?}"
                    );
                }
                (Err(error), optimum) => {
                    assert!(
                        optimum.is_none() || !exact,
                        "seed {seed}, {solver:?}: {error}"
                    );
                    assert!(
                        error.cause().contains("regions"),
                        "seed {seed}, {solver:?}: {error}"
                    );
                }
                (Ok(_), None) => panic!("seed {seed}: {solver:?} solved the impossible"),
            }
        }
    }
}

/// The search finds most tiny optima before the solver starts, so hold the models to account alone.
#[test]
fn models_reach_the_optimum_unaided_and_pruning_keeps_it() {
    for seed in 1000..1400 {
        let problem = tiny(seed);
        let Some(optimum) = brute_force(&problem, &mut Vec::new()) else {
            continue;
        };
        for to_beat in [None, Some(optimum + 1), Some(optimum + 4)] {
            let limits = || Limits {
                to_beat,
                ..Limits::default()
            };
            let cost = |assignment| {
                accept(&problem, &assignment)
                    .unwrap()
                    .cost(problem.objective)
            };
            let (formulation, model) = assignment_model::AssignmentModel::build(&problem, to_beat);
            let outcome = ilp::solve(model, limits());
            assert_eq!(
                (
                    cost(formulation.read(&outcome.solution.unwrap())),
                    outcome.bound
                ),
                (optimum, optimum),
                "seed {seed}"
            );
            if problem.objective == Objective::Area {
                assert!(
                    ilp::solve(
                        class_model::ClassModel::relaxed(&problem, to_beat).1,
                        limits()
                    )
                    .bound
                        <= optimum,
                    "seed {seed}"
                );
            }
            if class_model::applies(&problem) {
                let (formulation, model) = class_model::ClassModel::build(&problem, to_beat);
                let outcome = ilp::solve(model, limits());
                assert_eq!(
                    (
                        cost(formulation.read(&problem, &outcome.solution.unwrap())),
                        outcome.bound
                    ),
                    (optimum, optimum),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn the_validator_prices_by_the_definitions_and_refuses_each_violation() {
    let modules = vec![
        module("a", &[0, 2], 10, Some(3)),
        module("b", &[1], 4, None),
        module("c", &[2], 7, Some(2)),
    ];
    let mut problem = Problem::new(modules, 3).with_dsp(4);
    let [r0, r1, r2] = [0, 1, 2].map(|region| Some(RegionId::new(region)));
    let priced = |problem: &Problem, assignment| {
        accept(problem, &assignment).map(|mapping| (mapping.area(), mapping.traffic()))
    };
    assert_eq!(priced(&problem, vec![r0, r0, r1]), Ok((17, 10 + 10 + 7)));
    assert_eq!(
        priced(&problem, vec![r0, r1, r1]),
        Ok((17, 7 + 7)),
        "a masked region keeps its module"
    );
    assert_eq!(
        priced(&problem, vec![r0, r1, r0]),
        Err(Violation::SharedRegion("a".into(), "c".into()))
    );
    assert_eq!(
        priced(&problem, vec![r0, None, r1]),
        Err(Violation::NotForDsp("b".into()))
    );
    assert_eq!(
        priced(&problem, vec![None, r0, None]),
        Err(Violation::OverBudget(3))
    );
    problem.cyclic = true;
    assert_eq!(
        priced(&problem, vec![r0, r0, r1]),
        Ok((17, 20)),
        "a lone module is never reloaded"
    );
    assert_eq!(
        priced(&problem.with_max_regions(2), vec![r0, r1, r2]),
        Err(Violation::TooManyRegions(3))
    );
}

#[test]
fn each_heuristic_improves_on_the_one_before() {
    let total = |solver| -> u64 {
        let generator = Generator {
            rows: 12,
            modes: 10,
            split: 0.4,
            max_area: 100,
        };
        (0..5)
            .map(|seed| {
                map(
                    &generator.generate(seed),
                    &Options {
                        solver,
                        ..Options::default()
                    },
                )
                .unwrap()
                .mapping
                .area()
            })
            .sum()
    };
    let areas = [Solver::Greedy, Solver::Hill, Solver::Search].map(total);
    assert!(
        areas[0] > areas[1] && areas[1] > areas[2] && areas[2] >= total(Solver::Ilp),
        "{areas:?}"
    );
}

#[test]
fn an_interrupt_still_gives_a_valid_mapping() {
    let problem = Generator {
        rows: 30,
        modes: 20,
        split: 0.3,
        max_area: 100,
    }
    .generate(1)
    .with_dsp(20);
    let options = Options::default();
    options.budget.interrupt();
    let solved = map(&problem, &options).unwrap();
    assert_eq!(solved.stop, Stop::Interrupted);
    assert!(solved.lower_bound < solved.mapping.area());
}
