//! What crosses the kernel's edge. Which cells it keeps between calls shows only as it runs, so it is run
//! again until that is settled, and once more with the ranges that those cells turn out to have.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use lang_c::ast::{FunctionDefinition, TranslationUnit};
use lang_c::span::Node;

use super::machine::Machine;
use super::memory::{Address, Datum, ObjectId, Storage};
use super::tokens::Text;
use super::top::declared_name;
use super::types::Type;
use crate::bits::hull;
use crate::error::{Result, quoted};
use crate::kernel::graph::{Kernel, Op, Port, Range, State};

const MAX_RUNS: usize = 24;

type Cell = (ObjectId, usize);
/// The same cell in every run: where its object is declared, its name, and whether it lies behind the pointer of that name.
type Key = (usize, String, bool, usize);

/// What earlier runs have shown.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Kept {
    ranges: BTreeMap<Key, Range>,
    /// The kernel's only results replace its arguments, which are then inputs and outputs, not state.
    in_place: bool,
}

#[derive(Default)]
pub(super) struct Boundary {
    pub kept: Kept,
    pub written: BTreeSet<Cell>,
    /// Read before the kernel wrote them.
    pub read_first: BTreeSet<Cell>,
    pub entered: BTreeMap<Cell, Datum>,
    pub states: Vec<(Cell, State)>,
}

pub(super) fn trace(
    text: &Text,
    unit: &TranslationUnit,
    top: &Node<FunctionDefinition>,
) -> Result<Kernel> {
    let (mut kept, mut narrowed) = (Kept::default(), false);
    for _ in 0..MAX_RUNS {
        let mut machine = Machine::new(text, unit, kept.clone())?;
        let outcome = machine
            .inline(&top.node, &mut Machine::argument)
            .and_then(|result| machine.outputs(result));
        // Until a cell is known to change, it stands at its first value, and errors that follow from that are none.
        let mut next = machine.kept_with_written();
        if next != kept && !machine.exhausted {
            kept = next;
            continue;
        }
        let outputs = outcome?;
        machine.offset = top.span.start;
        if outputs.is_empty() && kept.in_place {
            return Err(machine.error(
                "the kernel has no result",
                "return a value, or write through a pointer",
            ));
        }
        machine.settle_states();
        if outputs.is_empty() {
            next = Kept {
                in_place: true,
                ..Kept::default()
            };
        } else if !std::mem::replace(&mut narrowed, true) {
            machine.narrow(&mut next);
        }
        if next == kept {
            return Ok(machine.finish(declared_name(&top.node.declarator.node), outputs));
        }
        kept = next;
    }
    Err(text.error(
        top.span.start,
        "cannot tell which variables the kernel changes",
        "simplify the conditions on its static variables",
    ))
}

