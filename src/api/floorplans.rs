//! Public items for floorplans.

pub use crate::cost::{BeforeOverhead, BitstreamSize, LoadCost, ShiftLoad};
pub use crate::device::Resources;
pub use crate::flow::check::{CheckOptions, UtilisationFile, check, check_text};
pub use crate::flow::floorplan::{Floorplanned, floorplan};
pub use crate::input::plan::{
    ConfigurationDraft, ConnectionDraft, PlanDraft, PlanModuleDraft, PlanRegionDraft, PortDraft,
    SwitchDraft, TargetDraft, UnitDraft,
};
pub use crate::model::plan::{Placer, Plan, Port, PortKind};
pub use crate::report::check::{CheckReport, ModuleFit, PblockReport};
pub use crate::report::floorplan::{FloorplanReport, PlacedModule};
pub use crate::report::regions::{PlacementReport, RegionReport, SwitchReport};
