//! Public items for building filters and comparing their architectures.

pub use crate::flow::build::{Built, build};
pub use crate::flow::explore::{Explored, explore};
pub use crate::model::architecture::{Architecture, ArchitectureKind};
pub use crate::report::build::{
    BuildReport, CountSource, Figures, ModeReport, ModuleReport, StaticReport,
};
pub use crate::report::explore::{
    EnergyLeader, ExploreReport, ExploredDesign, PaysFrom, Recommendation,
};
