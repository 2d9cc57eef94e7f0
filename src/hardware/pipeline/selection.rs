//! An operand that the slot chooses.

use std::collections::BTreeSet;

use super::word::Word;
use crate::filter::schedule::BySlot;
use crate::netlist::Lookup;
use crate::units::{Bits, ValueRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::hardware) enum Pick {
    Any,
    Zero,
    Take(Word),
}

impl Pick {
    /// A sum of nothing is zero.
    pub fn of_sum(sum: Option<Word>) -> Self {
        sum.map_or(Self::Zero, Self::Take)
    }

    pub fn map(self, change: impl FnOnce(Word) -> Word) -> Self {
        match self {
            Self::Take(word) => Self::Take(change(word)),
            Self::Any | Self::Zero => self,
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::hardware) struct Selection {
    pub picks: BySlot<Pick>,
}

impl FromIterator<Pick> for Selection {
    fn from_iter<I: IntoIterator<Item = Pick>>(picks: I) -> Self {
        Self {
            picks: picks.into_iter().collect(),
        }
    }
}

impl Selection {
    pub(super) fn words(&self) -> impl Iterator<Item = Word> + '_ {
        self.picks.iter().filter_map(|pick| match pick {
            Pick::Take(word) => Some(*word),
            Pick::Any | Pick::Zero => None,
        })
    }

    pub(super) fn is_always_zero(&self) -> bool {
        self.words().next().is_none()
    }

    /// The different words in order, signs apart.
    pub(super) fn sources(&self) -> Vec<Word> {
        let sources: BTreeSet<Word> = self.words().map(Word::without_sign).collect();
        sources.into_iter().collect()
    }

    pub(super) fn has_zero(&self) -> bool {
        self.picks.iter().any(|pick| *pick == Pick::Zero)
    }

    pub(super) fn sign_varies(&self) -> bool {
        self.words().any(|word| word.negated) && self.words().any(|word| !word.negated)
    }

    /// The word, if there is nothing to choose.
    pub(super) fn single(&self) -> Option<Word> {
        let first = self.words().next()?;
        (!self.has_zero() && self.words().all(|word| word == first)).then_some(first)
    }

    /// The LUT inputs that one bit of it takes.
    pub(super) fn lut_inputs(&self) -> u32 {
        let sources = self.sources().len() as u32;
        let choices = sources + u32::from(self.has_zero());
        let select_lines = choices.next_power_of_two().ilog2();
        // If each of two words keeps its own sign, the select line tells the sign too.
        let sign_follows_select =
            sources == 2 && choices == 2 && self.words().collect::<BTreeSet<_>>().len() == 2;
        sources + select_lines + u32::from(self.sign_varies() && !sign_follows_select)
    }

    pub(super) fn stage(&self) -> u32 {
        self.words().map(|word| word.stage).max().unwrap_or(0)
    }

    pub(super) fn lowest_shift(&self) -> i32 {
        self.words().map(|word| word.shift).min().unwrap_or(0)
    }

    pub(super) fn range_in(&self, unit: i32) -> ValueRange {
        self.words()
            .map(|word| word.range_in(unit))
            .fold(ValueRange::ZERO, ValueRange::hull)
    }

    pub(super) fn map(&self, change: impl Fn(Word) -> Word) -> Self {
        self.picks.iter().map(|pick| pick.map(&change)).collect()
    }

    /// A control's value for each slot.
    pub(super) fn lookup<T: Copy + Into<i128>>(
        &self,
        width: Bits,
        for_zero: Option<T>,
        for_word: impl Fn(Word) -> T,
    ) -> Lookup {
        let value = |pick: &Pick| match pick {
            Pick::Any => None,
            Pick::Zero => for_zero,
            Pick::Take(word) => Some(for_word(*word)),
        };
        Lookup::new(width, self.picks.iter().map(value))
    }
}
