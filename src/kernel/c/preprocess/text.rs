//! The text that the parser reads, with the way back from its offsets to the user's lines.

use std::rc::Rc;

use itertools::Itertools;

use super::tokens::{CFiles, CToken, TokenOrigin};
use crate::error::{Error, Result, quoted};

const MAX_OPEN_BRACKETS: usize = 100;
/// Between one `;` or `,` and the next.
const MAX_EXPRESSION_TOKENS: usize = 50_000;
const MAX_BRANCHES: usize = 10_000;
/// Of a name or a number, which is read anew at every step that uses it.
const MAX_WORD_BYTES: usize = 256;

const MOST_HEADERS_NAMED: usize = 4;

/// A file and its headers, as plain C.
#[derive(Default)]
pub(crate) struct Preprocessed {
    pub tokens: Vec<CToken>,
    pub(super) files: Rc<CFiles>,
    /// Named in quotes, and found nowhere.
    pub(super) missing_headers: Rc<Vec<String>>,
}

impl Preprocessed {
    /// `tokens` must not be empty. Refuses code that would make the parser recurse too deep.
    pub fn text_of(&self, tokens: &[CToken]) -> Result<ParserText> {
        ParserText::new(tokens, self)
    }
}

pub(crate) struct ParserText {
    code: String,
    files: Rc<CFiles>,
    missing_headers: Rc<Vec<String>>,
    /// Never empty.
    tokens: Vec<PlacedToken>,
}

struct PlacedToken {
    /// In `code`.
    start: usize,
    origin: TokenOrigin,
}

impl ParserText {
    fn new(tokens: &[CToken], source: &Preprocessed) -> Result<Self> {
        let files = Rc::clone(&source.files);
        let mut code = String::new();
        let mut placed = Vec::new();
        let mut depth = SyntaxDepth::default();
        for token in tokens {
            let origin = token.origin;
            if token.text.len() > MAX_WORD_BYTES && !token.text.ends_with('"') {
                let cause = format!("this name or number has over {MAX_WORD_BYTES} characters");
                return Err(origin.error(&files, cause, "shorten it"));
            }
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
            missing_headers: Rc::clone(&source.missing_headers),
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

    /// A header that is missing is then the likeliest cause.
    pub fn error_of_unknown_name(
        &self,
        offset: usize,
        cause: impl Into<String>,
        remedy: &str,
    ) -> Error {
        match self.missing_headers() {
            Some(missing) => self.error(
                offset,
                cause,
                &format!("{missing}: give its folder with -I"),
            ),
            None => self.error(offset, cause, remedy),
        }
    }

    /// A clause that names them, if there are any.
    pub fn missing_headers(&self) -> Option<String> {
        let names = self.missing_headers.iter().take(MOST_HEADERS_NAMED);
        let names = names.map(|name| quoted(name)).join(" or ");
        (!names.is_empty()).then(|| format!("there is no header {names}"))
    }

    /// `None` at the end.
    pub fn word_at(&self, offset: usize) -> Option<&str> {
        (offset < self.code.len()).then(|| self.word(self.token_at(offset)))
    }

    /// At most `count`, of which the last is at `offset`.
    pub fn words_up_to(&self, offset: usize, count: usize) -> Vec<&str> {
        let end = self.token_at(offset) + 1;
        (end.saturating_sub(count)..end)
            .map(|token| self.word(token))
            .collect()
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
            _ if token.opens() => self.open_brackets += 1,
            _ if token.closes() => self.open_brackets = self.open_brackets.saturating_sub(1),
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
