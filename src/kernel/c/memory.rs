//! Objects, pointers, loads and stores. A pointer is resolved as the graph is built, so an index that
//! depends on the data becomes a multiplexer.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::machine::{Machine, Path};
use super::types::{Integer, Record, Type};
use crate::error::{Result, quoted};
use crate::ids::id;
use crate::kernel::graph::{Op, Value};

pub(super) const MAX_CELLS: usize = 1 << 17;
/// The elements that an index may reach in an array of unknown length.
const MAX_UNSTATED_REACH: i128 = 4096;

id! {
    /// A variable, or what a pointer among the inputs points to.
    ObjectId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    Automatic,
    /// Its block has been left.
    Gone,
    /// Unless the kernel writes it, a constant.
    Static,
    /// At file scope, and set by other code. Unless the kernel writes it, an input.
    Shared,
    /// The caller's, reached through a parameter.
    Argument,
}

pub(super) struct Object {
    pub name: String,
    /// Where it is declared.
    pub offset: usize,
    pub ty: Type,
    pub storage: Storage,
    /// Of an object that outlives the call: its cells at power-up, where they are not zero.
    pub initial: BTreeMap<usize, Datum>,
    /// A pointer that is used as one value, as in `*y`, has no index in its name.
    pub indexed: bool,
}

impl Object {
    pub fn end_life(&mut self) -> bool {
        let ends = self.storage == Storage::Automatic;
        self.storage = if ends { Storage::Gone } else { self.storage };
        ends
    }

    fn has(&self, cell: i128) -> bool {
        (0..if matches!(self.ty, Type::Array(_, None)) {
            MAX_CELLS
        } else {
            self.ty.cells()
        } as i128)
            .contains(&cell)
    }

