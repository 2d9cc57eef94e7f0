//! Reads a file line by line, following its directives and expanding the code between them.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use super::macros::{MAX_TOKENS, MacroFault, Macros};
use super::text::{ParserText, Preprocessed};
use super::tokens::{CToken, is_name, token_lines};
use super::{conditions, dialect, headers};
use crate::error::{Error, Result, quoted};
use crate::input::text::Source;
use crate::kernel::c::options::SourceOptions;
use crate::opened::FileIdentity;

const MAX_FILES: usize = 256;
/// Of all files together, each as often as it is included.
const MAX_TEXT_MEBIBYTES: usize = 32;

/// Whether a text gives `CONDITION_VARIABLE` a value other than 0.
type ConditionTest = fn(&ParserText) -> Result<bool>;

pub(crate) fn preprocess(
    source: Source,
    options: &SourceOptions,
    condition_holds: ConditionTest,
) -> Result<Preprocessed> {
    let no_code = source.error(0, "the file has no code");
    let is_cpp = headers::is_cpp(&source.path);
    let mut preprocessor = Preprocessor {
        output: Preprocessed::default(),
        macros: Macros::default(),
        included_once: BTreeSet::new(),
        header_folders: &options.header_folders,
        condition_holds,
    };
    let definitions: String = options
        .defines
        .iter()
        .map(|flag| as_directive(flag))
        .collect();
    preprocessor.read_file(Source::new("prelude", include_str!("prelude.h")))?;
    preprocessor.read_file(Source::new("--define", &definitions))?;
    preprocessor.read_file(source)?;
    let mut output = preprocessor.output;
    output.tokens = dialect::as_plain_c(&output.tokens, is_cpp);
    if output.tokens.is_empty() {
        return Err(no_code.help("give a C file with the kernel's function"));
    }
    Ok(output)
}

fn as_directive(define: &str) -> String {
    let (name, value) = define.split_once('=').unwrap_or((define, "1"));
    format!("#define {name} {value}\n")
}

/// Names that start with `_` are the compiler's.
fn is_users_name(word: &str) -> bool {
    is_name(word) && !word.starts_with('_')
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

struct Preprocessor<'o> {
    /// So far.
    output: Preprocessed,
    macros: Macros,
    /// The files that have said `#pragma once`.
    included_once: BTreeSet<FileIdentity>,
    header_folders: &'o [PathBuf],
    condition_holds: ConditionTest,
}

impl Preprocessor<'_> {
    fn error(&self, token: &CToken, cause: impl Into<String>, remedy: &str) -> Error {
        token.origin.error(&self.output.files, cause, remedy)
    }

    /// Runs a step of macro handling, and gives its fault a place in the files.
    fn with_macros<T>(
        &mut self,
        step: impl FnOnce(&mut Macros) -> Result<T, MacroFault>,
    ) -> Result<T> {
        let remedy = "check the macros here, and the size of the file";
        step(&mut self.macros)
            .map_err(|fault| fault.origin.error(&self.output.files, fault.cause, remedy))
    }

    fn read_file(&mut self, source: Source) -> Result<()> {
        let lines = token_lines(&source.text, self.output.files.next_idx(), MAX_TOKENS);
        Rc::make_mut(&mut self.output.files).push(source);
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
        self.output.tokens.extend(expanded);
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
                let condition =
                    self.with_macros(|macros| conditions::expanded(name, operands, macros))?;
                let declaration = conditions::as_declaration(name, &condition);
                let text = self.output.text_of(&declaration)?;
                // It counts as 0, which a missing header might have changed.
                if let Some(unknown) = condition.iter().find(|token| is_users_name(&token.text))
                    && let Some(missing) = text.missing_headers()
                {
                    let cause = format!("{} is not defined, and {missing}", quoted(&unknown.text));
                    let remedy = "give the header's folder with -I, or the value with -D";
                    return Err(self.error(unknown, cause, remedy));
                }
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
            ("include", [bracket, rest @ ..]) if bracket.is("<") => {
                let parts = rest.iter().take_while(|part| !part.is(">"));
                self.include(
                    bracket,
                    &parts.map(|part| &*part.text).collect::<String>(),
                    false,
                )?;
            }
            ("include", [header, ..]) if header.text.starts_with('"') => {
                self.include(header, header.text.trim_matches('"'), true)?;
            }
            ("pragma", [word]) if word.is("once") => {
                let path = &self.output.files[name.origin.file].path;
                self.included_once.extend(FileIdentity::of(path));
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

    /// A header in angle brackets is the system's, unless the user's folders have it.
    fn include(&mut self, at: &CToken, name: &str, is_in_quotes: bool) -> Result<()> {
        if self.output.files.len() >= MAX_FILES {
            let cause = format!("over {MAX_FILES} files are included");
            return Err(self.error(at, cause, "look for a header that includes itself"));
        }
        let bytes_read: usize = self.output.files.iter().map(|file| file.text.len()).sum();
        if bytes_read > MAX_TEXT_MEBIBYTES << 20 {
            let cause = format!("the included files come to over {MAX_TEXT_MEBIBYTES} MiB");
            return Err(self.error(at, cause, "include only what the kernel needs"));
        }
        if headers::is_built_in(name) {
            return Ok(());
        }
        let quoted_in = is_in_quotes.then(|| &self.output.files[at.origin.file]);
        let Some(path) = headers::find(name, quoted_in, self.header_folders) else {
            let missing = Rc::make_mut(&mut self.output.missing_headers);
            if is_in_quotes
                && missing.len() < MAX_FILES
                && !missing.iter().any(|known| known == name)
            {
                missing.push(name.to_owned());
            }
            return Ok(());
        };
        if FileIdentity::of(&path).is_some_and(|file| self.included_once.contains(&file)) {
            return Ok(());
        }
        match Source::read(&path) {
            Ok(source) => self.read_file(source),
            Err(error) => Err(self.error(at, error.cause(), "check that it is a C header")),
        }
    }
}
