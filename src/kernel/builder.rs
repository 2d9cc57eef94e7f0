//! Builds a graph in which equal operations are one node, constants are folded, and every node knows its range.

use std::collections::HashMap;

use super::graph::{IntType, Kernel, Node, Op, Port, Range, State, Value};
use crate::bits::hull;

#[derive(Default)]
pub(super) struct Builder {
    nodes: Vec<Node>,
    known: HashMap<(Op, [Value; 3]), Value>,
    constants: HashMap<i128, Value>,
    tables: Vec<Vec<i128>>,
    /// Given to new nodes.
    pub line: u32,
}

impl Builder {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, value: Value) -> Node {
        self.nodes[value.index()]
    }

    pub fn range(&self, value: Value) -> Range {
        self.nodes[value.index()].range
    }

    pub fn known(&self, value: Value) -> Option<i128> {
        self.nodes[value.index()].constant()
    }

    /// A node that is never merged with another.
    pub fn fresh(&mut self, op: Op, operands: [Value; 3], range: Range) -> Value {
        self.nodes.push(Node {
            op,
            operands,
            range,
            width: 0,
            line: self.line,
        });
        Value::new(self.nodes.len() - 1)
    }

    pub fn constant(&mut self, value: i128) -> Value {
        let found = self.constants.get(&value).copied();
        let node =
            found.unwrap_or_else(|| self.fresh(Op::Constant, Default::default(), (value, value)));
        self.constants.insert(value, node);
        node
    }

    fn insert(&mut self, op: Op, given: &[Value], range: Range) -> Value {
        let operands: [Value; 3] =
            std::array::from_fn(|at| given.get(at).copied().unwrap_or_default());
        let [a, b, c] = operands.map(|operand| self.range(operand).0);
        let folded = given
            .iter()
            .all(|&operand| self.known(operand).is_some())
            .then(|| op.apply(a, b, c))
            .flatten();
        if let Some(value) = folded.or((range.0 == range.1).then_some(range.0)) {
            return self.constant(value);
        }
        let found = self.known.get(&(op, operands)).copied();
        let node = found.unwrap_or_else(|| self.fresh(op, operands, range));
        self.known.insert((op, operands), node);
        node
    }

    /// For any operation on two values. The result must fit 127 bits.
    pub fn binary(&mut self, op: Op, a: Value, b: Value) -> Value {
        let commutes = !matches!(op, Op::Subtract | Op::Less);
        let (a, b) = if commutes && (self.known(a).is_some(), a) > (self.known(b).is_some(), b) {
            (b, a)
        } else {
            (a, b)
        };
        let (x, y) = (self.range(a), self.range(b));
        match (op, self.known(b)) {
            (Op::Add | Op::Subtract | Op::Or | Op::Xor, Some(0)) | (Op::And, Some(-1)) => return a,
            (Op::Subtract | Op::Xor | Op::Less, _) if a == b => return self.constant(0),
            (Op::Equal, _) if a == b => return self.constant(1),
            (Op::And | Op::Or, _) if a == b => return a,
            (Op::And, Some(mask)) if mask > 0 && mask & (mask + 1) == 0 => {
                return self.wrap(
                    a,
                    IntType {
                        bits: mask.count_ones(),
                        signed: false,
                    },
                );
            }
            (Op::Or, Some(1)) if hull(x, (0, 1)) == (0, 1) => return b,
            (Op::Xor, Some(_)) if self.node(a).op == Op::Xor && self.node(a).operands[1] == b => {
                return self.node(a).operands[0];
            }
            (Op::Multiply, Some(factor)) if factor.unsigned_abs().is_power_of_two() => {
                let shifted = self.shift_left(a, factor.trailing_zeros());
                return if factor < 0 {
                    self.negate(shifted)
                } else {
                    shifted
                };
            }
            _ => {}
        }
        let range = match op {
            Op::Add => (x.0 + y.0, x.1 + y.1),
            Op::Subtract => (x.0 - y.1, x.1 - y.0),
            Op::Multiply => [x.0 * y.1, x.1 * y.0, x.1 * y.1]
                .into_iter()
                .fold((x.0 * y.0, x.0 * y.0), |range, end| hull(range, (end, end))),
            Op::Less => ((x.1 < y.0).into(), (x.0 < y.1).into()),
            Op::Equal => (0, (x.0 <= y.1 && y.0 <= x.1).into()),
            Op::And if x.0 >= 0 || y.0 >= 0 => (
                0,
                [x, y]
                    .iter()
                    .filter(|side| side.0 >= 0)
                    .map(|side| side.1)
                    .min()
                    .unwrap_or(0),
            ),
            _ => IntType::holding(hull(x, y)).range(),
        };
        self.insert(op, &[a, b], range)
    }

    pub fn with_constant(&mut self, op: Op, a: Value, b: i128) -> Value {
        let b = self.constant(b);
        self.binary(op, a, b)
    }

    pub fn negate(&mut self, a: Value) -> Value {
        let zero = self.constant(0);
        self.binary(Op::Subtract, zero, a)
    }

    /// Of a condition.
    pub fn not(&mut self, a: Value) -> Value {
        self.with_constant(Op::Xor, a, 1)
    }

    pub fn is_true(&mut self, a: Value) -> Value {
        if hull(self.range(a), (0, 1)) == (0, 1) {
            return a;
        }
        let zero = self.with_constant(Op::Equal, a, 0);
        self.not(zero)
    }

    pub fn shift_left(&mut self, a: Value, by: u32) -> Value {
        let (low, high) = self.range(a);
        if by == 0 {
            a
        } else {
            self.insert(Op::ShiftLeft(by), &[a], (low << by, high << by))
        }
    }

    pub fn shift_right(&mut self, a: Value, by: u32) -> Value {
        let (low, high) = self.range(a);
        if by == 0 {
            a
        } else {
            self.insert(Op::ShiftRight(by), &[a], (low >> by, high >> by))
        }
    }

    pub fn bit(&mut self, a: Value, index: u32) -> Value {
        let shifted = self.shift_right(a, index);
        self.wrap(
            shifted,
            IntType {
                bits: 1,
                signed: false,
            },
        )
    }

    pub fn wrap(&mut self, a: Value, to: IntType) -> Value {
        let node = self.node(a);
        match node.op {
            _ if hull(node.range, to.range()) == to.range() => a,
            Op::Wrap(first) if first.bits >= to.bits => self.wrap(node.operands[0], to),
            _ => self.insert(Op::Wrap(to), &[a], to.range()),
        }
    }

    pub fn select(&mut self, condition: Value, then: Value, otherwise: Value) -> Value {
        let test = self.node(condition);
        let [left, right, _] = test.operands;
        match (test.op, test.constant()) {
            (_, Some(0)) => return otherwise,
            _ if then == otherwise || test.constant().is_some() => return then,
            (Op::Xor, _) if self.known(right) == Some(1) => {
                return self.select(left, otherwise, then);
            }
            _ if (self.known(then), self.known(otherwise)) == (Some(1), Some(0)) => {
                return condition;
            }
            _ => {}
        }
        // A value that is chosen by its own comparison is bounded by it, which is how saturation narrows a word.
        let (mut yes, mut no) = (self.range(then), self.range(otherwise));
        if test.op == Op::Less {
            let (left_range, right_range) = (self.range(left), self.range(right));
            yes.1 = if then == left {
                yes.1.min(right_range.1 - 1)
            } else {
                yes.1
            };
            yes.0 = if then == right {
                yes.0.max(left_range.0 + 1)
            } else {
                yes.0
            };
            no.0 = if otherwise == left {
                no.0.max(right_range.0)
            } else {
                no.0
            };
            no.1 = if otherwise == right {
                no.1.min(left_range.1)
            } else {
                no.1
            };
        }
        self.insert(Op::Select, &[condition, then, otherwise], hull(yes, no))
    }

    /// The choice that `index` counts to from `first`. Any will do for `None`, and for an index outside them all.
    pub fn choose(
        &mut self,
        index: Value,
        first: i128,
        choices: &[Option<Value>],
    ) -> Option<Value> {
        let bits = choices.len().next_power_of_two().ilog2();
        let mut slots = vec![None; 1 << bits];
        choices
            .iter()
            .zip(first..)
            .for_each(|(&choice, at)| slots[at.rem_euclid(1 << bits) as usize] = choice);
        let any = choices.iter().flatten().next().copied()?;
        if let Some(entries) = slots
            .iter()
            .map(|slot| self.known(slot.unwrap_or(any)))
            .collect::<Option<Vec<_>>>()
            .filter(|_| bits > 1)
        {
            let address = self.wrap(
                index,
                IntType {
                    bits,
                    signed: false,
                },
            );
            return Some(self.table(address, entries));
        }
        for bit in 0..bits {
            let condition = self.bit(index, bit);
            let pick = |pair: &[Option<Value>]| {
                pair[1]
                    .zip(pair[0])
                    .map(|(a, b)| self.select(condition, a, b))
                    .or(pair[0])
                    .or(pair[1])
            };
            slots = slots.chunks(2).map(pick).collect();
        }
        slots[0]
    }

    /// `address` must stay within `entries`.
    pub fn table(&mut self, address: Value, entries: Vec<i128>) -> Value {
        if let Some(at) = self.known(address) {
            return self.constant(entries[at as usize]);
        }
        let range = entries
            .iter()
            .fold((entries[0], entries[0]), |range, &entry| {
                hull(range, (entry, entry))
            });
        let index = self
            .tables
            .iter()
            .position(|table| *table == entries)
            .unwrap_or_else(|| {
                self.tables.push(entries);
                self.tables.len() - 1
            });
        self.insert(Op::Table(index), &[address], range)
    }

    /// Keeps what the outputs depend on. `Op::Input` and `Op::State` count in `inputs` and `states`.
    pub fn finish(
        self,
        name: &str,
        inputs: Vec<Port>,
        mut outputs: Vec<Port>,
        states: Vec<State>,
    ) -> Kernel {
        let mut live = vec![false; self.nodes.len()];
        let mut pending: Vec<Value> = outputs
            .iter()
            .chain(&inputs)
            .map(|port| port.value)
            .collect();
        while let Some(value) = pending.pop() {
            let node = &self.nodes[value.index()];
            if !std::mem::replace(&mut live[value.index()], true) {
                pending.extend(node.operands());
                pending.extend(if let Op::State(index) = node.op {
                    Some(states[index].next)
                } else {
                    None
                });
            }
        }
        let states = states
            .into_iter()
            .filter(|state| live[state.value.index()])
            .collect();
        let mut kernel = Kernel {
            name: name.to_owned(),
            inputs,
            states,
            tables: self.tables,
            graph: petgraph::Graph::new(),
            outputs: Vec::new(),
        };
        let mut moved = vec![Value::default(); live.len()];
        for (index, node) in self.nodes.iter().enumerate().filter(|node| live[node.0]) {
            let node = Node {
                operands: node.operands.map(|operand| moved[operand.index()]),
                ..*node
            };
            moved[index] = kernel.graph.add_node(node);
            for &operand in node.operands() {
                kernel.graph.add_edge(operand, moved[index], ());
            }
        }
        kernel
            .inputs
            .iter_mut()
            .chain(&mut outputs)
            .for_each(|port| port.value = moved[port.value.index()]);
        kernel
            .inputs
            .iter()
            .enumerate()
            .for_each(|(index, input)| kernel.graph[input.value].op = Op::Input(index));
        for (index, state) in kernel.states.iter_mut().enumerate() {
            (state.value, state.next) = (moved[state.value.index()], moved[state.next.index()]);
            kernel.graph[state.value].op = Op::State(index);
            kernel.graph.add_edge(state.next, state.value, ());
        }
        kernel.outputs = outputs;
        kernel.narrow();
        kernel
    }
}
