//! Types from their syntax: the specifiers give a base, and a declarator derives pointers, arrays
//! and functions from it.

use std::rc::Rc;

use lang_c::ast::{
    ArraySize, DeclarationSpecifier, Declarator, DeclaratorKind, DerivedDeclarator, EnumType,
    Expression, Extension, Identifier, SpecifierQualifier, StorageClassSpecifier,
    StructDeclaration, StructField, StructKind, StructType, TypeName, TypeQualifier, TypeSpecifier,
};
use lang_c::span::Node;

use crate::error::Result;
use crate::kernel::c::state::{Machine, Symbol};
use crate::kernel::c::syntax::declared_name;
use crate::kernel::c::types::{
    CInteger, CStruct, CType, MAX_CELLS, Precision, Promotion, WIDEST_INTEGER,
};
use crate::units::Bits;

const MAX_DIMENSIONS: usize = 8;
/// Of a type's specifiers, stars and attributes. An ordinary declaration has fewer, and costs nothing.
const WORDS_PER_STEP: usize = 4;

/// The words before a declarator, sorted by kind.
#[derive(Default)]
pub(super) struct Specifiers<'a> {
    types: Vec<&'a TypeSpecifier>,
    extensions: Vec<&'a Node<Extension>>,
    storage: Option<&'a StorageClassSpecifier>,
    /// Of all kinds.
    count: usize,
    pub is_volatile: bool,
    pub is_const: bool,
}

impl<'a> Specifiers<'a> {
    pub fn of_declaration(list: &'a [Node<DeclarationSpecifier>]) -> Self {
        let mut sorted = Self {
            count: list.len(),
            ..Self::default()
        };
        for specifier in list {
            match &specifier.node {
                DeclarationSpecifier::TypeSpecifier(ty) => sorted.types.push(&ty.node),
                DeclarationSpecifier::Extension(extensions) => sorted.extensions.extend(extensions),
                DeclarationSpecifier::StorageClass(class) => sorted.storage = Some(&class.node),
                DeclarationSpecifier::TypeQualifier(qualifier) => {
                    sorted.is_volatile |= qualifier.node == TypeQualifier::Volatile;
                    sorted.is_const |= qualifier.node == TypeQualifier::Const;
                }
                _ => {}
            }
        }
        sorted
    }

    fn of_type(list: &'a [Node<SpecifierQualifier>]) -> Self {
        let mut sorted = Self {
            count: list.len(),
            ..Self::default()
        };
        for specifier in list {
            match &specifier.node {
                SpecifierQualifier::TypeSpecifier(ty) => sorted.types.push(&ty.node),
                SpecifierQualifier::Extension(extensions) => sorted.extensions.extend(extensions),
                SpecifierQualifier::TypeQualifier(_) => {}
            }
        }
        sorted
    }

    pub fn have(&self, attribute: &str) -> bool {
        self.extensions.iter().any(|extension| {
            matches!(&extension.node, Extension::Attribute(found) if found.name.node == attribute)
        })
    }

    pub fn say(&self, storage: StorageClassSpecifier) -> bool {
        self.storage == Some(&storage)
    }
}

impl<'a> Machine<'a> {
    /// As in a cast.
    pub(super) fn type_name(&mut self, name: &'a TypeName) -> Result<CType> {
        let base = self.base_type(&Specifiers::of_type(&name.specifiers))?;
        match &name.declarator {
            Some(declarator) => self.derived_type(base, &declarator.node),
            None => Ok(base),
        }
    }

    pub(super) fn base_type(&mut self, specifiers: &Specifiers<'a>) -> Result<CType> {
        self.spend((specifiers.count + specifiers.extensions.len()) / WORDS_PER_STEP)?;
        let mut word = CInteger::INT.word;
        for specifier in &specifiers.types {
            match specifier {
                TypeSpecifier::Char => word.bits = Bits(8),
                TypeSpecifier::Short => word.bits = Bits(16),
                TypeSpecifier::Long => word.bits = Bits(64),
                TypeSpecifier::Unsigned => word.signed = false,
                TypeSpecifier::Int | TypeSpecifier::Signed => {}
                whole_type => return self.whole_type(whole_type),
            }
        }
        let integer = CType::Integer(CInteger::standard(word));
        self.with_attributes(integer, specifiers.extensions.iter().copied())
    }

