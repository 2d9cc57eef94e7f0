//! Constraints, and the scripts that take a design through the vendor's tools.

mod project;
mod scripts;

pub(crate) use project::{
    FilterClocks, Occupancy, Project, ProjectRegion, SynthesisUnit, VivadoConfiguration,
};
pub(crate) use scripts::{BUILD_SCRIPT, constraints_path, project_files};
