//! Pipelined adder graphs of least depth, after Kumm's RPAG: from the outputs backwards, each stage
//! is covered greedily by the predecessors that serve most of it. Beyond RPAG, the cover is then
//! ruined and rebuilt at random, keeping what lowers the cost of the whole graph.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::factor::Factor;
use super::{Choice, Graph, NodeId, Term, csd};
use crate::budget::{Random, seeded};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rpag {
    /// A node costs this many bits, and those of its factor.
    pub input_width: u32,
    /// What a register costs beside an adder of the same width.
    pub register_cost: f64,
    /// Inputs to an adder: 2 or 3.
    pub arity: u32,
    /// Rounds of ruin and rebuilding; 0 is plain RPAG.
    pub rounds: usize,
    pub seed: u64,
}

/// `rows` has one output's constants each, one for every input.
pub(crate) fn rpag(rows: &[Vec<i64>], options: Rpag) -> Graph {
    match rows.first().map_or(1, Vec::len) {
        1 => Search::solve::<[i64; 1]>(rows, 1, options),
        inputs => Search::solve::<Vec<i64>>(rows, inputs, options),
    }
}

/// Remainders tried, weighted by their length. Past this, what is left is split by its digits, with no search.
const MAX_WORK: u64 = 60_000_000;

/// A node as a sum of (predecessor, shift, negative).
type Recipe<F> = Vec<(F, i32, bool)>;
/// The nodes of one stage; the inputs' stage has empty recipes.
type Stage<F> = BTreeMap<F, Recipe<F>>;

struct Search {
    options: Rpag,
    /// No factor is wider.
    bits: u32,
    random: Random,
    work: Cell<u64>,
}

