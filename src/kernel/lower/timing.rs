//! The clock in which each value of a call exists. A state that feeds itself sets how often a call
//! can start.

use index_vec::IndexVec;

use crate::kernel::graph::{Kernel, Op, Operation, ValueId};

/// A loop that has not settled after this many passes is given a longer interval.
const MAX_PASSES: usize = 64;

/// The clocks from an operation's operands to its result.
pub(super) fn latency(op: Op) -> u32 {
    match op {
        Op::Constant | Op::Input(_) | Op::State(_) => 0,
        Op::ShiftLeft(_) | Op::ShiftRight(_) | Op::Wrap(_) => 0,
        // A DSP block has a register before its multiplier and one after it.
        Op::Multiply => 2,
        _ => 1,
    }
}

/// The first stage in which the result can exist, given the `stages` of the operands.
pub(super) fn earliest_stage(operation: &Operation, stages: &IndexVec<ValueId, u32>) -> u32 {
    let operands = operation.operands().iter();
    let last_operand = operands.map(|&operand| stages[operand]).max();
    last_operand.unwrap_or(0) + latency(operation.op)
}

pub(crate) struct KernelTiming {
    /// Clocks after the call's inputs. A state's next value comes at most `interval` later than the
    /// state.
    pub stages: IndexVec<ValueId, u32>,
    /// Clocks from one call to the next.
    pub interval: u32,
}

impl KernelTiming {
    /// With the shortest interval, which is found by doubling and then by halving.
    pub fn new(kernel: &Kernel) -> Self {
        let components = kernel.components();
        let attempt = |interval: u32| Self::with_interval(kernel, &components, interval);
        let mut best = (0..u32::BITS)
            .find_map(|power| attempt(1 << power))
            .expect("no loop is 2^31 clocks long");
        let mut too_short = best.interval / 2;
        while best.interval - too_short > 1 {
            let middle = too_short.midpoint(best.interval);
            match attempt(middle) {
                Some(timing) => best = timing,
                None => too_short = middle,
            }
        }
        best.hold_back_products(kernel);
        best
    }

    /// The stage in which the operation that gives `value` reads its operands.
    pub fn start_of(&self, kernel: &Kernel, value: ValueId) -> u32 {
        self.stages[value] - latency(kernel[value].op)
    }

    /// `None` if some loop needs longer.
    fn with_interval(kernel: &Kernel, components: &[Vec<ValueId>], interval: u32) -> Option<Self> {
        let mut timing = Self {
            stages: kernel.by_value(0),
            interval,
        };
        for members in components {
            if !timing.settle(kernel, members) {
                return None;
            }
        }
        Some(timing)
    }

    /// Moves the values of one component later until none need move. Returns whether that ends.
    fn settle(&mut self, kernel: &Kernel, members: &[ValueId]) -> bool {
        let is_loop = members.len() > 1;
        let head_start = if is_loop { self.interval } else { 0 };
        for _ in 0..MAX_PASSES {
            let mut moved = false;
            for &value in members {
                let stage = match kernel[value].op {
                    Op::State(state) => {
                        self.stages[kernel.states[state].next].saturating_sub(head_start)
                    }
                    _ => earliest_stage(&kernel[value], &self.stages),
                };
                moved |= self.stages[value] != stage;
                self.stages[value] = stage;
            }
            if !moved {
                return true;
            }
        }
        false
    }

    /// A product that waits for its cascade would leave the block, so its factors wait instead.
    fn hold_back_products(&mut self, kernel: &Kernel) {
        let uses = kernel.uses();
        for (sum, operation) in kernel.operations.iter_enumerated() {
            if !operation.op.is_sum() {
                continue;
            }
            for &operand in operation.operands() {
                if kernel[operand].op == Op::Multiply && uses[operand] == 1 {
                    self.stages[operand] = self.start_of(kernel, sum);
                }
            }
        }
    }
}
