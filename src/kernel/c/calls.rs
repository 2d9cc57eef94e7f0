//! Calls: the file's own functions are inlined, and a few of the library's are known.

use std::collections::HashMap;

use lang_c::ast::{
    BinaryOperator, CallExpression, Declarator, DeclaratorKind, DerivedDeclarator, Expression,
    FunctionDefinition, ParameterDeclaration,
};
use lang_c::span::Node;

use super::declarations::Specifiers;
use super::machine::{Frame, Machine, Symbol};
use super::memory::{Address, Datum, Place, Storage};
use super::top::declared_name;
use super::types::{INT, Integer, Type};
use crate::error::{Result, quoted};
use crate::kernel::Op;

const MAX_CALL_DEPTH: usize = 64;

fn parameters(declarator: &Declarator) -> &[Node<ParameterDeclaration>] {
    let own = declarator.derived.iter().find_map(|part| {
        if let DerivedDeclarator::Function(list) = &part.node {
            Some(list)
        } else {
            None
        }
    });
    match (own, &declarator.kind.node) {
        (Some(list), _) => &list.node.parameters,
        (None, DeclaratorKind::Declarator(inner)) => parameters(&inner.node),
        _ => &[],
    }
}

impl<'a> Machine<'a> {
    pub fn call(&mut self, call: &'a Node<CallExpression>) -> Result<Datum> {
        let Expression::Identifier(name) = &call.node.callee.node else {
            return Err(self.error(
                "this calls through a pointer",
                "call the function by its name",
            ));
        };
        let name = name.node.name.as_str();
        let function = if let Some(Symbol::Function(function)) = self.find(name)? {
            Some(function)
        } else {
            None
        };
        if function.is_none() && ["printf", "fprintf", "puts"].contains(&name) {
            return Ok(Datum::Unset);
        }
        let arguments: Vec<Datum> = call
            .node
            .arguments
            .iter()
            .map(|argument| self.value(argument))
            .collect::<Result<_>>()?;
        self.arrive(call.span.start);
        let Some(function) = function else {
            return self.library(name, &arguments);
        };
        let mut arguments = arguments.into_iter();
        let text = self.text;
        let miscounted = || {
            text.error(
                call.span.start,
                format!("{} takes another number of arguments", quoted(name)),
                "compare the call with the definition",
            )
        };
        let result = self.inline(function, &mut |_, _, _| {
            arguments.next().ok_or_else(miscounted)
        })?;
        if arguments.next().is_some() && !self.types_only {
            Err(miscounted())
        } else {
            Ok(result)
        }
    }

    /// `argument` gives each parameter's value, from its name and declared type.
    pub fn inline(
        &mut self,
        function: &'a FunctionDefinition,
        argument: &mut dyn FnMut(&mut Self, &str, &Type) -> Result<Datum>,
    ) -> Result<Datum> {
        let name = declared_name(&function.declarator.node);
        if self.callers.contains(&name) && !self.types_only {
            return Err(self.error(
                format!("{} is recursive", quoted(name)),
                "write it as a bounded loop",
            ));
        } else if self.callers.len() >= MAX_CALL_DEPTH {
            return Err(self.error(
                format!("calls nest over {MAX_CALL_DEPTH} deep"),
                "flatten them",
            ));
        }
        let caller = std::mem::replace(
            &mut self.frame,
            Frame {
                scopes: vec![HashMap::new()],
                ..Frame::default()
            },
        );
        self.callers.push(name);
        let result = self.scoped(|machine| machine.run_function(function, argument));
        self.callers.pop();
        self.frame = caller;
        result
    }

