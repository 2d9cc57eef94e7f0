//! What the placer is asked for.

use index_vec::IndexVec;

use crate::budget::Budget;
use crate::device::{Rect, Resources};
use crate::ids::RegionId;
use crate::model::plan::Placer;
use crate::units::Bytes;

#[derive(Clone, Debug, Default)]
pub(crate) struct PlacementRequest {
    pub regions: IndexVec<RegionId, WantedRegion>,
    pub pulls: Vec<Pull>,
    /// What must stay outside the regions.
    pub reserve: Resources,
    pub method: PlacementMethod,
    pub budget: Budget,
}

#[derive(Clone, Debug)]
pub(crate) struct WantedRegion {
    pub name: String,
    /// With routing slack.
    pub need: Resources,
    /// How often it is rewritten, relative to the others. At least 1.
    pub weight: u64,
    /// The most that one load may take, from a deadline.
    pub max_bytes: Option<Bytes>,
}

/// Draws a region towards something, where that costs no bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pull {
    pub region: RegionId,
    pub towards: Attractor,
    pub strength: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Attractor {
    /// Another region of the request, which is pulled as hard.
    Region(RegionId),
    /// Something that is already placed.
    Fixed(Rect),
}

/// How hard the placer tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum PlacementMethod {
    /// A short run of the heuristic with no bound, for comparing many candidates.
    Glance,
    /// A lower bound, and the heuristic guided by it.
    Heuristic,
    /// Those, and then a bounded ILP.
    #[default]
    Ilp,
}

impl From<Placer> for PlacementMethod {
    fn from(placer: Placer) -> Self {
        match placer {
            Placer::Heuristic => Self::Heuristic,
            Placer::Ilp => Self::Ilp,
        }
    }
}
