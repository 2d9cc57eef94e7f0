//! A variable's first value, from an expression or from nested lists with designators.

use lang_c::ast::{Designator, Expression, Initializer, InitializerListItem};
use lang_c::span::Node;

use crate::error::Result;
use crate::kernel::c::state::{Datum, Machine};
use crate::kernel::c::types::{CType, MAX_CELLS};

/// What an initialiser gives.
#[derive(Default)]
pub(super) struct InitialValue {
    /// In the order of the source, in which a later one may replace an earlier.
    pub scalars: Vec<InitialScalar>,
    /// How many cells it spans, which sets the length of an array that states none.
    pub cells: usize,
}

pub(super) struct InitialScalar {
    pub offset: usize,
    pub datum: Datum,
}

/// An element or a member, at any depth.
struct Subobject<'t> {
    ty: &'t CType,
    offset: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn initial_value(
        &mut self,
        ty: &CType,
        initialiser: &'a Initializer,
    ) -> Result<InitialValue> {
        match initialiser {
            Initializer::Expression(expression) => self.initial_expression(ty, expression),
            Initializer::List(items) => self.initial_list(ty, items),
        }
    }

    /// Where inner braces are left out, it fills only the start of `ty`.
    fn initial_expression(
        &mut self,
        ty: &CType,
        expression: &'a Node<Expression>,
    ) -> Result<InitialValue> {
        let given = self.evaluate(expression)?;
        let cells = given.scalars().len();
        if cells > ty.cells() {
            let cause = "this value does not fit what it initialises";
            return Err(self.error(cause, "check the braces"));
        }
        let mut scalars = Vec::new();
        for (offset, scalar) in given.scalars().iter().enumerate() {
            if *scalar != Datum::Unset {
                let datum = self.convert(scalar.clone(), ty.scalar_at(offset))?;
                scalars.push(InitialScalar { offset, datum });
            }
        }
        Ok(InitialValue { scalars, cells })
    }

    fn initial_list(
        &mut self,
        ty: &CType,
        items: &'a [Node<InitializerListItem>],
    ) -> Result<InitialValue> {
        let mut whole = InitialValue::default();
        let mut next_offset = 0;
        for item in items {
            self.position = item.span.start;
            let target = self.target_of(&item.node, ty, next_offset)?;
            let initialiser = &item.node.initializer.node;
            let part = self.initial_value(target.ty, initialiser)?;
            for mut scalar in part.scalars {
                scalar.offset += target.offset;
                whole.scalars.push(scalar);
            }
            let cells_filled = match initialiser {
                Initializer::List(_) => target.ty.cells(),
                Initializer::Expression(_) => part.cells,
            };
            next_offset = target.offset + cells_filled;
            whole.cells = whole.cells.max(next_offset);
        }
        Ok(whole)
    }

    /// What an item's designators name, or else what starts at `next_offset`.
    fn target_of<'t>(
        &mut self,
        item: &'a InitializerListItem,
        ty: &'t CType,
        next_offset: usize,
    ) -> Result<Subobject<'t>> {
        if item.designation.is_empty() {
            self.check_room(ty, next_offset)?;
            return Ok(Subobject {
                ty: ty.part_at(next_offset),
                offset: next_offset,
            });
        }
        let mut target = Subobject { ty, offset: 0 };
        for designator in &item.designation {
            let inner = self.designated(target.ty, &designator.node)?;
            target.ty = inner.ty;
            target.offset += inner.offset;
        }
        self.check_room(ty, target.offset)?;
        Ok(target)
    }

    fn check_room(&self, ty: &CType, offset: usize) -> Result<()> {
        let room = match ty {
            CType::Array(element, None) if element.cells() > 0 => MAX_CELLS,
            _ => ty.cells(),
        };
        if offset >= room {
            return Err(self.error("there are more values than elements", "correct the length"));
        }
        Ok(())
    }

    fn designated<'t>(
        &mut self,
        ty: &'t CType,
        designator: &'a Designator,
    ) -> Result<Subobject<'t>> {
        match (designator, ty) {
            (Designator::Index(index), CType::Array(element, _)) => {
                // An index that is negative or huge is taken as one just past every array.
                let index = usize::try_from(self.constant_expression(index)?);
                let index = index.unwrap_or(usize::MAX).min(MAX_CELLS);
                Ok(Subobject {
                    ty: element,
                    offset: index * element.cells(),
                })
            }
            (Designator::Member(name), _) => {
                let member = self.member(ty, &name.node.name)?;
                Ok(Subobject {
                    ty: &member.ty,
                    offset: member.first_cell,
                })
            }
            _ => Err(self.error(
                "cannot follow this designator",
                "list the elements in order",
            )),
        }
    }
}
