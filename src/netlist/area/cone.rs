//! One bit of logic, as far as its cost goes.

use std::hash::{DefaultHasher, Hash, Hasher};

use smallvec::{SmallVec, smallvec};

/// Stands for a Boolean function: bits with the same fingerprint are taken to be the same bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    /// 2^64 over the golden ratio, which spreads the bits of what it multiplies.
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

    pub fn of(description: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        description.hash(&mut hasher);
        Self(hasher.finish())
    }

    /// One bit of the word that this stands for.
    pub fn bit(self, index: usize) -> Self {
        Self(self.0.wrapping_add(index as u64))
    }

    fn mixed_with(self, other: Self) -> Self {
        Self(
            (self.0 ^ other.0)
                .wrapping_mul(Self::SPREAD)
                .rotate_left(29),
        )
    }
}

/// Numbered above the two constants.
#[derive(Clone, Copy)]
pub(super) enum Gate {
    Not = 2,
    Select,
    And,
    Or,
    Xor,
    Add,
    Subtract,
    Equal,
    Multiply,
}

#[derive(Clone, Debug)]
pub(super) struct Cone {
    pub function: Fingerprint,
    /// The bits that it depends on, which are stored or already paid for.
    inputs: SmallVec<[Fingerprint; 4]>,
}

impl Cone {
    pub fn constant(value: bool) -> Self {
        Self {
            function: Fingerprint(value.into()),
            inputs: SmallVec::new(),
        }
    }

    /// A bit that costs its readers one input, and nothing more.
    pub fn ready(function: Fingerprint) -> Self {
        Self {
            function,
            inputs: smallvec![function],
        }
    }

    pub fn of<'a>(gate: Gate, operands: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut function = Fingerprint(gate as u64);
        let mut inputs = SmallVec::new();
        for operand in operands {
            function = function.mixed_with(operand.function);
            inputs.extend_from_slice(&operand.inputs);
        }
        inputs.sort_unstable();
        inputs.dedup();
        Self { function, inputs }
    }

    pub fn input_count(&self) -> u64 {
        self.inputs.len() as u64
    }

    pub fn is_zero(&self) -> bool {
        self.inputs.is_empty() && self.function == Self::constant(false).function
    }
}
