//! Intel HEX as Quartus writes it for a memory: a word in each record, and addresses that count
//! words.

use itertools::Itertools;

use crate::error::Result;
use crate::input::taps::hints::Hints;
use crate::input::taps::numeral::{Numeral, WIDEST_WORD};
use crate::input::taps::radix::{Radix, is_word};
use crate::input::taps::set::TapSet;
use crate::input::taps::shape::Unsigned;
use crate::input::text::Source;
use crate::units::Bits;

/// In digits: the length, the address and the type before the data, and the checksum after them.
const HEAD: usize = 8;
const TAIL: usize = 2;
const DATA_RECORD: &str = "00";

pub(in crate::input::taps) fn read(source: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    let records = source.text.split_whitespace().map(|line| {
        line.strip_prefix(':')
            .filter(|digits| is_word(digits) && digits.len() >= HEAD + TAIL)
    });
    let Some(records) = records.collect::<Option<Vec<&str>>>() else {
        return Ok(None);
    };
    let mut words = Vec::new();
    for record in records
        .into_iter()
        .filter(|record| &record[6..HEAD] == DATA_RECORD)
    {
        let word = Numeral::new(source, &record[HEAD..record.len() - TAIL]);
        if !adds_up(record) {
            return Err(word
                .error("this record's checksum is wrong")
                .help("export the file again"));
        }
        if usize::from_str_radix(&record[2..6], 16) != Ok(words.len()) {
            let error = word.error("the records do not hold one word each, from address 0 on");
            return Err(error.help("export the memory as a .mif"));
        }
        words.push(word);
    }
    let width = hints.width.or_else(|| width_shown_by(&words));
    let tap = |word: &Numeral<'_>| word.twos_complement(Radix::Hexadecimal, width);
    Ok(Some(vec![TapSet::unnamed(
        words.iter().map(tap).try_collect()?,
    )]))
}

/// A word is filled up to whole bytes with zeros. So a record's top bit is a sign if it is ever set,
/// and there is no negative tap if its top byte never is.
fn width_shown_by(words: &[Numeral<'_>]) -> Option<Bits> {
    let lengths = words
        .iter()
        .map(|word| Radix::Hexadecimal.width_of(word.text));
    let width = lengths.dedup().exactly_one().ok()?;
    let value = |word: &Numeral<'_>| Some(u32::from_str_radix(word.text, 16).ok()?.into());
    let values: Vec<f64> = words.iter().map(value).collect::<Option<_>>()?;
    let all = Unsigned {
        values: &values,
        width,
    };
    let has_signs = all.signed() != values && !all.looks_unsigned();
    let has_no_top_byte = words.iter().all(|word| word.text.starts_with("00"));
    (width <= WIDEST_WORD && (has_signs || has_no_top_byte)).then_some(width)
}

fn adds_up(record: &str) -> bool {
    let byte = |at: usize| u8::from_str_radix(record.get(at..at + 2)?, 16).ok();
    let mut bytes = (0..record.len()).step_by(2).map(byte);
    bytes.try_fold(0_u8, |sum, byte| Some(sum.wrapping_add(byte?))) == Some(0)
}
