//! Walks a program's brackets, and reads each innermost list that holds numbers.

use itertools::Itertools;

use super::literal::read_literal;
use super::syntax::Syntax;
use crate::error::{Result, quoted};
use crate::input::taps::denominator::without_denominators;
use crate::input::taps::hints::Hints;
use crate::input::taps::numeral::Numeral;
use crate::input::taps::orient::filters_in;
use crate::input::taps::set::{Tap, TapSet};
use crate::input::text::{Source, UNDECODED};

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
    let unclosed = match scanner.open {
        Some(open) if starts_with_number(&program.code.text[open + 1..]) => Some(open),
        _ if scanner.depth > 0 && !sets.is_empty() => Some(program.code.text.len()),
        _ => None,
    };
    if let Some(offset) = unclosed {
        let error = source.error(offset, "this list is never closed");
        return Err(error.help("add the closing bracket, and check that no taps are missing"));
    }
    if sets.is_empty() {
        return Ok(None);
    }
    without_denominators(source, &sets).map(Some)
}

/// Brackets that hold no others.
struct InnermostList<'a> {
    /// What leads up to it, as `const int h =`.
    head: &'a str,
    /// The offset of its opening bracket.
    open: usize,
    body: &'a str,
    /// In square brackets, white space parts values too.
    is_square: bool,
}

impl InnermostList<'_> {
    /// It stands where a value does, and so is no block or call.
    fn is_value(&self) -> bool {
        self.head.is_empty() || self.head.ends_with(['=', '(', '[', '{', ',', ':', '\''])
    }

    /// Numbers follow its first item, and it is no block of statements.
    fn has_later_numbers(&self) -> bool {
        self.body.split(',').skip(1).any(starts_with_number) && !self.body.contains(';')
    }
}

struct ListScanner<'a> {
    code: &'a str,
    rest: std::str::CharIndices<'a>,
    syntax: Syntax,
    /// Where the next list's head starts.
    head_start: usize,
    /// The latest bracket, if it was an opening one.
    open: Option<usize>,
    depth: usize,
    /// This VHDL statement has had its `:=`. Brackets before that belong to the type.
    is_assigned: bool,
}

impl<'a> ListScanner<'a> {
    fn new(code: &'a str, syntax: Syntax) -> Self {
        Self {
            code,
            rest: code.char_indices(),
            syntax,
            head_start: 0,
            open: None,
            depth: 0,
            is_assigned: false,
        }
    }

    fn next_list(&mut self) -> Option<InnermostList<'a>> {
        while let Some((at, character)) = self.rest.next() {
            if self.code[at..].starts_with(":=") {
                self.is_assigned = true;
            } else if self.syntax.opens_list(character) {
                self.open = Some(at);
                self.depth += 1;
            } else if self.syntax.closes_list(character) {
                if let Some(list) = self.close(at) {
                    return Some(list);
                }
            } else if character == ';' && !self.is_in_matrix() {
                self.head_start = at + 1;
                self.is_assigned = false;
            }
        }
        None
    }

    /// Within MATLAB's brackets, a `;` parts rows and ends no statement.
    fn is_in_matrix(&self) -> bool {
        self.syntax == Syntax::Brackets && self.open.is_some()
    }

    fn close(&mut self, close: usize) -> Option<InnermostList<'a>> {
        self.depth = self.depth.saturating_sub(1);
        let open = self.open.take()?;
        if self.syntax == Syntax::Vhdl && !self.is_assigned {
            return None;
        }
        // A `;` within VHDL's brackets starts a statement that the bracket is no part of.
        let head = self.code.get(self.head_start..open)?.trim_end();
        if self.syntax == Syntax::Brackets {
            self.head_start = close + 1;
        }
        Some(InnermostList {
            head,
            open,
            body: &self.code[open + 1..close],
            is_square: self.code[close..].starts_with(']'),
        })
    }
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

/// Also with a bit string, or with a sign that did not decode.
fn starts_with_number(text: &str) -> bool {
    let before_digits = ['-', '+', '\u{2013}', UNDECODED, '(', ' ', '.'];
    matches!(
        text.trim_start()
            .trim_start_matches(before_digits)
            .as_bytes(),
        [b'0'..=b'9', ..] | [b'"', b'0' | b'1', ..] | [b'x' | b'X', b'"', ..]
    )
}
