//! A pblock or area group, as a constraint file states it.

use crate::device::{Device, Ownership, Rect, SiteRange};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Snapping {
    Off,
    On,
    Routing,
}

#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Add(SiteRange),
    Remove(SiteRange),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pblock {
    pub name: String,
    /// In the file's order.
    pub edits: Vec<Edit>,
    /// `None` is the family's default.
    pub snapping: Option<Snapping>,
    pub reset_after_reconfig: bool,
    pub parent: Option<String>,
    pub cells: Vec<String>,
    /// One of its cells is marked reconfigurable.
    pub reconfigurable: bool,
}

impl Pblock {
    /// A reconfigurable pblock of these ranges.
    pub fn new(
        name: &str,
        ranges: Vec<SiteRange>,
        device: &Device,
        reset_after_reconfig: bool,
    ) -> Self {
        let ownership = device.family.ownership;
        Self {
            name: name.to_owned(),
            edits: ranges.into_iter().map(Edit::Add).collect(),
            snapping: (ownership != Ownership::Columns).then_some(Snapping::On),
            reset_after_reconfig: reset_after_reconfig && ownership == Ownership::Pairs,
            reconfigurable: true,
            ..Self::default()
        }
    }

    pub fn of_rect(name: &str, rect: &Rect, device: &Device, reset_after_reconfig: bool) -> Self {
        let mut pblock = Self::new(name, device.rect_ranges(rect), device, reset_after_reconfig);
        // UG912 advises this mode for a region that passes over the clock spine.
        if rect
            .columns
            .clone()
            .any(|column| device.column(column) == crate::device::Column::ClockSpine)
        {
            pblock.snapping = Some(Snapping::Routing);
        }
        pblock
    }

    pub fn added(&self) -> impl Iterator<Item = &SiteRange> {
        self.edits.iter().filter_map(|edit| match edit {
            Edit::Add(range) => Some(range),
            Edit::Remove(_) => None,
        })
    }
}
