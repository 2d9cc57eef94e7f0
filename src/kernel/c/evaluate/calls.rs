//! Calls. The file's own functions are inlined.

use std::collections::VecDeque;

use lang_c::ast::{CallExpression, Expression, FunctionDefinition, ParameterDeclaration};
use lang_c::span::Node;

use super::library::PRINTING_FUNCTIONS;
use super::specifiers::Specifiers;
use crate::error::{Error, Result, quoted};
use crate::kernel::c::state::{Datum, Machine, StorageClass, Symbol};
use crate::kernel::c::syntax::{declared_name, function_name, parameters};
use crate::kernel::c::types::CType;

const MAX_CALL_DEPTH: usize = 64;

/// Where a function's parameters get their values.
enum Caller<'c, 'a> {
    /// The function is the kernel, and they are its inputs.
    Outside,
    Inside(&'c mut CallSite<'a>),
}

struct CallSite<'a> {
    callee: &'a str,
    /// In the text.
    position: usize,
    /// Those that no parameter has taken yet.
    arguments: VecDeque<Datum>,
}

impl<'a> Machine<'a> {
    /// Runs `function` on unknown arguments, and returns its result.
    pub fn run_kernel(&mut self, function: &'a FunctionDefinition) -> Result<Datum> {
        self.inline(function, Caller::Outside)
    }

    pub(super) fn call(&mut self, call: &'a Node<CallExpression>) -> Result<Datum> {
        let Expression::Identifier(callee) = &call.node.callee.node else {
            let cause = "this calls through a pointer";
            return Err(self.error(cause, "call the function by its name"));
        };
        let callee = callee.node.name.as_str();
        let definition = match self.look_up(callee)? {
            Some(Symbol::Function(definition)) => Some(definition),
            _ if PRINTING_FUNCTIONS.contains(&callee) => return Ok(Datum::Unset),
            _ => None,
        };
        let mut arguments = Vec::new();
        for argument in &call.node.arguments {
            arguments.push(self.evaluate(argument)?);
        }
        self.operate_at(call.span.start);
        let Some(definition) = definition else {
            return self.call_library(callee, &arguments);
        };
        let mut site = CallSite {
            callee,
            position: call.span.start,
            arguments: arguments.into(),
        };
        let result = self.inline(definition, Caller::Inside(&mut site))?;
        if !site.arguments.is_empty() && !self.types_only {
            return Err(self.miscounted(&site));
        }
        Ok(result)
    }

    fn miscounted(&self, site: &CallSite<'_>) -> Error {
        let cause = format!("{} takes another number of arguments", quoted(site.callee));
        let remedy = "compare the call with the definition";
        self.text.error(site.position, cause, remedy)
    }

    fn inline(
        &mut self,
        function: &'a FunctionDefinition,
        caller: Caller<'_, 'a>,
    ) -> Result<Datum> {
        let name = function_name(function);
        if self.call_stack.contains(&name) && !self.types_only {
            let cause = format!("{} is recursive", quoted(name));
            return Err(self.error(cause, "write it as a bounded loop"));
        }
        if self.call_stack.len() >= MAX_CALL_DEPTH {
            let cause = format!("calls nest over {MAX_CALL_DEPTH} deep");
            return Err(self.error(cause, "flatten them"));
        }
        let callers_frame = std::mem::take(&mut self.frame);
        self.call_stack.push(name);
        let result = self.scoped(|machine| machine.run_function(function, caller));
        self.call_stack.pop();
        self.frame = callers_frame;
        result
    }

    fn run_function(
        &mut self,
        function: &'a FunctionDefinition,
        mut caller: Caller<'_, 'a>,
    ) -> Result<Datum> {
        if !self.types_only {
            for parameter in parameters(&function.declarator.node) {
                self.pass_argument(parameter, &mut caller)?;
            }
        }
        let result = match self.result_type(function)? {
            CType::Void => None,
            ty => Some(self.local("return", ty)),
        };
        self.frame.result = result.clone();
        if !self.types_only {
            self.run_body(function)?;
        }
        match result {
            Some(result) => self.load(&result),
            None => Ok(Datum::Unset),
        }
    }

    fn pass_argument(
        &mut self,
        parameter: &'a Node<ParameterDeclaration>,
        caller: &mut Caller<'_, 'a>,
    ) -> Result<()> {
        // As in `(void)`.
        let Some(declarator) = &parameter.node.declarator else {
            return Ok(());
        };
        let name = declared_name(&declarator.node);
        let base = self.base_type(&Specifiers::of_declaration(&parameter.node.specifiers))?;
        let declared_type = self.derived_type(base, &declarator.node)?;
        self.position = parameter.span.start;
        let argument = match caller {
            Caller::Outside => self.kernel_input(name, &declared_type)?,
            Caller::Inside(site) => {
                let next = site.arguments.pop_front();
                next.ok_or_else(|| self.miscounted(site))?
            }
        };
        let ty = match declared_type {
            CType::Array(element, _) => CType::Pointer(element),
            ty => ty,
        };
        let variable = self.local(name, ty);
        self.store(&variable, argument)?;
        Ok(())
    }

    fn kernel_input(&mut self, name: &str, ty: &CType) -> Result<Datum> {
        if let CType::Real(_) = ty {
            return Err(self.floating_point_error());
        }
        let object = self.allocate(name, ty.clone(), StorageClass::Argument);
        self.load(&self.whole_object(object))
    }

    fn result_type(&mut self, function: &'a FunctionDefinition) -> Result<CType> {
        let base = self.base_type(&Specifiers::of_declaration(&function.specifiers))?;
        match self.derived_type(base.clone(), &function.declarator.node)? {
            CType::Function(result) => Ok(CType::clone(&result)),
            _ => Ok(base),
        }
    }

    /// Every path that enters a function leaves it, so the decisions are as before.
    fn run_body(&mut self, function: &'a FunctionDefinition) -> Result<()> {
        let decisions = self.path.decisions.clone();
        self.run(&function.statement)?;
        let returned = std::mem::take(&mut self.frame.returned);
        self.join_all(returned)?;
        self.path.decisions = decisions;
        Ok(())
    }
}
