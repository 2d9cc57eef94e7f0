//! The keys that design files and plans share: the part, its port, and where regions may go.
#![allow(dead_code, unused_imports)] // SHIM

mod shim;
pub(crate) use shim::{KEYS, cell_path, ranges, read_target}; // SHIM: use TargetKeys

use std::collections::BTreeSet;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use super::constraints::read_constraints;
use super::yaml::node::Node;
use super::yaml::{Field, FilePath, OneOrMany, Placed, Quantity, Whole, Word, field, real};
use crate::device::{Device, SiteRange, Tool};
use crate::error::{Result, quoted};
use crate::floorplan::touched_frames;
use crate::model::pblock::Pblock;
use crate::model::{Loader, Port, PortKind, Target, ToolVersion, Toolchain};
use crate::units::{Bits, Hertz, Joules};

const DEFAULT_SLACK: f64 = 0.2;

real!(Slack, 0.0..=0.9);
real!(Efficiency, 0.001..=1.0);

#[derive(Debug, Deserialize, JsonSchema)]
pub(crate) struct TargetKeys {
    /// A part, a board, or a device file
    #[schemars(extend("x-flag" = "PART"), example = &"xc7z020")]
    device: Placed<String>,
    /// The configuration port
    port: Option<Placed<PortChoice>>,
    /// The share of a region's slices left free for routing [default: 0.2]
    #[schemars(extend("x-flag" = "SHARE"))]
    slack: Option<Slack>,
    /// false gives smaller bitstreams on 7-series [default: true]
    #[schemars(extend("x-flag" = "BOOL"))]
    reset_after_reconfig: Option<bool>,
    /// Your Vivado's version, like 2023.2; or ise
    #[schemars(extend("x-flag" = "VERSION"))]
    vivado: Option<ToolVersion>,
    /// Site ranges that regions must not touch
    #[serde(default)]
    keep_out: OneOrMany<Placed<SiteRanges>>,
    /// Constraint files whose pblocks regions must not touch
    #[serde(default)]
    avoid: OneOrMany<Placed<FilePath>>,
}

impl TargetKeys {
    /// Finds the part, and reads the files that the keys name. `loader` decides only which port is
    /// meant if none is named: a processor's is the PCAP, where there is one.
    pub fn resolve(&self, loader: Loader) -> Result<Target> {
        let device = super::device::find(&self.device, &self.device.node().path()?)
            .map_err(|error| self.device.blame(error))?;
        Ok(Target {
            avoid: self.avoided_frames(&device)?,
            port: self.port(&device, loader),
            toolchain: self.toolchain(&device),
            utilisation: 1.0 - self.slack.map_or(DEFAULT_SLACK, Slack::get),
            device,
        })
    }

    /// Where the port is named, if it is.
    pub fn port_node(&self) -> Option<&Node> {
        self.port.as_ref().map(Placed::node)
    }

    fn port(&self, device: &Device, loader: Loader) -> Port {
        let usual = if loader == Loader::Processor && device.has_processor() {
            PortKind::Pcap
        } else {
            PortKind::Icap
        };
        match self.port.as_deref() {
            None => Port::rated(device, usual),
            Some(PortChoice::Rated(kind)) => Port::rated(device, *kind),
            Some(PortChoice::Described(keys)) => keys.port(device, usual),
        }
    }

    fn toolchain(&self, device: &Device) -> Toolchain {
        let usual = if device.family.tool == Tool::Ise {
            ToolVersion::Ise
        } else {
            ToolVersion::Current
        };
        Toolchain {
            version: self.vivado.unwrap_or(usual),
            reset_after_reconfig: self.reset_after_reconfig.unwrap_or(true),
        }
    }

    fn avoided_frames(&self, device: &Device) -> Result<BTreeSet<(usize, usize)>> {
        let mut frames = BTreeSet::new();
        for ranges in self.keep_out.iter() {
            let pblock = Pblock {
                snapping: None,
                ..Pblock::new("", ranges.to_vec(), device, false)
            };
            frames.extend(frames_under(&pblock, device, ranges.node())?);
        }
        for file in self.avoid.iter() {
            let constraints = read_constraints(file).map_err(|error| file.blame(error))?;
            for pblock in &constraints.pblocks {
                frames.extend(frames_under(pblock, device, file.node())?);
            }
        }
        Ok(frames)
    }
}

