//! A module or a vendor's primitive within another module.

use super::expr::Expr;
use super::net::Net;
use super::pins::Pin;
use super::section::SectionId;
use crate::ids::id;
use crate::units::Bits;

id! {
    /// An instance, in the order that its module got it.
    InstanceId
}

/// The parameters of a cell that has no netlist.
#[derive(Clone, Debug, Default)]
pub(crate) struct Primitive {
    /// Each with its name.
    pub texts: Vec<(&'static str, &'static str)>,
    /// `INIT`, which makes it a LUT.
    pub contents: Option<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct InputPin {
    pub pin: Pin,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub(super) struct OutputPin {
    pub pin: Pin,
    pub width: Bits,
    /// `None` if it is left open.
    pub net: Option<Net>,
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub module: String,
    pub name: String,
    pub primitive: Option<Primitive>,
    pub(super) inputs: Vec<InputPin>,
    pub(super) outputs: Vec<OutputPin>,
    pub(super) section: SectionId,
}

impl Instance {
    pub(super) fn text_parameters(&self) -> &[(&'static str, &'static str)] {
        self.primitive
            .as_ref()
            .map_or(&[], |primitive| &primitive.texts)
    }

    pub fn lut_contents(&self) -> Option<u32> {
        self.primitive.as_ref()?.contents
    }
}