impl Search {
    /// Visits each `rest` with `value` · 2^right = ± `part` · 2^left + `rest`.
    fn remainders<F: Factor, B>(
        &self,
        value: &F,
        part: &F,
        mut visit: impl FnMut(F, (i32, bool), i32) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.work.set(
            self.work.get() + u64::from(self.bits) * (value.as_ref().len() as u64).min(2).pow(3),
        );
        let lefts = (0..=self.bits.saturating_sub(part.bits())).map(|left| (left, 0));
        for (left, right) in
            lefts.chain((1..=self.bits.saturating_sub(value.bits())).map(|right| (0, right)))
        {
            for sign in [1, -1] {
                visit(
                    value.map(|index, own| (own << right) - sign * (part.as_ref()[index] << left)),
                    (left as i32, sign < 0),
                    right as i32,
                )?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The odd `value` from up to `terms` of `pool`, which is sorted.
    fn recipe<F: Factor>(&self, value: &F, pool: &[F], terms: u32) -> Option<Recipe<F>> {
        if pool.binary_search(value).is_ok() {
            return Some(vec![(value.clone(), 0, false)]);
        }
        let with = |part: &F, terms: u32| {
            let found = self.remainders(value, part, |rest, (left, negative), right| {
                let Some((odd, shift, flipped)) = rest.normalised() else {
                    return ControlFlow::Continue(());
                };
                let Some(others) = self.recipe(&odd, pool, terms) else {
                    return ControlFlow::Continue(());
                };
                let others = others
                    .into_iter()
                    .map(|(other, own, sign)| (other, own + shift - right, sign != flipped));
                ControlFlow::Break(
                    others
                        .chain([(part.clone(), left - right, negative)])
                        .collect(),
                )
            });
            found.break_value()
        };
        (1..terms).find_map(|terms| pool.iter().find_map(|part| with(part, terms)))
    }

    /// Each factor that would let `pool` make `value`.
    fn helpers<F: Factor>(&self, value: &F, pool: &[F], terms: u32, found: &mut Vec<F>) {
        found.push(value.clone());
        if terms == 1 {
            return;
        }
        for divisor in (2..=value.bits()).flat_map(|shift| [(1 << shift) - 1, (1 << shift) + 1]) {
            if value.as_ref().iter().all(|part| part % divisor == 0) {
                found.push(value.map(|_, part| part / divisor));
            }
        }
        for part in pool {
            let _ = self.remainders::<F, ()>(value, part, |rest, _, _| {
                rest.normalised()
                    .inspect(|(odd, _, _)| self.helpers(odd, pool, terms - 1, found));
                ControlFlow::Continue(())
            });
        }
    }

    fn is_spent(&self) -> bool {
        self.work.get() > MAX_WORK
    }

    /// `value` as sums of its signed digits, at most `most` in each.
    fn split<F: Factor>(&mut self, value: &F, most: u32) -> Recipe<F> {
        let mut digits: Vec<(usize, i64)> = value
            .as_ref()
            .iter()
            .enumerate()
            .flat_map(|(index, &part)| csd::digits(part).map(move |digit| (index, digit)))
            .collect();
        match self.random.random_range(0..3) {
            0 => digits.shuffle(&mut self.random),
            1 => digits.reverse(),
            _ => {}
        }
        let size = self
            .random
            .random_range(digits.len().div_ceil(self.options.arity as usize)..=most as usize);
        let sum = |chunk: &[(usize, i64)]| {
            value.map(|index, _| {
                chunk
                    .iter()
                    .filter(|digit| digit.0 == index)
                    .map(|digit| digit.1)
                    .sum()
            })
        };
        digits
            .chunks(size)
            .filter_map(|chunk| sum(chunk).normalised())
            .collect()
    }

    /// Grows `pool` with factors of at most `most` digits until it makes every node of `stage`, then thins it.
    fn cover<F: Factor>(&mut self, stage: &mut Stage<F>, pool: &mut Vec<F>, most: u32, noise: f64) {
        let arity = self.options.arity;
        loop {
            let mut open = Vec::new();
            for (value, recipe) in stage.iter_mut() {
                if recipe.is_empty()
                    || recipe
                        .iter()
                        .any(|term| pool.binary_search(&term.0).is_err())
                {
                    *recipe = if self.is_spent() {
                        Vec::new()
                    } else {
                        self.recipe(value, pool, arity).unwrap_or_default()
                    };
                    open.extend(recipe.is_empty().then(|| value.clone()));
                }
            }
            let Some(any) = open.choose(&mut self.random) else {
                break;
            };
            if self.is_spent() {
                stage
                    .iter_mut()
                    .filter(|node| node.1.is_empty())
                    .for_each(|(value, recipe)| *recipe = self.split(value, most));
                *pool = stage
                    .values()
                    .flatten()
                    .map(|term| term.0.clone())
                    .collect::<std::collections::BTreeSet<F>>()
                    .into_iter()
                    .collect();
                return;
            }
            let mut votes = Vec::new();
            for value in &open {
                let mut own = Vec::new();
                self.helpers(value, pool, arity, &mut own);
                own.retain(|helper| helper.weight() <= most && helper.bits() <= self.bits);
                own.sort_unstable();
                own.dedup();
                votes.append(&mut own);
            }
            votes.sort_unstable();
            // Few digits and few bits make a predecessor cheap in its turn.
            let score = |same: &[F]| {
                same.len() as f64
                    - 0.1 * f64::from(same[0].weight())
                    - 0.02 * f64::from(same[0].bits())
            };
            let scored = votes.chunk_by(PartialEq::eq).map(|same| {
                (
                    score(same) * (1.0 + noise * self.random.random::<f64>()),
                    &same[0],
                )
            });
            match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, best)) => pool.push(best.clone()),
                None => pool.extend(self.split(any, most).into_iter().map(|term| term.0)),
            }
            pool.sort_unstable();
            pool.dedup();
        }
        let mut order = pool.clone();
        order.shuffle(&mut self.random);
        for spare in order.into_iter().take_while(|_| !self.is_spent()) {
            let without: Vec<F> = pool
                .iter()
                .filter(|&part| *part != spare)
                .cloned()
                .collect();
            let mut users = stage
                .iter_mut()
                .filter(|(_, recipe)| recipe.iter().any(|term| term.0 == spare));
            if users.all(|(value, recipe)| {
                self.recipe(value, &without, arity)
                    .map(|other| *recipe = other)
                    .is_some()
            }) {
                *pool = without;
            }
        }
    }

