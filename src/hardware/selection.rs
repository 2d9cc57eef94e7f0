//! Operands that the slot chooses. A small multiplexer and a change of sign hide in the LUTs of the
//! adder that they feed; a zero is the reset of a register. Anything larger takes a stage of its own.

use super::pipeline::{Pipeline, Word};
use crate::bits::{hull, range_width, unsigned_width};
use crate::netlist::{Expr, Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pick {
    Any,
    Zero,
    Take(Word),
}

/// One pick for each slot.
#[derive(Clone, Debug)]
pub(super) struct Selection(pub Vec<Pick>);

impl Selection {
    fn words(&self) -> impl Iterator<Item = Word> + '_ {
        self.0.iter().filter_map(|pick| {
            if let Pick::Take(word) = pick {
                Some(*word)
            } else {
                None
            }
        })
    }

    /// The different words, signs apart.
    fn sources(&self) -> Vec<Word> {
        let sources: std::collections::BTreeSet<Word> = self
            .words()
            .map(|word| Word {
                negated: false,
                ..word
            })
            .collect();
        sources.into_iter().collect()
    }

    fn has_zero(&self) -> bool {
        self.0.contains(&Pick::Zero)
    }

    fn sign_varies(&self) -> bool {
        self.words().any(|word| word.negated) && self.words().any(|word| !word.negated)
    }

    fn single(&self) -> Option<Word> {
        self.words()
            .next()
            .filter(|_| self.sources().len() == 1 && !self.has_zero() && !self.sign_varies())
    }

    /// The LUT inputs that one bit of it takes.
    fn lut_inputs(&self) -> u32 {
        let sources = self.sources().len() as u32;
        if sources == 2
            && !self.has_zero()
            && self
                .words()
                .collect::<std::collections::BTreeSet<_>>()
                .len()
                == 2
        {
            return 3;
        }
        sources
            + (sources + u32::from(self.has_zero()))
                .next_power_of_two()
                .ilog2()
            + u32::from(self.sign_varies())
    }

    fn stage(&self) -> u32 {
        self.words().map(|word| word.stage).max().unwrap_or(0)
    }

    fn lowest_shift(&self) -> i32 {
        self.words().map(|word| word.shift).min().unwrap_or(0)
    }

    fn range_in(&self, unit: i32) -> (i128, i128) {
        self.words()
            .map(|word| word.range_in(unit))
            .fold((0, 0), hull)
    }

    fn map(&self, change: impl Fn(Word) -> Word) -> Self {
        Self(
            self.0
                .iter()
                .map(|pick| {
                    if let Pick::Take(word) = pick {
                        Pick::Take(change(*word))
                    } else {
                        *pick
                    }
                })
                .collect(),
        )
    }

    fn table(&self, zero: Option<i128>, of_word: impl Fn(Word) -> i128) -> Vec<Option<i128>> {
        let value = |pick: &Pick| match pick {
            Pick::Any => None,
            Pick::Zero => zero,
            Pick::Take(word) => Some(of_word(*word)),
        };
        self.0.iter().map(value).collect()
    }
}

impl Pipeline {
    /// Bits of the chosen word, without its sign. With `zero`, zero is one of the choices.
    fn multiplexer(
        &mut self,
        selection: &Selection,
        stage: u32,
        bits: std::ops::Range<i32>,
        zero: bool,
    ) -> Expr {
        let sources = selection.sources();
        let mut inputs: Vec<Expr> = sources
            .iter()
            .map(|&word| self.at(word, stage).bits(bits.clone()))
            .collect();
        inputs.extend(zero.then(|| Expr::constant(0, bits.len() as u32)));
        if inputs.len() > 1 {
            let position = |word: Word| {
                sources.partition_point(|source| {
                    *source
                        < Word {
                            negated: false,
                            ..word
                        }
                }) as i128
            };
            let control = self.control(
                "choice",
                stage,
                unsigned_width(inputs.len() as u64 - 1),
                selection.table(zero.then_some(sources.len() as i128), position),
            );
            return Expr::indexed(self.module.named("choice", control), inputs);
        }
        inputs.swap_remove(0)
    }

