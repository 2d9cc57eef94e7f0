//! Reads a file line by line, following its directives and expanding the code between them.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use super::macros::{MAX_TOKENS, MacroFault, Macros};
use super::text::ParserText;
use super::tokens::{CFiles, CToken, is_name, token_lines};
use super::{conditions, dialect};
use crate::error::{Error, Result, quoted};
use crate::input::text::Source;

const MAX_FILES: usize = 64;
/// Not read even in quotes, in which they are often included.
const SYSTEM_HEADERS: [&str; 12] = [
    "ap_cint.h",
    "ap_int.h",
    "assert.h",
    "inttypes.h",
    "limits.h",
    "math.h",
    "stdbool.h",
    "stddef.h",
    "stdint.h",
    "stdio.h",
    "stdlib.h",
    "string.h",
];

/// Whether a text gives `CONDITION_VARIABLE` a value other than 0.
type ConditionTest = fn(&ParserText) -> Result<bool>;

/// `defines` are as a compiler's `-D` takes them.
pub(crate) fn preprocess(
    source: Source,
    defines: &[String],
    condition_holds: ConditionTest,
) -> Result<ParserText> {
    let no_code = source.error(0, "the file has no code");
    let mut preprocessor = Preprocessor {
        files: Rc::default(),
        macros: Macros::default(),
        included_once: BTreeSet::new(),
        code: Vec::new(),
        condition_holds,
    };
    let definitions: String = defines.iter().map(|flag| as_directive(flag)).collect();
    preprocessor.read_file(Source::new("prelude", include_str!("prelude.h")))?;
    preprocessor.read_file(Source::new("--define", &definitions))?;
    preprocessor.read_file(source)?;
    if preprocessor.code.is_empty() {
        return Err(no_code.help("give a C file with the kernel's function"));
    }
    ParserText::new(&dialect::as_plain_c(&preprocessor.code), preprocessor.files)
}

fn as_directive(define: &str) -> String {
    let (name, value) = define.split_once('=').unwrap_or((define, "1"));
    format!("#define {name} {value}\n")
}

/// An `#if` whose `#endif` has not come.
struct OpenConditional {
    start: CToken,
    progress: Alternatives,
}

/// How far an `#if` has come with its `#elif`s and its `#else`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Alternatives {
    NoneHeld,
    ThisHolds,
    /// An earlier one held, or the whole `#if` lies in text that is skipped.
    RestAreSkipped,
}

fn is_skipping(conditionals: &[OpenConditional]) -> bool {
    let innermost = conditionals.last();
    innermost.is_some_and(|open| open.progress != Alternatives::ThisHolds)
}

struct Preprocessor {
    files: Rc<CFiles>,
    macros: Macros,
    /// The files that have said `#pragma once`.
    included_once: BTreeSet<PathBuf>,
    /// Expanded.
    code: Vec<CToken>,
    condition_holds: ConditionTest,
}

impl Preprocessor {
    fn error(&self, token: &CToken, cause: impl Into<String>, remedy: &str) -> Error {
        token.origin.error(&self.files, cause, remedy)
    }

    /// Runs a step of macro handling, and gives its fault a place in the files.
    fn with_macros<T>(
        &mut self,
        step: impl FnOnce(&mut Macros) -> Result<T, MacroFault>,
    ) -> Result<T> {
        let remedy = "check the macros here, and the size of the file";
        step(&mut self.macros).map_err(|fault| fault.origin.error(&self.files, fault.cause, remedy))
    }

    fn read_file(&mut self, source: Source) -> Result<()> {
        let lines = token_lines(&source.text, self.files.next_idx(), MAX_TOKENS);
        Rc::make_mut(&mut self.files).push(source);
        let mut conditionals = Vec::new();
        // A macro's arguments may span lines, so code is gathered up to the next directive.
        let mut gathered = Vec::new();
        for line in lines {
            self.with_macros(|macros| macros.spend(line.len(), line[0].origin))?;
            match &line[..] {
                [hash, name, operands @ ..] if hash.is("#") => {
                    self.add_code(std::mem::take(&mut gathered))?;
                    self.follow(name, operands, &mut conditionals)?;
                }
                [hash] if hash.is("#") => {}
                _ if is_skipping(&conditionals) => {}
                _ => gathered.extend(line),
            }
        }
        self.add_code(gathered)?;
        match conditionals.last() {
            Some(open) => Err(self.error(&open.start, "this `#if` never ends", "add its `#endif`")),
            None => Ok(()),
        }
    }

