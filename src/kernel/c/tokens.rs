//! C's tokens, and the text that is made of them for the parser, with the way back to the user's lines.

use std::rc::Rc;

use crate::error::{Error, Result};
use crate::input::text::Source;

const MAX_BRACKETS: usize = 100;
/// Between one `;` or `,` and the next.
const MAX_RUN: usize = 50_000;
const MAX_BRANCHES: usize = 10_000;
const MARKS: &str = "<<= >>= ... -> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= ##";

#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub file: u32,
    pub offset: u32,
    pub line: u32,
}

impl Origin {
    pub fn error(self, files: &[Source], cause: impl Into<String>, remedy: &str) -> Error {
        files[self.file as usize]
            .error(self.offset as usize, cause)
            .help(remedy)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub text: Rc<str>,
    pub origin: Origin,
    pub after_space: bool,
    /// The macros that it came from, which it does not call again.
    pub hidden: Rc<Vec<Rc<str>>>,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    pub fn saying(&self, text: &str) -> Self {
        Self {
            text: text.into(),
            ..self.clone()
        }
    }
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

/// The lines that are left once comments are dropped and continued lines joined. Stops after `most` tokens.
pub(super) fn lines(text: &str, file: u32, most: usize) -> Vec<Vec<Token>> {
    let (mut lines, mut current, hidden) = (Vec::new(), Vec::new(), Rc::new(Vec::new()));
    let (mut at, mut line, mut after_space, mut count) = (0, 1, true, 0);
    while let Some(first) = text[at..].chars().next().filter(|_| count <= most) {
        let rest = &text[at..];
        let skipped = match first {
            '/' if rest.starts_with("//") => rest
                .match_indices('\n')
                .map(|found| found.0)
                .find(|&end| !rest[..end].ends_with('\\'))
                .unwrap_or(rest.len()),
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map_or(0, |end| end + 4),
            '\\' if rest[1..].trim_start_matches([' ', '\t']).starts_with('\n') => {
                rest.find('\n').map_or(0, |end| end + 1)
            }
            _ if first.is_whitespace() => first.len_utf8(),
            _ => 0,
        };
        let length = if skipped > 0 {
            skipped
        } else {
            token_length(rest, first)
        };
        if skipped == 0 {
            let origin = Origin {
                file,
                offset: at as u32,
                line,
            };
            current.push(Token {
                text: rest[..length].into(),
                origin,
                after_space,
                hidden: hidden.clone(),
            });
            count += 1;
        } else if first == '\n' && !current.is_empty() {
            lines.push(std::mem::take(&mut current));
        }
        (at, line, after_space) = (
            at + length,
            line + rest[..length].matches('\n').count() as u32,
            skipped > 0,
        );
    }
    lines.extend((!current.is_empty()).then_some(current));
    lines
}

fn token_length(rest: &str, first: char) -> usize {
    let bytes = rest.as_bytes();
    let in_word = |at: usize| bytes[at].is_ascii_alphanumeric() || bytes[at] == b'_';
    let until = |goes_on: &dyn Fn(usize) -> bool| {
        (1..bytes.len())
            .find(|&at| !goes_on(at))
            .unwrap_or(bytes.len())
    };
    match first {
        _ if is_name(rest) => until(&in_word),
        _ if rest
            .trim_start_matches('.')
            .starts_with(|c: char| c.is_ascii_digit())
            && !rest.starts_with("..") =>
        {
            until(&|at| {
                in_word(at)
                    || bytes[at] == b'.'
                    || (b"+-".contains(&bytes[at]) && b"eEpP".contains(&bytes[at - 1]))
            })
        }
        '"' | '\'' => {
            let mut at = 1;
            while at < bytes.len() && bytes[at] != bytes[0] && bytes[at] != b'\n' {
                at += if bytes[at] == b'\\' { 2 } else { 1 };
            }
            if bytes.get(at) == Some(&bytes[0]) {
                at + 1
            } else {
                1
            }
        }
        // A comment that never ends, taken whole so that its end is sought only once.
        '/' if rest.starts_with("/*") => rest.len(),
        _ => MARKS
            .split(' ')
            .find(|mark| rest.starts_with(mark))
            .map_or(first.len_utf8(), str::len),
    }
}

pub(super) struct Text {
    pub code: String,
    files: Rc<Vec<Source>>,
    /// Where each token starts in `code`.
    starts: Vec<(usize, Origin)>,
}

impl Text {
    /// `tokens` must not be empty.
    pub fn new(tokens: &[Token], files: Rc<Vec<Source>>) -> Result<Self> {
        let mut text = Self {
            code: String::new(),
            files,
            starts: Vec::new(),
        };
        let (mut brackets, mut run, mut branches) = (0_usize, 0, 0);
        for token in tokens {
            run += 1;
            match &*token.text {
                "(" | "[" | "{" => brackets += 1,
                ")" | "]" | "}" => brackets = brackets.saturating_sub(1),
                ";" | "," => run = 0,
                "if" | "for" | "while" | "do" | "?" => branches += 1,
                _ => {}
            }
            let limits = [
                (brackets, MAX_BRACKETS, "open brackets"),
                (run, MAX_RUN, "tokens in one expression"),
                (branches, MAX_BRANCHES, "branches"),
            ];
            if let Some((_, limit, what)) = limits.iter().find(|limit| limit.0 > limit.1) {
                return Err(token.origin.error(
                    &text.files,
                    format!("over {limit} {what}"),
                    "write it with loops and tables",
                ));
            }
            text.starts.push((text.code.len(), token.origin));
            // The parser takes the double brackets of an attribute only as one word.
            text.code.extend([
                &*token.text,
                if token.is("(") || token.is(")") {
                    ""
                } else {
                    " "
                },
            ]);
        }
        Ok(text)
    }

    fn token_at(&self, offset: usize) -> usize {
        self.starts
            .partition_point(|start| start.0 <= offset)
            .saturating_sub(1)
    }

    pub fn line(&self, offset: usize) -> u32 {
        self.starts[self.token_at(offset)].1.line
    }

    /// The token before the one at `offset`, and that one; empty at the end.
    pub fn words_at(&self, offset: usize) -> (Option<&str>, &str) {
        let word = |token: usize| {
            self.code[self.starts[token].0
                ..self
                    .starts
                    .get(token + 1)
                    .map_or(self.code.len(), |next| next.0)]
                .trim()
        };
        let token = self.token_at(offset);
        (
            token.checked_sub(1).map(word),
            if offset >= self.code.len() {
                ""
            } else {
                word(token)
            },
        )
    }

    pub fn error(&self, offset: usize, cause: impl Into<String>, remedy: &str) -> Error {
        self.starts[self.token_at(offset)]
            .1
            .error(&self.files, cause, remedy)
    }
}
