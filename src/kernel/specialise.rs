//! Davidson's analysis: what a kernel shrinks to when some inputs become parameters of its configuration.

use std::collections::BTreeSet;

use super::graph::{Kernel, Node, Op, Value};
use super::multiplier_cost::{Factor, Multiplication};

/// Boolean operations for each LUT of a node that is removed (Davidson's Table II, at its upper figure for multipliers).
const OPERATIONS_PER_ADDER_LUT: u64 = 145;
const OPERATIONS_PER_MULTIPLIER_LUT: u64 = 64;
/// For each bit of the parameter, by the width of a sub-multiplier from 1 (Table III).
const OPERATIONS_PER_SUB_MULTIPLIER: [u64; 6] = [64, 123, 230, 467, 937, 1903];
/// With no more variables than this, every set of them is tried.
const ALL_SETS_UP_TO: usize = 6;
const MOST_SETS_OF_A_KIND: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Specialised {
    pub lut: u64,
    /// The LUTs among them whose contents depend on the parameters.
    pub tluts: u64,
    /// To work those contents out.
    pub boolean_operations: u64,
}

impl std::ops::AddAssign for Specialised {
    fn add_assign(&mut self, other: Self) {
        self.lut += other.lut;
        self.tluts += other.tluts;
        self.boolean_operations += other.boolean_operations;
    }
}

fn original_luts(kernel: &Kernel, value: Value, lut_inputs: u32) -> u64 {
    let node = &kernel.graph[value];
    let operands = || {
        node.operands()
            .iter()
            .map(|&operand| &kernel.graph[operand])
    };
    let (width, widest) = (
        u64::from(node.width),
        operands()
            .map(|operand| u64::from(operand.width))
            .max()
            .unwrap_or(0),
    );
    let has_constant = operands().any(|operand| operand.constant().is_some());
    match node.op {
        Op::Add | Op::Subtract => widest.min(width),
        Op::Multiply if has_constant => Multiplication::at(kernel, value).luts(),
        Op::Multiply => Multiplication::at(kernel, value).partial_products(),
        Op::And | Op::Or | Op::Xor if has_constant => 0,
        Op::And | Op::Or | Op::Xor | Op::Select => width,
        Op::Less => widest,
        Op::Equal => widest.div_ceil(u64::from(lut_inputs / 2)),
        Op::Table(index) => width * (kernel.tables[index].len() as u64).div_ceil(1 << lut_inputs),
        Op::Constant
        | Op::Input(_)
        | Op::State(_)
        | Op::ShiftLeft(_)
        | Op::ShiftRight(_)
        | Op::Wrap(_) => 0,
    }
}

/// One table for each `lut_inputs` bits of the signal, and a tree of adders above them.
fn tunable_multiplier(signal: Factor, parameter: Factor, lut_inputs: u32) -> Specialised {
    let [signal, parameter, size] = [signal.bits(), parameter.bits(), lut_inputs].map(u64::from);
    let count = signal.div_ceil(size);
    let (last, operations) = (signal - (count - 1) * size, |bits: u64| {
        OPERATIONS_PER_SUB_MULTIPLIER[bits as usize - 1]
    });
    let tluts = count * parameter + signal;
    let (mut levels, mut adders) = (vec![0; count as usize], 0);
    while levels.len() > 1 {
        let join = |pair: &[u64]| {
            let level = pair[pair.len() - 1].min(pair[0]) + (pair.len() as u64 - 1);
            adders += if pair.len() == 2 {
                size + (level + 1) * (parameter + 1)
            } else {
                0
            };
            level
        };
        levels = levels.chunks(2).map(join).collect();
    }
    Specialised {
        lut: tluts + adders,
        tluts,
        boolean_operations: ((count - 1) * operations(size) + operations(last)) * parameter,
    }
}

/// A kernel with its nodes' areas, to be specialised many times over.
pub(crate) struct Areas<'a> {
    kernel: &'a Kernel,
    lut_inputs: u32,
    luts: Vec<u64>,
}