    pub fn cell_name(&self, cell: usize) -> String {
        let mut path = String::new();
        self.ty.cell(cell, &mut Some(&mut path));
        self.name.clone()
            + path
                .strip_prefix("[0]")
                .filter(|_| !self.indexed)
                .unwrap_or(&path)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Address {
    Null,
    Cell(ObjectId, i128),
    /// A condition, then the address for 1, then for 0.
    Choice(Value, Rc<[Address; 2]>),
    /// `base` and `index` steps of `stride` cells; `length` bounds the index, where it is known.
    Indexed {
        base: Rc<Address>,
        index: Value,
        stride: i128,
        length: Option<usize>,
    },
    /// `cells` further on.
    Past(Rc<Address>, i128),
}

impl Address {
    pub fn plus(&self, cells: i128) -> Self {
        match self {
            Self::Null => Self::Null,
            Self::Cell(object, cell) => Self::Cell(*object, cell + cells),
            Self::Past(base, first) => Self::Past(base.clone(), first + cells),
            _ if cells == 0 => self.clone(),
            _ => Self::Past(Rc::new(self.clone()), cells),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Datum {
    Unset,
    Integer(Value, Integer),
    Real(f64, bool),
    /// With the type that it points to.
    Pointer(Address, Rc<Type>),
    Record(Rc<[Datum]>, Rc<Record>),
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    pub address: Address,
    pub ty: Type,
}

impl Place {
    pub fn cell(&self, cell: usize) -> Self {
        Self {
            address: self.address.plus(cell as i128),
            ty: self.ty.cell(cell, &mut None).clone(),
        }
    }
}

impl Machine<'_> {
    pub fn allocate(&mut self, name: &str, ty: Type, storage: Storage) -> ObjectId {
        self.objects.push(Object {
            name: name.to_owned(),
            offset: self.offset,
            ty,
            storage,
            initial: BTreeMap::new(),
            indexed: true,
        });
        ObjectId::new(self.objects.len() - 1)
    }

    pub fn load(&mut self, place: &Place) -> Result<Datum> {
        match &place.ty {
            Type::Array(element, _) => Ok(Datum::Pointer(place.address.clone(), element.clone())),
            Type::Record(record) => (0..record.cells)
                .map(|cell| self.load_or_unset(&place.cell(cell)))
                .collect::<Result<_>>()
                .map(|cells| Datum::Record(cells, record.clone())),
            _ => match self.load_or_unset(place)? {
                Datum::Unset => {
                    Err(self.error("this is read before it has a value", "initialise it"))
                }
                datum => Ok(datum),
            },
        }
    }

    pub fn load_or_unset(&mut self, place: &Place) -> Result<Datum> {
        if self.types_only {
            let any = self.int((!matches!(place.ty, Type::Pointer(_))).into());
            return self.convert(any, &place.ty);
        }
        let found = self
            .read(&place.address, 0)?
            .ok_or_else(|| self.outside(&place.address))?;
        if found == Datum::Unset {
            Ok(found)
        } else {
            self.convert(found, &place.ty)
        }
    }

    fn outside(&self, address: &Address) -> crate::error::Error {
        let name = if let Address::Cell(object, _) = address {
            quoted(&self.objects[object.index()].name)
        } else {
            "its object".into()
        };
        self.error(
            format!("this reaches outside {name}"),
            "check the index, and that no pointer outlives its variable",
        )
    }

    /// The values of `index` that may stay inside an object.
    fn reach(
        &mut self,
        base: &Address,
        index: Value,
        length: Option<usize>,
    ) -> Result<std::ops::RangeInclusive<i128>> {
        let (low, high) = self.graph.range(index);
        let (first, last) = match (length, self.extent(base)?) {
            (Some(length), _) => (0, length as i128 - 1),
            (None, Some(cells)) => (-cells, cells),
            (None, None) if high - low < MAX_UNSTATED_REACH => (low, high),
            _ => {
                return Err(self.error(
                    "the data choose an element of an array of unknown length",
                    "state the length, as in `int table[64]`",
                ));
            }
        };
        Ok(low.max(first)..=high.min(last))
    }

    fn extent(&mut self, address: &Address) -> Result<Option<i128>> {
        self.spend(1)?;
        Ok(match address {
            Address::Null => Some(0),
            Address::Cell(object, _) => {
                Some(self.objects[object.index()].ty.cells() as i128).filter(|&cells| cells > 0)
            }
            Address::Choice(_, sides) => self
                .extent(&sides[0])?
                .zip(self.extent(&sides[1])?)
                .map(|(a, b)| a.max(b)),
            Address::Indexed { base, .. } | Address::Past(base, _) => self.extent(base)?,
        })
    }

    /// `None` outside every object.
    fn read(&mut self, address: &Address, past: i128) -> Result<Option<Datum>> {
        self.spend(1)?;
        match address {
            Address::Cell(object, cell) if self.is_inside(*object, cell + past) => {
                let (object, cell) = (*object, (cell + past) as usize);
                let written = self
                    .path
                    .memory
                    .get(&object)
                    .and_then(|cells| cells.get(&cell))
                    .cloned();
                if written.is_none() && self.objects[object.index()].storage != Storage::Automatic {
                    self.boundary.read_first.insert((object, cell));
                }
                written
                    .map_or_else(|| self.on_entry(object, cell), Ok)
                    .map(Some)
            }
            Address::Null | Address::Cell(..) => Ok(None),
            Address::Past(base, cells) => self.read(base, past + cells),
            Address::Choice(condition, sides) => {
                match (self.read(&sides[0], past)?, self.read(&sides[1], past)?) {
                    (Some(then), Some(otherwise)) => {
                        self.pick(*condition, then, otherwise).map(Some)
                    }
                    (then, otherwise) => Ok(then.or(otherwise)),
                }
            }
            Address::Indexed {
                base,
                index,
                stride,
                length,
            } => {
                let reach = self.reach(base, *index, *length)?;
                let found: Vec<Option<Datum>> = reach
                    .clone()
                    .map(|at| self.read(base, past + at * stride))
                    .collect::<Result<_>>()?;
                let (Some(first), Some(last)) = (
                    found.iter().position(Option::is_some),
                    found.iter().rposition(Option::is_some),
                ) else {
                    return Ok(None);
                };
                self.pick_by_index(*index, reach.start() + first as i128, &found[first..=last])
                    .map(Some)
            }
        }
    }

    fn pick_by_index(
        &mut self,
        index: Value,
        first: i128,
        found: &[Option<Datum>],
    ) -> Result<Datum> {
        let integer = |datum: &Option<Datum>| {
            if let Some(Datum::Integer(value, ty)) = datum {
                Some((*value, *ty))
            } else {
                None
            }
        };
        if let Some((_, ty)) = found.iter().find_map(integer) {
            let values: Vec<Option<Value>> = found
                .iter()
                .map(|datum| integer(datum).map(|found| found.0))
                .collect();
            return Ok(self
                .graph
                .choose(index, first, &values)
                .map_or(Datum::Unset, |value| Datum::Integer(value, ty)));
        }
        found
            .iter()
            .zip(first..)
            .try_fold(Datum::Unset, |rest, (datum, at)| {
                let condition = self.graph.with_constant(Op::Equal, index, at);
                self.pick(condition, datum.clone().unwrap_or(Datum::Unset), rest)
            })
    }

    fn is_inside(&self, object: ObjectId, cell: i128) -> bool {
        self.objects[object.index()].has(cell)
            && self.objects[object.index()].storage != Storage::Gone
    }

    pub fn pick(&mut self, condition: Value, then: Datum, otherwise: Datum) -> Result<Datum> {
        Ok(match (then, otherwise) {
            (then, otherwise) if then == otherwise => then,
            (only, Datum::Unset) | (Datum::Unset, only) => only,
            (Datum::Integer(a, ty), Datum::Integer(b, _)) => {
                Datum::Integer(self.graph.select(condition, a, b), ty)
            }
            (Datum::Pointer(a, ty), Datum::Pointer(b, _)) => {
                Datum::Pointer(Address::Choice(condition, Rc::new([a, b])), ty)
            }
            (Datum::Record(a, record), Datum::Record(b, _)) => Datum::Record(
                a.iter()
                    .zip(&*b)
                    .map(|(a, b)| self.pick(condition, a.clone(), b.clone()))
                    .collect::<Result<_>>()?,
                record,
            ),
            _ => return Err(self.floating_point()),
        })
    }

    /// Returns the value as the place now has it.
    pub fn store(&mut self, place: &Place, datum: Datum) -> Result<Datum> {
        let datum = if datum == Datum::Unset {
            datum
        } else {
            self.convert(datum, &place.ty)?
        };
        if let Datum::Record(cells, _) = &datum {
            cells
                .iter()
                .enumerate()
                .try_for_each(|(at, cell)| self.store(&place.cell(at), cell.clone()).map(drop))?;
        } else if !self.types_only && !self.write(&place.address, 0, None, &datum)? {
            return Err(self.outside(&place.address));
        }
        Ok(datum)
    }

    /// Whether any of it was inside an object.
    fn write(
        &mut self,
        address: &Address,
        past: i128,
        when: Option<Value>,
        datum: &Datum,
    ) -> Result<bool> {
        self.spend(1)?;
        let branch = |machine: &mut Self, base: &Address, past: i128, condition: Value| {
            let both = when.map_or(condition, |when| {
                machine.graph.binary(Op::And, when, condition)
            });
            machine.write(base, past, Some(both), datum)
        };
        match address {
            Address::Cell(object, cell) if self.is_inside(*object, cell + past) => {
                let (object, cell) = (*object, (cell + past) as usize);
                let ty = self.objects[object.index()]
                    .ty
                    .cell(cell, &mut None)
                    .clone();
                let mut datum = if *datum == Datum::Unset {
                    Datum::Unset
                } else {
                    self.convert(datum.clone(), &ty)?
                };
                if let Some(condition) = when {
                    let old = self
                        .path
                        .memory
                        .get(&object)
                        .and_then(|cells| cells.get(&cell))
                        .cloned();
                    let old = old.map_or_else(|| self.on_entry(object, cell), Ok)?;
                    datum = self.pick(condition, datum, old)?;
                }
                self.set(object, cell, datum).map(|()| true)
            }
            Address::Null | Address::Cell(..) => Ok(false),
            Address::Past(base, cells) => self.write(base, past + cells, when, datum),
            Address::Choice(condition, sides) => {
                let opposite = self.graph.not(*condition);
                Ok(branch(self, &sides[0], past, *condition)?
                    | branch(self, &sides[1], past, opposite)?)
            }
            Address::Indexed {
                base,
                index,
                stride,
                length,
            } => self
                .reach(base, *index, *length)?
                .try_fold(false, |inside, at| {
                    let condition = self.graph.with_constant(Op::Equal, *index, at);
                    Ok(branch(self, base, past + at * stride, condition)? | inside)
                }),
        }
    }

    fn set(&mut self, object: ObjectId, cell: usize, datum: Datum) -> Result<()> {
        if self.objects[object.index()].storage != Storage::Automatic {
            self.boundary.written.insert((object, cell));
        }
        let cells = self.path.memory.entry(object).or_default();
        let copied = if Rc::strong_count(cells) > 1 {
            cells.len()
        } else {
            0
        };
        Rc::make_mut(cells).insert(cell, datum);
        self.spend(copied / 8)
    }

    pub fn join_memory(&mut self, on_other: Value, other: &Path) -> Result<()> {
        let objects: BTreeSet<ObjectId> = self
            .path
            .memory
            .keys()
            .chain(other.memory.keys())
            .copied()
            .collect();
        for object in objects {
            let [theirs, ours] = [other, &self.path]
                .map(|path| path.memory.get(&object).cloned().unwrap_or_default());
            if Rc::ptr_eq(&theirs, &ours) || self.objects[object.index()].storage == Storage::Gone {
                continue;
            }
            self.spend(1 + (theirs.len() + ours.len()) / 8)?;
            let differing: BTreeSet<usize> = theirs
                .keys()
                .chain(ours.keys())
                .copied()
                .filter(|cell| theirs.get(cell) != ours.get(cell))
                .collect();
            for cell in differing {
                let [a, b] = [&theirs, &ours].map(|cells| {
                    cells
                        .get(&cell)
                        .cloned()
                        .map_or_else(|| self.on_entry(object, cell), Ok)
                });
                let joined = self.pick(on_other, a?, b?)?;
                self.set(object, cell, joined)?;
            }
        }
        Ok(())
    }
}