    /// Registers the multiplexer and the zero. Only the signs are left to choose.
    fn settle(&mut self, selection: &Selection) -> Selection {
        if selection.sources().len() == 1 && !selection.has_zero() {
            return selection.clone();
        }
        let (stage, shift) = (selection.stage(), selection.lowest_shift());
        let range = selection
            .map(|word| Word {
                negated: false,
                ..word
            })
            .range_in(shift);
        let chosen = self.multiplexer(
            selection,
            stage,
            shift..shift + range_width(range) as i32,
            false,
        );
        let clear = self.control("clear", stage, 1, selection.table(Some(1), |_| 0));
        let net = self
            .module
            .register("chosen", Register::new(self.clock, chosen).reset_by(clear));
        let settled = |word: Word| Word {
            net,
            shift,
            stage: stage + 1,
            range,
            negated: word.negated,
        };
        let any = selection.words().next().map(settled);
        Selection(
            selection
                .map(settled)
                .0
                .into_iter()
                .map(|pick| {
                    if pick == Pick::Zero {
                        any.map_or(pick, Pick::Take)
                    } else {
                        pick
                    }
                })
                .collect(),
        )
    }

    /// The selection as one word; `None` if it is always zero.
    pub fn choose(&mut self, selection: &Selection) -> Option<Word> {
        selection.words().next()?;
        if selection.sign_varies() {
            self.accumulate(None, selection)
        } else {
            self.settle(selection).single()
        }
    }

    pub fn add_selected(&mut self, a: &Selection, b: &Selection) -> Option<Word> {
        // One operand must be a plain word. A zero alone costs no LUT to make so, and a varying sign an adder.
        let price = |selection: &Selection| {
            (
                selection.sign_varies(),
                selection.sources().len(),
                selection.has_zero(),
            )
        };
        let (plain, other) = if price(a) <= price(b) { (a, b) } else { (b, a) };
        match (self.choose(plain), other.single()) {
            (None, _) => self.choose(other),
            (Some(word), Some(other)) => Some(self.add(word, other)),
            (Some(word), None) => self.accumulate(Some(word), other),
        }
    }

    /// `base` plus the selection, as a subtractor with a borrow: a − ~b − 1 is a + b. Unlike an adder's,
    /// its operands cannot be swapped, so synthesis leaves `base` on the carry chain's direct input.
    fn accumulate(&mut self, base: Option<Word>, selection: &Selection) -> Option<Word> {
        if selection.words().next().is_none() {
            return base;
        }
        let negated = base.is_some_and(|base| base.negated);
        let fits = selection.lut_inputs() + u32::from(base.is_some()) <= self.lut_inputs;
        let selection = if fits {
            selection.clone()
        } else {
            self.settle(selection)
        }
        .map(|word| word.times(0, negated));
        let stage = selection.stage().max(base.map_or(0, |base| base.stage));
        let base = base.map(|base| self.at(base, stage).times(0, negated));
        let chain = selection.lowest_shift();
        let shift = base.map_or(chain, |base| base.shift.min(chain));
        let (had, added) = (
            base.map_or((0, 0), |base| base.range_in(shift)),
            selection.range_in(shift),
        );
        let range = (had.0 + added.0, had.1 + added.1);
        let top = (shift + range_width(range) as i32).max(chain + 1);
        let width = (top - chain) as u32;
        let base_bits = |bits: std::ops::Range<i32>| {
            base.map_or(Expr::constant(0, bits.len() as u32), |base| base.bits(bits))
        };

        let chosen = self.multiplexer(&selection, stage, chain..top, selection.has_zero());
        let adds = self.control(
            "adds",
            stage,
            1,
            selection.table(None, |word| i128::from(!word.negated)),
        );
        let difference = Expr::concat([base_bits(chain..top), Expr::flag(false)])
            - Expr::concat([chosen ^ adds.clone().repeat(width), adds]);
        let difference = self.module.wire("difference", difference);
        let net = self.register(
            "total",
            Expr::concat([difference.bits(1..width + 1), base_bits(shift..chain)]),
        );
        Some(Word {
            net,
            shift,
            negated,
            stage: stage + 1,
            range,
        })
    }
}
