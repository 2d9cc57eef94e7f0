//! The library's enums as values of flags.

use clap::builder::PossibleValue;

use crate::keyword::Keyword;

pub(super) fn possible_value(keyword: impl Keyword) -> PossibleValue {
    let name = keyword.to_string();
    let spellings = keyword.get_serializations().iter().copied();
    let aliases = spellings.filter(|&spelling| spelling != name);
    let value = PossibleValue::new(name.clone()).aliases(aliases);
    match keyword.get_documentation() {
        Some(help) => value.help(help.trim().trim_end_matches('.').replace('\n', " ")),
        None => value,
    }
}

/// Lets clap parse, list and complete these [`Keyword`]s.
macro_rules! flag_values {
    ($($keyword:ty),* $(,)?) => {$(
        impl clap::ValueEnum for $keyword {
            fn value_variants<'a>() -> &'a [Self] {
                <Self as strum::VariantArray>::VARIANTS
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                Some($crate::cli::keywords::possible_value(*self))
            }
        }
    )*};
}
pub(super) use flag_values;
