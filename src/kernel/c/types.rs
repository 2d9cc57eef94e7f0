//! C's types. An object is a row of *cells*, one for each scalar in it.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::kernel::graph::IntType;
use crate::model::Rounding;
use crate::units::{Bits, Bytes};

/// No integer of C's own is wider than `long`.
pub(crate) const WIDEST_INTEGER: Bits = Bits(64);
/// Of `ap_int` and `ap_fixed`, and of their results.
pub(crate) const WIDEST_HLS_WORD: Bits = Bits(120);
/// The members of an AXI4-Stream's beat after its `data`.
pub(crate) const SIDEBANDS: [&str; 6] = ["keep", "strb", "user", "last", "id", "dest"];
/// Of one object.
pub(crate) const MAX_CELLS: usize = 1 << 17;

/// How an integer type behaves in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Promotion {
    /// Narrower than `int`, it becomes one. So do bit-fields and Vivado HLS's `int12`.
    Standard,
    /// The same, and whatever is converted to it becomes 0 or 1.
    Boolean,
    /// `_BitInt` is never promoted.
    Never,
    /// Results of `ap_int` are as wide as they need to be.
    Growing,
    /// So are those of `ap_fixed`.
    Fixed(FixedPoint),
}

/// Where the point of an `ap_fixed` is, and how a value is made to fit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FixedPoint {
    pub fraction_bits: i32,
    pub quantisation: Quantisation,
    pub overflow: Overflow,
}

