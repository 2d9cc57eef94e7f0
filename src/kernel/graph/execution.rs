//! Runs a kernel on numbers, one call after another.

use index_vec::IndexVec;

use super::kernel::Kernel;
use super::operation::{InputId, Op, Operation, StateId, ValueId};

/// What one call is given. Each value must be within its input's type.
pub(crate) type InputValues = IndexVec<InputId, i128>;

/// A kernel between calls.
pub(crate) struct Execution<'a> {
    kernel: &'a Kernel,
    states: IndexVec<StateId, i128>,
    /// In the last call.
    values: IndexVec<ValueId, i128>,
}

impl<'a> Execution<'a> {
    /// As at power-up.
    pub fn new(kernel: &'a Kernel) -> Self {
        Self {
            kernel,
            states: kernel.states.iter().map(|state| state.initial).collect(),
            values: kernel.by_value(0),
        }
    }

    pub fn call(&mut self, inputs: &InputValues) {
        for (value, operation) in self.kernel.operations.iter_enumerated() {
            self.values[value] = self.evaluate(operation, inputs);
        }
        self.keep_states();
    }

    /// A call in which `forced` is held at a number within its range.
    pub fn call_forcing(&mut self, inputs: &InputValues, forced: ValueId, number: i128) {
        for (value, operation) in self.kernel.operations.iter_enumerated() {
            self.values[value] = if value == forced {
                number
            } else {
                self.evaluate(operation, inputs)
            };
        }
        self.keep_states();
    }

    /// In the last call.
    pub fn value(&self, value: ValueId) -> i128 {
        self.values[value]
    }

    #[inline(always)]
    fn evaluate(&self, operation: &Operation, inputs: &InputValues) -> i128 {
        let operands = operation.padded_operands.map(|value| self.values[value]);
        match operation.op {
            Op::Constant => operation.range.low,
            Op::Input(input) => inputs[input],
            Op::State(state) => self.states[state],
            Op::Table(table) => self.kernel.tables[table][operands[0] as usize],
            op => op.apply(operands).expect("the others need only operands"),
        }
    }

    fn keep_states(&mut self) {
        for (kept, state) in self.states.iter_mut().zip(&self.kernel.states) {
            *kept = self.values[state.next];
        }
    }
}