impl<'a> Areas<'a> {
    pub fn new(kernel: &'a Kernel, lut_inputs: u32) -> Self {
        Self {
            kernel,
            lut_inputs,
            luts: kernel
                .graph
                .node_indices()
                .map(|value| original_luts(kernel, value, lut_inputs))
                .collect(),
        }
    }

    pub fn original(&self) -> u64 {
        self.luts.iter().sum()
    }

    /// `parameters` are positions among the inputs. A tunable multiplier's tables take `table_inputs` bits.
    pub fn specialised(&self, parameters: &[usize], table_inputs: Option<u32>) -> Specialised {
        let (kernel, mut total) = (self.kernel, Specialised::default());
        let mut tuned = vec![false; self.luts.len()];
        parameters
            .iter()
            .for_each(|&input| tuned[kernel.inputs[input].value.index()] = true);
        for (value, node) in kernel.nodes().filter(|node| !node.1.operands().is_empty()) {
            let lut = self.luts[value.index()];
            let parameter = node
                .operands()
                .iter()
                .position(|operand| tuned[operand.index()]);
            let is_signal = |operand: &Value| {
                !tuned[operand.index()] && kernel.graph[*operand].constant().is_none()
            };
            total += match parameter {
                None => Specialised {
                    lut,
                    ..Specialised::default()
                },
                Some(_) if !node.operands().iter().any(is_signal) => {
                    tuned[value.index()] = true;
                    Specialised {
                        boolean_operations: lut * operations_per_lut(node),
                        ..Specialised::default()
                    }
                }
                Some(side) if node.op == Op::Multiply => {
                    let factors = Multiplication::at(kernel, value).factors;
                    tunable_multiplier(
                        factors[1 - side],
                        factors[side],
                        table_inputs.unwrap_or(self.lut_inputs),
                    )
                }
                Some(_) => Specialised {
                    lut,
                    tluts: lut,
                    boolean_operations: 0,
                },
            };
        }
        // A parameter that leaves the graph is stored, one bit to a LUT.
        let leaving = kernel
            .outputs
            .iter()
            .map(|output| output.value)
            .chain(kernel.states.iter().map(|state| state.next));
        let stored = leaving
            .filter(|value| tuned[value.index()])
            .map(|value| u64::from(kernel.graph[value].width))
            .sum();
        total += Specialised {
            lut: stored,
            tluts: stored,
            boolean_operations: 0,
        };
        total
    }
}

fn operations_per_lut(node: &Node) -> u64 {
    if node.op == Op::Multiply {
        OPERATIONS_PER_MULTIPLIER_LUT
    } else {
        OPERATIONS_PER_ADDER_LUT
    }
}

/// The sets of variables worth weighing, given how often each changes. Something must be left to compute on.
pub(crate) fn candidate_sets(rates: &[f64]) -> BTreeSet<Vec<usize>> {
    let count = rates.len();
    let mut sets: BTreeSet<Vec<usize>> = if count <= ALL_SETS_UP_TO {
        (1..1_usize << count)
            .map(|set| (0..count).filter(|at| set >> at & 1 == 1).collect())
            .collect()
    } else {
        let mut slowest: Vec<usize> = (0..count).collect();
        slowest.sort_by(|&a, &b| rates[a].total_cmp(&rates[b]));
        let steps: Vec<usize> = (1..count)
            .rev()
            .filter(|&at| rates[slowest[at - 1]] < rates[slowest[at]])
            .collect();
        let singles = slowest
            .iter()
            .take(MOST_SETS_OF_A_KIND)
            .map(|&one| vec![one]);
        let all_but_one = slowest
            .iter()
            .rev()
            .take(MOST_SETS_OF_A_KIND)
            .map(|&one| (0..count).filter(|&at| at != one).collect());
        let prefixes = steps
            .iter()
            .step_by(steps.len().div_ceil(MOST_SETS_OF_A_KIND).max(1))
            .map(|&length| slowest[..length].to_vec());
        let sorted = |set: Vec<usize>| BTreeSet::from_iter(set).into_iter().collect();
        singles
            .chain(all_but_one)
            .chain(prefixes)
            .map(sorted)
            .collect()
    };
    sets.retain(|set| set.len() < count);
    sets
}
