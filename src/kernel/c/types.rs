//! C's types. An object is a row of cells, one for each scalar in it.

use std::rc::Rc;

use crate::kernel::IntType;

/// How a type behaves in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rules {
    /// Narrower than `int`, it becomes one. So do bit-fields and Vivado HLS's `int12`.
    Promoted,
    Boolean,
    /// `_BitInt` is never promoted.
    Kept,
    /// Results of `ap_int` are as wide as they need to be.
    Growing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Integer {
    pub ty: IntType,
    pub rules: Rules,
}

pub(super) const INT: Integer = Integer::plain(32, true);
pub(super) const BOOL: Integer = Integer {
    rules: Rules::Boolean,
    ..Integer::plain(1, false)
};
pub(super) const SIZE: Integer = Integer::plain(64, false);

impl Integer {
    pub const fn plain(bits: u32, signed: bool) -> Self {
        Self {
            ty: IntType { bits, signed },
            rules: Rules::Promoted,
        }
    }

    pub fn promoted(self) -> Self {
        if self.ty.bits < 32 && matches!(self.rules, Rules::Promoted | Rules::Boolean) {
            INT
        } else {
            self
        }
    }

    /// C's usual arithmetic conversions.
    pub fn common(self, other: Self) -> Self {
        let rank = |side: &Self| (side.ty.bits, !side.ty.signed, side.rules == Rules::Promoted);
        std::cmp::max_by_key(self.promoted(), other.promoted(), rank)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub name: String,
    pub ty: Type,
    pub first_cell: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Record {
    pub fields: Vec<Field>,
    pub cells: usize,
    pub bytes: usize,
    pub alignment: usize,
}

impl Record {
    pub fn new(members: Vec<(String, Type)>) -> Self {
        let mut record = Self {
            fields: Vec::new(),
            cells: 0,
            bytes: 0,
            alignment: 1,
        };
        for (name, ty) in members {
            let first_cell = record.cells;
            record.cells += ty.cells();
            record.bytes = record.bytes.next_multiple_of(ty.alignment()) + ty.bytes();
            record.alignment = record.alignment.max(ty.alignment());
            record.fields.push(Field {
                name,
                ty,
                first_cell,
            });
        }
        Self {
            bytes: record.bytes.next_multiple_of(record.alignment),
            ..record
        }
    }

    fn field_at(&self, cell: usize) -> &Field {
        &self.fields[self
            .fields
            .partition_point(|field| field.first_cell <= cell)
            - 1]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Void,
    Integer(Integer),
    /// Only constants may have it.
    Real {
        single: bool,
    },
    Pointer(Rc<Type>),
    Array(Rc<Type>, Option<usize>),
    Record(Rc<Record>),
    /// With its result.
    Function(Rc<Type>),
}

impl Type {
    /// `int16_t`, `uint_fast8_t`, `int12` and their like.
    pub fn built_in(name: &str) -> Option<Self> {
        let name = match name {
            "size_t" | "uintptr_t" | "uintmax_t" => "uint64",
            "ssize_t" | "ptrdiff_t" | "intptr_t" | "intmax_t" => "int64",
            "FILE" => return Some(Self::Void),
            _ => name,
        };
        let rest = name
            .strip_prefix('u')
            .unwrap_or(name)
            .strip_prefix("int")?
            .trim_end_matches("_t");
        let bits = rest
            .trim_start_matches("_least")
            .trim_start_matches("_fast")
            .parse()
            .ok()
            .filter(|bits| (1..=64).contains(bits))?;
        Some(Self::Integer(Integer::plain(
            if rest.starts_with("_fast") && bits > 8 {
                64
            } else {
                bits
            },
            !name.starts_with('u'),
        )))
    }

    pub fn cells(&self) -> usize {
        match self {
            Self::Array(element, length) => element.cells() * length.unwrap_or(0),
            Self::Record(record) => record.cells,
            _ => 1,
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Integer(integer) => integer.ty.bits.next_power_of_two().div_ceil(8) as usize,
            Self::Real { single: true } => 4,
            Self::Real { .. } | Self::Pointer(_) => 8,
            Self::Array(element, length) => element.bytes() * length.unwrap_or(0),
            Self::Record(record) => record.bytes,
            Self::Void | Self::Function(_) => 1,
        }
    }

    fn alignment(&self) -> usize {
        match self {
            Self::Array(element, _) => element.alignment(),
            Self::Record(record) => record.alignment,
            scalar => scalar.bytes(),
        }
    }

    /// The largest element or member that starts at a cell.
    pub fn part_at(&self, cell: usize) -> &Self {
        let (part, within) = match self {
            Self::Array(element, _) => (&**element, cell % element.cells().max(1)),
            Self::Record(record) => {
                let field = record.field_at(cell);
                (&field.ty, cell - field.first_cell)
            }
            scalar => (scalar, 0),
        };
        if within == 0 {
            part
        } else {
            part.part_at(within)
        }
    }

    /// The scalar in a cell. Its path, such as `[2].gain`, is added to `name`.
    pub fn cell(&self, cell: usize, name: &mut Option<&mut String>) -> &Self {
        match self {
            Self::Array(element, _) => {
                let size = element.cells().max(1);
                name.iter_mut()
                    .for_each(|name| name.push_str(&format!("[{}]", cell / size)));
                element.cell(cell % size, name)
            }
            Self::Record(record) if record.cells > 0 => {
                let field = record.field_at(cell);
                name.iter_mut()
                    .for_each(|name| name.extend([".", &field.name]));
                field.ty.cell(cell - field.first_cell, name)
            }
            scalar => scalar,
        }
    }
}
