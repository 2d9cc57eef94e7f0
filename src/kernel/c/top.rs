//! Which function is the kernel, and what the file's other functions touch.

use std::collections::BTreeSet;

use lang_c::ast::{
    BinaryOperator, BinaryOperatorExpression, CallExpression, Declarator, DeclaratorKind,
    Expression, ExternalDeclaration, FunctionDefinition, TranslationUnit,
};
use lang_c::span::{Node, Span};
use lang_c::visit::{self, Visit};

use super::tokens::Text;
use crate::error::{Error, Result, quoted};

/// Empty if it has none.
pub(super) fn declared_name(declarator: &Declarator) -> &str {
    match &declarator.kind.node {
        DeclaratorKind::Abstract => "",
        DeclaratorKind::Identifier(name) => &name.node.name,
        DeclaratorKind::Declarator(inner) => declared_name(&inner.node),
    }
}

/// The variable that an expression such as `a[i].b` lies in.
fn root(expression: &Expression) -> Option<&str> {
    match expression {
        Expression::Identifier(name) => Some(&name.node.name),
        Expression::Member(member) => root(&member.node.expression.node),
        Expression::UnaryOperator(unary) => root(&unary.node.operand.node),
        Expression::BinaryOperator(binary) => root(&binary.node.lhs.node),
        _ => None,
    }
}

#[derive(Default)]
struct Survey<'a> {
    called: BTreeSet<&'a str>,
    assigned: BTreeSet<&'a str>,
    multiplies: bool,
}

impl<'a> Visit<'a> for Survey<'a> {
    fn visit_call_expression(&mut self, call: &'a CallExpression, span: &'a Span) {
        let callee = root(&call.callee.node);
        self.called.extend(callee);
        self.assigned.extend(
            call.arguments
                .first()
                .filter(|_| callee == Some("memcpy"))
                .and_then(|target| root(&target.node)),
        );
        visit::visit_call_expression(self, call, span);
    }

    fn visit_binary_operator_expression(
        &mut self,
        binary: &'a BinaryOperatorExpression,
        span: &'a Span,
    ) {
        self.multiplies |= matches!(
            binary.operator.node,
            BinaryOperator::Multiply | BinaryOperator::AssignMultiply
        );
        self.assigned.extend(
            root(&binary.lhs.node).filter(|_| binary.operator.node == BinaryOperator::Assign),
        );
        visit::visit_binary_operator_expression(self, binary, span);
    }
}

/// The names that any function assigns to.
pub(super) fn assigned(unit: &TranslationUnit) -> BTreeSet<&str> {
    let mut survey = Survey::default();
    survey.visit_translation_unit(unit);
    survey.assigned
}

/// Without `wanted`: the one function that none but `main` calls; or, of several, the one that multiplies.
pub(super) fn choose<'a>(
    text: &Text,
    unit: &'a TranslationUnit,
    wanted: Option<&str>,
) -> Result<&'a Node<FunctionDefinition>> {
    let survey = |function: &'a Node<FunctionDefinition>| {
        let mut survey = Survey::default();
        survey.visit_function_definition(&function.node, &function.span);
        (
            declared_name(&function.node.declarator.node),
            function,
            survey,
        )
    };
    let defined = unit.0.iter().filter_map(|item| {
        if let ExternalDeclaration::FunctionDefinition(function) = &item.node {
            Some(function)
        } else {
            None
        }
    });
    let functions: Vec<_> = defined
        .map(survey)
        .filter(|function| function.0 != "main" || wanted.is_some())
        .collect();
    let names = functions
        .iter()
        .take(12)
        .map(|function| function.0)
        .collect::<Vec<_>>()
        .join(", ");
    let Some(last) = functions.last() else {
        return Err(text.error(
            text.code.len(),
            "the file defines no function but `main`",
            "write the kernel as a function of its inputs",
        ));
    };
    if let Some(wanted) = wanted {
        let missing = || {
            Error::bad_input(format!("the file has no function {}", quoted(wanted)))
                .help(format!("it has {names}"))
        };
        return functions
            .iter()
            .find(|function| function.0 == wanted)
            .map(|function| function.1)
            .ok_or_else(missing);
    }
    let called: BTreeSet<&str> = functions
        .iter()
        .flat_map(|(name, _, own)| {
            own.called
                .iter()
                .copied()
                .filter(move |callee| callee != name)
        })
        .collect();
    let multiplying: BTreeSet<&str> = functions
        .iter()
        .filter(|function| function.2.multiplies)
        .map(|function| function.0)
        .collect();
    let outer: Vec<_> = functions
        .iter()
        .filter(|function| !called.contains(function.0))
        .collect();
    let working: Vec<_> = outer
        .iter()
        .filter(|function| function.2.multiplies || !function.2.called.is_disjoint(&multiplying))
        .collect();
    match (&outer[..], &working[..]) {
        // They call each other in a ring, which running any of them reports.
        ([], _) => Ok(last.1),
        ([only], _) | (_, &[only]) => Ok(only.1),
        _ => Err(text.error(
            last.1.span.start,
            format!("several functions could be the kernel: {names}"),
            "name one with --top",
        )),
    }
}