impl Machine<'_> {
    fn key(&self, (object, cell): Cell) -> Key {
        let object = &self.objects[object.index()];
        (
            object.offset,
            object.name.clone(),
            matches!(object.ty, Type::Array(_, None)),
            cell,
        )
    }

    fn argument(&mut self, name: &str, ty: &Type) -> Result<Datum> {
        if matches!(ty, Type::Real { .. }) {
            return Err(self.floating_point());
        }
        let object = self.allocate(name, ty.clone(), Storage::Argument);
        self.load(&self.whole_object(object))
    }

    /// A cell as the call finds it.
    pub fn on_entry(&mut self, object: ObjectId, cell: usize) -> Result<Datum> {
        let own = &self.objects[object.index()];
        if own.storage == Storage::Automatic {
            return Ok(Datum::Unset);
        } else if let Some(known) = self.boundary.entered.get(&(object, cell)) {
            return Ok(known.clone());
        }
        let (ty, given, storage) = (
            own.ty.cell(cell, &mut None).clone(),
            own.initial.get(&cell).cloned(),
            own.storage,
        );
        let first = given.unwrap_or_else(|| self.int(0));
        let datum = match (
            self.boundary
                .kept
                .ranges
                .get(&self.key((object, cell)))
                .copied(),
            &ty,
        ) {
            (Some((low, high)), Type::Integer(integer)) if low == high => {
                Datum::Integer(self.graph.constant(low), *integer)
            }
            (Some(range), Type::Integer(integer)) => {
                let value = self.graph.fresh(
                    Op::State(self.boundary.states.len()),
                    Default::default(),
                    range,
                );
                let state = State {
                    name: String::new(),
                    initial: self.whole(&first)?,
                    value,
                    next: value,
                };
                self.boundary.states.push(((object, cell), state));
                Datum::Integer(value, *integer)
            }
            (Some(_), Type::Pointer(_)) => {
                let name = self.objects[object.index()].cell_name(cell);
                return Err(self.error(
                    format!("the pointer {} is kept between calls", quoted(&name)),
                    "keep an index instead",
                ));
            }
            (None, _) if storage == Storage::Static => self.convert(first, &ty)?,
            (None, Type::Integer(integer)) => Datum::Integer(
                self.graph
                    .fresh(Op::Input(0), Default::default(), integer.ty.range()),
                *integer,
            ),
            (None, Type::Pointer(target)) => {
                let (name, offset) = (
                    self.objects[object.index()].cell_name(cell),
                    self.objects[object.index()].offset,
                );
                let pointee = self.allocate(
                    &name.replace("[0].", "."),
                    Type::Array(Rc::clone(target), None),
                    Storage::Argument,
                );
                self.objects[pointee.index()].offset = offset;
                Datum::Pointer(Address::Cell(pointee, 0), target.clone())
            }
            _ => return Err(self.floating_point()),
        };
        self.boundary.entered.insert((object, cell), datum.clone());
        Ok(datum)
    }

    fn kept_with_written(&self) -> Kept {
        let mut kept = self.boundary.kept.clone();
        for &(object, cell) in &self.boundary.written {
            let own = &self.objects[object.index()];
            let range = if let Type::Integer(integer) = own.ty.cell(cell, &mut None) {
                integer.ty.range()
            } else {
                (0, 0)
            };
            if !(kept.in_place && own.storage == Storage::Argument) {
                kept.ranges.entry(self.key((object, cell))).or_insert(range);
            }
        }
        kept
    }

    fn last_value(&self, (object, cell): Cell) -> Option<&Datum> {
        self.path.memory.get(&object)?.get(&cell)
    }

    fn port(&self, cell: Cell, datum: &Datum) -> Option<Port> {
        let Datum::Integer(value, integer) = datum else {
            return None;
        };
        Some(Port {
            name: self.objects[cell.0.index()].cell_name(cell.1),
            ty: integer.ty,
            value: *value,
        })
    }

    /// The result, and the variables behind pointers that are written but never read first. Failing those, such
    /// variables at file scope; and failing those, all that is written.
    fn outputs(&mut self, result: Datum) -> Result<Vec<Port>> {
        let touched = self.boundary.entered.keys().chain(&self.boundary.written);
        let is_first = |&(object, cell): &Cell| matches!(&self.objects[object.index()].ty, Type::Array(element, None) if cell < element.cells());
        let (single, indexed): (Vec<Cell>, Vec<Cell>) = touched.partition(|cell| is_first(cell));
        single
            .iter()
            .for_each(|cell| self.objects[cell.0.index()].indexed = false);
        indexed
            .iter()
            .for_each(|cell| self.objects[cell.0.index()].indexed = true);
        let holder = self.allocate("result", result.ty(), Storage::Automatic);
        let returned = match result {
            Datum::Real(..) => return Err(self.floating_point()),
            Datum::Record(cells, _) => cells.to_vec(),
            scalar => vec![scalar],
        };
        let mut outputs: Vec<Port> = returned
            .iter()
            .enumerate()
            .filter_map(|(cell, datum)| self.port((holder, cell), datum))
            .collect();
        let variable = |&(object, cell): &Cell| {
            (
                object,
                Port::variable_of(&self.objects[object.index()].cell_name(cell)),
            )
        };
        let read: BTreeSet<_> = self.boundary.read_first.iter().map(variable).collect();
        let written = |storage: Storage| {
            let is_result = |cell: &&Cell| {
                self.objects[cell.0.index()].storage == storage
                    && (self.boundary.kept.in_place || !read.contains(&variable(cell)))
            };
            self.boundary
                .written
                .iter()
                .filter(is_result)
                .filter_map(|&cell| self.port(cell, self.last_value(cell)?))
                .collect::<Vec<_>>()
        };
        outputs.extend(written(Storage::Argument));
        Ok(if outputs.is_empty() {
            written(Storage::Shared)
        } else {
            outputs
        })
    }

    fn settle_states(&mut self) {
        for index in 0..self.boundary.states.len() {
            let cell = self.boundary.states[index].0;
            if let Some(&Datum::Integer(next, _)) = self.last_value(cell) {
                self.boundary.states[index].1.next = next;
            }
            self.boundary.states[index].1.name = self.objects[cell.0.index()].cell_name(cell.1);
        }
    }

    /// A state holds its first value or a next one, and a delay line no more than what enters it.
    fn narrow(&self, kept: &mut Kept) {
        let states = &self.boundary.states;
        let mut ranges: Vec<Option<Range>> = vec![None; states.len()];
        for start in 0..states.len() {
            let (mut chain, mut at) = (Vec::new(), Some(start));
            while let Some(index) = at.filter(|&index| ranges[index].is_none()) {
                let next = self.graph.node(states[index].1.next);
                ranges[index] = Some(hull(
                    next.range,
                    (states[index].1.initial, states[index].1.initial),
                ));
                at = if let Op::State(source) = next.op {
                    Some(source)
                } else {
                    None
                };
                chain.extend(at.map(|source| (index, source)));
            }
            for (index, source) in chain.into_iter().rev() {
                ranges[index] = ranges[source]
                    .map(|range| hull(range, (states[index].1.initial, states[index].1.initial)));
            }
        }
        kept.ranges.extend(
            states
                .iter()
                .zip(ranges)
                .filter_map(|(state, range)| Some((self.key(state.0), range?))),
        );
    }

    fn finish(self, name: &str, outputs: Vec<Port>) -> Kernel {
        let is_input =
            |port: &(Key, Port)| matches!(self.graph.node(port.1.value).op, Op::Input(_));
        let entered = self
            .boundary
            .entered
            .iter()
            .filter_map(|(&cell, datum)| Some((self.key(cell), self.port(cell, datum)?)));
        let inputs: BTreeMap<Key, Port> = entered.filter(is_input).collect();
        self.graph.finish(
            name,
            inputs.into_values().collect(),
            outputs,
            self.boundary
                .states
                .into_iter()
                .map(|state| state.1)
                .collect(),
        )
    }
}
