//! What a call finds in a cell that it has not written: a state, a constant or an input.

use std::rc::Rc;

use super::boundary::StateCell;
use super::datum::{Address, Datum};
use super::machine::Machine;
use super::object::{CellRef, StorageClass};
use crate::error::{Result, quoted};
use crate::kernel::c::types::CType;
use crate::kernel::graph::{InputId, Op, ValueId};
use crate::units::ValueRange;

impl Machine<'_> {
    /// What `cell` holds on a path that has `written` this, or nothing, to it.
    pub(super) fn or_on_entry(&mut self, written: Option<Datum>, cell: CellRef) -> Result<Datum> {
        if let Some(datum) = written {
            return Ok(datum);
        }
        if self.storage_of(cell) == StorageClass::Automatic {
            return Ok(Datum::Unset);
        }
        if let Some(datum) = self.boundary.on_entry.get(&cell) {
            return Ok(datum.clone());
        }
        let datum = self.first_sight(cell)?;
        self.boundary.on_entry.insert(cell, datum.clone());
        Ok(datum)
    }

    fn first_sight(&mut self, cell: CellRef) -> Result<Datum> {
        let stated = self.objects[cell.object].initial.get(&cell.offset).cloned();
        let initial = stated.unwrap_or_else(|| self.int(0));
        let kept = self.boundary.findings.kept.get(&self.cell_key(cell));
        match (kept.copied(), self.cell_type(cell).clone()) {
            (Some(range), CType::Integer(ty)) => {
                Ok(Datum::Integer(self.state(cell, range, &initial)?, ty))
            }
            (Some(_), CType::Pointer(_)) => {
                let name = quoted(&self.cell_name(cell));
                let cause = format!("the pointer {name} is kept between calls");
                Err(self.error(cause, "keep an index instead"))
            }
            (None, ty) if self.storage_of(cell) == StorageClass::Static => {
                self.convert(initial, &ty)
            }
            (None, CType::Integer(ty)) => {
                // Inputs are numbered when the graph is finished.
                let input = Op::Input(InputId::new(0));
                Ok(Datum::Integer(
                    self.graph.unknown(input, ty.word.range()),
                    ty,
                ))
            }
            (None, CType::Pointer(target)) => Ok(self.given_pointer(cell, target)),
            _ => Err(self.floating_point_error()),
        }
    }

    fn state(&mut self, cell: CellRef, range: ValueRange, initial: &Datum) -> Result<ValueId> {
        if range.low == range.high {
            return Ok(self.graph.constant(range.low));
        }
        let initial = self.known_integer(initial)?;
        let state = self.boundary.states.next_idx();
        let value = self.graph.unknown(Op::State(state), range);
        self.boundary.states.push(StateCell {
            cell,
            initial,
            value,
        });
        Ok(value)
    }

    /// A pointer among the inputs points to an array of its own, named after it.
    fn given_pointer(&mut self, cell: CellRef, target: Rc<CType>) -> Datum {
        let name = self.cell_name(cell).replace("[0].", ".");
        let ty = CType::Array(Rc::clone(&target), None);
        let array = self.allocate(&name, ty, StorageClass::Argument);
        self.objects[array].declared_at = self.objects[cell.object].declared_at;
        Datum::Pointer(Address::Cell(array, 0), target)
    }
}
