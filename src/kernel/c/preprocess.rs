//! Directives. System headers are never read, so that a kernel means the same on every machine.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use super::macros::{Fault, MAX_TOKENS, Macros};
use super::tokens::{self, Text, Token, is_name};
use super::types::Type;
use crate::error::{Error, Result, quoted};
use crate::input::text::Source;

const MAX_FILES: usize = 64;
/// An `#if` runs the parser, and so counts as this many tokens.
const TOKENS_PER_TEST: usize = 50;
/// Often included in quotes.
const BUILT_IN_HEADERS: &str = "ap_cint.h ap_int.h stdint.h stdbool.h stddef.h stdio.h stdlib.h string.h limits.h inttypes.h math.h assert.h";

type Evaluate<'a> = &'a dyn Fn(&Text) -> Result<i128>;

struct Preprocessor<'a> {
    files: Rc<Vec<Source>>,
    macros: Macros,
    once: BTreeSet<PathBuf>,
    done: Vec<Token>,
    /// Gives the value in a text of one declaration.
    evaluate: Evaluate<'a>,
}

/// An `#if` that is open.
struct Branch {
    start: Token,
    active: bool,
    settled: bool,
}

pub(super) fn preprocess(
    source: Source,
    defines: &[String],
    evaluate: Evaluate<'_>,
) -> Result<Text> {
    let define = |text: &String| {
        format!(
            "#define {}\n",
            if text.contains('=') {
                text.replacen('=', " ", 1)
            } else {
                format!("{text} 1")
            }
        )
    };
    let mut state = Preprocessor {
        files: Rc::default(),
        macros: Macros::default(),
        once: BTreeSet::new(),
        done: Vec::new(),
        evaluate,
    };
    let empty = source
        .error(0, "the file has no code")
        .help("give a C file with the kernel's function");
    for file in [
        Source::new("prelude", include_str!("prelude.h")),
        Source::new("--define", &defines.iter().map(define).collect::<String>()),
        source,
    ] {
        state.include(file)?;
    }
    let first = state.done.first().ok_or(empty)?;
    // The parser must know which names are types.
    let types: BTreeSet<&str> = state
        .done
        .iter()
        .map(|token| &*token.text)
        .filter(|name| Type::built_in(name).is_some())
        .collect();
    let declared = types
        .into_iter()
        .flat_map(|name| ["typedef", "void", name, ";"])
        .map(|word| first.saying(word));
    Text::new(
        &declared
            .chain(without_templates(&state.done))
            .collect::<Vec<_>>(),
        state.files,
    )
}

/// `ap_int<N>` as an attribute.
fn without_templates(tokens: &[Token]) -> Vec<Token> {
    let (mut plain, mut open) = (Vec::new(), false);
    let mut tokens = tokens.iter().peekable();
    while let Some(token) = tokens.next() {
        if (token.is("ap_int") || token.is("ap_uint"))
            && tokens.next_if(|next| next.is("<")).is_some()
        {
            let sign = if token.is("ap_int") {
                "int"
            } else {
                "unsigned"
            };
            plain.extend(
                [sign, "__attribute__", "(", "(", "ap_int", "("].map(|word| token.saying(word)),
            );
            open = true;
        } else if open && token.is(">") {
            plain.extend([")"; 3].map(|word| token.saying(word)));
            open = false;
        } else {
            plain.push(token.clone());
        }
    }
    plain
}

