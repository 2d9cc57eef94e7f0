//! Amounts of fabric, as a need or as a capacity.

use std::ops::{Add, AddAssign};

use serde::ser::{Serialize, SerializeMap, Serializer};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Resources {
    pub slices: u64,
    /// Includes `lutram`.
    pub lut: u64,
    /// LUTs as memory or shift registers, which only a SLICEM has.
    pub lutram: u64,
    pub ff: u64,
    pub dsp: u64,
    /// In halves of the family's block, as the vendor's reports count.
    pub half_brams: u64,
    pub uram: u64,
}

impl Resources {
    const NAMES: [&str; 7] = [
        "slices",
        "LUTs",
        "memory LUTs",
        "flip-flops",
        "DSP blocks",
        "block RAMs",
        "UltraRAMs",
    ];

    pub fn amounts(self) -> [u64; 7] {
        [
            self.slices,
            self.lut,
            self.lutram,
            self.ff,
            self.dsp,
            self.half_brams,
            self.uram,
        ]
    }

    pub fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let (a, b) = (self.amounts(), other.amounts());
        let [slices, lut, lutram, ff, dsp, half_brams, uram] =
            std::array::from_fn(|kind| combine(a[kind], b[kind]));
        Self {
            slices,
            lut,
            lutram,
            ff,
            dsp,
            half_brams,
            uram,
        }
    }

    pub fn most(self, other: Self) -> Self {
        self.zip(other, u64::max)
    }

    /// Stops at zero.
    pub fn less(self, other: Self) -> Self {
        self.zip(other, u64::saturating_sub)
    }

    pub fn holds(self, need: Self) -> bool {
        self.amounts()
            .iter()
            .zip(need.amounts())
            .all(|(&have, need)| have >= need)
    }

    /// The capacity that this need takes when only `share` of the slices may be used. Blocks may all be used.
    pub fn with_slack(self, share: f64) -> Self {
        let grow = |amount: u64| (amount as f64 / share - 1e-9).ceil() as u64;
        Self {
            slices: grow(self.slices),
            lut: grow(self.lut),
            lutram: grow(self.lutram),
            ff: grow(self.ff),
            ..self
        }
    }

    /// What `need` lacks here, as text; `None` if it fits.
    pub fn shortfall(self, need: Self) -> Option<String> {
        let kinds = Self::NAMES
            .iter()
            .zip(self.amounts())
            .zip(need.amounts())
            .filter(|((_, have), need)| need > have);
        let lines: Vec<String> = kinds
            .map(|((&name, have), need)| {
                let [have, need] = [have, need]
                    .map(|amount| amount as f64 / if name == "block RAMs" { 2.0 } else { 1.0 });
                format!("{} {name} short ({need} needed, {have} there)", need - have)
            })
            .collect();
        (!lines.is_empty()).then(|| lines.join("; "))
    }
}

impl Add for Resources {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, u64::saturating_add)
    }
}

impl AddAssign for Resources {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Resources {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

impl Serialize for Resources {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (key, amount) in [
            ("slices", self.slices),
            ("lut", self.lut),
            ("lutram", self.lutram),
            ("ff", self.ff),
            ("dsp", self.dsp),
        ] {
            map.serialize_entry(key, &amount)?;
        }
        match self.half_brams % 2 {
            0 => map.serialize_entry("bram", &(self.half_brams / 2))?,
            _ => map.serialize_entry("bram", &(self.half_brams as f64 / 2.0))?,
        }
        map.serialize_entry("uram", &self.uram)?;
        map.end()
    }
}
