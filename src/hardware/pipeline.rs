//! Pipelined arithmetic on words that know their stage and range, so that widths and balancing
//! registers follow by themselves. No path between registers has more than one carry chain.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::bits::{range_width, scaled, signed_range};
use crate::netlist::{Expr, Module, Net, Register};

/// The value ± `net` · 2^`shift`, `stage` clocks after the module's inputs. Shifts and signs cost nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word {
    pub net: Net,
    pub shift: i32,
    pub negated: bool,
    pub stage: u32,
    /// Of `net`, ends included.
    pub range: (i128, i128),
}

impl Word {
    pub fn new(net: Net, stage: u32) -> Self {
        Self {
            net,
            shift: 0,
            negated: false,
            stage,
            range: signed_range(net.width),
        }
    }

    pub fn times(self, shift: i32, negative: bool) -> Self {
        Self {
            shift: self.shift + shift,
            negated: self.negated != negative,
            ..self
        }
    }

    /// Bits of `net` · 2^`shift`.
    pub fn bits(self, range: Range<i32>) -> Expr {
        self.net
            .signed_bits(range.start - self.shift..range.end - self.shift)
    }

    /// The range of the value in units of 2^`unit`, which must not exceed `shift`.
    pub fn range_in(self, unit: i32) -> (i128, i128) {
        scaled(
            self.range,
            if self.negated { -1 } else { 1 } << (self.shift - unit),
        )
    }

    pub fn top(self) -> i32 {
        self.shift + self.net.width as i32
    }
}

pub(super) struct Pipeline {
    pub module: Module,
    pub clock: Net,
    /// At stage 0.
    pub slot: Net,
    pub lut_inputs: u32,
    delays: BTreeMap<(Net, u32), Net>,
    controls: BTreeMap<(u32, u32, Vec<Option<i128>>), Expr>,
}

impl Pipeline {
    pub fn new(module: Module, clock: Net, slot: Net, lut_inputs: u32) -> Self {
        Self {
            module,
            clock,
            slot,
            lut_inputs,
            delays: BTreeMap::new(),
            controls: BTreeMap::new(),
        }
    }

    pub fn register(&mut self, name: &str, next: Expr) -> Net {
        self.module.register(name, Register::new(self.clock, next))
    }

    /// Carries on from the longest delay of `net` that there is already.
    pub fn delay(&mut self, net: Net, clocks: u32) -> Net {
        let (had, from) = self
            .delays
            .range((net, 0)..=(net, clocks))
            .next_back()
            .map_or((0, net), |(key, &delayed)| (key.1, delayed));
        let name = format!("{}_late", self.module.signal(net).name);
        let delayed = self
            .module
            .delayed(&name, self.clock, from, &Expr::flag(true), clocks - had);
        self.delays.insert((net, clocks), delayed);
        delayed
    }

    pub fn at(&mut self, word: Word, stage: u32) -> Word {
        Word {
            net: self.delay(word.net, stage - word.stage),
            stage,
            ..word
        }
    }

    /// The value that the slot now at `stage` selects; `None` where any will do. Registered, past stage 0.
    pub fn control(
        &mut self,
        name: &str,
        stage: u32,
        width: u32,
        values: Vec<Option<i128>>,
    ) -> Expr {
        let first = values.iter().flatten().next().copied().unwrap_or(0);
        if values.iter().flatten().all(|&value| value == first) {
            return Expr::constant(first, width);
        }
        // A flag and its opposite share one register, and so one LUT input.
        if width == 1 && first == 1 {
            return !self.control(
                name,
                stage,
                1,
                values
                    .iter()
                    .map(|value| value.map(|flag| 1 - flag))
                    .collect(),
            );
        }
        let key = (stage, width, values);
        if let Some(known) = self.controls.get(&key) {
            return known.clone();
        }
        let slot = (1..stage).fold(self.slot, |_, clocks| self.delay(self.slot, clocks));
        let looked_up = self
            .module
            .table(&format!("{name}_for_slot"), slot, width, &key.2);
        let control = if stage == 0 {
            looked_up
        } else {
            self.register(name, looked_up).expr()
        };
        self.controls.insert(key, control.clone());
        control
    }

    /// The operand with the lower shift keeps its sign, since its low bits then pass by the carry chain.
    pub fn add(&mut self, a: Word, b: Word) -> Word {
        let low_is_first = (a.shift, a.negated) <= (b.shift, b.negated);
        if low_is_first {
            self.add_to(a, b)
        } else {
            self.add_to(b, a)
        }
    }

    /// The result takes the sign of `a`.
    fn add_to(&mut self, a: Word, b: Word) -> Word {
        let stage = a.stage.max(b.stage);
        let (negated, shift) = (a.negated, a.shift.min(b.shift));
        let [a, b] = [a, b].map(|word| self.at(word, stage).times(0, negated));
        let range = (
            a.range_in(shift).0 + b.range_in(shift).0,
            a.range_in(shift).1 + b.range_in(shift).1,
        );
        let (chain, top) = (
            b.shift.max(shift),
            (shift + range_width(range) as i32).max(b.shift + 1),
        );
        let sum = if b.negated {
            a.bits(chain..top) - b.bits(chain..top)
        } else {
            a.bits(chain..top) + b.bits(chain..top)
        };
        let net = self.register("total", Expr::concat([sum, a.bits(shift..chain)]));
        Word {
            net,
            shift,
            negated,
            stage: stage + 1,
            range,
        }
    }

    /// A tree that adds the earliest and narrowest first. With `positive`, the result is not negated.
    pub fn sum(&mut self, mut words: Vec<Word>, positive: bool) -> Option<Word> {
        loop {
            words.sort_by_key(|word| std::cmp::Reverse((word.stage, word.top())));
            let a = words.pop()?;
            let Some(b) = words.pop() else {
                return Some(if positive { self.positive(a) } else { a });
            };
            words.push(match (positive && words.is_empty(), a.negated, b.negated) {
                (true, false, true) => self.add_to(a, b),
                (true, true, false) => self.add_to(b, a),
                _ => self.add(a, b),
            });
        }
    }

    pub fn positive(&mut self, word: Word) -> Word {
        if !word.negated {
            return word;
        }
        let range = word.range_in(word.shift);
        let width = range_width(range);
        let net = self.register(
            "negated",
            Expr::constant(0, width) - word.net.signed_bits(0..width as i32),
        );
        Word {
            net,
            negated: false,
            stage: word.stage + 1,
            range,
            ..word
        }
    }

    /// Drops the bits that a word known to be whole, and within `range`, cannot have.
    pub fn narrowed(&mut self, word: Word, range: (i128, i128)) -> Word {
        let shift = word.shift.max(0);
        let own = scaled(range, if word.negated { -1 } else { 1 });
        let dropped = shift - word.shift;
        let range = (
            (own.0 >> shift).max(word.range.0 >> dropped),
            (own.1 >> shift).min(word.range.1 >> dropped),
        );
        let net = self.module.named(
            "trimmed",
            word.bits(shift..shift + range_width(range) as i32),
        );
        Word {
            net,
            shift,
            range,
            ..word
        }
    }
}
