//! A kernel's multiplications, in Sinha and Srikanthan's four patterns.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use super::graph::{Kernel, Op, Value};
use super::multiplier_cost::{Factor, Multiplication};
use crate::device::DspPorts;

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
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
pub(crate) struct Product {
    pub value: Value,
    pub pattern: Pattern,
    /// The products of one chain or one set of constants share it. Counted from 0.
    pub group: usize,
    pub multiplication: Multiplication,
    pub lut: u64,
    pub blocks: u64,
}

pub(crate) fn products(kernel: &Kernel, ports: DspPorts) -> Vec<Product> {
    let is_product = |value: &Value| kernel.graph[*value].op == Op::Multiply;
    let mut chain_of: HashMap<Value, Value> = HashMap::new();
    for (root, terms) in kernel.sums().terms {
        let members: Vec<Value> = terms.iter().map(|term| term.0).filter(is_product).collect();
        chain_of.extend(
            members
                .iter()
                .filter(|_| members.len() > 1)
                .map(|&member| (member, root)),
        );
    }
    let classify = |value: Value| {
        let multiplication = Multiplication::at(kernel, value);
        let key = match (chain_of.get(&value), multiplication.factors[1]) {
            (Some(&root), _) => (Pattern::Chain, root),
            (None, Factor::Constant(_)) => {
                (Pattern::MultipleConstant, kernel.graph[value].operands[0])
            }
            (None, Factor::Variable(_)) => (Pattern::Variable, value),
        };
        (value, multiplication, key)
    };
    let found: Vec<_> = kernel
        .graph
        .node_indices()
        .filter(is_product)
        .map(classify)
        .collect();
    let mut groups: BTreeMap<(Pattern, Value), (usize, usize)> = BTreeMap::new();
    for &(_, _, key) in &found {
        let next = groups.len();
        groups.entry(key).or_insert((next, 0)).1 += 1;
    }
    let product = |(value, multiplication, key): (Value, Multiplication, (Pattern, Value))| {
        let (group, size) = groups[&key];
        let pattern = if (key.0, size) == (Pattern::MultipleConstant, 1) {
            Pattern::SingleConstant
        } else {
            key.0
        };
        Product {
            value,
            pattern,
            group,
            multiplication,
            lut: multiplication.luts(),
            blocks: multiplication.blocks(ports),
        }
    };
    found.into_iter().map(product).collect()
}
