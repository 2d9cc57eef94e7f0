//! Intel's Memory Initialization File: `KEY = value;` lines, then `address : data;` between
//! `CONTENT BEGIN` and `END`.

use itertools::Itertools;

use crate::error::{Error, Result, quoted};
use crate::input::taps::hints::Hints;
use crate::input::taps::numeral::{WIDEST_WORD, open_sign, parse_width, too_wide};
use crate::input::taps::set::{Tap, TapSet, values_of};
use crate::input::taps::shape::{Unsigned, with_sign};
use crate::input::text::{MAX_WORDS, Source};
use crate::units::Bits;

pub(in crate::input::taps) fn read(source: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    let mut code = without_comments(source);
    code.text.make_ascii_lowercase();
    let Some((header, content)) = code.text.split_once("content") else {
        return Ok(None);
    };
    let (Some(content), Some(_)) = (
        content.trim_start().strip_prefix("begin"),
        setting(header, "width"),
    ) else {
        return Ok(None);
    };
    let mif = Mif {
        source,
        code: &code,
        header,
    };
    let Some(entries) = content
        .trim_end()
        .trim_end_matches([';', ' '])
        .strip_suffix("end")
    else {
        let error = source.error(source.text.len(), "the content has no `END`");
        return Err(error.help("add it, and check that no taps are missing"));
    };
    let width = mif.width()?;
    let mut taps = mif.words(entries)?;
    let values = values_of(&taps);
    let is_open = hints.width.is_none()
        && Unsigned {
            values: &values,
            width,
        }
        .looks_unsigned();
    let width = hints.width.unwrap_or(width);
    let range = 2_f64.powi(width.0 as i32);
    for tap in &mut taps {
        let signed = with_sign(tap.value, width);
        if is_open && signed != tap.value {
            return Err(open_sign(tap.value, width).at(source.place(tap.offset)));
        }
        if !(-range / 2.0..range).contains(&tap.value) {
            return Err(too_wide(&tap.value.to_string(), width).at(source.place(tap.offset)));
        }
        tap.value = signed;
    }
    Ok(Some(vec![TapSet::unnamed(taps)]))
}

/// They follow `--`, or stand between two `%`.
fn without_comments(source: &Source) -> Source {
    let code = source.without_comments(&["--"]);
    let marks = code.text.match_indices('%').map(|(at, _)| at);
    code.blanked(marks.tuples().map(|(open, close)| open..close + 1))
}

fn setting<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let mut settings = header.split(';').filter_map(|line| line.split_once('='));
    let (_, value) = settings.find(|(name, _)| name.trim() == key)?;
    Some(value.trim())
}

/// Every `&str` here is a slice of `code`.
struct Mif<'a> {
    source: &'a Source,
    /// Without comments, and in lower case.
    code: &'a Source,
    header: &'a str,
}

impl Mif<'_> {
    fn error(&self, part: &str, cause: String) -> Error {
        self.source
            .error(self.code.offset_of(part.trim_start()), cause)
    }

    fn width(&self) -> Result<Bits> {
        let text = setting(self.header, "width").unwrap_or(self.header);
        parse_width(text).ok_or_else(|| {
            self.error(text, format!("the width cannot be {}", quoted(text)))
                .help(format!(
                    "give each tap a word of its own, of 1 to {WIDEST_WORD} bits"
                ))
        })
    }

    fn radix(&self, key: &str) -> Result<u32> {
        match setting(self.header, key) {
            Some("bin") => Ok(2),
            Some("oct") => Ok(8),
            Some("dec" | "uns") => Ok(10),
            Some("hex") | None => Ok(16),
            Some(other) => Err(self
                .error(other, format!("the radix cannot be {}", quoted(other)))
                .help("write BIN, OCT, DEC, UNS or HEX")),
        }
    }

    fn number(&self, text: &str, radix: u32) -> Result<i64> {
        i64::from_str_radix(text.trim(), radix).map_err(|_| {
            let cause = format!("{} is not a number of radix {radix}", quoted(text.trim()));
            self.error(text, cause)
                .help("correct the value or the radix")
        })
    }

    fn address(&self, text: &str, radix: u32) -> Result<usize> {
        let address = usize::try_from(self.number(text, radix)?).ok();
        address
            .filter(|&address| address < MAX_WORDS)
            .ok_or_else(|| {
                self.error(text, format!("an address must be below {MAX_WORDS}"))
                    .help("check that this is the right file")
            })
    }

    /// As they are written, up to the last address that has one. A later entry replaces an
    /// earlier one, a range repeats its data, and what is left out is zero.
    fn words(&self, entries: &str) -> Result<Vec<Tap>> {
        let address_radix = self.radix("address_radix")?;
        let data_radix = self.radix("data_radix")?;
        let mut memory = Vec::new();
        let mut writes = 0;
        for entry in entries.split(';').filter(|entry| !entry.trim().is_empty()) {
            let parts = entry
                .split_once(':')
                .filter(|(_, data)| !data.trim().is_empty());
            let Some((addresses, data)) = parts else {
                let error = self.error(entry, "this entry is not `address : data;`".into());
                return Err(error.help("correct it, or make the line a comment with `--`"));
            };
            let words: Vec<Tap> = data
                .split_whitespace()
                .map(|word| self.word(word, data_radix))
                .try_collect()?;
            let range = addresses.trim().trim_matches(['[', ']']).split_once("..");
            let first = self.address(range.map_or(addresses, |(first, _)| first), address_radix)?;
            let end = match range {
                Some((_, last)) => self.address(last, address_radix)? + 1,
                None => first + words.len(),
            };
            writes += end.saturating_sub(first);
            if writes > 2 * MAX_WORDS {
                let error = self.error(
                    entry,
                    format!("the ranges fill over {} words", 2 * MAX_WORDS),
                );
                return Err(error.help("check that this is the right file"));
            }
            memory.resize(
                memory.len().max(end),
                Tap {
                    value: 0.0,
                    ..words[0]
                },
            );
            for (address, &word) in (first..end).zip(words.iter().cycle()) {
                memory[address] = word;
            }
        }
        Ok(memory)
    }

    fn word(&self, text: &str, radix: u32) -> Result<Tap> {
        Ok(Tap {
            value: self.number(text, radix)? as f64,
            imaginary: 0.0,
            offset: self.code.offset_of(text),
            written_real: false,
        })
    }
}
