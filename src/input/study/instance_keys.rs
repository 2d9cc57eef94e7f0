//! The keys of a study's instances. The comments on the fields are the schema's descriptions.

use itertools::Itertools;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use super::values::SeedList;
use crate::error::{Result, quoted};
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, FilePath, OneOrMany, Placed, Share, Whole, field};
use crate::units::listed;

const KINDS: [&str; 5] = ["generator", "csv", "design", "plan", "plan_generator"];

/// An item of `instances`. Which key it has says what kind it is.
pub(super) enum InstanceKeys {
    Generator(GeneratorInstanceKeys),
    Csv(CsvInstanceKeys),
    Design(DesignInstanceKeys),
    Plan(PlanInstanceKeys),
    PlanGenerator(PlanGeneratorInstanceKeys),
}
field!(InstanceKeys);

impl InstanceKeys {
    pub fn group(&self) -> Option<&str> {
        match self {
            Self::Generator(keys) => keys.group.as_deref(),
            Self::Csv(keys) => keys.group.as_deref(),
            Self::Design(keys) => keys.group.as_deref(),
            Self::Plan(keys) => keys.group.as_deref(),
            Self::PlanGenerator(keys) => keys.group.as_deref(),
        }
    }

    pub fn is_of_plans(&self) -> bool {
        matches!(self, Self::Plan(_) | Self::PlanGenerator(_))
    }
}

impl Field for InstanceKeys {
    fn read(node: &Node) -> Result<Self> {
        let kinds = KINDS.into_iter().filter(|kind| node.get(kind).is_some());
        match kinds.exactly_one() {
            Ok("generator") => node.read().map(Self::Generator),
            Ok("csv") => node.read().map(Self::Csv),
            Ok("design") => node.read().map(Self::Design),
            Ok("plan") => node.read().map(Self::Plan),
            Ok("plan_generator") => node.read().map(Self::PlanGenerator),
            _ => {
                let kinds = listed(&KINDS.map(quoted));
                let error = node.error(format!("an instance takes exactly one of {kinds}"));
                Err(error.help("write it as in `- csv: tables/*.csv`"))
            }
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let kinds = [
            generator.subschema_for::<GeneratorInstanceKeys>(),
            generator.subschema_for::<CsvInstanceKeys>(),
            generator.subschema_for::<DesignInstanceKeys>(),
            generator.subschema_for::<PlanInstanceKeys>(),
            generator.subschema_for::<PlanGeneratorInstanceKeys>(),
        ];
        json_schema!({"anyOf": kinds})
    }
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct GeneratorInstanceKeys {
    /// Random tables, one for each combination of its keys
    pub generator: GeneratorKeys,
    /// Instances of one group are averaged together
    pub group: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct GeneratorKeys {
    /// The modules that each mode uses; 30 if absent
    #[serde(default)]
    pub rows: OneOrMany<Whole<usize, 1, 2000>>,
    /// 20 if absent
    #[serde(default)]
    pub modes: OneOrMany<Placed<Whole<usize, 1, 2000>>>,
    /// The chance that a row is cut between two modes; 0.5 if absent
    #[serde(default)]
    pub split: OneOrMany<Share>,
    /// Areas go from 1 to this; 100 if absent
    #[serde(default)]
    pub max_area: OneOrMany<Whole<u32, 1, 1_000_000>>,
    /// A list, or a count from 1
    pub seeds: Option<SeedList>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct CsvInstanceKeys {
    /// Module tables; may have wildcards
    pub csv: Placed<String>,
    /// Instances of one group are averaged together
    pub group: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct DesignInstanceKeys {
    /// A design file to cut into modules, once for each level and reuse
    pub design: Placed<FilePath>,
    /// If absent, the design's own, or 3
    #[serde(default)]
    pub level: OneOrMany<Whole<u32, 0, 16>>,
    /// If absent, the design's own, or 0
    #[serde(default)]
    pub reuse: OneOrMany<Share>,
    /// Instances of one group are averaged together
    pub group: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct PlanInstanceKeys {
    /// Plan files; may have wildcards
    pub plan: Placed<String>,
    /// Parts or boards; the plan's own if absent
    #[serde(default)]
    pub device: OneOrMany<Placed<String>>,
    /// Instances of one group are averaged together
    pub group: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct PlanGeneratorInstanceKeys {
    /// Random plans, one for each combination of its keys
    pub plan_generator: Placed<PlanGeneratorKeys>,
    /// Instances of one group are averaged together
    pub group: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct PlanGeneratorKeys {
    /// Parts or boards
    #[schemars(example = &"xc7z020")]
    pub device: OneOrMany<Placed<String>>,
    /// The modules that each configuration uses; 6 if absent
    #[serde(default)]
    pub regions: OneOrMany<Whole<usize, 1, 1000>>,
    /// 1 if absent
    #[serde(default)]
    pub configurations: OneOrMany<Placed<Whole<usize, 1, 256>>>,
    /// The chance that a region changes its module between two configurations; 0.5 if absent
    #[serde(default)]
    pub split: OneOrMany<Share>,
    /// The share of the part's LUTs that the regions need together; 0.5 if absent
    #[serde(default)]
    pub fill: OneOrMany<Share>,
    /// A list, or a count from 1
    pub seeds: Option<SeedList>,
}
