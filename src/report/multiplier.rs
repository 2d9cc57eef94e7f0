//! `report.json` of a constant multiplier.

use serde::{Serialize, Serializer};

use crate::model::multiplier::{MultiplierMethod, MultiplierSearch};

/// What a multiplier is made of, and how it was found.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MultiplierReport {
    /// The method that was asked for. A given graph has none, and is `graph` in JSON.
    #[serde(serialize_with = "serialize_method")]
    pub method: Option<MultiplierMethod>,
    /// The search that [`MultiplierMethod::Auto`] took its graph from.
    pub found_by: Option<MultiplierSearch>,
    /// Adders and subtractors, switchable ones too.
    pub adders: usize,
    /// Nodes of `graph` that only delay.
    pub registers: usize,
    /// As 2:1 multiplexers; zeros and signs are free.
    pub muxes: usize,
    /// Rows of LUTs, in Demirsoy's model; a KCM has no such count.
    pub structures: Option<usize>,
    /// An estimate for the RTL.
    pub lut: u64,
    /// Flip-flops, estimated likewise.
    pub ff: u64,
    /// Clocks from `x` and `select` to `y`.
    pub latency: u32,
    /// Clocks that a KCM takes to load.
    pub load_clocks: Option<u32>,
    /// No other PAG fusion of the same graphs has fewer multiplexers before shift reassignment.
    pub fusion_optimal: Option<bool>,
    /// In PAGSuite's syntax; a KCM has none.
    pub graph: Option<String>,
    /// The module's name.
    pub top: String,
    /// Its Verilog, relative to the multiplier's folder.
    pub files: Vec<String>,
}

/// The method as users read it.
pub(crate) fn method_name(method: Option<MultiplierMethod>) -> String {
    method.map_or_else(|| "graph".to_owned(), |method| method.to_string())
}

fn serialize_method<S: Serializer>(
    method: &Option<MultiplierMethod>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&method_name(*method))
}