    /// Makes `stages[..=top]` whole again, keeping what still serves.
    fn repair<F: Factor>(&mut self, stages: &mut [Stage<F>], top: usize, noise: f64) {
        for number in (1..=top).rev() {
            let mut pool: Vec<F> = stages[number - 1].keys().cloned().collect();
            self.cover(
                &mut stages[number],
                &mut pool,
                self.options.arity.pow(number as u32 - 1),
                noise,
            );
            let mut old = std::mem::take(&mut stages[number - 1]);
            stages[number - 1] = pool
                .into_iter()
                .map(|value| old.remove_entry(&value).unwrap_or((value, Vec::new())))
                .collect();
            // A register is never dearer than an adder.
            let (below, above) = stages.split_at_mut(number);
            for (value, recipe) in above[0].iter_mut().filter(|(value, _)| {
                self.options.register_cost < 1.0 && below[number - 1].contains_key(value)
            }) {
                *recipe = vec![(value.clone(), 0, false)];
            }
        }
    }

    fn cost<F: Factor>(&self, stages: &[Stage<F>]) -> f64 {
        let node = |(value, recipe): (&F, &Recipe<F>)| {
            f64::from(self.options.input_width + value.bits())
                * if recipe.len() == 1 {
                    self.options.register_cost
                } else {
                    1.0
                }
        };
        stages[1..].iter().flatten().map(node).sum()
    }

    fn solve<F: Factor>(rows: &[Vec<i64>], inputs: usize, options: Rpag) -> Graph {
        let targets: Vec<Option<(F, i32, bool)>> = rows
            .iter()
            .map(|row| F::build(inputs, |input| row[input]).normalised())
            .collect();
        let odd = || targets.iter().flatten().map(|target| &target.0);
        let heaviest = odd().map(Factor::weight).max().unwrap_or(1);
        let depth = (0..)
            .find(|&depth| options.arity.pow(depth) >= heaviest)
            .unwrap_or(0) as usize;
        let mut search = Self {
            options,
            bits: odd().map(Factor::bits).max().unwrap_or(0) + 1,
            random: seeded(options.seed),
            work: Cell::new(0),
        };
        let mut stages: Vec<Stage<F>> = vec![Stage::new(); depth + 1];
        stages[depth] = odd().map(|value| (value.clone(), Vec::new())).collect();
        search.repair(
            &mut stages,
            depth,
            if options.seed == 0 { 0.0 } else { 0.5 },
        );

        let mut best = stages.clone();
        for round in 0..options.rounds {
            if depth < 2 || search.is_spent() {
                break;
            }
            let mut trial = stages.clone();
            let ruined = search.random.random_range(1..depth + 1).min(depth - 1);
            let share = 2.5 / trial[ruined].len().max(3) as f64;
            trial[ruined].retain(|_, _| !search.random.random_bool(share));
            search.repair(&mut trial, ruined + 1, 0.6);
            let temperature = f64::from(options.input_width + search.bits)
                * 0.25
                * (1.0 - round as f64 / options.rounds as f64);
            if search.cost(&trial)
                <= search.cost(&stages) - temperature * search.random.random::<f64>().ln()
            {
                stages = trial;
                if search.cost(&stages) < search.cost(&best) {
                    best.clone_from(&stages);
                }
            }
        }
        to_graph(&best, &targets, inputs)
    }
}

fn to_graph<F: Factor>(
    stages: &[Stage<F>],
    targets: &[Option<(F, i32, bool)>],
    inputs: usize,
) -> Graph {
    let mut graph = Graph::new(inputs, 1);
    let mut below: BTreeMap<F, NodeId> = (0..inputs)
        .map(|input| {
            (
                F::build(inputs, |index| i64::from(index == input)),
                NodeId::new(input),
            )
        })
        .collect();
    let take = |nodes: &BTreeMap<F, NodeId>, (value, shift, negative): &(F, i32, bool)| {
        vec![Choice::Take(Term {
            source: nodes[value],
            shift: *shift,
            negative: *negative,
        })]
    };
    for stage in &stages[1..] {
        below = stage
            .iter()
            .map(|(value, recipe)| {
                (
                    value.clone(),
                    graph.push(recipe.iter().map(|term| take(&below, term)).collect()),
                )
            })
            .collect();
    }
    graph.outputs = targets
        .iter()
        .map(|target| {
            target
                .as_ref()
                .map_or(vec![Choice::Zero], |target| take(&below, target))
        })
        .collect();
    graph
}
