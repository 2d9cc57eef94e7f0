//! Choices among values: by a condition, by an index, or from a table.

use super::builder::GraphBuilder;
use super::int_type::IntType;
use super::operation::{Op, ValueId};
use crate::units::{Bits, ValueRange};

impl GraphBuilder {
    pub fn select(&mut self, condition: ValueId, then: ValueId, otherwise: ValueId) -> ValueId {
        match self.known(condition) {
            Some(0) => return otherwise,
            Some(_) => return then,
            None if then == otherwise => return then,
            None => {}
        }
        if let Some(opposite) = self.negated_condition(condition) {
            return self.select(opposite, otherwise, then);
        }
        if self.known(then) == Some(1) && self.known(otherwise) == Some(0) {
            return condition;
        }
        let range = self.selected_range(condition, then, otherwise);
        self.insert(Op::Select, &[condition, then, otherwise], range)
    }

    /// The condition of which this one is the `not`.
    fn negated_condition(&self, condition: ValueId) -> Option<ValueId> {
        match (self[condition].op, self[condition].operands()) {
            (Op::Xor, &[opposite, mask]) if self.known(mask) == Some(1) => Some(opposite),
            _ => None,
        }
    }

    /// A value that is chosen by its own comparison is bounded by it, which is how saturation
    /// narrows a word.
    fn selected_range(&self, condition: ValueId, then: ValueId, otherwise: ValueId) -> ValueRange {
        let mut if_true = self.range(then);
        let mut if_false = self.range(otherwise);
        if let (Op::Less, &[left, right]) = (self[condition].op, self[condition].operands()) {
            if then == left {
                if_true.high = if_true.high.min(self.range(right).high - 1);
            }
            if then == right {
                if_true.low = if_true.low.max(self.range(left).low + 1);
            }
            if otherwise == left {
                if_false.low = if_false.low.max(self.range(right).low);
            }
            if otherwise == right {
                if_false.high = if_false.high.min(self.range(left).high);
            }
        }
        if_true.hull(if_false)
    }

    pub fn negated_if(&mut self, condition: ValueId, value: ValueId) -> ValueId {
        let negated = self.negate(value);
        self.select(condition, negated, value)
    }

    /// The choice that `index` counts to from `first`. Any will do for a choice that is `None`, and
    /// for an index outside them all.
    pub fn choose(
        &mut self,
        index: ValueId,
        first: i128,
        choices: &[Option<ValueId>],
    ) -> Option<ValueId> {
        let any = choices.iter().flatten().next().copied()?;
        // The index's low bits are enough to tell the choices apart.
        let size = choices.len().next_power_of_two();
        let address_bits = Bits(size.ilog2());
        let mut by_address = vec![None; size];
        for (&choice, number) in choices.iter().zip(first..) {
            by_address[number.rem_euclid(size as i128) as usize] = choice;
        }
        let constants: Option<Vec<i128>> = by_address
            .iter()
            .map(|choice| self.known(choice.unwrap_or(any)))
            .collect();
        match constants {
            Some(entries) if address_bits > Bits::ONE => {
                let address = self.wrap(index, IntType::unsigned(address_bits));
                Some(self.table(address, entries))
            }
            _ => self.multiplexer(index, by_address),
        }
    }

    /// A tree of selections, in which each bit of `index` halves a power of two of choices.
    fn multiplexer(
        &mut self,
        index: ValueId,
        mut choices: Vec<Option<ValueId>>,
    ) -> Option<ValueId> {
        for position in (0..choices.len().ilog2()).map(Bits) {
            let is_odd = self.bit(index, position);
            let mut halved = Vec::new();
            for &[even, odd] in choices.as_chunks().0 {
                halved.push(match (even, odd) {
                    (Some(even), Some(odd)) => Some(self.select(is_odd, odd, even)),
                    _ => even.or(odd),
                });
            }
            choices = halved;
        }
        choices[0]
    }

    /// `address` must stay within `entries`.
    pub fn table(&mut self, address: ValueId, entries: Vec<i128>) -> ValueId {
        if let Some(address) = self.known(address) {
            return self.constant(entries[address as usize]);
        }
        let ranges = entries.iter().copied().map(ValueRange::exactly);
        let range = ranges.fold(ValueRange::exactly(entries[0]), ValueRange::hull);
        let earlier = self.tables.position(|table| *table == entries);
        let table = earlier.unwrap_or_else(|| self.tables.push(entries));
        self.insert(Op::Table(table), &[address], range)
    }
}
