//! Trees of additions and subtractions as flat sums, which may then be added in any order.

use std::collections::BTreeMap;

use index_vec::IndexVec;

use super::kernel::Kernel;
use super::operation::{Op, ValueId};
use crate::units::Bits;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Summand {
    pub value: ValueId,
    pub negative: bool,
}

pub(crate) struct FlatSums {
    /// By the root of each tree. They give its value modulo 2^width.
    pub summands: BTreeMap<ValueId, Vec<Summand>>,
    /// The value lies inside a tree, and nothing else reads it.
    pub is_absorbed: IndexVec<ValueId, bool>,
    uses: IndexVec<ValueId, usize>,
}

impl FlatSums {
    pub fn new(kernel: &Kernel) -> Self {
        let mut sums = Self {
            summands: BTreeMap::new(),
            is_absorbed: kernel.by_value(false),
            uses: kernel.uses(),
        };
        // Users come first, so a tree is entered at its root.
        for (value, operation) in kernel.operations.iter_enumerated().rev() {
            if operation.op.is_sum() && !sums.is_absorbed[value] {
                let summands = sums.flatten(kernel, value);
                sums.summands.insert(value, summands);
            }
        }
        sums
    }

    /// Whether a sum of `width` bits may work from the operands of `value` instead: nothing else
    /// reads it, and its operands, as hardware holds them, give that many of its low bits.
    pub fn may_absorb(&self, kernel: &Kernel, value: ValueId, width: Bits) -> bool {
        let operation = &kernel[value];
        let mut operands = operation.operands().iter();
        let is_exact = !matches!(operation.op, Op::Wrap(_))
            && operation.is_whole()
            && operands.all(|&operand| kernel[operand].is_whole());
        self.uses[value] == 1 && (operation.width >= width || is_exact)
    }

    /// The leaves of the tree at `root`, from left to right.
    fn flatten(&mut self, kernel: &Kernel, root: ValueId) -> Vec<Summand> {
        let mut leaves = Vec::new();
        let mut pending = vec![Summand {
            value: root,
            negative: false,
        }];
        while let Some(summand) = pending.pop() {
            let operation = &kernel[summand.value];
            if summand.value != root {
                let is_linear = matches!(operation.op, Op::Add | Op::Subtract | Op::Wrap(_));
                if !is_linear || !self.may_absorb(kernel, summand.value, kernel[root].width) {
                    leaves.push(summand);
                    continue;
                }
                self.is_absorbed[summand.value] = true;
            }
            for (position, &value) in operation.operands().iter().enumerate().rev() {
                let is_subtracted = operation.op == Op::Subtract && position == 1;
                let negative = summand.negative != is_subtracted;
                pending.push(Summand { value, negative });
            }
        }
        leaves
    }
}