impl FixedPoint {
    pub fn plain(fraction_bits: i32) -> Self {
        Self {
            fraction_bits,
            quantisation: Quantisation::As(Rounding::Truncate),
            overflow: Overflow::Wrap,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantisation {
    As(Rounding),
    TowardsZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overflow {
    Wrap,
    Saturate,
    /// The most negative word is not used.
    SaturateEvenly,
    Zero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CInteger {
    pub word: IntType,
    pub promotion: Promotion,
}

impl CInteger {
    pub const INT: Self = Self::standard(IntType::signed(Bits(32)));
    pub const UNSIGNED: Self = Self::standard(IntType::unsigned(Bits(32)));
    pub const LONG: Self = Self::standard(IntType::signed(WIDEST_INTEGER));
    pub const UNSIGNED_LONG: Self = Self::standard(IntType::unsigned(WIDEST_INTEGER));
    pub const BOOL: Self = Self {
        word: IntType::FLAG,
        promotion: Promotion::Boolean,
    };

    pub const fn standard(word: IntType) -> Self {
        Self {
            word,
            promotion: Promotion::Standard,
        }
    }

    /// `int16_t`, `uint_fast8_t`, `int12` and their like.
    fn named(name: &str) -> Option<Self> {
        let without_sign = name.strip_prefix('u');
        let size = without_sign.unwrap_or(name).strip_prefix("int")?;
        let size = size.trim_end_matches("_t");
        let digits = size
            .trim_start_matches("_least")
            .trim_start_matches("_fast");
        let stated = Bits(digits.parse().ok()?);
        if !(Bits::ONE..=WIDEST_INTEGER).contains(&stated) {
            return None;
        }
        let is_widened = size.starts_with("_fast") && stated > Bits(8);
        Some(Self::standard(IntType {
            bits: if is_widened { WIDEST_INTEGER } else { stated },
            signed: without_sign.is_none(),
        }))
    }

    pub fn grows(self) -> bool {
        matches!(self.promotion, Promotion::Growing | Promotion::Fixed(_))
    }

    pub fn is_fixed(self) -> bool {
        matches!(self.promotion, Promotion::Fixed(_))
    }

    pub fn fraction_bits(self) -> i32 {
        match self.promotion {
            Promotion::Fixed(format) => format.fraction_bits,
            _ => 0,
        }
    }

    /// The same word as an `ap_fixed`.
    pub fn with_point(self, fraction_bits: i32) -> Self {
        let promotion = Promotion::Fixed(FixedPoint::plain(fraction_bits));
        Self { promotion, ..self }
    }

    pub fn promoted(self) -> Self {
        let is_promotable = matches!(self.promotion, Promotion::Standard | Promotion::Boolean);
        if is_promotable && self.word.bits < Self::INT.word.bits {
            Self::INT
        } else {
            self
        }
    }

    /// C's usual arithmetic conversions: the wider type wins, then the unsigned one, then the
    /// standard one.
    pub fn common(self, other: Self) -> Self {
        std::cmp::max_by_key(self.promoted(), other.promoted(), |ty| {
            let is_standard = ty.promotion == Promotion::Standard;
            (ty.word.bits, !ty.word.signed, is_standard)
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    Single,
    Double,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StructMember {
    pub name: String,
    pub ty: CType,
    pub first_cell: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CStruct {
    members: Vec<StructMember>,
    /// Where in `members` each name first comes.
    positions: BTreeMap<String, usize>,
    pub cells: usize,
    /// Where the last member ends, before the padding.
    end: Bytes,
    alignment: Bytes,
}

impl CStruct {
    pub fn empty() -> Self {
        Self {
            members: Vec::new(),
            positions: BTreeMap::new(),
            cells: 0,
            end: Bytes(0),
            alignment: Bytes(1),
        }
    }

    pub fn add_member(&mut self, name: &str, ty: CType) {
        let first_cell = self.cells;
        self.cells += ty.cells();
        self.end = aligned(self.end, ty.alignment()) + ty.size();
        self.alignment = self.alignment.max(ty.alignment());
        let position = self.members.len();
        self.positions.entry(name.to_owned()).or_insert(position);
        self.members.push(StructMember {
            name: name.to_owned(),
            ty,
            first_cell,
        });
    }

    fn member_at(&self, cell: usize) -> &StructMember {
        let started = |member: &StructMember| member.first_cell <= cell;
        &self.members[self.members.partition_point(started) - 1]
    }
}

fn aligned(position: Bytes, alignment: Bytes) -> Bytes {
    Bytes(position.0.next_multiple_of(alignment.0))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum CType {
    Void,
    Integer(CInteger),
    /// Only constants may have it.
    Real(Precision),
    Pointer(Rc<CType>),
    /// With its length, if that is stated.
    Array(Rc<CType>, Option<usize>),
    Struct(Rc<CStruct>),
    /// With its result.
    Function(Rc<CType>),
    /// An `hls::stream`, with the type of its items.
    Stream(Rc<CType>),
}

impl CType {
    /// A type that the standard headers name.
    pub fn built_in(name: &str) -> Option<Self> {
        let integer = match name {
            "FILE" => return Some(Self::Void),
            "size_t" | "uintptr_t" | "uintmax_t" => CInteger::UNSIGNED_LONG,
            "ssize_t" | "ptrdiff_t" | "intptr_t" | "intmax_t" => CInteger::LONG,
            _ => CInteger::named(name)?,
        };
        Some(Self::Integer(integer))
    }

    /// None for an array of unknown length.
    pub fn cells(&self) -> usize {
        match self {
            Self::Array(element, length) => element.cells() * length.unwrap_or(0),
            Self::Struct(structure) => structure.cells,
            _ => 1,
        }
    }

    /// As `sizeof` gives it.
    pub fn size(&self) -> Bytes {
        match self {
            Self::Integer(integer) => {
                let stored_bits = integer.word.bits.0.next_power_of_two();
                Bytes(stored_bits.div_ceil(8).into())
            }
            Self::Real(Precision::Single) => Bytes(4),
            Self::Real(Precision::Double) | Self::Pointer(_) => Bytes(8),
            Self::Array(element, length) => element.size() * length.unwrap_or(0) as u64,
            Self::Struct(structure) => aligned(structure.end, structure.alignment),
            Self::Void | Self::Function(_) | Self::Stream(_) => Bytes(1),
        }
    }

    fn alignment(&self) -> Bytes {
        match self {
            Self::Array(element, _) => element.alignment(),
            Self::Struct(structure) => structure.alignment,
            scalar => scalar.size(),
        }
    }

    pub fn is_unsized_array(&self) -> bool {
        matches!(self, Self::Array(_, None))
    }

    pub fn dimensions(&self) -> usize {
        match self {
            Self::Array(element, _) => 1 + element.dimensions(),
            _ => 0,
        }
    }

    /// What is left when every dimension is taken away.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::Array(element, _) => element.innermost(),
            other => other,
        }
    }

    pub fn member(&self, name: &str) -> Option<&StructMember> {
        let Self::Struct(structure) = self else {
            return None;
        };
        Some(&structure.members[*structure.positions.get(name)?])
    }

    /// The element or member that `cell` lies in, and which of its cells that is.
    fn step_towards(&self, cell: usize) -> Option<(&Self, usize)> {
        match self {
            Self::Array(element, _) => Some((element, cell % element.cells().max(1))),
            Self::Struct(structure) if structure.cells > 0 => {
                let member = structure.member_at(cell);
                Some((&member.ty, cell - member.first_cell))
            }
            _ => None,
        }
    }

    /// The largest element or member that starts at `cell`.
    pub fn part_at(&self, cell: usize) -> &Self {
        match self.step_towards(cell) {
            Some((part, 0)) => part,
            Some((part, within)) => part.part_at(within),
            None => self,
        }
    }

    pub fn scalar_at(&self, cell: usize) -> &Self {
        match self.step_towards(cell) {
            Some((part, within)) => part.scalar_at(within),
            None => self,
        }
    }

    /// What follows an object's name to reach `cell`, such as `[2].gain`.
    pub fn path_to(&self, cell: usize) -> String {
        let Some((part, within)) = self.step_towards(cell) else {
            return String::new();
        };
        let rest = part.path_to(within);
        match self {
            Self::Struct(structure) => format!(".{}{rest}", structure.member_at(cell).name),
            _ => format!("[{}]{rest}", cell / part.cells().max(1)),
        }
    }
}
