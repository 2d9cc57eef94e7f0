//! Which hardware each architecture gives to a filter's modules.

use crate::filter::joint::SubFilter;
use crate::hardware::{Layout, Lookup, Tables};
use crate::model::architecture::Architecture;

/// A filter's products, by where they are to go.
#[derive(Default)]
pub(crate) struct Arrangement<'a> {
    /// Each region's adder graphs.
    pub regions: Vec<Vec<&'a SubFilter>>,
    /// Static adder graphs.
    pub fixed: Vec<&'a SubFilter>,
    /// What no adder graph does, as one module; `None` if nothing is left.
    pub rest: Option<SubFilter>,
}

/// Tables get the fewest loaders that fill them in `load_clocks`, unless `architecture` says how
/// many.
pub(super) fn layout<'a>(
    architecture: Architecture,
    parts: &'a Arrangement<'a>,
    load_clocks: u64,
) -> Layout<'a> {
    let rest = parts.rest.as_ref();
    let tables = |lookup, loaders| Tables {
        lookup,
        clocks: load_clocks,
        loaders,
    };
    let mut layout = Layout {
        regions: parts.regions.clone(),
        fixed: parts.fixed.clone(),
        ..Layout::default()
    };
    match architecture {
        Architecture::Partial { .. } | Architecture::Fused { .. } | Architecture::Dsp { .. } => {
            layout.on_dsp = rest;
        }
        Architecture::Remb => layout.time_multiplexed = rest,
        Architecture::Kcm { table_loaders } => {
            layout.in_tables = rest.zip(Some(tables(Lookup::Kcm, table_loaders)));
        }
        Architecture::Da { table_loaders } => {
            layout.in_tables = rest.zip(Some(tables(Lookup::Distributed, table_loaders)));
        }
    }
    layout
}
