//! Widths. Two's complement reaches one further below zero than above it,
//! so -32768 fits 16 bits and 32768 needs 17.

pub(crate) fn signed_width(value: i128) -> u32 {
    129 - (value ^ (value >> 127)).leading_zeros()
}

pub(crate) fn range_width((low, high): (i128, i128)) -> u32 {
    signed_width(low).max(signed_width(high))
}

pub(crate) fn signed_range(width: u32) -> (i128, i128) {
    (-1 << (width - 1), !(-1 << (width - 1)))
}

/// Bits to count from 0 to `most`; at least 1.
pub(crate) fn unsigned_width(most: u64) -> u32 {
    (64 - most.leading_zeros()).max(1)
}

/// The least range that holds both.
pub(crate) fn hull(a: (i128, i128), b: (i128, i128)) -> (i128, i128) {
    (a.0.min(b.0), a.1.max(b.1))
}

/// The range of `factor` times a value in `range`.
pub(crate) fn scaled((low, high): (i128, i128), factor: i128) -> (i128, i128) {
    (
        (low * factor).min(high * factor),
        (low * factor).max(high * factor),
    )
}

/// Bits `low..` of a signed word: all the rest with the sign, or else `bits` of them without.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub low: u32,
    pub bits: Option<u32>,
}

impl Piece {
    pub const WHOLE: Self = Self { low: 0, bits: None };

    /// A word cut for a signed `port`, of which every piece but the top one loses a bit. Lowest first.
    pub fn cut(width: u32, port: u32) -> Vec<Self> {
        let count = (width - 1).div_ceil(port - 1).max(1);
        (0..count)
            .map(|at| Self {
                low: at * (port - 1),
                bits: (at + 1 < count).then_some(port - 1),
            })
            .collect()
    }

    pub fn of(self, value: i128) -> i128 {
        value >> self.low & self.bits.map_or(-1, |bits| (1 << bits) - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn width_is_the_narrowest_that_survives_truncation() {
        for value in -70_000_i128..=70_000 {
            let survives = |bits: &u32| (value << (128 - bits)) >> (128 - bits) == value;
            assert_eq!(Some(signed_width(value)), (1..64).find(survives), "{value}");
        }
    }
}