    fn run_function(
        &mut self,
        function: &'a FunctionDefinition,
        argument: &mut dyn FnMut(&mut Self, &str, &Type) -> Result<Datum>,
    ) -> Result<Datum> {
        for parameter in parameters(&function.declarator.node)
            .iter()
            .filter(|_| !self.types_only)
            .collect::<Vec<_>>()
        {
            let Some(declarator) = &parameter.node.declarator else {
                continue;
            };
            let base = self.base_type(&Specifiers::of_declaration(&parameter.node.specifiers))?;
            let (name, ty) = (
                declared_name(&declarator.node),
                self.derived_type(base, &declarator.node)?,
            );
            self.offset = parameter.span.start;
            let value = argument(self, name, &ty)?;
            let place = self.local(
                name,
                if let Type::Array(element, _) = ty {
                    Type::Pointer(element)
                } else {
                    ty
                },
            );
            self.store(&place, value)?;
        }
        let mut ty = self.base_type(&Specifiers::of_declaration(&function.specifiers))?;
        if let Type::Function(result) = self.derived_type(ty.clone(), &function.declarator.node)? {
            ty = (*result).clone();
        }
        self.frame.result = (ty != Type::Void).then(|| self.local("return", ty));
        if !self.types_only {
            let entered = self.path.decisions.clone();
            self.run(&function.statement)?;
            let returned = std::mem::take(&mut self.frame.returned);
            self.rejoin(returned)?;
            self.path.decisions = entered;
        }
        self.frame
            .result
            .clone()
            .map_or(Ok(Datum::Unset), |place| self.load(&place))
    }

    fn local(&mut self, name: &str, ty: Type) -> Place {
        let object = self.allocate(name, ty, Storage::Automatic);
        self.bind(name, Symbol::Object(object));
        self.whole_object(object)
    }

    fn library(&mut self, name: &str, arguments: &[Datum]) -> Result<Datum> {
        match (name, arguments) {
            ("abs" | "labs" | "llabs", [Datum::Integer(value, _)]) => {
                let ty = if name == "abs" {
                    INT
                } else {
                    Integer::plain(64, true)
                };
                let value = self.graph.wrap(*value, ty.ty);
                let negative = self.graph.with_constant(Op::Less, value, 0);
                let magnitude = self.graph.negated_if(negative, value);
                Ok(Datum::Integer(self.graph.wrap(magnitude, ty.ty), ty))
            }
            ("memcpy" | "memmove" | "memset", [target, ..]) if self.types_only => {
                Ok(target.clone())
            }
            ("memcpy" | "memmove", [target, source, bytes]) => {
                let [from, to] = [
                    self.cells_within(source, bytes)?,
                    self.cells_within(target, bytes)?,
                ];
                if from
                    .iter()
                    .map(|place| place.ty.bytes())
                    .ne(to.iter().map(|place| place.ty.bytes()))
                {
                    return Err(self.error(
                        "this copies between types of different sizes",
                        "copy the elements in a loop",
                    ));
                }
                let values: Vec<Datum> = from
                    .iter()
                    .map(|place| self.load_or_unset(place))
                    .collect::<Result<_>>()?;
                to.iter()
                    .zip(values)
                    .try_for_each(|(place, value)| self.store(place, value).map(drop))
                    .map(|()| target.clone())
            }
            ("memset", [target, fill, bytes]) if self.whole(fill).is_ok_and(|fill| fill == 0) => {
                let places = self.cells_within(target, bytes)?;
                places
                    .iter()
                    .try_for_each(|place| self.store(place, fill.clone()).map(drop))
                    .map(|()| target.clone())
            }
            _ => Err(self.error(
                format!("{} has no body in this file", quoted(name)),
                "define it here, or in a header included in quotes",
            )),
        }
    }

    /// The cells of the whole elements in the first `bytes` from a pointer.
    fn cells_within(&mut self, pointer: &Datum, bytes: &Datum) -> Result<Vec<Place>> {
        let (mut element, bytes) = (self.pointee(pointer.clone())?, self.whole(bytes)?);
        if let (Type::Void, Address::Cell(object, _)) = (&element.ty, &element.address) {
            element.ty = self.objects[object.index()].ty.clone();
        }
        while let Type::Array(inner, _) = element.ty.clone() {
            element.ty = (*inner).clone();
        }
        let (size, first) = (
            element.ty.bytes().max(1) as i128,
            Datum::Pointer(element.address, element.ty.clone().into()),
        );
        if bytes % size != 0 {
            return Err(self.error(
                format!("{bytes} bytes are not a whole number of elements"),
                "multiply the count by `sizeof` an element",
            ));
        }
        let mut places = Vec::new();
        for at in 0..bytes / size {
            self.spend(8 * element.ty.cells().max(1))?;
            let at = self.int(at);
            let place = self
                .operate(&BinaryOperator::Plus, first.clone(), at)
                .and_then(|pointer| self.pointee(pointer))?;
            places.extend((0..place.ty.cells()).map(|cell| place.cell(cell)));
        }
        Ok(places)
    }
}
