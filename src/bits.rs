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

/// The range of `factor` times a value in `range`.
pub(crate) fn scaled((low, high): (i128, i128), factor: i128) -> (i128, i128) {
    ((low * factor).min(high * factor), (low * factor).max(high * factor))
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
