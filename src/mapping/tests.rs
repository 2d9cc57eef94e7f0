//! Every solver against brute force, on tiny seeded problems with every option.

use index_vec::{IndexVec, index_vec};
use rand::RngExt;
use strum::VariantArray;

use super::allocation::{Allocation, Home};
use super::check::{MappingViolation, accept};
use super::exact::Formulation;
use super::incumbent::Incumbent;
use super::{MapOptions, Solved, generate, map};
use crate::budget::{Random, Stop, seeded};
use crate::error::{ErrorKind, Result};
use crate::ids::{ModeId, RegionId};
use crate::ilp::{self, IlpLimits, IlpModel};
use crate::model::module_table::{Objective, Problem, Solver, TableModule};
use crate::model::study::RandomTable;

const FIRST: Home = Home::Region(RegionId::from_raw_unchecked(0));
const SECOND: Home = Home::Region(RegionId::from_raw_unchecked(1));
const THIRD: Home = Home::Region(RegionId::from_raw_unchecked(2));

pub(super) fn module(name: &str, modes: &[usize], area: u32, dsp: Option<u32>) -> TableModule {
    TableModule {
        name: name.into(),
        modes: modes.iter().copied().map(ModeId::new).collect(),
        area,
        dsp,
    }
}

/// Up to seven modules in up to five modes.
pub(super) fn tiny_problem(seed: u64) -> Problem {
    let random = &mut seeded(seed);
    let mode_count = random.random_range(1..=5);
    let has_gaps = random.random_bool(0.4);
    let mut modules = IndexVec::new();
    for index in 0..random.random_range(1..=7) {
        let first = random.random_range(0..mode_count);
        let last = random.random_range(first..mode_count);
        let modes = if has_gaps {
            any_modes_with(first, mode_count, random)
        } else {
            (first..=last).collect()
        };
        let dsp = random.random_bool(0.8).then(|| random.random_range(1..=4));
        let area = random.random_range(0..=20);
        modules.push(module(&format!("m{index}"), &modes, area, dsp));
    }

    let blocks = [0, 0, 3, 5][random.random_range(0..4)];
    let mut problem = Problem::new(modules, mode_count).with_dsp(blocks);
    problem.cyclic = random.random_bool(0.3);
    if random.random_bool(0.6) {
        problem.max_regions = Some(random.random_range(1..=5));
        problem.objective = [Objective::Area, Objective::Traffic][random.random_range(0..2)];
    }
    problem
}

fn any_modes_with(certain: usize, mode_count: usize, random: &mut Random) -> Vec<usize> {
    let is_used = |&mode: &usize| mode == certain || random.random_bool(0.3);
    (0..mode_count).filter(is_used).collect()
}

/// The least cost of any mapping, if there is one.
pub(super) fn brute_force(problem: &Problem) -> Option<u64> {
    least_completion(problem, &mut Allocation::new(), 0)
}

/// The next module may go on DSP blocks, into one of the `regions` so far, or into a new one.
fn least_completion(problem: &Problem, partial: &mut Allocation, regions: usize) -> Option<u64> {
    if partial.len() == problem.modules.len() {
        let mapping = accept(problem, partial).ok()?;
        return Some(mapping.cost(problem.objective));
    }
    let in_regions = (0..=regions).map(|region| Home::Region(RegionId::new(region)));
    let new_region = Home::Region(RegionId::new(regions));
    let mut costs = Vec::new();
    for home in in_regions.chain([Home::DspBlocks]) {
        partial.push(home);
        let regions = regions + usize::from(home == new_region);
        costs.extend(least_completion(problem, partial, regions));
        partial.pop();
    }
    costs.into_iter().min()
}

pub(super) fn solve(problem: &Problem, solver: Solver, seed: u64) -> Result<Solved> {
    let options = MapOptions {
        solver,
        seed,
        ..MapOptions::default()
    };
    map(problem, &options)
}

#[test]
fn exact_solvers_equal_brute_force_and_bounds_never_exceed_it() {
    for seed in 0..400 {
        let problem = tiny_problem(seed);
        let optimum = brute_force(&problem);
        for &solver in Solver::VARIANTS {
            let case = format!("seed {seed}, {solver}");
            let is_exact = matches!(solver, Solver::Auto | Solver::Ilp | Solver::IlpAssignment);
            match (solve(&problem, solver, seed), optimum) {
                (Ok(solved), Some(optimum)) => {
                    let cost = solved.mapping.cost(problem.objective);
                    assert!(solved.lower_bound <= optimum && optimum <= cost, "{case}");
                    assert_trace_leads_to(&solved, cost);
                    if is_exact {
                        assert_eq!(cost, optimum, "{case}");
                        assert_eq!(solved.stop, Stop::Proven, "{case}");
                    }
                }
                (Err(error), _) => {
                    assert!(optimum.is_none() || !is_exact, "{case}: {error}");
                    assert_eq!(error.kind(), ErrorKind::Unmet, "{case}: {error}");
                    assert!(error.cause().contains("regions"), "{case}: {error}");
                }
                (Ok(_), None) => panic!("{case} solved the impossible"),
            }
        }
    }
}

fn assert_trace_leads_to(solved: &Solved, cost: u64) {
    let last = solved.trace.last().unwrap();
    assert_eq!((last.cost, last.bound), (cost, solved.lower_bound));
    assert!(solved.trace.is_sorted_by(|earlier, later| {
        let is_narrower = later.cost - later.bound < earlier.cost - earlier.bound;
        earlier.elapsed <= later.elapsed && is_narrower
    }));
}