    /// That of a specifier which says all there is to say.
    fn whole_type(&mut self, specifier: &'a TypeSpecifier) -> Result<CType> {
        match specifier {
            TypeSpecifier::Void => Ok(CType::Void),
            TypeSpecifier::Bool => Ok(CType::Integer(CInteger::BOOL)),
            TypeSpecifier::Float => Ok(CType::Real(Precision::Single)),
            TypeSpecifier::Double => Ok(CType::Real(Precision::Double)),
            TypeSpecifier::Struct(structure) => self.struct_type(&structure.node),
            TypeSpecifier::Enum(enumeration) => self.enum_type(&enumeration.node),
            TypeSpecifier::TypedefName(name) => self.named_type(&name.node.name),
            _ => Err(self.error(
                "this type is not an integer, array, structure or pointer",
                "use one of those",
            )),
        }
    }

    /// The built-in names are declared to the parser as `void`. A tag that has no definition yet is
    /// `void` too, and in C++ a tag is a type's name.
    fn named_type(&self, name: &str) -> Result<CType> {
        for keyword in ["", "struct ", "enum "] {
            match self.look_up(&format!("{keyword}{name}"))? {
                Some(Symbol::Type(ty)) if ty != CType::Void => return Ok(ty),
                _ => {}
            }
        }
        Ok(CType::built_in(name).unwrap_or(CType::Void))
    }

    /// Applies `bitwidth(N)`, and the attributes that stand for `_BitInt` and HLS's types.
    fn with_attributes(
        &mut self,
        mut ty: CType,
        extensions: impl IntoIterator<Item = &'a Node<Extension>>,
    ) -> Result<CType> {
        for extension in extensions {
            let Extension::Attribute(attribute) = &extension.node else {
                continue;
            };
            if let Some(named) = self.hls_type(&attribute.name.node, &attribute.arguments)? {
                ty = named;
            }
            let promotion = match attribute.name.node.trim_matches('_') {
                "bitwidth" => Promotion::Standard,
                "bit_int" => Promotion::Never,
                "mode" | "vector_size" => {
                    let cause = "this attribute changes the type";
                    return Err(self.error(cause, "use a `stdint.h` type"));
                }
                _ => continue,
            };
            if let (CType::Integer(integer), [width]) = (&mut ty, &attribute.arguments[..]) {
                integer.word.bits = self.width(width)?;
                integer.promotion = promotion;
            }
        }
        Ok(ty)
    }

    fn struct_type(&mut self, syntax: &'a StructType) -> Result<CType> {
        if syntax.kind.node == StructKind::Union {
            return Err(self.error("unions are not supported", "use shifts and masks"));
        }
        let tag = tag_name("struct", syntax.identifier.as_ref());
        let Some(declarations) = &syntax.declarations else {
            return self.named_type(&tag);
        };
        self.spend(declarations.len())?;
        let mut structure = CStruct::empty();
        for declaration in declarations {
            if let StructDeclaration::Field(field) = &declaration.node {
                self.add_members(&field.node, &mut structure)?;
            }
        }
        let ty = self.within_limits(CType::Struct(Rc::new(structure)))?;
        self.bind(&tag, Symbol::Type(ty.clone()));
        Ok(ty)
    }

    fn add_members(&mut self, field: &'a StructField, structure: &mut CStruct) -> Result<()> {
        let base = self.base_type(&Specifiers::of_type(&field.specifiers))?;
        self.spend(field.declarators.len())?;
        for member in &field.declarators {
            let Some(declarator) = &member.node.declarator else {
                continue;
            };
            let mut ty = self.derived_type(base.clone(), &declarator.node)?;
            if let (CType::Integer(integer), Some(width)) = (&mut ty, &member.node.bit_width) {
                integer.word.bits = self.width(width)?;
            }
            structure.add_member(declared_name(&declarator.node), ty);
        }
        Ok(())
    }

