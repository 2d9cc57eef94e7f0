//! The keys of a study file. The comments on the fields are the schema's descriptions.

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use crate::error::Result;
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, FilePath, Format, OneOf, OneOrMany, Placed, Share, Whole, field};
use crate::model::module_table::{Objective, Solver};
use crate::units::Seconds;

/// About 116 days.
const MAX_SECONDS: f64 = 1e7;

/// Mapping runs: every combination of the instances, DSP budgets, solvers and seeds
#[derive(Deserialize, JsonSchema)]
pub(crate) struct StudyFile {
    #[serde(rename = "format")]
    _format: Option<Format>,
    /// The report's title; the file's name if absent
    pub(super) name: Option<String>,
    /// Module tables: generated, read from CSV, or cut from a design
    #[schemars(example = &"[{generator: {split: 0.3, seeds: 5}}]")]
    pub(super) instances: Placed<Vec<Placed<InstanceKeys>>>,
    /// If absent: greedy, hill, search and ilp
    #[serde(default)]
    pub(super) solvers: OneOrMany<OneOf<Solver>>,
    /// The DSP blocks that each mode may use; 0 if absent
    #[serde(default)]
    pub(super) dsp: OneOrMany<Whole<u32, 0, 1_000_000>>,
    /// The solvers' seeds: a list, or a count from 1
    pub(super) seeds: Option<SeedList>,
    /// For each run, like 10 s
    pub(super) time_limit: Option<RunTimeLimit>,
    /// At most this many regions
    pub(super) max_regions: Option<Whole<usize, 0, 1_000_000>>,
    /// What to minimise; traffic needs max_regions
    pub(super) objective: Option<OneOf<Objective>>,
    /// The last mode leads to the first
    pub(super) cyclic: Option<bool>,
}

/// An item of `instances`. Which key it has says what kind it is.
pub(super) enum InstanceKeys {
    Generator(GeneratorInstanceKeys),
    Csv(CsvInstanceKeys),
    Design(DesignInstanceKeys),
}
field!(InstanceKeys);

impl InstanceKeys {
    pub fn group(&self) -> Option<&str> {
        match self {
            Self::Generator(keys) => keys.group.as_deref(),
            Self::Csv(keys) => keys.group.as_deref(),
            Self::Design(keys) => keys.group.as_deref(),
        }
    }
}

impl Field for InstanceKeys {
    fn read(node: &Node) -> Result<Self> {
        match (node.get("generator"), node.get("csv"), node.get("design")) {
            (Some(_), None, None) => node.read().map(Self::Generator),
            (None, Some(_), None) => node.read().map(Self::Csv),
            (None, None, Some(_)) => node.read().map(Self::Design),
            _ => Err(node
                .error("an instance takes exactly one of `generator`, `csv` and `design`")
                .help("write, say, `- csv: tables/*.csv`")),
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let kinds = [
            generator.subschema_for::<GeneratorInstanceKeys>(),
            generator.subschema_for::<CsvInstanceKeys>(),
            generator.subschema_for::<DesignInstanceKeys>(),
        ];
        json_schema!({"anyOf": kinds})
    }
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct GeneratorInstanceKeys {
    /// Random tables, one for each split and seed
    pub generator: GeneratorKeys,
    /// Instances of one group are averaged together
    pub group: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct GeneratorKeys {
    /// The modules that each mode uses; 30 if absent
    pub rows: Option<Whole<usize, 1, 2000>>,
    /// 20 if absent
    pub modes: Option<Placed<Whole<usize, 1, 2000>>>,
    /// The chance that a row is cut between two modes; 0.5 if absent
    #[serde(default)]
    pub split: OneOrMany<Share>,
    /// Areas go from 1 to this; 100 if absent
    pub max_area: Option<Whole<u32, 1, 1_000_000>>,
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

/// A list of seeds, or a count of them from 1.
pub(super) struct SeedList(Vec<u64>);
field!(SeedList);

type ListedSeed = Whole<u64, 0, { u32::MAX as i64 }>;
type SeedCount = Whole<u64, 1, 10_000>;

impl SeedList {
    pub fn values(&self) -> impl Iterator<Item = u64> {
        self.0.iter().copied()
    }
}

impl Field for SeedList {
    fn read(node: &Node) -> Result<Self> {
        if node.is_list() {
            let listed: Vec<ListedSeed> = node.read()?;
            Ok(Self(listed.into_iter().map(Whole::get).collect()))
        } else {
            let count: SeedCount = node.read()?;
            Ok(Self((1..=count.get()).collect()))
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let count = generator.subschema_for::<SeedCount>();
        let list = generator.subschema_for::<Vec<ListedSeed>>();
        json_schema!({"anyOf": [count, list]})
    }
}

/// Unlike the times of hardware, it may be a large bare number.
#[derive(Clone, Copy)]
pub(super) struct RunTimeLimit {
    pub time: Seconds,
}
field!(RunTimeLimit);

impl Field for RunTimeLimit {
    fn read(node: &Node) -> Result<Self> {
        let bare = node
            .as_number()
            .filter(|seconds| (0.001..=MAX_SECONDS).contains(seconds));
        let Seconds(seconds) = match bare {
            Some(seconds) => Seconds(seconds),
            None => node.quantity()?,
        };
        Ok(Self {
            time: Seconds(seconds.min(MAX_SECONDS)),
        })
    }
}

/// The values of a key that may list several, each once; `default` if there are none.
pub(super) fn swept<T: Copy + PartialEq>(values: impl Iterator<Item = T>, default: &[T]) -> Vec<T> {
    let mut distinct = Vec::new();
    for value in values {
        if !distinct.contains(&value) {
            distinct.push(value);
        }
    }
    if distinct.is_empty() {
        distinct.extend(default);
    }
    distinct
}
