//! The cost of combinational logic, bit by bit.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::cone::{Cone, Fingerprint, Gate};
use super::usage::Usage;
use crate::netlist::cell::{Driver, Rom};
use crate::netlist::expr::{Expr, Operator};
use crate::netlist::module::Module;
use crate::netlist::net::{Net, SignalId};

const CARRY_CELL_BITS: usize = 4;

/// A word's bits, lowest first.
pub(super) type Cones = Vec<Cone>;

pub(super) struct LogicCounter<'a> {
    module: &'a Module,
    lut_inputs: u64,
    pub usage: Usage,
    paid_for: FxHashSet<Fingerprint>,
    known: IndexVec<SignalId, Option<Cones>>,
}

impl<'a> LogicCounter<'a> {
    pub fn new(module: &'a Module, lut_inputs: u32) -> Self {
        Self {
            module,
            lut_inputs: lut_inputs.into(),
            usage: Usage::default(),
            paid_for: FxHashSet::default(),
            known: index_vec![None; module.signals.len()],
        }
    }

    /// Pays for `expr` as bits that a flip-flop or a memory can take.
    pub fn build(&mut self, expr: &Expr) -> Cones {
        self.cones(expr)
            .iter()
            .map(|cone| self.pay_for(cone))
            .collect()
    }

    /// Says what a register holds, unless feedback has read it already.
    pub fn define(&mut self, net: Net, bits: Cones) {
        self.known[net.id].get_or_insert(bits);
    }

    /// The signal's bits. The first call pays for a wire or a table.
    pub fn signal(&mut self, net: Net) -> &Cones {
        if self.known[net.id].is_none() {
            let bits = match &self.module.signal(net).driver {
                Driver::Wire(value) => self.build(value),
                Driver::Rom(table) => (0..net.width.0)
                    .map(|bit| self.table_bit(table, bit))
                    .collect(),
                _ => word_of(Fingerprint::of(net.id), net.width.0 as usize),
            };
            self.known[net.id] = Some(bits);
        }
        self.known[net.id].get_or_insert_default()
    }

    /// In a tree of LUTs, each but the first gives up one input to the LUT before it.
    fn pay_for(&mut self, cone: &Cone) -> Cone {
        if cone.input_count() < 2 {
            return cone.clone();
        }
        if self.paid_for.insert(cone.function) {
            self.usage.lut += (cone.input_count() - 1).div_ceil(self.lut_inputs - 1);
        }
        Cone::ready(cone.function)
    }

    /// A LUT for each page of addresses up to the last exception, or for each exception.
    fn table_bit(&mut self, table: &Rom, bit: u32) -> Cone {
        let bit_of = |value: i128| (value >> bit.min(i128::BITS - 1)) & 1 == 1;
        let usual = bit_of(table.default);
        let differing = table
            .entries
            .iter()
            .filter(|entry| bit_of(entry.value) != usual);
        let exceptions: Vec<u64> = differing.map(|entry| entry.address).collect();
        let Some(last) = exceptions.last() else {
            return Cone::constant(usual);
        };
        let function = Fingerprint::of((&table.address, &exceptions, usual));
        if table.address.width().0 > 1 && self.paid_for.insert(function) {
            let pages = (last + 1).div_ceil(1 << self.lut_inputs);
            self.usage.lut += pages.min(exceptions.len() as u64);
        }
        Cone::ready(function)
    }

    fn cones(&mut self, expr: &Expr) -> Cones {
        match expr {
            Expr::Constant(constant) => (0..constant.width.0)
                .map(|bit| Cone::constant(constant.bit(bit)))
                .collect(),
            Expr::Slice { net, low, width } => {
                self.signal(*net)[low.0 as usize..][..width.0 as usize].to_vec()
            }
            Expr::Concat(parts) => parts
                .iter()
                .rev()
                .flat_map(|part| self.cones(part))
                .collect(),
            Expr::Repeat(bit, count) => vec![self.cones(bit).remove(0); count.0 as usize],
            Expr::Not(inner) => self
                .cones(inner)
                .iter()
                .map(|bit| Cone::of(Gate::Not, [bit]))
                .collect(),
            Expr::Select {
                condition,
                then,
                otherwise,
            } => self.multiplexer(condition, then, otherwise),
            Expr::Binary(operator, left, right) => {
                let left = self.cones(left);
                let right = self.cones(right);
                self.binary(*operator, &left, &right)
            }
        }
    }

    fn multiplexer(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) -> Cones {
        let condition = self.build(condition).remove(0);
        let choose = |(then, otherwise): (Cone, Cone)| {
            if then.function == otherwise.function {
                then
            } else {
                Cone::of(Gate::Select, [&condition, &then, &otherwise])
            }
        };
        let then = self.cones(then);
        then.into_iter()
            .zip(self.cones(otherwise))
            .map(choose)
            .collect()
    }

    fn binary(&mut self, operator: Operator, left: &[Cone], right: &[Cone]) -> Cones {
        let bitwise = |gate: Gate| {
            left.iter()
                .zip(right)
                .map(|(left, right)| Cone::of(gate, [left, right]))
                .collect()
        };
        let whole = |gate: Gate| Cone::of(gate, left.iter().chain(right));
        match operator {
            Operator::And => bitwise(Gate::And),
            Operator::Or => bitwise(Gate::Or),
            Operator::Xor => bitwise(Gate::Xor),
            Operator::Equal => vec![self.pay_for(&whole(Gate::Equal))],
            Operator::Add => self.carry_chain(Gate::Add, left, right),
            Operator::Subtract => self.carry_chain(Gate::Subtract, left, right),
            Operator::Multiply => {
                self.usage.dsp += 1;
                word_of(whole(Gate::Multiply).function, left.len() + right.len())
            }
        }
    }

    fn carry_chain(&mut self, gate: Gate, left: &[Cone], right: &[Cone]) -> Cones {
        self.usage.carry += left.len().next_multiple_of(CARRY_CELL_BITS) as u64;
        for (left, right) in left.iter().zip(right) {
            // The chain takes the first operand directly, beside the LUT that mixes both.
            let direct = self.pay_for(left);
            self.pay_for(&Cone::of(gate, [&direct, right]));
        }
        word_of(
            Cone::of(gate, left.iter().chain(right)).function,
            left.len(),
        )
    }
}

/// Bits that are all different, and cost their readers nothing.
fn word_of(word: Fingerprint, width: usize) -> Cones {
    (0..width).map(|bit| Cone::ready(word.bit(bit))).collect()
}
