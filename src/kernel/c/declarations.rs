//! Declarations: types from their specifiers and declarators, and variables with their first values.

use std::rc::Rc;

use lang_c::ast::{
    ArraySize, Declaration, DeclarationSpecifier, Declarator, DeclaratorKind, DerivedDeclarator,
    Designator, EnumType, Extension, InitDeclarator, Initializer, SpecifierQualifier,
    StorageClassSpecifier, StructDeclaration, StructKind, StructType, TypeName, TypeQualifier,
    TypeSpecifier,
};
use lang_c::span::Node;

use super::machine::{Machine, Symbol};
use super::memory::{Datum, MAX_CELLS, Storage};
use super::top::declared_name;
use super::types::{BOOL, INT, Integer, Record, Rules, Type};
use crate::error::{Result, quoted};
use crate::kernel::IntType;

const MAX_DIMENSIONS: usize = 8;

#[derive(Default)]
pub(super) struct Specifiers<'a> {
    types: Vec<&'a TypeSpecifier>,
    extensions: Vec<&'a Node<Extension>>,
    class: Option<&'a StorageClassSpecifier>,
    volatile: bool,
}

impl<'a> Specifiers<'a> {
    pub fn of_declaration(list: &'a [Node<DeclarationSpecifier>]) -> Self {
        let mut found = Self::default();
        for specifier in list {
            match &specifier.node {
                DeclarationSpecifier::TypeSpecifier(ty) => found.types.push(&ty.node),
                DeclarationSpecifier::Extension(extensions) => found.extensions.extend(extensions),
                DeclarationSpecifier::StorageClass(class) => found.class = Some(&class.node),
                DeclarationSpecifier::TypeQualifier(qualifier) => {
                    found.volatile |= qualifier.node == TypeQualifier::Volatile
                }
                _ => {}
            }
        }
        found
    }

    fn of_type(list: &'a [Node<SpecifierQualifier>]) -> Self {
        let mut found = Self::default();
        for specifier in list {
            match &specifier.node {
                SpecifierQualifier::TypeSpecifier(ty) => found.types.push(&ty.node),
                SpecifierQualifier::Extension(extensions) => found.extensions.extend(extensions),
                SpecifierQualifier::TypeQualifier(_) => {}
            }
        }
        found
    }
}

impl<'a> Machine<'a> {
    pub fn base_type(&mut self, specifiers: &Specifiers<'a>) -> Result<Type> {
        let mut ty = INT.ty;
        for specifier in &specifiers.types {
            match specifier {
                TypeSpecifier::Char => ty.bits = 8,
                TypeSpecifier::Short => ty.bits = 16,
                TypeSpecifier::Long => ty.bits = 64,
                TypeSpecifier::Unsigned => ty.signed = false,
                TypeSpecifier::Int | TypeSpecifier::Signed => {}
                TypeSpecifier::Void => return Ok(Type::Void),
                TypeSpecifier::Bool => return Ok(Type::Integer(BOOL)),
                TypeSpecifier::Float | TypeSpecifier::Double => {
                    return Ok(Type::Real {
                        single: **specifier == TypeSpecifier::Float,
                    });
                }
                TypeSpecifier::Struct(record) => return self.record(&record.node),
                TypeSpecifier::Enum(list) => return self.enumeration(&list.node),
                TypeSpecifier::TypedefName(name) => return self.named_type(&name.node.name),
                _ => {
                    return Err(self.error(
                        "this type is not an integer, array, structure or pointer",
                        "use one of those",
                    ));
                }
            }
        }
        self.with_width(Type::Integer(Integer { ty, ..INT }), &specifiers.extensions)
    }

    fn named_type(&self, name: &str) -> Result<Type> {
        match self.find(name)? {
            Some(Symbol::Type(ty)) if ty != Type::Void => Ok(ty),
            _ => Ok(Type::built_in(name).unwrap_or(Type::Void)),
        }
    }

