//! Which of a file's functions is the kernel.

use std::collections::BTreeSet;

use itertools::Itertools;
use lang_c::ast::{ExternalDeclaration, FunctionDefinition, TranslationUnit};
use lang_c::span::Node;

use super::preprocess::ParserText;
use super::syntax::{CodeSurvey, function_name};
use crate::error::{Error, Result, quoted};

const MOST_NAMES_LISTED: usize = 12;

struct SurveyedFunction<'a> {
    name: &'a str,
    definition: &'a Node<FunctionDefinition>,
    survey: CodeSurvey<'a>,
}

/// Without `wanted`: the one function that none but `main` calls; or, of several, the one that
/// multiplies.
pub(super) fn choose<'a>(
    text: &ParserText,
    unit: &'a TranslationUnit,
    wanted: Option<&str>,
) -> Result<&'a Node<FunctionDefinition>> {
    let mut functions = functions(unit);
    if wanted.is_none() {
        functions.retain(|function| function.name != "main");
    }
    let Some(last) = functions.last() else {
        return Err(text.error(
            text.code().len(),
            "the file defines no function but `main`",
            "write the kernel as a function of its inputs",
        ));
    };
    if let Some(wanted) = wanted {
        return Ok(named(&functions, wanted)?.definition);
    }
    if let Some(outermost) = outermost(&functions) {
        return Ok(outermost.definition);
    }
    let names = listed(&functions);
    let cause = format!("several functions could be the kernel: {names}");
    Err(text.error(last.definition.span.start, cause, "name one with --top"))
}

fn functions(unit: &TranslationUnit) -> Vec<SurveyedFunction<'_>> {
    let mut functions = Vec::new();
    for item in &unit.0 {
        if let ExternalDeclaration::FunctionDefinition(definition) = &item.node {
            functions.push(SurveyedFunction {
                name: function_name(&definition.node),
                definition,
                survey: CodeSurvey::of_function(definition),
            });
        }
    }
    functions
}

fn listed(functions: &[SurveyedFunction<'_>]) -> String {
    let names = functions.iter().map(|function| function.name);
    names.take(MOST_NAMES_LISTED).join(", ")
}

fn named<'f, 'a>(
    functions: &'f [SurveyedFunction<'a>],
    wanted: &str,
) -> Result<&'f SurveyedFunction<'a>> {
    let found = functions.iter().find(|function| function.name == wanted);
    found.ok_or_else(|| {
        Error::bad_input(format!("the file has no function {}", quoted(wanted)))
            .help(format!("it has {}", listed(functions)))
    })
}

/// `None` if there is a doubt.
fn outermost<'f, 'a>(functions: &'f [SurveyedFunction<'a>]) -> Option<&'f SurveyedFunction<'a>> {
    let mut called_by_another = BTreeSet::new();
    let mut multiplying = BTreeSet::new();
    for function in functions {
        let callees = function.survey.called.iter().copied();
        called_by_another.extend(callees.filter(|&callee| callee != function.name));
        if function.survey.multiplies {
            multiplying.insert(function.name);
        }
    }
    let is_outer = |function: &&SurveyedFunction<'_>| !called_by_another.contains(function.name);
    let does_arithmetic = |function: &&SurveyedFunction<'_>| {
        function.survey.multiplies || !function.survey.called.is_disjoint(&multiplying)
    };
    match functions.iter().filter(is_outer).at_most_one() {
        Ok(Some(only)) => Some(only),
        // They call each other in a ring, which running any of them reports.
        Ok(None) => functions.last(),
        Err(several) => several.filter(does_arithmetic).exactly_one().ok(),
    }
}