/// The cost that the solver's model proves, which the mapping read from it must have.
fn optimum_of_model(problem: &Problem, solver: Solver, to_beat: Option<u64>) -> u64 {
    let mut model = IlpModel::default();
    let formulation = Formulation::build(&mut model, problem, solver, to_beat, usize::MAX).unwrap();
    let limits = IlpLimits {
        to_beat,
        tactics: formulation.brief_tactics(problem),
        ..IlpLimits::default()
    };
    let outcome = ilp::minimise(model, limits).unwrap();
    let allocation = formulation.read(problem, &outcome.solution.unwrap());
    let mapping = accept(problem, &allocation).unwrap();
    assert_eq!(
        mapping.cost(problem.objective),
        outcome.bound,
        "{problem:?}"
    );
    outcome.bound
}

/// The search finds most tiny optima before the solver starts, so hold the models to account alone.
#[test]
fn models_reach_the_optimum_unaided_and_pruning_keeps_it() {
    for seed in 1000..1400 {
        let problem = tiny_problem(seed);
        let Some(optimum) = brute_force(&problem) else {
            continue;
        };
        for to_beat in [None, Some(optimum + 1), Some(optimum + 4)] {
            for solver in [Solver::Ilp, Solver::IlpAssignment] {
                let by_model = optimum_of_model(&problem, solver, to_beat);
                assert_eq!(by_model, optimum, "seed {seed}, {solver}");
            }
        }
    }
}

/// `a` and `c` share the last mode, and together overfill its DSP blocks.
fn three_modules() -> Problem {
    let modules = index_vec![
        module("a", &[0, 2], 10, Some(3)),
        module("b", &[1], 4, None),
        module("c", &[2], 7, Some(2)),
    ];
    Problem::new(modules, 3).with_dsp(4)
}

#[test]
fn the_validator_prices_by_the_definitions() {
    let mut problem = three_modules();
    let b_interrupts_a = index_vec![FIRST, FIRST, SECOND];
    let mapping = accept(&problem, &b_interrupts_a).unwrap();
    assert_eq!(mapping.area(), 17);
    assert_eq!(mapping.traffic(), 10 + 10 + 7);

    let mapping = accept(&problem, &index_vec![FIRST, SECOND, SECOND]).unwrap();
    assert_eq!(mapping.area(), 17);
    assert_eq!(mapping.traffic(), 7 + 7, "a masked region keeps its module");

    problem.cyclic = true;
    let mapping = accept(&problem, &b_interrupts_a).unwrap();
    assert_eq!(mapping.area(), 17);
    assert_eq!(mapping.traffic(), 20, "a lone module is never reloaded");
}

#[test]
fn the_validator_refuses_each_violation() {
    use Home::DspBlocks;
    use MappingViolation::*;

    let problem = three_modules().with_max_regions(2);
    let refusal = |homes: &[Home]| accept(&problem, &homes.iter().copied().collect()).unwrap_err();
    assert_eq!(refusal(&[FIRST, SECOND]), Incomplete);
    assert_eq!(
        refusal(&[FIRST, SECOND, FIRST]),
        SharedRegion("a".into(), "c".into())
    );
    assert_eq!(refusal(&[FIRST, DspBlocks, SECOND]), NotForDsp("b".into()));
    assert_eq!(
        refusal(&[DspBlocks, FIRST, DspBlocks]),
        OverBudget(ModeId::new(2))
    );
    assert_eq!(refusal(&[FIRST, SECOND, THIRD]), TooManyRegions(3));
}

#[test]
fn a_false_answer_or_bound_is_an_internal_error() {
    let problem = three_modules().with_max_regions(2);
    let mut incumbent = Incumbent::new(&problem);
    incumbent.offer(&index_vec![FIRST, FIRST, SECOND]).unwrap();

    let too_many_regions = incumbent.offer(&index_vec![FIRST, SECOND, THIRD]);
    assert_eq!(too_many_regions.unwrap_err().kind(), ErrorKind::Internal);

    incumbent.raise_bound(18);
    let below_its_bound = incumbent.finish(Solver::Auto);
    assert_eq!(below_its_bound.unwrap_err().kind(), ErrorKind::Internal);
}

/// Over five random tables.
fn total_area(solver: Solver) -> u64 {
    let table = |seed| RandomTable {
        rows: 12,
        modes: 10,
        split: 0.4,
        max_area: 100,
        seed,
    };
    let solved = (0..5).map(|seed| solve(&generate(&table(seed)), solver, 0).unwrap());
    solved.map(|solved| solved.mapping.area()).sum()
}

#[test]
fn each_heuristic_improves_on_the_one_before() {
    let greedy = total_area(Solver::Greedy);
    let hill = total_area(Solver::Hill);
    let search = total_area(Solver::Search);
    let ilp = total_area(Solver::Ilp);
    assert!(
        greedy > hill && hill > search && search >= ilp,
        "{greedy}, {hill}, {search}, {ilp}"
    );
}

#[test]
fn an_interrupt_still_gives_a_valid_mapping() {
    let table = RandomTable {
        rows: 30,
        modes: 20,
        split: 0.3,
        max_area: 100,
        seed: 1,
    };
    let options = MapOptions::default();
    options.budget.interrupt();
    let solved = map(&generate(&table).with_dsp(20), &options).unwrap();
    assert_eq!(solved.stop, Stop::Interrupted);
    assert!(solved.lower_bound < solved.mapping.area());
}
