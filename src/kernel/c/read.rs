//! From a C file to its kernel.

use lang_c::ast::TranslationUnit;
use lang_c::driver::{Config, SyntaxError, parse_preprocessed};

use super::preprocess::{CONDITION_VARIABLE, ParserText, is_name, preprocess};
use super::state::{Findings, Machine};
use super::{interface, top};
use crate::error::{Error, Result, quoted};
use crate::input::text::Source;
use crate::kernel::graph::Kernel;

/// The parser and the evaluator recurse as deep as the source nests, which `ParserText::new`
/// bounds. Only what is used is ever mapped.
const STACK_BYTES: usize = 1 << 30;

/// `function` is needed only if the file leaves a doubt. `defines` are as a compiler's `-D` takes
/// them.
pub(crate) fn read(source: Source, function: Option<&str>, defines: &[String]) -> Result<Kernel> {
    on_a_deep_stack(|| {
        let text = preprocess(source, defines, condition_holds)?;
        let unit = parse(&text)?;
        let function = top::choose(&text, &unit, function)?;
        interface::unroll(&text, &unit, function)
    })
}

fn on_a_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
    std::thread::scope(|scope| match builder.spawn_scoped(scope, work) {
        Ok(worker) => worker
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            let cause = format!("cannot start the C parser: {error}");
            Err(Error::bad_input(cause).help("raise `ulimit -v`"))
        }
    })
}

/// Runs the declaration that the preprocessor makes of an `#if`.
fn condition_holds(text: &ParserText) -> Result<bool> {
    let unit = parse(text)?;
    let mut machine = Machine::new(text, Findings::default());
    machine.declare_file(&unit)?;
    let variable = machine.variable(CONDITION_VARIABLE)?;
    let value = machine.load(&variable)?;
    Ok(machine.known_integer(&value)? != 0)
}

fn parse(text: &ParserText) -> Result<TranslationUnit> {
    match parse_preprocessed(&Config::with_gcc(), text.code().to_owned()) {
        Ok(parsed) => Ok(parsed.unit),
        Err(error) => Err(explain(text, &error)),
    }
}

fn explain(text: &ParserText, error: &SyntaxError) -> Error {
    let found = text.word_at(error.offset);
    let cause = match found {
        Some(word) => format!("unexpected {}", quoted(word)),
        None => "the file ends too soon".to_owned(),
    };
    let remedy = match text.word_before(error.offset) {
        Some(before) if is_name(before) && found.is_some_and(is_name) => {
            &format!("if {} is a type, declare it with `typedef`", quoted(before))
        }
        _ if error.expected.contains(";") => {
            "look for a missing `;` or bracket before it; C++ is not read"
        }
        _ => "check that a C compiler accepts the file; C++ is not read",
    };
    text.error(error.offset, cause, remedy)
}
