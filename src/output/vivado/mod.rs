//! Constraints, and the scripts that take a design through the vendor's tools.

mod project;
mod scripts;

pub(crate) use project::{
    FilterClocks, Occupancy, Project, ProjectRegion, SynthesisUnit, VivadoConfiguration,
};
pub(crate) use scripts::{BUILD_SCRIPT, constraints_path, project_files};

// SHIM: use `files.extend(project_files(project, &flow::build::vivado_configurations(project)))`,
// and `constraints_path(project)` for the path: output must not choose the configurations.
pub(crate) fn project(project: &Project<'_>, files: &mut super::folder::Files) -> String {
    let configurations = crate::flow::build::vivado_configurations(project);
    files.extend(project_files(project, &configurations));
    constraints_path(project)
}