impl Preprocessor<'_> {
    fn error(&self, token: &Token, cause: impl Into<String>, remedy: &str) -> Error {
        token.origin.error(&self.files, cause, remedy)
    }

    fn refuse(&self, (origin, cause): Fault) -> Error {
        origin.error(
            &self.files,
            cause,
            "check the macros here, and the size of the file",
        )
    }

    fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>> {
        self.macros
            .expand(tokens, 0)
            .map_err(|fault| self.refuse(fault))
    }

    fn include(&mut self, source: Source) -> Result<()> {
        let lines = tokens::lines(&source.text, self.files.len() as u32, MAX_TOKENS);
        Rc::make_mut(&mut self.files).push(source);
        let (mut branches, mut plain): (Vec<Branch>, Vec<Token>) = Default::default();
        for line in lines {
            self.macros
                .spend(line.len(), line[0].origin)
                .map_err(|fault| self.refuse(fault))?;
            match &line[..] {
                [mark, name, rest @ ..] if mark.is("#") => {
                    let expanded = self.expand(std::mem::take(&mut plain))?;
                    self.done.extend(expanded);
                    self.directive(name, rest, &mut branches)?;
                }
                _ if !line[0].is("#") && branches.last().is_none_or(|branch| branch.active) => {
                    plain.extend(line)
                }
                _ => {}
            }
        }
        let expanded = self.expand(plain)?;
        self.done.extend(expanded);
        branches.pop().map_or(Ok(()), |open| {
            Err(self.error(&open.start, "this `#if` never ends", "add its `#endif`"))
        })
    }

    fn directive(
        &mut self,
        name: &Token,
        rest: &[Token],
        branches: &mut Vec<Branch>,
    ) -> Result<()> {
        let active = branches.last().is_none_or(|branch| branch.active);
        let file = &self.files[name.origin.file as usize];
        match (&*name.text, rest) {
            ("if" | "ifdef" | "ifndef", _) => {
                let holds = active && self.holds(name, rest)?;
                branches.push(Branch {
                    start: name.clone(),
                    active: holds,
                    settled: holds || !active,
                });
            }
            ("elif" | "else" | "endif", _) => {
                let open = branches.pop().ok_or_else(|| {
                    self.error(name, format!("`#{}` has no `#if`", name.text), "remove it")
                })?;
                if !name.is("endif") {
                    let holds = !open.settled && (name.is("else") || self.holds(name, rest)?);
                    branches.push(Branch {
                        active: holds,
                        settled: open.settled || holds,
                        ..open
                    });
                }
            }
            _ if !active => {}
            ("define", [defined, body @ ..]) if is_name(&defined.text) => self
                .macros
                .define(defined, body)
                .map_err(|fault| self.refuse(fault))?,
            ("undef", [defined]) => self.macros.remove(&defined.text),
            ("include", [header, ..]) if header.is("<") => {}
            ("include", [header]) if header.text.starts_with('"') => {
                let typed = header.text.trim_matches('"');
                let path = file.resolve(typed);
                if self.files.len() >= MAX_FILES {
                    return Err(self.error(
                        header,
                        format!("over {MAX_FILES} files are included"),
                        "look for a header that includes itself",
                    ));
                } else if !self.once.contains(&path)
                    && !BUILT_IN_HEADERS.split(' ').any(|known| known == typed)
                {
                    self.include(Source::read(&path).map_err(|error| {
                        self.error(header, error.cause(), "put the header beside this file")
                    })?)?;
                }
            }
            ("pragma", [word]) if word.is("once") => drop(self.once.insert(file.path.clone())),
            ("pragma" | "line" | "warning", _) => {}
            ("error", _) => {
                return Err(self.error(
                    name,
                    "the file stops here with `#error`",
                    "set the macros that it wants with --define",
                ));
            }
            _ => {
                return Err(self.error(
                    name,
                    format!("cannot follow this {}", quoted(&format!("#{}", name.text))),
                    "correct or remove it",
                ));
            }
        }
        Ok(())
    }

    fn holds(&mut self, name: &Token, test: &[Token]) -> Result<bool> {
        if name.is("ifdef") || name.is("ifndef") {
            return Ok(test
                .first()
                .is_some_and(|asked| self.macros.has(&asked.text))
                == name.is("ifdef"));
        }
        self.macros
            .spend(TOKENS_PER_TEST, name.origin)
            .map_err(|fault| self.refuse(fault))?;
        let (mut answered, mut rest) = (Vec::new(), test);
        while let [first, after @ ..] = rest {
            let (asked, used) = match after {
                [open, asked, _, ..] if first.is("defined") && open.is("(") => (Some(asked), 3),
                [asked, ..] if first.is("defined") => (Some(asked), 1),
                _ => (None, 0),
            };
            answered.push(asked.map_or(first.clone(), |asked| {
                first.saying(if self.macros.has(&asked.text) {
                    "1"
                } else {
                    "0"
                })
            }));
            rest = &after[used..];
        }
        // Here unknown names are 0, and all arithmetic is 64 bits wide.
        let widened = self
            .expand(answered)?
            .into_iter()
            .map(|token| match &*token.text {
                word if is_name(word) => token.saying("0L"),
                number
                    if number.starts_with(|c: char| c.is_ascii_digit())
                        && !number.contains(['l', 'L']) =>
                {
                    token.saying(&format!("{number}L"))
                }
                _ => token,
            });
        let declaration: Vec<Token> = ["long", "test", "="]
            .map(|word| name.saying(word))
            .into_iter()
            .chain(widened)
            .chain([name.saying(";")])
            .collect();
        Ok((self.evaluate)(&Text::new(&declaration, self.files.clone())?)? != 0)
    }
}
