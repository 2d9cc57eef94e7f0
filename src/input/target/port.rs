//! The key `port`: the configuration port that loads the bitstreams.

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use crate::device::Device;
use crate::error::Result;
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, OneOf, Quantity, Whole, field, real};
use crate::model::{Port, PortKind};
use crate::units::{Bits, Hertz, Joules};

real!(Efficiency, 0.001..=1.0);

/// A port's kind alone, or its figures.
#[derive(Debug)]
pub(super) enum PortChoice {
    Rated(PortKind),
    Described(PortKeys),
}
field!(PortChoice);

impl PortChoice {
    /// `usual` is the kind that is meant if none is named.
    pub fn port(&self, device: &Device, usual: PortKind) -> Port {
        match self {
            Self::Rated(kind) => Port::rated(device, *kind),
            Self::Described(keys) => keys.port(device, usual),
        }
    }
}

impl Field for PortChoice {
    fn read(node: &Node) -> Result<Self> {
        if node.is_scalar() {
            node.keyword().map(Self::Rated)
        } else {
            node.read().map(Self::Described)
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let kind = generator.subschema_for::<OneOf<PortKind>>();
        let figures = generator.subschema_for::<PortKeys>();
        json_schema!({"anyOf": [kind, figures]})
    }
}

#[derive(Debug, Deserialize, JsonSchema)]
pub(super) struct PortKeys {
    kind: Option<OneOf<PortKind>>,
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
        let rated = Port::rated(device, self.kind.map_or(usual, OneOf::get));
        Port {
            kind: rated.kind,
            width: self.width.map_or(rated.width, Whole::get),
            clock: self.clock.map_or(rated.clock, Quantity::get),
            efficiency: self.efficiency.map_or(rated.efficiency, Efficiency::get),
            joules_per_byte: self.energy.map_or(rated.joules_per_byte, Quantity::get),
        }
    }
}