    fn add_code(&mut self, tokens: Vec<CToken>) -> Result<()> {
        let expanded = self.with_macros(|macros| macros.expand(tokens))?;
        self.code.extend(expanded);
        Ok(())
    }

    fn follow(
        &mut self,
        name: &CToken,
        operands: &[CToken],
        conditionals: &mut Vec<OpenConditional>,
    ) -> Result<()> {
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let progress = if is_skipping(conditionals) {
                    Alternatives::RestAreSkipped
                } else {
                    self.try_alternative(name, operands)?
                };
                let start = name.clone();
                conditionals.push(OpenConditional { start, progress });
            }
            "elif" | "else" => {
                let open = conditionals.last_mut().ok_or_else(|| self.stray(name))?;
                open.progress = match open.progress {
                    Alternatives::NoneHeld => self.try_alternative(name, operands)?,
                    _ => Alternatives::RestAreSkipped,
                };
            }
            "endif" => {
                conditionals.pop().ok_or_else(|| self.stray(name))?;
            }
            _ if is_skipping(conditionals) => {}
            _ => self.obey(name, operands)?,
        }
        Ok(())
    }

    fn stray(&self, name: &CToken) -> Error {
        self.error(name, format!("`#{}` has no `#if`", name.text), "remove it")
    }

    fn try_alternative(&mut self, name: &CToken, operands: &[CToken]) -> Result<Alternatives> {
        let is_defined = |asked: &CToken| self.macros.is_defined(&asked.text);
        let holds = match &*name.text {
            "else" => true,
            "ifdef" => operands.first().is_some_and(is_defined),
            "ifndef" => !operands.first().is_some_and(is_defined),
            _ => {
                let declaration =
                    self.with_macros(|macros| conditions::as_declaration(name, operands, macros))?;
                let text = ParserText::new(&declaration, Rc::clone(&self.files))?;
                (self.condition_holds)(&text)?
            }
        };
        Ok(if holds {
            Alternatives::ThisHolds
        } else {
            Alternatives::NoneHeld
        })
    }

    /// Any directive but those of conditionals.
    fn obey(&mut self, name: &CToken, operands: &[CToken]) -> Result<()> {
        match (&*name.text, operands) {
            ("define", [defined, definition @ ..]) if is_name(&defined.text) => {
                self.with_macros(|macros| macros.define(defined, definition))?;
            }
            ("undef", [defined]) => self.macros.undefine(&defined.text),
            ("include", [bracket, ..]) if bracket.is("<") => {}
            ("include", [header]) if header.text.starts_with('"') => self.include(header)?,
            ("pragma", [word]) if word.is("once") => {
                let path = &self.files[name.origin.file].path;
                self.included_once.insert(path.clone());
            }
            ("pragma" | "line" | "warning", _) => {}
            ("error", _) => {
                let remedy = "set the macros that it wants with --define";
                return Err(self.error(name, "the file stops here with `#error`", remedy));
            }
            (other, _) => {
                let cause = format!("cannot follow this {}", quoted(&format!("#{other}")));
                return Err(self.error(name, cause, "correct or remove it"));
            }
        }
        Ok(())
    }

    /// `header` is a name in quotes.
    fn include(&mut self, header: &CToken) -> Result<()> {
        if self.files.len() >= MAX_FILES {
            let cause = format!("over {MAX_FILES} files are included");
            return Err(self.error(header, cause, "look for a header that includes itself"));
        }
        let name = header.text.trim_matches('"');
        let path = self.files[header.origin.file].resolve(name);
        if self.included_once.contains(&path) || SYSTEM_HEADERS.contains(&name) {
            return Ok(());
        }
        match Source::read(&path) {
            Ok(source) => self.read_file(source),
            Err(error) => Err(self.error(header, error.cause(), "put the header beside this file")),
        }
    }
}
