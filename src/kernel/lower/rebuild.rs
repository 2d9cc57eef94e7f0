//! A kernel rebuilt for hardware: sums become balanced trees, multiplications in the fabric become
//! sums, and each one that remains is one DSP block.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::adder_tree::{Addend, TimedGraph};
use crate::device::Device;
use crate::error::{Error, Result};
use crate::kernel::dsp::{DspTile, Multiplicand, Multiplication};
use crate::kernel::graph::{FlatSums, GraphBuilder, IntType, Kernel, Op, ValueId};
use crate::units::{Bits, Piece};

const MAX_OPERATIONS: usize = 1_000_000;

/// The products in `on_dsp` get DSP blocks. The ports and the states stay as they are.
pub(crate) fn for_hardware(
    kernel: &Kernel,
    on_dsp: &BTreeSet<ValueId>,
    device: &Device,
) -> Result<Kernel> {
    let mut rebuilder = Rebuilder {
        old: kernel,
        device,
        on_dsp,
        sums: FlatSums::new(kernel),
        component_heads: component_heads(kernel),
        new: TimedGraph::default(),
        counterparts: kernel.by_value(None),
    };
    for value in kernel.operations.indices() {
        if !rebuilder.sums.is_absorbed[value] {
            rebuilder.counterparts[value] = Some(rebuilder.rebuild(value));
        }
        if rebuilder.new.graph.operation_count() > MAX_OPERATIONS {
            let cause = format!("the RTL would have over {MAX_OPERATIONS} operations");
            return Err(Error::unmet(cause).help("use narrower types, or fewer taps"));
        }
    }
    Ok(rebuilder.finish())
}

/// The first member of each value's component. Two values have the same if they lie on one loop.
fn component_heads(kernel: &Kernel) -> IndexVec<ValueId, ValueId> {
    let mut heads: IndexVec<ValueId, ValueId> = kernel.operations.indices().collect();
    for members in kernel.components() {
        for &member in &members {
            heads[member] = members[0];
        }
    }
    heads
}

struct Rebuilder<'a> {
    old: &'a Kernel,
    device: &'a Device,
    on_dsp: &'a BTreeSet<ValueId>,
    sums: FlatSums,
    component_heads: IndexVec<ValueId, ValueId>,
    new: TimedGraph,
    /// For each old value outside a sum, the new one, which has the same low bits.
    counterparts: IndexVec<ValueId, Option<ValueId>>,
}

