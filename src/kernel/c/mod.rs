//! C to a dataflow graph, by running the kernel on symbols: loops unroll, calls inline, and branches
//! become selections. Types are those of a 64-bit Linux compiler, and signed overflow wraps.

mod calls;
mod declarations;
mod expressions;
mod interface;
mod machine;
mod macros;
mod memory;
mod operators;
mod preprocess;
mod statements;
mod tokens;
mod top;
mod types;

use lang_c::ast::TranslationUnit;
use lang_c::driver::{Config, parse_preprocessed};

use super::Kernel;
use crate::error::{Error, Result, quoted};
use crate::input::text::Source;
use tokens::Text;

/// The parser recurses as deep as the source nests, which `Text::new` bounds. Only what is used is ever mapped.
const STACK_BYTES: usize = 1 << 30;

/// `defines` are as a compiler's `-D` takes them.
pub(crate) fn read(source: Source, top: Option<&str>, defines: &[String]) -> Result<Kernel> {
    let work = || {
        let text = preprocess::preprocess(source, defines, &|text| {
            machine::Machine::constant(text, &parse(text)?)
        })?;
        let unit = parse(&text)?;
        interface::trace(&text, &unit, top::choose(&text, &unit, top)?)
    };
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work);
        let worker = worker.map_err(|error| {
            Error::bad_input(format!("cannot start the C parser: {error}"))
                .help("raise `ulimit -v`")
        })?;
        worker
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn parse(text: &Text) -> Result<TranslationUnit> {
    parse_preprocessed(&Config::with_gcc(), text.code.clone())
        .map(|parsed| parsed.unit)
        .map_err(|error| {
            let (before, found) = text.words_at(error.offset);
            let remedy = match before {
                Some(name) if tokens::is_name(name) && tokens::is_name(found) => {
                    format!("if {} is a type, declare it with `typedef`", quoted(name))
                }
                _ if error.expected.contains(";") => {
                    "look for a missing `;` or bracket before it; C++ is not read".into()
                }
                _ => "check that a C compiler accepts the file; C++ is not read".into(),
            };
            text.error(
                error.offset,
                if found.is_empty() {
                    "the file ends too soon".into()
                } else {
                    format!("unexpected {}", quoted(found))
                },
                &remedy,
            )
        })
}
