//! The properties that shape a pblock or mark a partition, and the commands that set them.

use itertools::Itertools;
use strum::VariantNames;

use super::arguments::{XdcArguments, items, known, names};
use super::resizing::site_ranges;
use super::shaping::{ShapedPblocks, require_certain};
use crate::error::{Error, Result, quoted};
use crate::input::tcl::follow::{Call, GAP, Notes, TclValue, cannot_follow};
use crate::keyword::Keyword;
use crate::model::pblock::{Edit, Snapping};

#[derive(Clone, Copy, PartialEq, Eq)] //
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE", ascii_case_insensitive)]
pub(super) enum Property {
    #[strum(serialize = "HD.RECONFIGURABLE")]
    Reconfigurable,
    /// Of a partition that is divided into partitions.
    #[strum(serialize = "HD.RECONFIGURABLE_CONTAINER")]
    Container,
    /// Of a block design container.
    #[strum(serialize = "CONFIG.ENABLE_DFX")]
    EnableDfx,
    SnappingMode,
    ResetAfterReconfig,
    IsSoft,
    Parent,
    GridRanges,
}

/// What a command does to one property.
pub(super) struct PropertySetting<'a> {
    pub property: Property,
    /// `None` resets it.
    value: Option<TclValue>,
    pub objects: TclValue,
    pub call: &'a Call,
}

/// Of `set_property NAME VALUE objects`, the same with `-name`, `-value` and `-objects`,
/// `set_property -dict {NAME VALUE …} objects`, or `reset_property NAME objects`.
pub(super) fn settings<'a>(
    call: &'a Call,
    pblocks: &ShapedPblocks<'_>,
    notes: &mut Notes,
) -> Result<Vec<PropertySetting<'a>>> {
    let arguments = XdcArguments::new(call, &["-dict", "-name", "-value", "-objects"]);
    let mut positional = arguments.positional.iter().copied();
    let mut next = |option| {
        arguments
            .value_of(option)
            .or_else(|| positional.next())
            .cloned()
    };
    let pairs = match arguments.value_of("-dict") {
        Some(dictionary) => pairs_of(dictionary),
        None if call.name == "reset_property" => vec![(next("-name").unwrap_or_default(), None)],
        None => Vec::from_iter(next("-name").zip(next("-value").map(Some))),
    };
    let objects = arguments.value_of("-objects").into_iter().chain(positional);
    let outline = objects.clone().map(TclValue::outline).join(" ");
    let objects = TclValue::made_of(&outline, objects);

    let is_of_pblock = || {
        names([&objects])
            .iter()
            .any(|name| pblocks.named(name).is_some())
    };
    let mut settings = Vec::new();
    for (name, value) in pairs {
        match name.text().map(str::parse) {
            Ok(Ok(property)) => settings.push(PropertySetting {
                property,
                value,
                objects: objects.clone(),
                call,
            }),
            Err(why) if is_of_pblock() => return Err(cannot_follow(&call.at, why)),
            Ok(Err(_)) => note_slip(name.outline(), call, notes),
            Err(_) => {}
        }
    }
    Ok(settings)
}

/// Vivado goes on after a property that it does not know, and the pblock then lacks it.
fn note_slip(name: &str, call: &Call, notes: &mut Notes) {
    /// A shorter name is near to others that are real.
    const SHORTEST: usize = 12;
    const MOST_TYPING_ERRORS: usize = 2;
    let is_meant = |known: &&&str| {
        known.len() >= SHORTEST
            && known.len().abs_diff(name.len()) <= MOST_TYPING_ERRORS
            && strsim::levenshtein(&name.to_uppercase(), known) <= MOST_TYPING_ERRORS
    };
    if let Some(meant) = Property::VARIANTS.iter().find(is_meant) {
        let note = format!("{} is passed over; did you mean `{meant}`?", quoted(name));
        notes.add(&call.at, &note);
    }
}

/// One value that is not known leaves the others as they are written.
fn pairs_of(dictionary: &TclValue) -> Vec<(TclValue, Option<TclValue>)> {
    let values = items(dictionary.outline())
        .into_iter()
        .map(|item| match item.contains(GAP) {
            true => TclValue::made_of(&item, [dictionary]),
            false => TclValue::known(&item),
        });
    let padded = values.chain([TclValue::default()]);
    padded
        .tuples()
        .map(|(name, value)| (name, Some(value)))
        .collect()
}

impl PropertySetting<'_> {
    pub fn is_of_cells(&self) -> bool {
        use Property::{Container, EnableDfx, Reconfigurable};
        matches!(self.property, Reconfigurable | Container | EnableDfx)
    }

    pub fn apply_to(&self, pblocks: &mut ShapedPblocks<'_>) -> Result<()> {
        let Self { objects, call, .. } = self;
        // Files keep this property of pblocks that are long gone, and Vivado only warns of it.
        let is_gone = |name: &String| pblocks.named(name).is_none() && !name.contains(['*', '?']);
        if self.property == Property::IsSoft && names([objects]).iter().all(is_gone) {
            return Ok(());
        }
        require_certain(call)?;
        match self.property {
            Property::Reconfigurable | Property::Container | Property::EnableDfx => Ok(()),
            Property::ResetAfterReconfig => {
                let resets = self.flag()?;
                pblocks.change(objects, call, 0, |own| own.reset_after_reconfig = resets)
            }
            Property::IsSoft => {
                let is_soft = self.flag()?;
                pblocks.change(objects, call, 0, |own| own.soft = is_soft)
            }
            Property::SnappingMode => {
                let snapping = self.text()?.map(|word| self.snapping(word)).transpose()?;
                pblocks.change(objects, call, 0, |own| own.snapping = snapping)
            }
            Property::Parent => {
                let parent = self.text()?.filter(|parent| !["ROOT", ""].contains(parent));
                pblocks.change(objects, call, 0, |own| {
                    own.parent = parent.map(str::to_owned)
                })
            }
            Property::GridRanges => {
                let ranges = site_ranges(self.text()?.unwrap_or_default(), call)?;
                let edits = ranges.into_iter().map(Edit::Add).collect_vec();
                pblocks.change(objects, call, edits.len(), |own| {
                    own.edits.clone_from(&edits)
                })
            }
        }
    }

    fn text(&self) -> Result<Option<&str>> {
        let value = self.value.as_ref();
        value.map(|value| known(value, self.call)).transpose()
    }

    pub fn is_known(&self) -> bool {
        self.value.as_ref().is_none_or(|value| value.text().is_ok())
    }

    pub fn flag(&self) -> Result<bool> {
        let word = self.text()?.unwrap_or("false");
        parse_flag(word).ok_or_else(|| self.invalid(word, "true or false"))
    }

    fn snapping(&self, word: &str) -> Result<Snapping> {
        const MODES: &str = "ON, OFF, ROUTING, NESTED or FINE_GRAINED";
        match parse_flag(word) {
            Some(true) => Ok(Snapping::On),
            Some(false) => Ok(Snapping::Off),
            None => Snapping::from_word(word).ok_or_else(|| self.invalid(word, MODES)),
        }
    }

    fn invalid(&self, word: &str, allowed: &str) -> Error {
        let cause = format!("{} cannot be {}", self.property, quoted(word));
        self.call.at.error(cause).help(format!("write {allowed}"))
    }
}

pub(super) fn parse_flag(word: &str) -> Option<bool> {
    match word.to_lowercase().as_str() {
        "true" | "1" | "yes" | "on" => Some(true),
        "false" | "0" | "no" | "off" => Some(false),
        _ => None,
    }
}
