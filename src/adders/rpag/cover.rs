//! Finds the predecessors of one pipeline stage: a small pool of factors that makes all its nodes.

use std::collections::BTreeMap;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::factor::InputFactor;
use super::recipe::{AdderRecipe, RecipeFinder};
use crate::adders::csd;
use crate::budget::Random;

/// Few digits and few bits make a predecessor cheap in its turn. These are their prices, in votes.
const DIGIT_PRICE: f64 = 0.1;
const BIT_PRICE: f64 = 0.02;

/// The nodes of one stage. An input has an empty recipe, as has a node that still lacks one.
pub(super) type RpagStage<F> = BTreeMap<F, AdderRecipe<F>>;

/// A signed digit of one input's multiple.
struct InputDigit {
    input: usize,
    value: i64,
}

pub(super) struct StageCover<'a, F> {
    pub stage: &'a mut RpagStage<F>,
    /// The predecessors so far, sorted.
    pub pool: Vec<F>,
    /// What the stages before can sum.
    pub max_digits: u32,
    /// A predecessor's score is raised at random by up to this share.
    pub noise: f64,
    pub finder: &'a RecipeFinder,
    pub random: &'a mut Random,
}

impl<F: InputFactor> StageCover<'_, F> {
    /// Grows the pool until it makes every node, and then thins it. Returns the pool.
    pub fn complete(mut self) -> Vec<F> {
        loop {
            let open = self.renew_recipes();
            let Some(any_open) = open.choose(self.random) else {
                self.thin();
                return self.pool;
            };
            if self.finder.is_spent() {
                return self.finish_by_splitting();
            }
            self.grow(&open, any_open);
        }
    }

    /// Looks for a recipe for each node whose own is not in the pool. Returns the nodes left open.
    fn renew_recipes(&mut self) -> Vec<F> {
        let in_pool = |factor: &F| self.pool.binary_search(factor).is_ok();
        let mut open = Vec::new();
        for (value, recipe) in self.stage.iter_mut() {
            if !recipe.is_empty() && recipe.iter().all(|term| in_pool(&term.factor)) {
                continue;
            }
            recipe.clear();
            if !self.finder.is_spent()
                && let Some(found) = self.finder.recipe(value, &self.pool)
            {
                *recipe = found;
            } else {
                open.push(value.clone());
            }
        }
        open
    }

    /// Adds the best helper or, if no one factor helps, all the parts of `any_open`.
    fn grow(&mut self, open: &[F], any_open: &F) {
        if let Some(helper) = self.best_helper(open) {
            self.pool.push(helper);
        } else {
            let parts = self.split(any_open);
            self.pool.extend(parts.into_iter().map(|part| part.factor));
        }
        self.pool.sort_unstable();
        self.pool.dedup();
    }

    /// Each open node votes once for every factor that would complete it.
    fn best_helper(&mut self, open: &[F]) -> Option<F> {
        let mut votes = Vec::new();
        for value in open {
            votes.append(&mut self.usable_helpers(value));
        }
        votes.sort_unstable();

        let mut best = None;
        let mut best_score = f64::NEG_INFINITY;
        for same in votes.chunk_by(PartialEq::eq) {
            let helper = &same[0];
            let luck = 1.0 + self.noise * self.random.random::<f64>();
            let score = merit(helper, same.len()) * luck;
            if score.total_cmp(&best_score).is_ge() {
                best = Some(helper);
                best_score = score;
            }
        }
        best.cloned()
    }

    fn usable_helpers(&self, value: &F) -> Vec<F> {
        let mut helpers = self.finder.helpers(value, &self.pool);
        helpers.retain(|helper| {
            helper.weight() <= self.max_digits && helper.growth() <= self.finder.max_growth
        });
        helpers.sort_unstable();
        helpers.dedup();
        helpers
    }

    /// With no work left, splits each open node by its digits. Returns the predecessors in use.
    fn finish_by_splitting(mut self) -> Vec<F> {
        let mut stage = std::mem::take(self.stage);
        for (value, recipe) in &mut stage {
            if recipe.is_empty() {
                *recipe = self.split(value);
            }
        }
        *self.stage = stage;
        let used = self.stage.values().flatten().map(|term| &term.factor);
        used.sorted().dedup().cloned().collect()
    }

    /// `value` as sums of its signed digits, which are taken shuffled, downwards or upwards.
    fn split(&mut self, value: &F) -> AdderRecipe<F> {
        let mut digits = digits_of(value);
        match self.random.random_range(0..3) {
            0 => digits.shuffle(self.random),
            1 => digits.reverse(),
            _ => {}
        }
        let fewest_each = digits.len().div_ceil(self.finder.arity.terms() as usize);
        let most_each = self.max_digits as usize;
        let digits_each = self.random.random_range(fewest_each..=most_each);
        digits
            .chunks(digits_each)
            .map(|part| value.map_multiples(|input, _| multiple_in(part, input)))
            .filter_map(|part| part.normalised())
            .collect()
    }

    /// Drops, in random order, each predecessor that the others can stand in for.
    fn thin(&mut self) {
        let mut spares = self.pool.clone();
        spares.shuffle(self.random);
        for spare in spares {
            if self.finder.is_spent() {
                break;
            }
            self.drop_if_unneeded(&spare);
        }
    }

    fn drop_if_unneeded(&mut self, spare: &F) {
        let mut others = self.pool.clone();
        others.retain(|factor| factor != spare);
        for (value, recipe) in self.stage.iter_mut() {
            if recipe.iter().any(|term| term.factor == *spare) {
                match self.finder.recipe(value, &others) {
                    Some(other) => *recipe = other,
                    None => return,
                }
            }
        }
        self.pool = others;
    }
}

fn merit(helper: &impl InputFactor, votes: usize) -> f64 {
    let digits = f64::from(helper.weight());
    let bits = f64::from(helper.growth().0);
    votes as f64 - DIGIT_PRICE * digits - BIT_PRICE * bits
}

fn digits_of(factor: &impl InputFactor) -> Vec<InputDigit> {
    let mut digits = Vec::new();
    for (input, &multiple) in factor.multiples().iter().enumerate() {
        digits.extend(csd::digits(multiple).map(|value| InputDigit { input, value }));
    }
    digits
}

fn multiple_in(digits: &[InputDigit], input: usize) -> i64 {
    let own = digits.iter().filter(|digit| digit.input == input);
    own.map(|digit| digit.value).sum()
}
