//! Lanes: one multiplier each, with the product that it does in every slot.

use std::collections::BTreeSet;

use super::delay_line::{DelayLine, Reads};
use super::pipeline::{Pipeline, Word};
use super::schedule::{Schedule, Work};
use super::selection::Pick;
use crate::filter::joint::Product;

pub(super) struct Lane {
    products: Vec<Option<Product>>,
    /// For each slot; 0 where the lane is idle, and `None` where the module is masked.
    pub coefficients: Vec<Option<i64>>,
    pub reads: [Reads; 2],
}

/// As few lanes as the busiest slot needs. A slot with fewer products puts each on the lane that
/// reads nearest to it already, which keeps multiplexers small; or, `in_order`, on the first that is free.
pub(super) fn lanes(work: &Work, in_order: bool) -> Vec<Lane> {
    let Some(busiest) = work
        .iter()
        .flatten()
        .rev()
        .max_by_key(|products| products.len())
    else {
        return Vec::new();
    };
    let mut table: Vec<Vec<Option<Product>>> = vec![vec![None; work.len()]; busiest.len()];
    for (slot, products) in work.iter().enumerate() {
        let mut next = 0;
        for (rank, product) in products.iter().flatten().enumerate() {
            let last = busiest.len() - (products.as_ref().map_or(0, Vec::len) - rank);
            let lane = if in_order {
                rank
            } else {
                busiest
                    .partition_point(|home| home.tap < product.tap)
                    .clamp(next, last)
            };
            table[lane][slot] = Some(*product);
            next = lane + 1;
        }
    }
    let lane = |products: Vec<Option<Product>>| Lane {
        coefficients: products
            .iter()
            .zip(work)
            .map(|(product, cared)| {
                cared
                    .as_ref()
                    .map(|_| product.map_or(0, |product| product.coefficient))
            })
            .collect(),
        reads: [
            products
                .iter()
                .map(|product| Some(product.as_ref()?.tap))
                .collect(),
            products
                .iter()
                .map(|product| Some(product.as_ref()?.mirror?.tap))
                .collect(),
        ],
        products,
    };
    table.into_iter().map(lane).collect()
}

impl Lane {
    /// The sample, with its mirror added or subtracted.
    pub fn operand(&self, pipeline: &mut Pipeline, line: &DelayLine) -> Option<Word> {
        let sample = line.read(pipeline, &self.reads[0], |_| Pick::Any);
        let mut mirror = line.read(pipeline, &self.reads[1], |slot| {
            if self.products[slot].is_some() {
                Pick::Zero
            } else {
                Pick::Any
            }
        });
        for (pick, product) in mirror.0.iter_mut().zip(&self.products) {
            if let (Pick::Take(word), Some(mirror)) =
                (pick, product.and_then(|product| product.mirror))
            {
                word.negated = mirror.negated;
            }
        }
        pipeline.add_selected(&sample, &mirror)
    }

    /// Its coefficients by mode, then step.
    pub fn taps(&self, schedule: &Schedule) -> Vec<Vec<i64>> {
        let mut taps = vec![vec![0; schedule.most_steps()]; schedule.of_mode.len()];
        for (slot, coefficient) in schedule.slots.iter().zip(&self.coefficients) {
            taps[slot.mode.index()][slot.step as usize] = coefficient.unwrap_or(0);
        }
        taps
    }

    /// The different coefficients, and which of them each slot takes.
    pub fn constants(&self) -> (Vec<i64>, Vec<Option<usize>>) {
        let constants: Vec<i64> = self
            .coefficients
            .iter()
            .flatten()
            .copied()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let configs = self
            .coefficients
            .iter()
            .map(|value| constants.binary_search(value.as_ref()?).ok())
            .collect();
        (constants, configs)
    }
}
