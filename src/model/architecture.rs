//! The ways to build a multi-mode filter.

use serde::Serialize;

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "lowercase")]
pub(crate) enum ArchitectureKind {
    #[default]
    Partial,
    Fused,
    Remb,
    Kcm,
    Da,
    Dsp,
}

impl ArchitectureKind {
    pub fn can_reload(self) -> bool {
        matches!(self, Self::Kcm | Self::Da | Self::Dsp)
    }
}