    /// Applies `bitwidth(N)`, and the attributes that stand for `_BitInt` and `ap_int`.
    fn with_width(&mut self, mut ty: Type, extensions: &[&'a Node<Extension>]) -> Result<Type> {
        for extension in extensions {
            let Extension::Attribute(attribute) = &extension.node else {
                continue;
            };
            let rules = match attribute.name.node.trim_matches('_') {
                "bitwidth" => Rules::Promoted,
                "bit_int" => Rules::Kept,
                "ap_int" => Rules::Growing,
                "mode" | "vector_size" => {
                    return Err(
                        self.error("this attribute changes the type", "use a `stdint.h` type")
                    );
                }
                _ => continue,
            };
            if let (Type::Integer(integer), [bits]) = (&ty, &attribute.arguments[..]) {
                ty = Type::Integer(Integer {
                    ty: IntType {
                        bits: self.count(bits, "width", 64)? as u32,
                        ..integer.ty
                    },
                    rules,
                });
            }
        }
        Ok(ty)
    }

    fn record(&mut self, record: &'a StructType) -> Result<Type> {
        if record.kind.node == StructKind::Union {
            return Err(self.error("unions are not supported", "use shifts and masks"));
        }
        let tag = format!(
            "struct {}",
            record.identifier.as_ref().map_or("", |tag| &tag.node.name)
        );
        let Some(declarations) = &record.declarations else {
            return self.named_type(&tag);
        };
        let mut members = Vec::new();
        for declaration in declarations {
            let StructDeclaration::Field(field) = &declaration.node else {
                continue;
            };
            let base = self.base_type(&Specifiers::of_type(&field.node.specifiers))?;
            for member in &field.node.declarators {
                let Some(declarator) = &member.node.declarator else {
                    continue;
                };
                let ty = match (
                    self.derived_type(base.clone(), &declarator.node)?,
                    &member.node.bit_width,
                ) {
                    (Type::Integer(integer), Some(bits)) => Type::Integer(Integer {
                        ty: IntType {
                            bits: self.count(bits, "width", 64)? as u32,
                            ..integer.ty
                        },
                        ..integer
                    }),
                    (ty, _) => ty,
                };
                members.push((declared_name(&declarator.node).to_owned(), ty));
            }
        }
        let ty = self.within_limits(Type::Record(Rc::new(Record::new(members))))?;
        self.bind(&tag, Symbol::Type(ty.clone()));
        Ok(ty)
    }

    fn enumeration(&mut self, list: &'a EnumType) -> Result<Type> {
        let tag = format!(
            "enum {}",
            list.identifier.as_ref().map_or("", |tag| &tag.node.name)
        );
        if list.enumerators.is_empty() {
            return self.named_type(&tag);
        }
        let (mut next, mut signed) = (0, false);
        for enumerator in &list.enumerators {
            if let Some(given) = &enumerator.node.expression {
                let value = self.value(given)?;
                next = self.whole(&value)?;
            }
            self.bind(
                &enumerator.node.identifier.node.name,
                Symbol::Enumerator(next),
            );
            (signed, next) = (signed || next < 0, next + 1);
        }
        let ty = Type::Integer(Integer::plain(32, signed));
        self.bind(&tag, Symbol::Type(ty.clone()));
        Ok(ty)
    }

    fn within_limits(&self, ty: Type) -> Result<Type> {
        let dimensions = std::iter::successors(Some(&ty), |ty| {
            if let Type::Array(element, _) = ty {
                Some(element)
            } else {
                None
            }
        })
        .count()
            - 1;
        if ty.cells() > MAX_CELLS || dimensions > MAX_DIMENSIONS {
            return Err(self.error(
                format!("this has over {MAX_CELLS} elements or {MAX_DIMENSIONS} dimensions"),
                "profile a smaller one",
            ));
        }
        Ok(ty)
    }

    pub fn derived_type(&mut self, base: Type, declarator: &'a Declarator) -> Result<Type> {
        let mut ty = self.with_width(base, &declarator.extensions.iter().collect::<Vec<_>>())?;
        let pointers = declarator
            .derived
            .iter()
            .take_while(|part| matches!(part.node, DerivedDeclarator::Pointer(_)))
            .count();
        for part in declarator.derived[..pointers]
            .iter()
            .chain(declarator.derived[pointers..].iter().rev())
        {
            ty = match &part.node {
                DerivedDeclarator::Pointer(_) | DerivedDeclarator::Block(_) => {
                    Type::Pointer(Rc::new(ty))
                }
                DerivedDeclarator::Function(_) | DerivedDeclarator::KRFunction(_) => {
                    Type::Function(Rc::new(ty))
                }
                DerivedDeclarator::Array(array) => {
                    let length = match &array.node.size {
                        ArraySize::VariableExpression(size) | ArraySize::StaticExpression(size) => {
                            Some(self.count(size, "length", MAX_CELLS)?)
                        }
                        _ => None,
                    };
                    self.within_limits(Type::Array(Rc::new(ty), length))?
                }
            };
        }
        if let DeclaratorKind::Declarator(inner) = &declarator.kind.node {
            self.derived_type(ty, &inner.node)
        } else {
            Ok(ty)
        }
    }

    pub fn type_name(&mut self, name: &'a TypeName) -> Result<Type> {
        let base = self.base_type(&Specifiers::of_type(&name.specifiers))?;
        name.declarator.iter().try_fold(base, |base, declarator| {
            self.derived_type(base, &declarator.node)
        })
    }

    pub fn declare(&mut self, declaration: &'a Node<Declaration>) -> Result<()> {
        self.offset = declaration.span.start;
        let specifiers = Specifiers::of_declaration(&declaration.node.specifiers);
        let base = self.base_type(&specifiers);
        for item in &declaration.node.declarators {
            let name = declared_name(&item.node.declarator.node);
            match base
                .clone()
                .and_then(|base| self.declare_one(base, &specifiers, item))
            {
                Err(error) if self.frame.scopes.is_empty() && !self.exhausted => {
                    self.bind(name, Symbol::Refused(error))
                }
                other => other?,
            }
        }
        Ok(())
    }

    fn declare_one(
        &mut self,
        base: Type,
        specifiers: &Specifiers<'a>,
        item: &'a Node<InitDeclarator>,
    ) -> Result<()> {
        let (name, at_file_scope) = (
            declared_name(&item.node.declarator.node),
            self.frame.scopes.is_empty(),
        );
        self.offset = item.span.start;
        let mut ty = self.derived_type(base, &item.node.declarator.node)?;
        let (external, initializer) = (
            specifiers.class == Some(&StorageClassSpecifier::Extern),
            item.node.initializer.as_ref(),
        );
        if specifiers.class == Some(&StorageClassSpecifier::Typedef) {
            self.bind(name, Symbol::Type(ty));
            return Ok(());
        } else if let Some(&object) = self.statics.get(&item.span.start) {
            self.bind(name, Symbol::Object(object));
            return Ok(());
        } else if matches!(ty, Type::Function(_))
            || (external && initializer.is_none() && self.globals.contains_key(name))
        {
            return Ok(());
        }
        let mut cells = Vec::new();
        let used = initializer
            .map(|initializer| self.initialise(&ty, initializer, 0, &mut cells))
            .transpose()?;
        if let (Type::Array(element, None), Some(used)) = (&ty, used) {
            ty = self.within_limits(Type::Array(
                element.clone(),
                Some(used.div_ceil(element.cells().max(1))),
            ))?;
        }
        let set_elsewhere =
            initializer.is_none() || specifiers.volatile || self.assigned.contains(name);
        let storage = match specifiers.class {
            _ if external && initializer.is_none() || at_file_scope && set_elsewhere => {
                Storage::Shared
            }
            _ if at_file_scope => Storage::Static,
            Some(StorageClassSpecifier::Static) => Storage::Static,
            _ => Storage::Automatic,
        };
        self.offset = item.span.start;
        let object = self.allocate(name, ty, storage);
        self.bind(name, Symbol::Object(object));
        if storage != Storage::Automatic {
            self.statics.insert(item.span.start, object);
            self.objects[object.index()].initial = cells.into_iter().collect();
            return Ok(());
        }
        let place = self.whole_object(object);
        let zero = self.int(0);
        let unnamed = 0..if matches!(
            initializer.map(|given| &given.node),
            Some(Initializer::List(_))
        ) {
            place.ty.cells()
        } else {
            0
        };
        unnamed
            .map(|cell| (cell, zero.clone()))
            .chain(cells)
            .try_for_each(|(cell, datum)| self.store(&place.cell(cell), datum).map(drop))
    }

    /// Adds the values of a `ty` that starts at cell `first`, and returns how many cells it reaches.
    fn initialise(
        &mut self,
        ty: &Type,
        initializer: &'a Node<Initializer>,
        first: usize,
        cells: &mut Vec<(usize, Datum)>,
    ) -> Result<usize> {
        let items = match &initializer.node {
            Initializer::List(items) => items,
            Initializer::Expression(expression) => {
                let given = match self.value(expression)? {
                    Datum::Record(parts, _) => parts.to_vec(),
                    scalar => vec![scalar],
                };
                if ty.cells() < given.len() {
                    return Err(self.error(
                        "this value does not fit what it initialises",
                        "check the braces",
                    ));
                }
                for (at, datum) in given
                    .iter()
                    .enumerate()
                    .filter(|datum| *datum.1 != Datum::Unset)
                {
                    cells.push((
                        first + at,
                        self.convert(datum.clone(), ty.cell(at, &mut None))?,
                    ));
                }
                return Ok(given.len());
            }
        };
        let (mut next, mut reached) = (0, 0);
        for item in items {
            self.offset = item.span.start;
            let mut part = ty;
            next = if item.node.designation.is_empty() {
                next
            } else {
                0
            };
            for designator in &item.node.designation {
                let (inner, cell) = match (&designator.node, part) {
                    (Designator::Index(index), Type::Array(element, _)) => {
                        let index = self.value(index)?;
                        (
                            &**element,
                            self.whole(&index)?.clamp(-1, MAX_CELLS as i128) as usize
                                % (2 * MAX_CELLS)
                                * element.cells(),
                        )
                    }
                    (Designator::Member(name), _) => self.field(part, &name.node.name)?,
                    _ => {
                        return Err(self.error(
                            "cannot follow this designator",
                            "list the elements in order",
                        ));
                    }
                };
                (part, next) = (inner, next + cell);
            }
            if next
                >= if matches!(ty, Type::Array(element, None) if element.cells() > 0) {
                    MAX_CELLS
                } else {
                    ty.cells()
                }
            {
                return Err(self.error("there are more values than elements", "correct the length"));
            }
            let part = if item.node.designation.is_empty() {
                ty.part_at(next)
            } else {
                part
            };
            let used = self.initialise(part, &item.node.initializer, first + next, cells)?;
            next += if matches!(item.node.initializer.node, Initializer::List(_)) {
                part.cells()
            } else {
                used
            };
            reached = next.max(reached);
        }
        Ok(reached)
    }

    /// A member's type and first cell.
    pub fn field<'t>(&self, ty: &'t Type, name: &str) -> Result<(&'t Type, usize)> {
        let found = if let Type::Record(record) = ty {
            record.fields.iter().find(|field| field.name == name)
        } else {
            None
        };
        let missing = || {
            self.error(
                format!("there is no member {}", quoted(name)),
                "define the structure before any type that points to it",
            )
        };
        found
            .map(|field| (&field.ty, field.first_cell))
            .ok_or_else(missing)
    }
}
