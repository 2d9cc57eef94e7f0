//! Reads each of a program's innermost lists that holds numbers.

use itertools::Itertools;

use super::literal::{read_literal, starts_with_number};
use super::scan::{InnermostList, ListScanner};
use super::syntax::Syntax;
use crate::error::{Result, quoted};
use crate::input::taps::denominator::without_denominators;
use crate::input::taps::hints::Hints;
use crate::input::taps::numeral::Numeral;
use crate::input::taps::orient::filters_in;
use crate::input::taps::set::{Tap, TapSet};
use crate::input::text::Source;

pub(in crate::input::taps) fn read(source: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    let syntax = Syntax::of(source);
    let program = Program {
        source,
        code: syntax.code_of(source),
        syntax,
        hints,
    };
    let mut scanner = ListScanner::new(&program.code.text, syntax);
    let mut sets = Vec::new();
    while let Some(list) = scanner.next_list() {
        sets.extend(program.sets_in(&list)?);
    }
    if let Some(offset) = program.unclosed_list(&scanner, &sets) {
        let error = source.error(offset, "this list is never closed");
        return Err(error.help("add the closing bracket, and check that no taps are missing"));
    }
    if sets.is_empty() {
        return Ok(None);
    }
    without_denominators(source, &sets).map(Some)
}

struct Program<'a> {
    source: &'a Source,
    /// Lists are slices of this, and errors show `source`.
    code: Source,
    syntax: Syntax,
    hints: Hints,
}

impl Program<'_> {
    fn sets_in(&self, list: &InnermostList<'_>) -> Result<Vec<TapSet>> {
        if !list.is_value() {
            return Ok(Vec::new());
        }
        if starts_with_number(list.body) {
            let name = self.syntax.name_in(list.head);
            return Ok(TapSet::of_variable(name, self.filters(list)?));
        }
        if list.has_later_numbers() {
            let first = list.body.split(',').next().unwrap_or("").trim();
            let cause = format!("{} is not a number", quoted(first));
            let error = self.source.error(list.open + 1, cause);
            return Err(error.help("write every tap as a plain number"));
        }
        Ok(Vec::new())
    }

    /// Where a list of taps is cut short, or a list around some that were read.
    fn unclosed_list(&self, finished: &ListScanner<'_>, sets: &[TapSet]) -> Option<usize> {
        match finished.open {
            Some(open) if starts_with_number(&self.code.text[open + 1..]) => Some(open),
            _ if finished.depth > 0 && !sets.is_empty() => Some(self.code.text.len()),
            _ => None,
        }
    }

    fn filters(&self, list: &InnermostList<'_>) -> Result<Vec<Vec<Tap>>> {
        let rows = list.body.split(';').filter(|row| !row.trim().is_empty());
        let rows: Vec<Vec<Tap>> = rows.map(|row| self.row(row, list)).try_collect()?;
        if rows.len() <= 1 {
            return Ok(rows);
        }
        filters_in(rows, self.hints.layout).map_err(|error| error.at(self.source.place(list.open)))
    }

    fn row(&self, row: &str, list: &InnermostList<'_>) -> Result<Vec<Tap>> {
        let mut taps = Vec::new();
        for item in row.trim_end().trim_end_matches(',').split(',') {
            let item = without_index(item, taps.len()).trim();
            if list.is_square && !item.is_empty() {
                for word in item.split_whitespace() {
                    taps.push(self.tap(word)?);
                }
            } else {
                taps.push(self.tap(item)?);
            }
        }
        Ok(taps)
    }

    fn tap(&self, text: &str) -> Result<Tap> {
        let numeral = Numeral {
            source: self.source,
            text,
            offset: self.code.offset_of(text),
        };
        read_literal(numeral, self.hints.width)
    }
}

/// The value of VHDL's `3 => -5`, if 3 is the index that is due.
fn without_index(item: &str, due: usize) -> &str {
    match item.split_once("=>") {
        Some((index, value)) if index.trim().parse() == Ok(due) => value,
        _ => item,
    }
}
