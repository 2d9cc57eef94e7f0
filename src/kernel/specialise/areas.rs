//! A kernel's area by Davidson's model, and what it shrinks to when some inputs become parameters.

use derive_more::AddAssign;
use index_vec::IndexVec;
use num_integer::Integer;

use crate::kernel::dsp::Multiplication;
use crate::kernel::graph::{InputId, Kernel, Op, ValueId};
use crate::units::Bits;

/// Boolean operations for each LUT of an operation that is removed (Davidson's Table II, at its
/// upper figure for multipliers).
const OPERATIONS_PER_ADDER_LUT: u64 = 145;
const OPERATIONS_PER_MULTIPLIER_LUT: u64 = 64;
/// For each bit of the parameter, by the width of a sub-multiplier from 1 (Table III).
const OPERATIONS_PER_SUB_MULTIPLIER: [u64; 6] = [64, 123, 230, 467, 937, 1903];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, AddAssign)]
pub(crate) struct SpecialisedCircuit {
    pub lut: u64,
    /// The LUTs among them whose contents depend on the parameters.
    pub tunable_luts: u64,
    /// To work those contents out.
    pub boolean_operations: u64,
}

impl SpecialisedCircuit {
    fn fixed(lut: u64) -> Self {
        Self {
            lut,
            ..Self::default()
        }
    }

    fn tunable(lut: u64) -> Self {
        Self {
            tunable_luts: lut,
            ..Self::fixed(lut)
        }
    }
}

/// A kernel with the area of each operation, to be specialised many times over.
pub(crate) struct KernelAreas<'a> {
    kernel: &'a Kernel,
    luts: IndexVec<ValueId, u64>,
}

impl<'a> KernelAreas<'a> {
    pub fn new(kernel: &'a Kernel, lut_inputs: Bits) -> Self {
        let values = kernel.operations.indices();
        let luts = values.map(|value| original_luts(kernel, value, lut_inputs));
        Self {
            kernel,
            luts: luts.collect(),
        }
    }

    pub fn original(&self) -> u64 {
        self.luts.iter().sum()
    }

    /// The tables of a tunable multiplier each take `table_inputs` bits of the signal.
    pub fn specialised(&self, parameters: &[InputId], table_inputs: Bits) -> SpecialisedCircuit {
        let kernel = self.kernel;
        let mut is_parameter = kernel.by_value(false);
        for &input in parameters {
            is_parameter[kernel.inputs[input].value] = true;
        }
        let mut total = SpecialisedCircuit::default();
        for (value, operation) in kernel.operations.iter_enumerated() {
            let operands = operation.operands();
            let is_fixed =
                |&operand: &ValueId| is_parameter[operand] || kernel[operand].is_constant();
            if !operands.iter().any(|&operand| is_parameter[operand]) {
                total += SpecialisedCircuit::fixed(self.luts[value]);
            } else if operands.iter().all(is_fixed) {
                is_parameter[value] = true;
                total += self.moved_to_software(value);
            } else if operation.op == Op::Multiply {
                let Multiplication { left, right, .. } = Multiplication::at(kernel, value);
                total += if is_parameter[operands[0]] {
                    tunable_multiplier(right.bits(), left.bits(), table_inputs)
                } else {
                    tunable_multiplier(left.bits(), right.bits(), table_inputs)
                };
            } else {
                total += SpecialisedCircuit::tunable(self.luts[value]);
            }
        }
        // A parameter that leaves the graph is stored, one bit to a LUT.
        for value in kernel.results().filter(|&value| is_parameter[value]) {
            total += SpecialisedCircuit::tunable(kernel[value].width.0.into());
        }
        total
    }

    /// An operation on parameters alone takes no area: the tuning functions compute it.
    fn moved_to_software(&self, value: ValueId) -> SpecialisedCircuit {
        let per_lut = match self.kernel[value].op {
            Op::Multiply => OPERATIONS_PER_MULTIPLIER_LUT,
            _ => OPERATIONS_PER_ADDER_LUT,
        };
        SpecialisedCircuit {
            boolean_operations: self.luts[value] * per_lut,
            ..SpecialisedCircuit::default()
        }
    }
}

fn original_luts(kernel: &Kernel, value: ValueId, lut_inputs: Bits) -> u64 {
    let operation = &kernel[value];
    let operands = || operation.operands().iter().map(|&operand| &kernel[operand]);
    let has_constant = operands().any(|operand| operand.is_constant());
    let widest_operand = operands().map(|operand| operand.width).max();
    let widest_operand = u64::from(widest_operand.unwrap_or_default().0);
    let width = u64::from(operation.width.0);
    match operation.op {
        Op::Constant | Op::Input(_) | Op::State(_) => 0,
        Op::ShiftLeft(_) | Op::ShiftRight(_) | Op::Wrap(_) => 0,
        Op::Add | Op::Subtract => widest_operand.min(width),
        Op::Multiply if has_constant => Multiplication::at(kernel, value).luts(),
        Op::Multiply => Multiplication::at(kernel, value).partial_products(),
        Op::And | Op::Or | Op::Xor if has_constant => 0,
        Op::And | Op::Or | Op::Xor | Op::Select => width,
        Op::Less => widest_operand,
        Op::Equal => {
            let pairs_per_lut = u64::from(lut_inputs.0 / 2);
            widest_operand.div_ceil(pairs_per_lut)
        }
        Op::Table(table) => {
            let entries = kernel.tables[table].len() as u64;
            width * entries.div_ceil(1_u64 << lut_inputs)
        }
    }
}

/// One table for each `table_inputs` bits of the signal, and a tree of adders above them.
fn tunable_multiplier(signal: Bits, parameter: Bits, table_inputs: Bits) -> SpecialisedCircuit {
    let operations_for = |bits: u32| OPERATIONS_PER_SUB_MULTIPLIER[bits as usize - 1];
    let (full_tables, spare_bits) = signal.0.div_rem(&table_inputs.0);
    let mut tables = u64::from(full_tables);
    let mut operations_per_bit = tables * operations_for(table_inputs.0);
    if spare_bits > 0 {
        tables += 1;
        operations_per_bit += operations_for(spare_bits);
    }
    // Each table's product is as wide as the parameter and its own part of the signal together.
    let tunable_luts = tables * u64::from(parameter.0) + u64::from(signal.0);
    SpecialisedCircuit {
        lut: tunable_luts + adder_tree_luts(tables, parameter, table_inputs),
        tunable_luts,
        boolean_operations: operations_per_bit * u64::from(parameter.0),
    }
}

/// Neighbours are added in pairs until one is left. An adder lies one level above the lower of its
/// operands, and its cost by level is what gives the areas in Davidson's table.
fn adder_tree_luts(tables: u64, parameter: Bits, table_inputs: Bits) -> u64 {
    let adder_luts = |level: u32| table_inputs + (parameter + Bits::ONE) * (level + 1);
    let mut levels = vec![0_u32; tables as usize];
    let mut luts = 0;
    while levels.len() > 1 {
        let (pairs, odd_one) = levels.as_chunks();
        let mut joined = Vec::new();
        for &[first, second] in pairs {
            let level = first.min(second) + 1;
            luts += u64::from(adder_luts(level).0);
            joined.push(level);
        }
        joined.extend(odd_one);
        levels = joined;
    }
    luts
}