impl Rebuilder<'_> {
    fn counterpart(&self, old: ValueId) -> ValueId {
        self.counterparts[old].expect("operands come first, and only its sum reads a part of a sum")
    }

    fn finish(mut self) -> Kernel {
        let mut inputs = self.old.inputs.clone();
        let mut outputs = self.old.outputs.clone();
        for port in inputs.iter_mut().chain(&mut outputs) {
            let value = self.counterpart(port.value);
            port.value = self.new.graph.wrap(value, port.ty);
        }
        let mut states = self.old.states.clone();
        for state in &mut states {
            state.value = self.counterpart(state.value);
            state.next = self.counterpart(state.next);
        }
        let name = &self.old.name;
        self.new.graph.finish(name, inputs, outputs, states)
    }

    fn rebuild(&mut self, value: ValueId) -> ValueId {
        let operation = self.old[value];
        self.new.graph.line = operation.line;
        let rebuilt = match operation.op {
            Op::Constant => return self.new.graph.constant(operation.range.low),
            Op::Input(_) | Op::State(_) => {
                return self.new.graph.unknown(operation.op, operation.range);
            }
            Op::Add | Op::Subtract => self.flat_sum(value),
            Op::Multiply if self.on_dsp.contains(&value) => self.block_multiplication(value),
            Op::Multiply => self.long_multiplication(value),
            _ => self.copy(value),
        };
        self.new.graph.wrap(rebuilt, operation.held())
    }

    /// The same operation on the new operands.
    fn copy(&mut self, value: ValueId) -> ValueId {
        let operation = &self.old[value];
        let old_operands = operation.operands().iter();
        let operands: Vec<ValueId> = old_operands.map(|&old| self.counterpart(old)).collect();
        let graph = &mut self.new.graph;
        match operation.op {
            Op::Table(table) => graph.table(operands[0], self.old.tables[table].clone()),
            Op::ShiftLeft(distance) => graph.shift_left(operands[0], distance),
            Op::ShiftRight(distance) => graph.shift_right(operands[0], distance),
            Op::Wrap(ty) => graph.wrap(operands[0], ty),
            Op::Select => graph.select(operands[0], operands[1], operands[2]),
            op => graph.binary(op, operands[0], operands[1]),
        }
    }

    /// Constants are gathered into one, and products on DSP blocks into cascades.
    fn flat_sum(&mut self, root: ValueId) -> ValueId {
        let width = self.old[root].width;
        let mut addends = Vec::new();
        let mut products = Vec::new();
        let mut constant = 0_i128;
        for summand in self.sums.summands[&root].clone() {
            let value = summand.value;
            let negative = summand.negative;
            let is_fed_back = self.component_heads[value] == self.component_heads[root];
            let joins_cascade = self.on_dsp.contains(&value)
                && !is_fed_back
                && self.sums.may_absorb(self.old, value, width);
            if let Some(number) = self.old[value].constant() {
                constant = constant.wrapping_add(if negative { -number } else { number });
            } else if joins_cascade {
                let tiles = self.tile_products(value).into_iter();
                products.extend(tiles.map(|tile| Addend { negative, ..tile }));
            } else {
                addends.push(Addend {
                    negative,
                    is_fed_back,
                    ..Addend::new(self.counterpart(value))
                });
            }
        }
        addends.extend(self.cascades(products, width));
        let constant = IntType::signed(width).wrap(constant);
        addends.push(Addend::new(self.new.graph.constant(constant)));
        self.new.sum(addends, width)
    }

    fn cascades(&mut self, products: Vec<Addend>, width: Bits) -> Vec<Addend> {
        let column_height = self.device.dsp_column_height();
        self.new.cascades(products, width, column_height)
    }

    /// The new factors of an old product, cut to the bits that matter.
    fn factors(&mut self, product: ValueId) -> [ValueId; 2] {
        let multiplication = Multiplication::at(self.old, product);
        let operands = self.old[product].operands();
        [
            self.factor(multiplication.left, operands[0]),
            self.factor(multiplication.right, operands[1]),
        ]
    }

    fn factor(&mut self, multiplicand: Multiplicand, old: ValueId) -> ValueId {
        match multiplicand {
            Multiplicand::Constant(number) => self.new.graph.constant(number),
            Multiplicand::Variable(ty) => {
                let whole = self.counterpart(old);
                self.new.graph.wrap(whole, ty)
            }
        }
    }

    fn block_multiplication(&mut self, product: ValueId) -> ValueId {
        let width = self.old[product].width;
        let products = self.tile_products(product);
        let totals = self.cascades(products, width);
        self.new.sum(totals, width)
    }

    /// Products that each fit one DSP block, and add up to the old one.
    fn tile_products(&mut self, product: ValueId) -> Vec<Addend> {
        let factors = self.factors(product);
        let mut products = Vec::new();
        for tile in Multiplication::at(self.old, product).tiles(self.device.family.dsp) {
            products.push(tile_product(&mut self.new.graph, factors, tile));
        }
        products
    }

    fn long_multiplication(&mut self, product: ValueId) -> ValueId {
        let [left, right] = self.factors(product);
        let graph = &mut self.new.graph;
        let bits = |factor: ValueId| IntType::holding(graph.range(factor)).bits;
        let rows = match graph.known(right) {
            Some(constant) => rows_by_signed_digit(left, constant),
            None if bits(left) >= bits(right) => rows_by_bit(graph, left, right),
            None => rows_by_bit(graph, right, left),
        };
        self.new.sum(rows, self.old[product].width)
    }
}

fn tile_product(graph: &mut GraphBuilder, [left, right]: [ValueId; 2], tile: DspTile) -> Addend {
    let left = piece_of(graph, left, tile.left);
    let right = piece_of(graph, right, tile.right);
    Addend {
        shift: tile.shift(),
        ..Addend::new(graph.binary(Op::Multiply, left, right))
    }
}

fn piece_of(graph: &mut GraphBuilder, value: ValueId, piece: Piece) -> ValueId {
    let shifted = graph.shift_right(value, piece.low);
    match piece.bits {
        Some(bits) => graph.wrap(shifted, IntType::unsigned(bits)),
        None => shifted,
    }
}

/// A row for each of the constant's canonical signed digits.
fn rows_by_signed_digit(variable: ValueId, constant: i128) -> Vec<Addend> {
    let mut rows = Vec::new();
    let mut rest = constant;
    while rest != 0 {
        let shift = Bits(rest.trailing_zeros());
        // A run of ones is one subtraction at its foot, and a carry past its head.
        let negative = (rest >> shift) & 0b11 == 0b11;
        let digit: i128 = if negative { -1 } else { 1 };
        rest -= digit << shift;
        rows.push(Addend {
            shift,
            negative,
            ..Addend::new(variable)
        });
    }
    rows
}

/// A row for each bit of `narrow`. That of its sign is subtracted.
fn rows_by_bit(graph: &mut GraphBuilder, wide: ValueId, narrow: ValueId) -> Vec<Addend> {
    let ty = IntType::holding(graph.range(narrow));
    let mut rows = Vec::new();
    for shift in (0..ty.bits.0).map(Bits) {
        let bit = graph.bit(narrow, shift);
        let zero = graph.constant(0);
        rows.push(Addend {
            shift,
            negative: ty.signed && shift + Bits::ONE == ty.bits,
            ..Addend::new(graph.select(bit, wide, zero))
        });
    }
    rows
}
