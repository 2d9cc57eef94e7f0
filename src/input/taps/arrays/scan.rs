//! Walks a program's brackets, and finds the innermost ones.

use super::literal::starts_with_number;
use super::syntax::Syntax;
use crate::input::text::UNDECODED;

/// Brackets that hold no others.
pub(super) struct InnermostList<'a> {
    /// What leads up to it, as `const int h =`.
    pub head: &'a str,
    /// The offset of its opening bracket.
    pub open: usize,
    pub body: &'a str,
    /// In square brackets, white space parts values too.
    pub is_square: bool,
}

impl InnermostList<'_> {
    /// It stands where a value does, and so is no block or call.
    pub fn is_value(&self) -> bool {
        // A code page's non-breaking space does not decode, and must not hide a list.
        let head = self.head.trim_end_matches([' ', UNDECODED]);
        head.is_empty() || head.ends_with(['=', '(', '[', '{', ',', ':', '\''])
    }

    /// Numbers follow its first item, and it is no block of statements.
    pub fn has_later_numbers(&self) -> bool {
        self.body.split(',').skip(1).any(starts_with_number) && !self.body.contains(';')
    }
}

pub(super) struct ListScanner<'a> {
    code: &'a str,
    rest: std::str::CharIndices<'a>,
    syntax: Syntax,
    /// Where the next list's head starts.
    head_start: usize,
    /// The latest bracket, if it was an opening one.
    pub open: Option<usize>,
    pub depth: usize,
    /// This VHDL statement has had its `:=`. Brackets before that belong to the type.
    is_assigned: bool,
}

impl<'a> ListScanner<'a> {
    pub fn new(code: &'a str, syntax: Syntax) -> Self {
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

    pub fn next_list(&mut self) -> Option<InnermostList<'a>> {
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
