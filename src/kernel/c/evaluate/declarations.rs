//! Declarations: what each name comes to stand for, and how long a variable lives.

use std::rc::Rc;

use lang_c::ast::StorageClassSpecifier::{Extern, Static, Typedef};
use lang_c::ast::{Declaration, ExternalDeclaration, InitDeclarator, Initializer, TranslationUnit};
use lang_c::span::Node;

use super::initialisers::InitialValue;
use super::specifiers::Specifiers;
use crate::error::Result;
use crate::kernel::c::state::{Lvalue, Machine, StorageClass, Symbol};
use crate::kernel::c::syntax::{CodeSurvey, declared_name, function_name};
use crate::kernel::c::types::CType;

/// One name of a declaration, with all that is said of it.
struct DeclaredName<'s, 'a> {
    name: &'a str,
    /// In the text.
    position: usize,
    specifiers: &'s Specifiers<'a>,
    initialiser: Option<&'a Initializer>,
}

impl DeclaredName<'_, '_> {
    fn is_defined_elsewhere(&self) -> bool {
        self.specifiers.say(Extern) && self.initialiser.is_none()
    }
}

impl<'a> Machine<'a> {
    pub fn declare_file(&mut self, unit: &'a TranslationUnit) -> Result<()> {
        self.assigned_names = CodeSurvey::of_file(unit).assigned;
        for item in &unit.0 {
            match &item.node {
                ExternalDeclaration::FunctionDefinition(Node { node, .. }) => {
                    self.bind(function_name(node), Symbol::Function(node));
                }
                ExternalDeclaration::Declaration(declaration) => self.declare(declaration)?,
                ExternalDeclaration::StaticAssert(_) => {}
            }
        }
        Ok(())
    }

    /// At file scope an error is put by until the name is used, since a file may hold much that is
    /// no part of the kernel.
    pub(super) fn declare(&mut self, declaration: &'a Node<Declaration>) -> Result<()> {
        self.position = declaration.span.start;
        let specifiers = Specifiers::of_declaration(&declaration.node.specifiers);
        let base = self.base_type(&specifiers);
        for item in &declaration.node.declarators {
            let outcome = match &base {
                Ok(base) => self.declare_name(base.clone(), &specifiers, item),
                Err(error) => Err(error.clone()),
            };
            match outcome {
                Err(error) if self.is_at_file_scope() && !self.is_exhausted => {
                    let name = declared_name(&item.node.declarator.node);
                    self.bind(name, Symbol::Refused(error));
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn declare_name(
        &mut self,
        base: CType,
        specifiers: &Specifiers<'a>,
        item: &'a Node<InitDeclarator>,
    ) -> Result<()> {
        let declarator = &item.node.declarator.node;
        let declared = DeclaredName {
            name: declared_name(declarator),
            position: item.span.start,
            specifiers,
            initialiser: item.node.initializer.as_ref().map(|given| &given.node),
        };
        self.position = declared.position;
        let ty = self.derived_type(base, declarator)?;
        let only_refers = matches!(ty, CType::Function(_))
            || (declared.is_defined_elsewhere() && self.globals.contains_key(declared.name));
        if specifiers.say(Typedef) {
            self.bind(declared.name, Symbol::Type(ty));
        } else if let Some(&object) = self.statics.get(&declared.position) {
            self.bind(declared.name, Symbol::Object(object));
        } else if !only_refers {
            self.define_variable(&declared, ty)?;
        }
        Ok(())
    }

    fn define_variable(&mut self, declared: &DeclaredName<'_, 'a>, mut ty: CType) -> Result<()> {
        let mut initial = InitialValue::default();
        if let Some(initialiser) = declared.initialiser {
            initial = self.initial_value(&ty, initialiser)?;
            if let CType::Array(element, None) = &ty {
                let length = initial.cells.div_ceil(element.cells().max(1));
                ty = self.within_limits(CType::Array(Rc::clone(element), Some(length)))?;
            }
        }
        self.position = declared.position;
        let storage = self.storage_class(declared);
        if storage == StorageClass::Automatic {
            let variable = self.local(declared.name, ty);
            return self.initialise_local(&variable, declared, initial);
        }
        let object = self.allocate(declared.name, ty, storage);
        self.bind(declared.name, Symbol::Object(object));
        self.statics.insert(declared.position, object);
        let at_power_up = &mut self.objects[object].initial;
        for scalar in initial.scalars {
            at_power_up.insert(scalar.offset, scalar.datum);
        }
        Ok(())
    }

    fn storage_class(&self, declared: &DeclaredName<'_, 'a>) -> StorageClass {
        let may_be_set_elsewhere = declared.initialiser.is_none()
            || declared.specifiers.is_volatile
            || self.assigned_names.contains(declared.name);
        if declared.is_defined_elsewhere() || (self.is_at_file_scope() && may_be_set_elsewhere) {
            StorageClass::Shared
        } else if self.is_at_file_scope() || declared.specifiers.say(Static) {
            StorageClass::Static
        } else {
            StorageClass::Automatic
        }
    }

    /// A list leaves 0 in whatever it does not mention.
    fn initialise_local(
        &mut self,
        variable: &Lvalue,
        declared: &DeclaredName<'_, 'a>,
        initial: InitialValue,
    ) -> Result<()> {
        let zero = self.int(0);
        if let Some(Initializer::List(_)) = declared.initialiser {
            for scalar in variable.scalars() {
                self.store(&scalar, zero.clone())?;
            }
        }
        for scalar in initial.scalars {
            self.store(&variable.scalar_at(scalar.offset), scalar.datum)?;
        }
        Ok(())
    }
}
