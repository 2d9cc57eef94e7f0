//! Names that say what a kernel's signals hold: `h_3_times_delay_3` where the operands are short to
//! write, and otherwise `sum_with_delay_3_line17_stage4`.

use std::collections::{HashMap, HashSet};

use index_vec::IndexVec;
use itertools::Itertools;

use crate::identifier::identifier;
use crate::kernel::lower::KernelTiming;
use crate::kernel::{IntType, Kernel, KernelPort, Op, Operation, ValueId};

/// A longer formula is harder to read than its line of C.
const LONGEST_FORMULA: usize = 40;

/// Hands out each name once. Names that differ only in case get a number.
#[derive(Default)]
pub(super) struct SignalNames {
    /// In lower case.
    taken: HashSet<String>,
    /// The last number that each name was given.
    versions: HashMap<String, u32>,
}

impl SignalNames {
    /// Such as `in_h_3` for `h[3]`.
    pub fn ports(&mut self, side: &str, ports: &[KernelPort]) -> Vec<String> {
        let mut names = Vec::new();
        for port in ports {
            names.push(self.unique(&format!("{side}_{}", words(&port.name))));
        }
        names
    }

    pub fn signal(&mut self, name: &str) -> String {
        self.unique(&identifier(name, "value"))
    }

    fn unique(&mut self, plain: &str) -> String {
        let mut name = plain.to_owned();
        while !self.taken.insert(name.to_lowercase()) {
            let version = self.versions.entry(plain.to_owned()).or_insert(1);
            *version += 1;
            name = format!("{plain}_v{version}");
        }
        name
    }
}

/// `bank_2_gain` for `bank[2].gain`.
fn words(c_name: &str) -> String {
    let parts = c_name.split(|character: char| !character.is_ascii_alphanumeric());
    parts.filter(|part| !part.is_empty()).join("_")
}

/// What each value is called.
pub(super) fn labels(kernel: &Kernel, timing: &KernelTiming) -> IndexVec<ValueId, String> {
    let roles = roles(kernel);
    let subjects = subjects(kernel);
    let mut names = SignalNames::default();
    let mut labels: IndexVec<ValueId, String> = IndexVec::new();
    for (value, operation) in kernel.operations.iter_enumerated() {
        let formula = formula(kernel, operation, &labels);
        let original = with_the_same_bits(kernel, value);
        labels.push(if operation.operands().is_empty() {
            formula
        } else if original != value {
            labels[original].clone()
        } else if let Some(role) = roles.get(&value) {
            names.unique(role)
        } else if formula.len() <= LONGEST_FORMULA {
            names.unique(&formula)
        } else {
            let noun = noun(operation.op);
            let subject = &labels[subjects[value]];
            let line = operation.line;
            let stage = timing.stages[value];
            names.unique(&format!("{noun}_with_{subject}_line{line}_stage{stage}"))
        });
    }
    labels
}

/// The value that `value` merely reads as another type, or else itself.
fn with_the_same_bits(kernel: &Kernel, value: ValueId) -> ValueId {
    match (kernel[value].op, kernel[value].operands()) {
        (Op::Wrap(_), &[operand]) if kernel[operand].width == kernel[value].width => operand,
        _ => value,
    }
}

/// The names of the values that go to an output or a state.
fn roles(kernel: &Kernel) -> HashMap<ValueId, String> {
    let mut roles = HashMap::new();
    for output in &kernel.outputs {
        let value = with_the_same_bits(kernel, output.value);
        roles.insert(value, format!("{}_value", words(&output.name)));
    }
    for state in &kernel.states {
        let value = with_the_same_bits(kernel, state.next);
        roles.insert(value, format!("{}_next", words(&state.name)));
    }
    roles
}

/// For each value, an input or a state that it is made from: that of its last variable operand.
fn subjects(kernel: &Kernel) -> IndexVec<ValueId, ValueId> {
    let mut subjects = IndexVec::new();
    for (value, operation) in kernel.operations.iter_enumerated() {
        let mut operands = operation.operands().iter();
        let variable = operands.rfind(|&&operand| !kernel[operand].is_constant());
        subjects.push(variable.map_or(value, |&operand| subjects[operand]));
    }
    subjects
}

/// The operation in words, from the `labels` of its operands.
fn formula(kernel: &Kernel, operation: &Operation, labels: &IndexVec<ValueId, String>) -> String {
    let operands = operation.operands();
    let label = |position: usize| &labels[operands[position]];
    let constant = |position: usize| kernel[operands[position]].constant();
    let infix = |word: &str| format!("{}_{word}_{}", label(0), label(1));
    match operation.op {
        Op::Constant => operation.range.low.to_string().replace('-', "minus"),
        Op::Input(input) => words(&kernel.inputs[input].name),
        Op::State(state) => words(&kernel.states[state].name),
        Op::Table(_) => format!("entry_at_{}", label(0)),
        Op::Add => infix("plus"),
        Op::Subtract if constant(0) == Some(0) => format!("minus_{}", label(1)),
        Op::Subtract => infix("minus"),
        Op::Multiply => infix("times"),
        Op::And => infix("and"),
        Op::Or => infix("or"),
        Op::Xor => infix("xor"),
        Op::Less if constant(0).is_some() => format!("{}_above_{}", label(1), label(0)),
        Op::Less => infix("below"),
        Op::Equal => infix("is"),
        Op::ShiftLeft(distance) => format!("{}_shl{distance}", label(0)),
        Op::ShiftRight(distance) => format!("{}_shr{distance}", label(0)),
        Op::Select if constant(2) == Some(0) => format!("{}_if_{}", label(1), label(0)),
        Op::Select => format!("{}_if_{}_else_{}", label(1), label(0), label(2)),
        Op::Wrap(IntType::FLAG) => match (kernel[operands[0]].op, kernel[operands[0]].operands()) {
            (Op::ShiftRight(position), &[word]) => format!("{}_bit{position}", labels[word]),
            _ => format!("{}_bit0", label(0)),
        },
        Op::Wrap(ty) => format!("{}_low{}", label(0), ty.bits),
    }
}

fn noun(op: Op) -> &'static str {
    match op {
        Op::Add => "sum",
        Op::Subtract => "difference",
        Op::Multiply => "product",
        Op::And | Op::Or | Op::Xor => "logic",
        Op::Less | Op::Equal => "test",
        Op::Select => "choice",
        Op::Table(_) => "entry",
        _ => "bits",
    }
}
