//! Enums whose variants users write as words, in files and in flags alike.

use std::fmt::Display;

use itertools::Itertools;
use strum::{EnumMessage, VariantArray};

/// Derive `Display`, `EnumMessage` and `VariantArray` from `strum` to get this. A variant's
/// documentation is its help, and further `serialize` names are its aliases.
pub(crate) trait Keyword: Copy + Display + EnumMessage + VariantArray {
    /// Letter case is free, and a space or an underscore stands for a hyphen.
    fn from_word(word: &str) -> Option<Self> {
        let word = word.trim().replace(['_', ' '], "-");
        Self::VARIANTS.iter().copied().find(|variant| {
            let mut names = variant.get_serializations().iter();
            names.any(|name| name.eq_ignore_ascii_case(&word))
        })
    }

    /// Every variant's word, parted by commas.
    fn listed() -> String {
        Self::VARIANTS.iter().join(", ")
    }
}

impl<T: Copy + Display + EnumMessage + VariantArray> Keyword for T {}
