//! Trees of additions and subtractions as flat sums, which may then be added in any order.

use std::collections::BTreeMap;

use super::graph::{Kernel, Op, Value};

pub(super) struct Sums {
    /// Each sum's terms, and whether they are subtracted. They give it modulo 2^width.
    pub terms: BTreeMap<Value, Vec<(Value, bool)>>,
    /// By node: it lies inside a sum, and nothing else reads it.
    pub absorbed: Vec<bool>,
    pub uses: Vec<usize>,
}

impl Kernel {
    /// Its operands, as hardware holds them, give the low `bits` of its value.
    pub(super) fn is_sound_to(&self, value: Value, bits: u32) -> bool {
        let node = &self.graph[value];
        let all_whole = node.is_whole()
            && node
                .operands()
                .iter()
                .all(|&operand| self.graph[operand].is_whole());
        node.width >= bits || (all_whole && !matches!(node.op, Op::Wrap(_)))
    }

    pub(super) fn sums(&self) -> Sums {
        let mut sums = Sums {
            terms: BTreeMap::new(),
            absorbed: vec![false; self.graph.node_count()],
            uses: self.uses(),
        };
        for (root, top) in self
            .nodes()
            .rev()
            .filter(|node| matches!(node.1.op, Op::Add | Op::Subtract))
        {
            if sums.absorbed[root.index()] {
                continue;
            }
            let (mut terms, mut pending) = (Vec::new(), vec![(root, false)]);
            while let Some((value, negative)) = pending.pop() {
                let node = &self.graph[value];
                let is_inner = matches!(node.op, Op::Add | Op::Subtract | Op::Wrap(_))
                    && sums.uses[value.index()] == 1;
                if value == root || (is_inner && self.is_sound_to(value, top.width)) {
                    sums.absorbed[value.index()] = value != root;
                    let signs = [negative, negative != (node.op == Op::Subtract)];
                    pending.extend(node.operands().iter().copied().zip(signs).rev());
                } else {
                    terms.push((value, negative));
                }
            }
            sums.terms.insert(root, terms);
        }
        sums
    }
}
