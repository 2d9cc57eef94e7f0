//! Which multiplications get the DSP blocks: Sinha and Srikanthan's priorities, or an exact
//! knapsack.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use serde::Serialize;

use super::patterns::{GroupId, Pattern, PricedProduct};
use crate::budget::Stop;
use crate::error::{Error, Result};
use crate::ilp::{self, IlpLimits, IlpModel};
use crate::kernel::graph::ValueId;

/// Of branch and bound. A count, unlike a time, gives the same answer on every machine.
const MAX_SOLVER_NODES: u32 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)] //
#[derive(strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
pub(crate) enum AssignMethod {
    /// Sinha and Srikanthan's order
    Priority,
    /// The fewest LUTs
    Ilp,
}

#[derive(Clone, Debug)]
pub(crate) struct DspAssignment {
    /// The products that get blocks.
    pub on_dsp: BTreeSet<ValueId>,
    pub blocks: u64,
    /// Of the products that are left in the fabric.
    pub lut: u64,
}

impl DspAssignment {
    fn new(products: &[PricedProduct], on_dsp: BTreeSet<ValueId>) -> Self {
        let mut blocks = 0;
        let mut lut = 0;
        for product in products {
            if on_dsp.contains(&product.value) {
                blocks += product.blocks;
            } else {
                lut += product.lut;
            }
        }
        Self {
            on_dsp,
            blocks,
            lut,
        }
    }
}

/// Those that would use a block, and save something by it.
fn contenders(products: &[PricedProduct]) -> impl Iterator<Item = &PricedProduct> {
    let products = products.iter();
    products.filter(|product| product.blocks > 0 && product.lut > 0)
}

/// Serves the products in the paper's order, passing over any that the blocks left cannot hold.
pub(crate) fn by_priority(products: &[PricedProduct], budget: u64) -> DspAssignment {
    let mut on_dsp = BTreeSet::new();
    let mut blocks_left = budget;
    for product in priority_order(products) {
        if product.blocks <= blocks_left {
            blocks_left -= product.blocks;
            on_dsp.insert(product.value);
        }
    }
    DspAssignment::new(products, on_dsp)
}

/// Groups in the order of their costliest product. A chain offers all of its products; a set of
/// constants only its costliest, since the others can share adders.
fn priority_order(products: &[PricedProduct]) -> Vec<&PricedProduct> {
    let mut groups: BTreeMap<GroupId, Vec<&PricedProduct>> = BTreeMap::new();
    for product in contenders(products) {
        groups.entry(product.group).or_default().push(product);
    }
    for group in groups.values_mut() {
        group.sort_by_key(|product| Reverse(product.lut));
        if group[0].pattern == Pattern::MultipleConstant {
            group.truncate(1);
        }
    }
    let groups = groups.into_values();
    let costliest_first = groups.sorted_by_key(|group| Reverse(group[0].lut));
    costliest_first.flatten().collect()
}

/// Products that cost the same are one variable of the knapsack, which leaves no symmetry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PriceClass {
    lut: u64,
    blocks: u64,
}

fn price_classes(products: &[PricedProduct]) -> BTreeMap<PriceClass, Vec<ValueId>> {
    let mut classes: BTreeMap<PriceClass, Vec<ValueId>> = BTreeMap::new();
    for product in contenders(products) {
        let class = PriceClass {
            lut: product.lut,
            blocks: product.blocks,
        };
        classes.entry(class).or_default().push(product.value);
    }
    classes
}

/// The assignment that leaves the fewest LUTs, and why the search for it stopped.
pub(crate) fn by_ilp(products: &[PricedProduct], budget: u64) -> Result<(DspAssignment, Stop)> {
    let all = contenders(products).map(|product| product.value);
    let unlimited = DspAssignment::new(products, all.collect());
    if unlimited.blocks <= budget {
        return Ok((unlimited, Stop::Proven));
    }
    let excess = unlimited.blocks - budget;
    let (left_out, stop) = cheapest_to_leave_out(&price_classes(products), excess)?;
    let assignment = DspAssignment::new(products, &unlimited.on_dsp - &left_out);
    if assignment.blocks > budget {
        let blocks = assignment.blocks;
        return Err(Error::internal(format!(
            "the solver assigned {blocks} DSP blocks of {budget}"
        )));
    }
    Ok((assignment, stop))
}

/// The products that free at least `excess` blocks for the fewest LUTs.
fn cheapest_to_leave_out(
    classes: &BTreeMap<PriceClass, Vec<ValueId>>,
    excess: u64,
) -> Result<(BTreeSet<ValueId>, Stop)> {
    let mut model = IlpModel::default();
    let mut counts = Vec::new();
    for (class, members) in classes {
        let name = format!("left_{}_{}", class.lut, class.blocks);
        counts.push(model.integer(name, 0.0, members.len() as f64, class.lut as f64));
    }
    let blocks_freed = classes.keys().map(|class| class.blocks as f64);
    model.at_least(counts.iter().copied().zip(blocks_freed), excess as f64);

    let limits = IlpLimits {
        nodes: Some(MAX_SOLVER_NODES),
        ..IlpLimits::default()
    };
    let outcome = ilp::minimise(model, limits)?;
    let Some(solution) = outcome.solution else {
        return Err(Error::internal("the solver found no assignment"));
    };
    let mut left_out = BTreeSet::new();
    for (members, count) in classes.values().zip(counts) {
        left_out.extend(members.iter().rev().take(solution.whole(count) as usize));
    }
    Ok((left_out, outcome.stop))
}
