//! The keys of a plan file. Their comments are the schema's descriptions, and the flags' help.

use schemars::JsonSchema;
use serde::Deserialize;

use super::unit::UnitKeys;
use crate::error::Result;
use crate::input::target::{CellPath, SiteRanges, TargetKeys};
use crate::input::yaml::node::Node;
use crate::input::yaml::{
    Field, Format, Limited, OneOf, OneOrMany, Placed, Quantity, ShortList, Whole, field, real,
};
use crate::model::plan::{PlacementObjective, Placer, RegionShapes};
use crate::units::{Hertz, Seconds};

#[derive(Deserialize, JsonSchema)]
pub(crate) struct PlanFile {
    #[serde(rename = "format")]
    _format: Option<Format>,
    /// Names the constraint file [default: the plan file's name]
    pub(super) name: Option<String>,
    /// The static part, whose needs stay outside the regions
    #[serde(rename = "static")]
    pub(super) static_part: Option<UnitKeys>,
    #[schemars(example = &"[{name: fft, lut: 2000, dsp: 8}]")]
    pub(super) modules: Placed<ShortList<PlanModuleKeys>>,
    /// Modules that are needed together
    #[serde(default)]
    pub(super) configurations: Vec<ConfigurationKeys>,
    #[serde(default)]
    pub(super) regions: Vec<RegionKeys>,
    /// The most regions that there may be, yours included
    #[schemars(extend("x-flag" = "COUNT"))]
    pub(super) max_regions: Option<Placed<Whole<usize, 1, 1000>>>,
    /// Areas for cells of the static part
    #[serde(default)]
    pub(super) static_pblocks: Vec<StaticPblockKeys>,
    /// Wires between modules, regions or static pblocks, which draw them together
    #[serde(default)]
    pub(super) connections: OneOrMany<ConnectionKeys>,
    #[serde(default)]
    pub(super) switches: OneOrMany<SwitchKeys>,
    /// For every switch, like "2 ms"
    #[schemars(extend("x-flag" = "TIME"))]
    pub(super) deadline: Option<Quantity<Seconds>>,
    /// ilp (default) or heuristic
    #[schemars(extend("x-flag" = "METHOD"))]
    pub(super) placer: Option<OneOf<Placer>>,
    /// What to minimise: bytes (default), waste or wire-length
    #[schemars(extend("x-flag" = "GOAL"))]
    pub(super) objective: Option<Placed<OneOf<PlacementObjective>>>,
    /// Of the regions: auto (default), plain, spanning or stepped
    #[schemars(extend("x-flag" = "SHAPES"))]
    pub(super) shapes: Option<OneOf<RegionShapes>>,
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub(super) target: TargetKeys,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct PlanModuleKeys {
    #[schemars(example = &"fft")]
    pub name: Placed<String>,
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub unit: UnitKeys,
    /// The region that it must be in
    pub region: Option<Placed<String>>,
    /// The configurations that need it
    #[serde(default)]
    pub configurations: OneOrMany<Placed<String>>,
}

impl Limited for PlanModuleKeys {
    const NAME: &str = "module";
    const MOST: usize = 1000;
    const REMEDY: &str = "join those that are always needed together";
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct ConfigurationKeys {
    #[schemars(example = &"idle")]
    pub name: Placed<String>,
    #[serde(default)]
    pub modules: OneOrMany<Placed<String>>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct RegionKeys {
    #[schemars(example = &"front")]
    pub name: Placed<String>,
    /// The path of the instance that its modules stand in for
    pub cell: Option<Placed<CellPath>>,
    /// Modules that must be in it
    #[serde(default)]
    pub modules: OneOrMany<Placed<String>>,
    /// Fixes its place
    #[serde(default)]
    pub ranges: SiteRanges,
    /// For one load, like "2 ms"
    pub deadline: Option<Quantity<Seconds>>,
    /// How often it is rewritten
    pub frequency: Option<HowOften>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct StaticPblockKeys {
    #[schemars(example = &"dma")]
    pub name: Placed<String>,
    /// The paths of the instances that it holds [default: its name]
    #[serde(default)]
    pub cells: OneOrMany<Placed<CellPath>>,
    /// Fixes its place
    #[serde(default)]
    pub ranges: SiteRanges,
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub unit: UnitKeys,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct ConnectionKeys {
    #[schemars(example = &"fft")]
    pub from: Placed<String>,
    #[schemars(example = &"fir")]
    pub to: Placed<String>,
    /// In wires [default: 32]
    pub width: Option<Wires>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct SwitchKeys {
    #[schemars(example = &"idle")]
    pub from: Placed<String>,
    #[schemars(example = &"idle")]
    pub to: Placed<String>,
    /// How often it happens
    pub frequency: Option<HowOften>,
    pub deadline: Option<Quantity<Seconds>>,
}

real!(pub(super) Wires, 0.0..=1e6);

/// A plain number, or a rate with its unit. Only ratios count.
#[derive(Clone, Copy)]
pub(super) struct HowOften(f64);
field!(HowOften);

impl HowOften {
    const MAX_PLAIN: f64 = 1e12;

    pub fn get(self) -> f64 {
        self.0
    }
}

impl Field for HowOften {
    fn read(node: &Node) -> Result<Self> {
        match node.as_number() {
            Some(number @ 0.0..=Self::MAX_PLAIN) => Ok(Self(number)),
            _ => node.quantity().map(|Hertz(rate)| Self(rate)),
        }
    }
}
