//! The keys of one entry of `modes:`, and of each of its stages.

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use super::given_taps::TapList;
use super::mask::{DesignKey, MaskKeys};
use super::rates::SampleRate;
use super::stages::StageCount;
use super::tap_files::TapFileKeys;
use crate::error::Result;
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, FilePath, Limited, Placed, ShortList, Whole, field};
use crate::model::chain::MAX_STAGES;
use crate::model::draft::MAX_SHIFT;
use crate::model::spectral_mask::Requirement;
use crate::model::{MAX_MODES, Rate};
use crate::units::{Bits, Hertz};

pub(super) type RateFactor = Whole<u32, 1, { Rate::MAX_FACTOR as i64 }>;
pub(super) type Shift = Whole<Bits, 0, { MAX_SHIFT.0 as i64 }>;
pub(super) type OutputWidth = Whole<Bits, 2, 96>;
pub(super) type StageList = Placed<ShortList<StageKeys>>;
pub(super) type EntryList = Placed<ShortList<EntryKeys>>;

#[derive(Deserialize, JsonSchema)]
pub(super) struct EntryKeys {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub keys: ModeKeys,
    /// Filters in a row, in place of the mode's own taps; or how many to design from its mask, or auto
    pub stages: Option<StagesKey>,
}

impl Limited for EntryKeys {
    const NAME: &str = "mode";
    const MOST: usize = MAX_MODES;
    const REMEDY: &str = "use fewer, or `reload` the taps at run time";
}

pub(super) enum StagesKey {
    List(StageList),
    /// For the tool to design, from the mode's mask.
    Count(StageCount),
}
field!(StagesKey);

impl Field for StagesKey {
    fn read(node: &Node) -> Result<Self> {
        match node.is_scalar() {
            true => node.read().map(Self::Count),
            false => node.read().map(Self::List),
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let list = generator.subschema_for::<StageList>();
        json_schema!({"anyOf": [list, generator.subschema_for::<StageCount>()]})
    }
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct StageKeys {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub keys: ModeKeys,
    /// Bits of this stage's results
    pub output_width: Option<OutputWidth>,
}

impl Limited for StageKeys {
    const NAME: &str = "stage";
    const MOST: usize = MAX_STAGES;
    const REMEDY: &str = "join some of them";
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct ModeKeys {
    pub name: Option<Placed<String>>,
    /// A coefficient file, relative to this one
    pub file: Option<Placed<FilePath>>,
    /// Taps, or the rows of a mask
    pub taps: Option<TapList>,
    /// The imaginary parts of `taps`; channels 0 and 1 are then I and Q
    pub imaginary_taps: Option<Placed<TapList>>,
    /// A filter that is designed in place
    pub design: Option<Placed<DesignKey>>,
    /// A mask that the integer taps must meet
    pub require: Option<Placed<MaskKeys>>,
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub file_keys: TapFileKeys,
    /// Keep the last of every M outputs
    pub decimate: Option<RateFactor>,
    /// Put L − 1 zeros after every sample; with `decimate`, the rate changes by L/M
    pub interpolate: Option<RateFactor>,
    /// Bits to drop
    pub shift: Option<Shift>,
    /// Of one channel's input in this mode
    pub sample_rate: Option<SampleRate>,
}

impl ModeKeys {
    pub fn rate(&self, usual: Rate) -> Rate {
        Rate {
            interpolate: self.interpolate.map_or(usual.interpolate, Whole::get),
            decimate: self.decimate.map_or(usual.decimate, Whole::get),
        }
    }

    /// What `require` says, or else a `design` that is a mask. `rate` is that of the taps.
    pub fn requirement(&self, rate: Option<Hertz>) -> Result<Option<Requirement>> {
        let requirement = match (&self.require, self.design.as_deref()) {
            (Some(keys), _) => keys.requirement(keys.node(), rate),
            (None, Some(DesignKey::Mask(keys))) => keys.mask.requirement(keys.node(), rate),
            _ => return Ok(None),
        };
        requirement.map(Some)
    }
}
