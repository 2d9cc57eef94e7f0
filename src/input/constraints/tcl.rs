//! Tcl's syntax: a script as commands, and a command as words, with nothing yet substituted.

use crate::error::Result;
use crate::input::text::Source;

const MAX_NESTING: usize = 32;

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(String),
    Variable(String),
    Script(Vec<Command>),
}

#[derive(Clone, Debug)]
pub(super) struct Command {
    /// In the source.
    pub span: std::ops::Range<usize>,
    pub words: Vec<Vec<Piece>>,
}

pub(super) fn parse(source: &Source) -> Result<Vec<Command>> {
    Parser { source, at: 0 }.script(0)
}

/// The items of a list, without their braces.
pub(super) fn list_items(list: &str) -> Vec<String> {
    let (mut items, mut item, mut depth) = (Vec::new(), String::new(), 0_usize);
    for c in list.chars().chain([' ']) {
        let outermost = (c == '{' && depth == 0) || (c == '}' && depth == 1);
        depth = (depth + usize::from(c == '{')).saturating_sub(usize::from(c == '}'));
        if c.is_whitespace() && depth == 0 {
            items.extend((!item.is_empty()).then(|| std::mem::take(&mut item)));
        } else if !outermost {
            item.push(c);
        }
    }
    items
}

struct Parser<'a> {
    source: &'a Source,
    at: usize,
}

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.source.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    fn unclosed(&self, start: usize, what: &str) -> crate::error::Error {
        self.source
            .error(start, format!("this `{what}` is never closed"))
            .help("add its partner")
    }

    /// A backslash that ends its line, but for stray spaces.
    fn continues(&self) -> bool {
        self.rest()
            .strip_prefix('\\')
            .is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with('\n'))
    }

    fn skip_line(&mut self) {
        while self.next().is_some_and(|c| c != '\n') {}
    }

    /// Up to the `]` that closes it, if `depth` is not 0.
    fn script(&mut self, depth: usize) -> Result<Vec<Command>> {
        let opened = self.at.saturating_sub(1);
        if depth > MAX_NESTING {
            return Err(self
                .source
                .error(opened, format!("brackets nest over {MAX_NESTING} deep"))
                .help("close the open brackets"));
        }
        let (mut commands, mut current) = (
            Vec::new(),
            Command {
                span: 0..0,
                words: Vec::new(),
            },
        );
        loop {
            match self.peek() {
                None if depth > 0 => return Err(self.unclosed(opened, "[")),
                end @ (None | Some('\n' | ';' | ']')) if end != Some(']') || depth > 0 => {
                    current.span.end = self.at;
                    commands.extend((!current.words.is_empty()).then(|| Command {
                        span: current.span.clone(),
                        words: std::mem::take(&mut current.words),
                    }));
                    if matches!(self.next(), None | Some(']')) {
                        return Ok(commands);
                    }
                }
                Some('#') if current.words.is_empty() => {
                    while self
                        .rest()
                        .lines()
                        .next()
                        .is_some_and(|line| line.ends_with('\\'))
                    {
                        self.skip_line();
                    }
                    self.skip_line();
                }
                Some('\\') if self.continues() => self.skip_line(),
                Some(c) if c.is_whitespace() => drop(self.next()),
                _ => {
                    current.span.start = if current.words.is_empty() {
                        self.at
                    } else {
                        current.span.start
                    };
                    current.words.push(self.word(depth)?);
                }
            }
        }
    }

    fn braced(&mut self) -> Result<String> {
        let (start, mut depth, mut text) = (self.at, 0, String::new());
        loop {
            if self.continues() {
                self.skip_line();
                text.push(' ');
            }
            let c = self.next().ok_or_else(|| self.unclosed(start, "{"))?;
            depth += i32::from(c == '{') - i32::from(c == '}');
            if depth == 0 {
                return Ok(text.split_off(1));
            }
            text.push(c);
            if c == '\\' {
                text.extend(self.next());
            }
        }
    }

    fn word(&mut self, depth: usize) -> Result<Vec<Piece>> {
        if self.peek() == Some('{') {
            return Ok(vec![Piece::Text(self.braced()?)]);
        }
        let (start, in_quotes) = (self.at, self.peek() == Some('"'));
        self.at += usize::from(in_quotes);
        let (mut pieces, mut text) = (Vec::new(), String::new());
        while in_quotes
            || self.peek().is_some_and(|c| {
                !(c.is_whitespace() || c == ';' || (c == ']' && depth > 0) || self.continues())
            })
        {
            let piece = match self.next().ok_or_else(|| self.unclosed(start, "\""))? {
                '"' if in_quotes => break,
                // Vivado takes `gen[0]` and `bus[*]` as names.
                '[' if self
                    .rest()
                    .trim_start_matches(|c: char| c.is_ascii_digit() || c == '*')
                    .starts_with(']') =>
                {
                    let end = self.rest().find(']').unwrap_or(0) + 1;
                    self.at += end;
                    Piece::Text(self.source.text[self.at - end - 1..self.at].to_owned())
                }
                '[' => Piece::Script(self.script(depth + 1)?),
                '$' if self.peek() == Some('{') => Piece::Variable(self.braced()?),
                '$' if self
                    .rest()
                    .trim_start_matches("::")
                    .starts_with(|c: char| c.is_alphanumeric() || c == '_') =>
                {
                    Piece::Variable(self.variable_name())
                }
                other => {
                    text.extend(if other == '\\' {
                        self.next()
                    } else {
                        Some(other)
                    });
                    continue;
                }
            };
            pieces.extend([Piece::Text(std::mem::take(&mut text)), piece]);
        }
        pieces.push(Piece::Text(text));
        Ok(pieces)
    }

    fn variable_name(&mut self) -> String {
        self.at += if self.rest().starts_with("::") { 2 } else { 0 };
        let rest = self.rest();
        let name = rest
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(rest.len());
        let index = rest[name..]
            .strip_prefix('(')
            .and_then(|inside| inside.find(')'))
            .map_or(0, |close| close + 2);
        let name = rest[..name + index].to_owned();
        self.at += name.len();
        name
    }
}
