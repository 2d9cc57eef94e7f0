//! What `check` reports.

use serde::Serialize;

use crate::cost::{LoadCost, ShiftLoad};
use crate::device::Resources;
use crate::model::Port;
use crate::units::{Bytes, Joules, Seconds};

/// The verdict on each reconfigurable pblock of a design, and the cost of loading it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// The part, as `xc7z020`.
    pub device: String,
    /// The port that times and energies are for.
    pub port: Port,
    /// In the files' order. The static ones are left out if a single file marks its cells with
    /// `HD.RECONFIGURABLE`, and the options mark none.
    pub pblocks: Vec<PblockReport>,
    /// The names of all that are not reconfigurable.
    pub static_pblocks: Vec<String>,
    /// A load of CFGLUT5s to compare with, if one was asked for.
    pub cfglut: Option<ShiftLoad>,
    /// What was assumed, what the files do that could not be followed, a board that was guessed, and
    /// a port that is set above its rating.
    pub notes: Vec<String>,
}

/// The verdict on one pblock.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PblockReport {
    /// Its name in the file.
    pub name: String,
    /// It is judged as a region. A static pblock is only a neighbour of those, and is never loaded.
    pub reconfigurable: bool,
    /// Why it is reconfigurable or not: by which mark, or by which assumption.
    pub basis: String,
    /// It has no problem.
    pub legal: bool,
    /// What the vendor's tool would reject.
    pub problems: Vec<String>,
    /// What the vendor's tool would accept, with a loss or a change; and each module that fits, but
    /// leaves too little room to be sure of its placement.
    pub warnings: Vec<String>,
    /// What it holds after snapping. JSON has these keys among the pblock's own.
    #[serde(flatten)]
    pub capacity: Resources,
    /// What its ranges list.
    pub drawn: Resources,
    /// Of one load. JSON has these keys among the pblock's own.
    #[serde(flatten)]
    pub cost: LoadCost,
    /// The nearest ranges with neither problem nor warning, if it has either and there is room.
    pub clean_ranges: Vec<String>,
    /// The modules that it was held against.
    pub modules: Vec<ModuleFit>,
    /// The real bitstreams that it was held against.
    pub bitstreams: Vec<BitstreamFit>,
}

/// Whether a real bitstream stays in a pblock.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BitstreamFit {
    /// Its path.
    pub file: String,
    /// It is for this part, and changes nothing but the pblock and the routing that goes with it.
    pub inside: bool,
    /// Why it must not be loaded: it is not inside, or it is damaged.
    pub problems: Vec<String>,
    /// What is odd about it, and does no harm by itself.
    pub warnings: Vec<String>,
    /// `None` if its CRCs do not cover all its frames.
    pub crc_ok: Option<bool>,
    /// What passes through the port.
    pub bytes: Bytes,
    /// The time of those through the port.
    pub seconds: Seconds,
    /// Their energy, by a model.
    pub joules: Joules,
}

/// Whether a module fits a pblock.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModuleFit {
    /// The path of the module's utilisation report.
    pub report: String,
    /// The rows of a hierarchical report that were taken; none if its totals were.
    pub instances: Vec<String>,
    /// The pblock holds all that it needs, with no slack.
    pub fits: bool,
    /// What the report says that it needs.
    pub need: Resources,
    /// The slices that it fills, by estimate.
    pub slices: u64,
    /// What is lacking, if it does not fit.
    pub shortfall: Option<String>,
}

impl CheckReport {
    /// Every pblock is legal, every module fits, and no bitstream has a problem.
    pub fn passes(&self) -> bool {
        let fits_all = |pblock: &PblockReport| pblock.modules.iter().all(|module| module.fits);
        let mut bitstreams = self.pblocks.iter().flat_map(|pblock| &pblock.bitstreams);
        let mut pblocks = self.pblocks.iter();
        pblocks.all(|pblock| pblock.legal && fits_all(pblock))
            && bitstreams.all(|bitstream| bitstream.problems.is_empty())
    }

    /// What `modeweave check --json` prints.
    pub fn to_json(&self) -> String {
        super::to_json(self)
    }
}

/// What follows each finding of a region that has `clean_ranges`.
pub(crate) fn advice(clean_ranges: &[String]) -> String {
    format!(". Nearest clean range: {}", clean_ranges.join(" "))
}