    /// Unsigned, unless some enumerator is negative.
    fn enum_type(&mut self, syntax: &'a EnumType) -> Result<CType> {
        let tag = tag_name("enum", syntax.identifier.as_ref());
        if syntax.enumerators.is_empty() {
            return self.named_type(&tag);
        }
        self.spend(syntax.enumerators.len())?;
        let mut integer = CInteger::UNSIGNED;
        let mut number = 0;
        for Node { node, .. } in &syntax.enumerators {
            if let Some(stated) = &node.expression {
                number = self.constant_expression(stated)?;
            }
            if number < 0 {
                integer = CInteger::INT;
            }
            self.bind(&node.identifier.node.name, Symbol::Enumerator(number));
            number += 1;
        }
        self.bind(&tag, Symbol::Type(CType::Integer(integer)));
        Ok(CType::Integer(integer))
    }

    /// The stars before the name apply first, then the brackets after it from the last, and then
    /// whatever is in parentheses with the name.
    pub(super) fn derived_type(
        &mut self,
        base: CType,
        declarator: &'a Declarator,
    ) -> Result<CType> {
        self.spend((declarator.derived.len() + declarator.extensions.len()) / WORDS_PER_STEP)?;
        let mut ty = self.with_attributes(base, &declarator.extensions)?;
        let is_star = |part: &&Node<_>| matches!(part.node, DerivedDeclarator::Pointer(_));
        let star_count = declarator.derived.iter().take_while(is_star).count();
        let (stars, brackets) = declarator.derived.split_at(star_count);
        for part in stars.iter().chain(brackets.iter().rev()) {
            ty = self.derive(Rc::new(ty), &part.node)?;
        }
        match &declarator.kind.node {
            DeclaratorKind::Declarator(inner) => self.derived_type(ty, &inner.node),
            _ => Ok(ty),
        }
    }

    fn derive(&mut self, from: Rc<CType>, part: &'a DerivedDeclarator) -> Result<CType> {
        match part {
            DerivedDeclarator::Pointer(_) | DerivedDeclarator::Block(_) => Ok(CType::Pointer(from)),
            DerivedDeclarator::Function(_) | DerivedDeclarator::KRFunction(_) => {
                Ok(CType::Function(from))
            }
            DerivedDeclarator::Array(array) => {
                let length = match &array.node.size {
                    ArraySize::VariableExpression(size) | ArraySize::StaticExpression(size) => {
                        Some(self.count(size, "length", MAX_CELLS)?)
                    }
                    ArraySize::Unknown | ArraySize::VariableUnknown => None,
                };
                self.within_limits(CType::Array(from, length))
            }
        }
    }

    pub(super) fn within_limits(&self, ty: CType) -> Result<CType> {
        if ty.cells() > MAX_CELLS || ty.dimensions() > MAX_DIMENSIONS {
            let cause =
                format!("this has over {MAX_CELLS} elements or {MAX_DIMENSIONS} dimensions");
            return Err(self.error(cause, "profile a smaller one"));
        }
        Ok(ty)
    }

    fn width(&mut self, expression: &'a Node<Expression>) -> Result<Bits> {
        let bits = self.count(expression, "width", WIDEST_INTEGER.0 as usize)?;
        Ok(Bits(bits as u32))
    }

    /// A constant from 1 to `most`.
    pub(super) fn count(
        &mut self,
        expression: &'a Node<Expression>,
        what: &str,
        most: usize,
    ) -> Result<usize> {
        let datum = self.evaluate(expression)?;
        self.position = expression.span.start;
        match usize::try_from(self.known_integer(&datum)?) {
            Ok(count) if (1..=most).contains(&count) => Ok(count),
            _ => {
                let cause = format!("this {what} is not from 1 to {most}");
                Err(self.error(cause, "make it smaller"))
            }
        }
    }
}

/// Tags share the scopes of other names, from which the space in `struct point` keeps them apart.
fn tag_name(keyword: &str, tag: Option<&Node<Identifier>>) -> String {
    let tag = tag.map_or("", |tag| &tag.node.name);
    format!("{keyword} {tag}")
}