fn frames_under(pblock: &Pblock, device: &Device, named_at: &Node) -> Result<Vec<(usize, usize)>> {
    let (frames, problems) = touched_frames(device, pblock);
    if let Some(problem) = problems.first() {
        let remedy = format!("`modeweave devices {}` shows the sites", device.part);
        return Err(named_at.error(problem).help(remedy));
    }
    Ok(frames.into_iter().collect())
}

/// A port's kind alone, or its figures.
#[derive(Debug)]
enum PortChoice {
    Rated(PortKind),
    Described(PortKeys),
}
field!(PortChoice);

impl Field for PortChoice {
    fn read(node: &Node) -> Result<Self> {
        if node.is_scalar() {
            node.keyword().map(Self::Rated)
        } else {
            node.read().map(Self::Described)
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let kind = generator.subschema_for::<Word<PortKind>>();
        let figures = generator.subschema_for::<PortKeys>();
        json_schema!({"anyOf": [kind, figures]})
    }
}

#[derive(Debug, Deserialize, JsonSchema)]
struct PortKeys {
    kind: Option<Word<PortKind>>,
    /// Bits a clock
    width: Option<Whole<Bits, 1, 1024>>,
    /// Like 100 MHz
    clock: Option<Quantity<Hertz>>,
    /// The share of clocks that move a word
    efficiency: Option<Efficiency>,
    /// For a byte, like 30 nJ
    energy: Option<Quantity<Joules>>,
}

impl PortKeys {
    /// What is not stated is as the port is rated.
    fn port(&self, device: &Device, usual: PortKind) -> Port {
        let rated = Port::rated(device, self.kind.map_or(usual, Word::get));
        Port {
            kind: rated.kind,
            width: self.width.map_or(rated.width, Whole::get),
            clock: self.clock.map_or(rated.clock, Quantity::get),
            efficiency: self.efficiency.map_or(rated.efficiency, Efficiency::get),
            joules_per_byte: self.energy.map_or(rated.joules_per_byte, Quantity::get),
        }
    }
}

field!(ToolVersion);

impl Field for ToolVersion {
    fn read(node: &Node) -> Result<Self> {
        Self::parse(&node.text()?).ok_or_else(|| {
            node.error("this is not a version of the tools")
                .help("write one like `2023.2`, or `ise`")
        })
    }
}

/// Site ranges, in a list or parted by spaces.
#[derive(Clone, Debug, Default)]
pub(crate) struct SiteRanges(Vec<SiteRange>);
field!(SiteRanges);

impl SiteRanges {
    pub fn to_vec(&self) -> Vec<SiteRange> {
        self.0.clone()
    }
}

impl Field for SiteRanges {
    fn read(node: &Node) -> Result<Self> {
        let mut ranges = Vec::new();
        for item in node.one_or_more() {
            let text = item.text()?;
            for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
                ranges.push(site_range(word, &item)?);
            }
        }
        Ok(Self(ranges))
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<OneOrMany<String>>()
    }
}

fn site_range(word: &str, node: &Node) -> Result<SiteRange> {
    SiteRange::parse(word).ok_or_else(|| {
        node.error(format!("{} is not a range of sites", quoted(word)))
            .help("write one like SLICE_X0Y0:SLICE_X7Y49 or CLOCKREGION_X0Y1")
    })
}

/// A cell's path in the user's design. It is written into constraints, some of which have no
/// escapes.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
pub(crate) struct CellPath(String);
field!(CellPath);

impl Field for CellPath {
    fn read(node: &Node) -> Result<Self> {
        let path = node.text()?;
        let is_safe = |c: char| c.is_ascii_alphanumeric() || "_/.[]$".contains(c);
        if let Some(odd) = path.chars().find(|&c| !is_safe(c)) {
            let cause = format!("a cell's path cannot hold {}", quoted(&odd.to_string()));
            let remedy = "write it as Vivado's get_cells prints it, like `top_i/gen[0].filter`";
            return Err(node.error(cause).help(remedy));
        }
        Ok(Self(path.trim_matches('/').to_owned()))
    }
}
