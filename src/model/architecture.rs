//! The ways to build a multi-mode filter. `docs/explore.md` sets them side by side.

use serde::Serialize;
use strum::{Display, EnumMessage, VariantArray};

/// An [`Architecture`] without its parameters. It displays as a design file writes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)] //
#[derive(Serialize, Display, EnumMessage, VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ArchitectureKind {
    /// Adder graphs for one mode at a time, in reconfigurable regions.
    #[default]
    Partial,
    /// The modes' adder graphs as one, with multiplexers.
    Fused,
    /// Multiplier blocks that take several taps in turn.
    Remb,
    /// Tables of multiples in CFGLUT5s.
    Kcm,
    /// Distributed arithmetic in CFGLUT5s.
    Da,
    /// Cascades of DSP blocks.
    Dsp,
}

impl ArchitectureKind {
    /// The circuit, where it has no regions.
    pub(crate) fn in_words(self, has_switches: bool) -> &'static str {
        match self {
            Self::Partial | Self::Fused if has_switches => {
                "adder graphs that switch by multiplexers"
            }
            Self::Partial | Self::Fused => "adder graphs in LUTs",
            Self::Remb => "multiplier blocks that take several taps in turn",
            Self::Kcm => "tables of multiples in CFGLUT5s",
            Self::Da => "distributed arithmetic in CFGLUT5s",
            Self::Dsp => "cascades of DSP blocks",
        }
    }

    /// Whether it can take new taps at run time.
    pub(crate) fn can_reload(self) -> bool {
        matches!(self, Self::Kcm | Self::Da | Self::Dsp)
    }

    /// Whether it cuts the filters into modules, and so has a level.
    pub(crate) fn is_cut(self) -> bool {
        matches!(self, Self::Partial | Self::Fused)
    }
}

/// One way to build a filter, with the parameters that tell it from the others of its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Architecture {
    /// Adder graphs for one mode at a time, in reconfigurable regions.
    #[non_exhaustive]
    Partial {
        /// A module holds up to 2^`level` taps.
        level: u32,
        /// Modules are fused until this share of a mode is in place before its switch.
        reuse: f64,
        /// The DSP blocks that may take the place of modules.
        dsp: u32,
    },
    /// The modes' adder graphs as one, with multiplexers.
    #[non_exhaustive]
    Fused {
        /// A module holds up to 2^`level` taps.
        level: u32,
        /// The DSP blocks that may take the place of modules.
        dsp: u32,
    },
    /// Multiplier blocks that take several taps in turn.
    #[non_exhaustive]
    Remb,
    /// Tables of multiples in CFGLUT5s.
    #[non_exhaustive]
    Kcm {
        /// Circuits that fill the tables side by side; `None` for the fewest that are in time.
        table_loaders: Option<u32>,
    },
    /// Distributed arithmetic in CFGLUT5s.
    #[non_exhaustive]
    Da {
        /// Circuits that fill the tables side by side; `None` for the fewest that are in time.
        table_loaders: Option<u32>,
    },
    /// Cascades of DSP blocks.
    #[non_exhaustive]
    Dsp {
        /// The most that it may use; `None` for as many as it needs.
        blocks: Option<u32>,
    },
}

impl Architecture {
    /// Its bare name.
    pub fn kind(self) -> ArchitectureKind {
        match self {
            Self::Partial { .. } => ArchitectureKind::Partial,
            Self::Fused { .. } => ArchitectureKind::Fused,
            Self::Remb => ArchitectureKind::Remb,
            Self::Kcm { .. } => ArchitectureKind::Kcm,
            Self::Da { .. } => ArchitectureKind::Da,
            Self::Dsp { .. } => ArchitectureKind::Dsp,
        }
    }

    /// The keys of a design file that ask for it, with their values.
    pub fn design_keys(self) -> Vec<(&'static str, String)> {
        let mut keys = vec![("architecture", self.kind().to_string())];
        match self {
            Self::Partial { level, reuse, dsp } => {
                keys.push(("level", level.to_string()));
                keys.push(("reuse", reuse.to_string()));
                keys.push(("dsp", dsp.to_string()));
            }
            Self::Fused { level, dsp } => {
                keys.push(("level", level.to_string()));
                keys.push(("dsp", dsp.to_string()));
            }
            Self::Remb => {}
            Self::Kcm { table_loaders } | Self::Da { table_loaders } => {
                keys.extend(table_loaders.map(|count| ("table_loaders", count.to_string())));
            }
            Self::Dsp { blocks } => keys.push(("dsp", blocks.unwrap_or(0).to_string())),
        }
        keys
    }

    /// `None` if it does not cut the filters into modules.
    pub(crate) fn level(self) -> Option<u32> {
        match self {
            Self::Partial { level, .. } | Self::Fused { level, .. } => Some(level),
            Self::Remb | Self::Kcm { .. } | Self::Da { .. } | Self::Dsp { .. } => None,
        }
    }

    /// The DSP blocks that it was given to spend; 0 if it has no budget.
    pub(crate) fn dsp_budget(self) -> u32 {
        match self {
            Self::Partial { dsp, .. } | Self::Fused { dsp, .. } => dsp,
            Self::Dsp { blocks } => blocks.unwrap_or(0),
            Self::Remb | Self::Kcm { .. } | Self::Da { .. } => 0,
        }
    }

    /// The same, but with this many DSP blocks to put in the place of modules if it has any.
    pub(crate) fn with_dsp_budget(self, dsp: u32) -> Self {
        match self {
            Self::Partial { level, reuse, .. } => Self::Partial { level, reuse, dsp },
            Self::Fused { level, .. } => Self::Fused { level, dsp },
            other => other,
        }
    }

    /// The same, but with this many table loaders if it has any.
    pub(crate) fn with_table_loaders(self, table_loaders: Option<u32>) -> Self {
        match self {
            Self::Kcm { .. } => Self::Kcm { table_loaders },
            Self::Da { .. } => Self::Da { table_loaders },
            other => other,
        }
    }
}
