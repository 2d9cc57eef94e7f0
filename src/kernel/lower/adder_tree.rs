//! Adds many values in the order that finishes soonest: as a tree in the fabric, or as cascades
//! down columns of DSP blocks.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use index_vec::IndexVec;

use super::timing::earliest_stage;
use crate::kernel::graph::{GraphBuilder, IntType, Op, ValueId};
use crate::units::Bits;

/// ± `value` · 2^`shift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Addend {
    pub shift: Bits,
    pub value: ValueId,
    pub negative: bool,
    /// It depends on the sum's own last result, so it is added last, to keep that loop short.
    pub is_fed_back: bool,
}

impl Addend {
    pub fn new(value: ValueId) -> Self {
        Self {
            shift: Bits::ZERO,
            value,
            negative: false,
            is_fed_back: false,
        }
    }

    /// The operation that joins `other` to this one, which keeps its own sign.
    fn joining(self, other: Self) -> Op {
        if self.negative == other.negative {
            Op::Add
        } else {
            Op::Subtract
        }
    }
}

/// An addend in the queue. The least is added first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueuedAddend {
    is_fed_back: bool,
    stage: u32,
    addend: Addend,
}

/// A graph under construction that knows when its values are ready.
#[derive(Default)]
pub(super) struct TimedGraph {
    pub graph: GraphBuilder,
    /// Filled in as far as has been asked.
    stages: IndexVec<ValueId, u32>,
}

impl TimedGraph {
    fn stage(&mut self, value: ValueId) -> u32 {
        while self.stages.next_idx() <= value {
            let operation = &self.graph[self.stages.next_idx()];
            self.stages.push(earliest_stage(operation, &self.stages));
        }
        self.stages[value]
    }

    /// The sum modulo 2^`width`, adding first what is ready first.
    pub fn sum(&mut self, addends: Vec<Addend>, width: Bits) -> ValueId {
        let mut queue = BinaryHeap::new();
        for addend in addends {
            if addend.shift < width && self.graph.known(addend.value) != Some(0) {
                queue.push(self.queued(addend));
            }
        }
        while let Some(Reverse(first)) = queue.pop() {
            let Some(Reverse(second)) = queue.pop() else {
                return self.value_of(first.addend, width);
            };
            let total = self.add(first.addend, second.addend, width);
            queue.push(self.queued(total));
        }
        self.graph.constant(0)
    }

    fn queued(&mut self, addend: Addend) -> Reverse<QueuedAddend> {
        Reverse(QueuedAddend {
            is_fed_back: addend.is_fed_back,
            stage: self.stage(addend.value),
            addend,
        })
    }

    fn add(&mut self, mut first: Addend, mut second: Addend, width: Bits) -> Addend {
        // The total has the first one's sign, and a negative one may cost a negation in the end.
        if first.negative {
            std::mem::swap(&mut first, &mut second);
        }
        let shift = first.shift.min(second.shift);
        let left = self.aligned(first, shift, width);
        let right = self.aligned(second, shift, width);
        Addend {
            shift,
            value: self.graph.binary(first.joining(second), left, right),
            negative: first.negative,
            is_fed_back: first.is_fed_back || second.is_fed_back,
        }
    }

    /// With its shift and its sign applied.
    fn value_of(&mut self, addend: Addend, width: Bits) -> ValueId {
        let shifted = self.aligned(addend, Bits::ZERO, width);
        if addend.negative {
            self.graph.negate(shifted)
        } else {
            shifted
        }
    }

    /// In units of 2^`unit`, and no wider than what lies below bit `width`.
    fn aligned(&mut self, addend: Addend, unit: Bits, width: Bits) -> ValueId {
        let wanted = width - addend.shift;
        let mut value = addend.value;
        if IntType::holding(self.graph.range(value)).bits > wanted {
            value = self.graph.wrap(value, IntType::signed(wanted));
        }
        self.graph.shift_left(value, addend.shift - unit)
    }

    /// Adds products of equal weight in the blocks' own adders, as far as one column reaches, and
    /// returns the cascades' totals. Products that lie above `width` are dropped.
    pub fn cascades(
        &mut self,
        products: Vec<Addend>,
        width: Bits,
        column_height: usize,
    ) -> Vec<Addend> {
        let mut by_shift: BTreeMap<Bits, Vec<Addend>> = BTreeMap::new();
        for product in products {
            if product.shift < width {
                by_shift.entry(product.shift).or_default().push(product);
            }
        }
        let mut totals = Vec::new();
        for mut products in by_shift.into_values() {
            products.sort_by_cached_key(|product| self.stage(product.value));
            for column in products.chunks(column_height) {
                totals.push(self.cascade(column));
            }
        }
        totals
    }

    fn cascade(&mut self, column: &[Addend]) -> Addend {
        let mut total = column[0];
        for &product in &column[1..] {
            let op = total.joining(product);
            total.value = self.graph.binary(op, total.value, product.value);
        }
        total
    }
}
