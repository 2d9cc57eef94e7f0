//! One call of a kernel, unrolled. Values are whole numbers without a width: every operation is exact,
//! and C's overflow and conversions are `Wrap` nodes.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::bits::{range_width, signed_range};

pub(crate) type Value = NodeIndex;
pub(super) type Range = (i128, i128);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IntType {
    pub bits: u32,
    pub signed: bool,
}

impl IntType {
    pub fn holding(range: Range) -> Self {
        let signed = range.0 < 0;
        Self {
            bits: (range_width(range) - u32::from(!signed)).max(1),
            signed,
        }
    }

    pub fn range(self) -> Range {
        if self.signed {
            signed_range(self.bits)
        } else {
            (0, !(-1 << self.bits))
        }
    }

    pub fn wrap(self, value: i128) -> i128 {
        let raised = value << (128 - self.bits);
        if self.signed {
            raised >> (128 - self.bits)
        } else {
            (raised as u128 >> (128 - self.bits)) as i128
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// Its range is its value.
    Constant,
    /// By position in the kernel's list of them.
    Input(usize),
    /// As the call finds it.
    State(usize),
    Table(usize),
    Add,
    Subtract,
    /// A constant factor comes second.
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft(u32),
    /// Rounds down.
    ShiftRight(u32),
    Less,
    Equal,
    /// A condition of 0 or 1, then the value for 1, then for 0.
    Select,
    Wrap(IntType),
}

impl Op {
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Constant | Self::Input(_) | Self::State(_) => 0,
            Self::Table(_) | Self::ShiftLeft(_) | Self::ShiftRight(_) | Self::Wrap(_) => 1,
            Self::Select => 3,
            _ => 2,
        }
    }

    /// `None` for an operation that looks outside the graph.
    pub(super) fn apply(self, a: i128, b: i128, c: i128) -> Option<i128> {
        Some(match self {
            Self::Constant | Self::Input(_) | Self::State(_) | Self::Table(_) => return None,
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft(by) => a << by,
            Self::ShiftRight(by) => a >> by,
            Self::Less => (a < b).into(),
            Self::Equal => (a == b).into(),
            Self::Select => [c, b][usize::from(a != 0)],
            Self::Wrap(to) => to.wrap(a),
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub op: Op,
    /// Ends included.
    pub range: Range,
    /// The low bits that the value needs and some output depends on.
    pub width: u32,
    /// In the C source.
    pub line: u32,
    pub(super) operands: [Value; 3],
}

impl Node {
    pub fn operands(&self) -> &[Value] {
        &self.operands[..self.op.arity()]
    }

    pub fn constant(&self) -> Option<i128> {
        (self.op == Op::Constant).then_some(self.range.0)
    }

    /// None of its bits has been dropped.
    pub(super) fn is_whole(&self) -> bool {
        self.width == IntType::holding(self.range).bits
    }

    /// What hardware holds of it.
    pub fn held(&self) -> IntType {
        IntType {
            bits: self.width,
            signed: self.range.0 < 0,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Port {
    /// As in C, such as `h[3]` or `pid.gain`.
    pub name: String,
    pub ty: IntType,
    pub value: Value,
}

impl Port {
    /// The name that the elements of an array share.
    pub(super) fn variable_of(name: &str) -> String {
        name.split(['[', ']']).step_by(2).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub name: String,
    pub initial: i128,
    pub value: Value,
    pub next: Value,
}

#[derive(Clone, Debug)]
pub(crate) struct Kernel {
    pub name: String,
    /// Operands come before their users. Edges lead from an operand to its user, and from a state's next value to the state.
    pub graph: DiGraph<Node, ()>,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub states: Vec<State>,
    pub tables: Vec<Vec<i128>>,
}

impl Kernel {
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = (Value, &Node)> {
        self.graph
            .node_indices()
            .map(|value| (value, &self.graph[value]))
    }

    /// Each variable among the inputs, with the positions of its elements.
    pub fn variables(&self) -> Vec<(String, Vec<usize>)> {
        let (mut variables, mut positions) = (Vec::new(), std::collections::HashMap::new());
        for (index, input) in self.inputs.iter().enumerate() {
            let position = *positions
                .entry(Port::variable_of(&input.name))
                .or_insert_with_key(|name| {
                    variables.push((name.clone(), Vec::new()));
                    variables.len() - 1
                });
            variables[position].1.push(index);
        }
        variables
    }

    /// By node: how many operations, states and outputs read it.
    pub(super) fn uses(&self) -> Vec<usize> {
        let mut uses: Vec<usize> = self
            .graph
            .node_indices()
            .map(|value| self.graph.neighbors(value).count())
            .collect();
        self.outputs
            .iter()
            .for_each(|output| uses[output.value.index()] += 1);
        uses
    }

    /// Works back from the outputs: sums and products of low bits depend on low bits alone.
    pub(super) fn narrow(&mut self) {
        const ALL: u32 = u32::MAX;
        let mut wanted = vec![1; self.graph.node_count()];
        let roots = self.outputs.iter().map(|output| output.value).chain(
            self.states
                .iter()
                .flat_map(|state| [state.next, state.value]),
        );
        roots.for_each(|root| wanted[root.index()] = ALL);
        for value in self.graph.node_indices().rev() {
            let node = &mut self.graph[value];
            node.width = IntType::holding(node.range).bits.min(wanted[value.index()]);
            for (position, operand) in node.operands().iter().enumerate() {
                let bits = match node.op {
                    Op::ShiftLeft(by) => node.width.saturating_sub(by),
                    Op::ShiftRight(by) => node.width + by,
                    Op::Less | Op::Equal | Op::Table(_) => ALL,
                    Op::Select if position == 0 => 1,
                    _ => node.width,
                };
                wanted[operand.index()] = wanted[operand.index()].max(bits);
            }
        }
    }

    pub fn start(&self) -> Run<'_> {
        Run {
            kernel: self,
            state: self.states.iter().map(|state| state.initial).collect(),
            values: vec![0; self.graph.node_count()],
        }
    }
}

/// A kernel between calls.
pub(crate) struct Run<'a> {
    kernel: &'a Kernel,
    state: Vec<i128>,
    values: Vec<i128>,
}

impl Run<'_> {
    /// Each input must be within its type.
    pub fn call(&mut self, inputs: &[i128]) {
        self.call_forcing(inputs, None);
    }

    /// The same with one node held at a value within its range.
    pub(super) fn call_forcing(&mut self, inputs: &[i128], forced: Option<(Value, i128)>) {
        for (value, node) in self.kernel.nodes() {
            if let Some((_, held)) = forced.filter(|forced| forced.0 == value) {
                self.values[value.index()] = held;
                continue;
            }
            let [a, b, c] = node.operands.map(|operand| self.values[operand.index()]);
            self.values[value.index()] = match node.op {
                Op::Input(index) => inputs[index],
                Op::State(index) => self.state[index],
                Op::Table(index) => self.kernel.tables[index][a as usize],
                op => op.apply(a, b, c).unwrap_or(node.range.0),
            };
        }
        self.state
            .iter_mut()
            .zip(&self.kernel.states)
            .for_each(|(kept, state)| *kept = self.values[state.next.index()]);
    }

    /// In the last call.
    pub fn value(&self, value: Value) -> i128 {
        self.values[value.index()]
    }
}
