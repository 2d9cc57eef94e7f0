//! A kernel's multiplications, in Sinha and Srikanthan's four patterns.

use std::collections::HashMap;

use itertools::Itertools;
use serde::Serialize;

use super::multiplication::{Multiplicand, Multiplication};
use crate::device::DspPorts;
use crate::ids::id;
use crate::kernel::graph::{FlatSums, Kernel, Op, ValueId};

id! {
    /// A chain, a set of constants, or a product that stands alone.
    GroupId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Pattern {
    /// One of several products in one sum.
    Chain,
    Variable,
    SingleConstant,
    /// One of several constants times one variable.
    MultipleConstant,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PricedProduct {
    pub value: ValueId,
    pub pattern: Pattern,
    pub group: GroupId,
    pub multiplication: Multiplication,
    /// Its cost in the fabric.
    pub lut: u64,
    /// Its cost in DSP blocks instead.
    pub blocks: u64,
}

/// What the products of one group have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kinship {
    AddedInto(ValueId),
    ConstantTimes(ValueId),
    Alone(ValueId),
}

impl Kinship {
    fn pattern(self, group_size: usize) -> Pattern {
        match self {
            Self::AddedInto(_) => Pattern::Chain,
            Self::ConstantTimes(_) if group_size == 1 => Pattern::SingleConstant,
            Self::ConstantTimes(_) => Pattern::MultipleConstant,
            Self::Alone(_) => Pattern::Variable,
        }
    }
}

/// In the order of the graph.
pub(crate) fn priced_products(kernel: &Kernel, ports: DspPorts) -> Vec<PricedProduct> {
    let chains = chains(kernel);
    let kinship_of = |value: ValueId| kinship(kernel, &chains, value);
    let values = kernel.operations.indices();
    let values = values.filter(|&value| kernel[value].op == Op::Multiply);
    let values = values.collect_vec();
    let group_sizes = values.iter().copied().counts_by(kinship_of);

    let mut groups = HashMap::new();
    let mut products = Vec::new();
    for value in values {
        let kinship = kinship_of(value);
        let new_group = GroupId::new(groups.len());
        let multiplication = Multiplication::at(kernel, value);
        products.push(PricedProduct {
            value,
            pattern: kinship.pattern(group_sizes[&kinship]),
            group: *groups.entry(kinship).or_insert(new_group),
            multiplication,
            lut: multiplication.luts(),
            blocks: multiplication.blocks(ports),
        });
    }
    products
}

/// For each product that shares a sum with another, that sum; the last, if there are several.
fn chains(kernel: &Kernel) -> HashMap<ValueId, ValueId> {
    let mut sum_of = HashMap::new();
    for (sum, summands) in FlatSums::new(kernel).summands {
        let mut products = summands.iter().map(|summand| summand.value).collect_vec();
        products.retain(|&value| kernel[value].op == Op::Multiply);
        if products.len() > 1 {
            sum_of.extend(products.into_iter().map(|product| (product, sum)));
        }
    }
    sum_of
}

fn kinship(kernel: &Kernel, chains: &HashMap<ValueId, ValueId>, product: ValueId) -> Kinship {
    if let Some(&sum) = chains.get(&product) {
        return Kinship::AddedInto(sum);
    }
    match Multiplication::at(kernel, product).right {
        Multiplicand::Constant(_) => Kinship::ConstantTimes(kernel[product].operands()[0]),
        Multiplicand::Variable(_) => Kinship::Alone(product),
    }
}
