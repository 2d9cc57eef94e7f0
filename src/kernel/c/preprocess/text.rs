//! The text that the parser reads, with the way back from its offsets to the user's lines.

use std::rc::Rc;

use super::tokens::{CFiles, CToken, TokenOrigin};
use crate::error::{Error, Result};

const MAX_OPEN_BRACKETS: usize = 100;
/// Between one `;` or `,` and the next.
const MAX_EXPRESSION_TOKENS: usize = 50_000;
const MAX_BRANCHES: usize = 10_000;

pub(crate) struct ParserText {
    code: String,
    files: Rc<CFiles>,
    /// Never empty.
    tokens: Vec<PlacedToken>,
}

struct PlacedToken {
    /// In `code`.
    start: usize,
    origin: TokenOrigin,
}

impl ParserText {
    /// `tokens` must not be empty. Refuses code that would make the parser recurse too deep.
    pub(super) fn new(tokens: &[CToken], files: Rc<CFiles>) -> Result<Self> {
        let mut code = String::new();
        let mut placed = Vec::new();
        let mut depth = SyntaxDepth::default();
        for token in tokens {
            let origin = token.origin;
            depth.count(token);
            if let Some(excess) = depth.excess() {
                return Err(origin.error(&files, excess, "write it with loops and tables"));
            }
            let start = code.len();
            placed.push(PlacedToken { start, origin });
            code.push_str(&token.text);
            // The parser takes the double brackets of an attribute only as one word.
            if !token.is("(") && !token.is(")") {
                code.push(' ');
            }
        }
        Ok(Self {
            code,
            files,
            tokens: placed,
        })
    }

    pub fn code(&self) -> &str {
        &self.code
    }

    /// In the user's file.
    pub fn line(&self, offset: usize) -> u32 {
        self.origin(offset).line
    }

    pub fn error(&self, offset: usize, cause: impl Into<String>, remedy: &str) -> Error {
        self.origin(offset).error(&self.files, cause, remedy)
    }

    /// `None` at the end.
    pub fn word_at(&self, offset: usize) -> Option<&str> {
        (offset < self.code.len()).then(|| self.word(self.token_at(offset)))
    }

    pub fn word_before(&self, offset: usize) -> Option<&str> {
        let before = self.token_at(offset).checked_sub(1)?;
        Some(self.word(before))
    }

    fn origin(&self, offset: usize) -> TokenOrigin {
        self.tokens[self.token_at(offset)].origin
    }

    fn token_at(&self, offset: usize) -> usize {
        let started = self.tokens.partition_point(|token| token.start <= offset);
        started.saturating_sub(1)
    }

    fn word(&self, token: usize) -> &str {
        let next = self.tokens.get(token + 1);
        let end = next.map_or(self.code.len(), |next| next.start);
        self.code[self.tokens[token].start..end].trim()
    }
}

/// The three things that deepen a syntax tree.
#[derive(Default)]
struct SyntaxDepth {
    open_brackets: usize,
    expression_tokens: usize,
    branches: usize,
}

impl SyntaxDepth {
    fn count(&mut self, token: &CToken) {
        self.expression_tokens += 1;
        match &*token.text {
            "(" | "[" | "{" => self.open_brackets += 1,
            ")" | "]" | "}" => self.open_brackets = self.open_brackets.saturating_sub(1),
            ";" | "," => self.expression_tokens = 0,
            "if" | "for" | "while" | "do" | "?" => self.branches += 1,
            _ => {}
        }
    }

    fn excess(&self) -> Option<String> {
        if self.open_brackets > MAX_OPEN_BRACKETS {
            Some(format!("over {MAX_OPEN_BRACKETS} open brackets"))
        } else if self.expression_tokens > MAX_EXPRESSION_TOKENS {
            Some(format!(
                "over {MAX_EXPRESSION_TOKENS} tokens in one expression"
            ))
        } else if self.branches > MAX_BRANCHES {
            Some(format!("over {MAX_BRANCHES} branches"))
        } else {
            None
        }
    }
}
