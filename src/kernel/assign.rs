//! Which multiplications get the DSP blocks: Sinha and Srikanthan's priorities, or an exact knapsack.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::patterns::{Pattern, Product};
use crate::budget::Stop;
use crate::error::{Error, Result};
use crate::ilp::{self, Limits, Model};

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    /// By product.
    pub on_dsp: Vec<bool>,
    pub blocks: u64,
    /// Of the products that are left in the fabric.
    pub lut: u64,
}

impl Assignment {
    fn of(products: &[Product], on_dsp: Vec<bool>) -> Self {
        let side = |wanted: bool| {
            products
                .iter()
                .zip(&on_dsp)
                .filter(move |pair| *pair.1 == wanted)
                .map(|pair| pair.0)
        };
        Self {
            blocks: side(true).map(|product| product.blocks).sum(),
            lut: side(false).map(|product| product.lut).sum(),
            on_dsp,
        }
    }
}

fn gains_from_dsp(product: &Product) -> bool {
    product.blocks > 0 && product.lut > 0
}

/// Groups in the order of their costliest product. A chain goes on until the blocks run out; a set of constants offers only
/// its costliest, since the others can share adders.
pub(crate) fn by_priority(products: &[Product], budget: u64) -> Assignment {
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    (0..products.len())
        .filter(|&at| gains_from_dsp(&products[at]))
        .for_each(|at| groups.entry(products[at].group).or_default().push(at));
    let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
    for group in &mut groups {
        group.sort_by_key(|&at| Reverse(products[at].lut));
        group.truncate(if products[group[0]].pattern == Pattern::MultipleConstant {
            1
        } else {
            usize::MAX
        });
    }
    groups.sort_by_key(|group| Reverse(products[group[0]].lut));
    let (mut on_dsp, mut left) = (vec![false; products.len()], budget);
    for at in groups.concat() {
        on_dsp[at] = products[at].blocks <= left;
        left -= if on_dsp[at] { products[at].blocks } else { 0 };
    }
    Assignment::of(products, on_dsp)
}

/// The fewest LUTs, and whether that is proven.
pub(crate) fn by_ilp(products: &[Product], budget: u64) -> Result<(Assignment, bool)> {
    let everything = Assignment::of(products, products.iter().map(gains_from_dsp).collect());
    if everything.blocks <= budget {
        return Ok((everything, true));
    }
    // Products that cost the same are one variable, which leaves no symmetry.
    let mut classes: BTreeMap<(u64, u64), Vec<usize>> = BTreeMap::new();
    for (at, product) in products
        .iter()
        .enumerate()
        .filter(|product| gains_from_dsp(product.1))
    {
        classes
            .entry((product.lut, product.blocks))
            .or_default()
            .push(at);
    }
    let mut model = Model::default();
    let left_out = |(&(lut, blocks), members): (&(u64, u64), &Vec<usize>)| {
        (
            model.integer(
                format!("left_{lut}_{blocks}"),
                0.0,
                members.len() as f64,
                lut as f64,
            ),
            blocks as f64,
        )
    };
    let left: Vec<_> = classes.iter().map(left_out).collect();
    model.at_least(left.iter().copied(), (everything.blocks - budget) as f64);
    let outcome = ilp::solve(
        model,
        Limits {
            nodes: Some(100_000),
            ..Limits::default()
        },
    );
    let solution = outcome
        .solution
        .ok_or_else(|| Error::internal("the solver found no assignment"))?;
    let mut on_dsp = everything.on_dsp;
    for (members, (count, _)) in classes.values().zip(left) {
        members
            .iter()
            .rev()
            .take(solution.whole(count) as usize)
            .for_each(|&at| on_dsp[at] = false);
    }
    Ok((
        Assignment::of(products, on_dsp),
        outcome.stop == Stop::Proven,
    ))
}
