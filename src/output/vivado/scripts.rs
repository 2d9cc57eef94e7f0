//! Prints a project: XDC and Tcl for Vivado, or a UCF and a partition file for ISE.

use serde::Serialize;

use super::project::{FilterClocks, Project, ProjectRegion, SynthesisUnit, VivadoConfiguration};
use crate::device::Tool;
use crate::hardware::{BURST_WORDS, IMAGE_MAGIC};
use crate::model::Loader;
use crate::output::folder::Files;
use crate::template::render;
use crate::units::Hertz;

/// Where [`project_files`] puts the script that runs Vivado.
pub(crate) const BUILD_SCRIPT: &str = "vivado/build.tcl";

const BYTES_PER_WORD: u32 = 4;

/// The names of one tool's files.
struct ToolFiles {
    folder: &'static str,
    constraints_extension: &'static str,
    /// Also the name of its template.
    script: &'static str,
}

impl ToolFiles {
    fn of(project: &Project<'_>) -> Self {
        match project.device.family.tool {
            Tool::Vivado => Self {
                folder: "vivado",
                constraints_extension: "xdc",
                script: "build.tcl",
            },
            Tool::Ise => Self {
                folder: "ise",
                constraints_extension: "ucf",
                script: "xpartition.pxml",
            },
        }
    }
}

/// Where [`project_files`] puts the constraints.
pub(crate) fn constraints_path(project: &Project<'_>) -> String {
    let extension = ToolFiles::of(project).constraints_extension;
    format!("constraints/{}.{extension}", project.name)
}

pub(crate) fn project_files(
    project: &Project<'_>,
    configurations: &[VivadoConfiguration<'_>],
) -> Files {
    let tool = ToolFiles::of(project);
    let context = ProjectContext::new(project, configurations);
    let constraints = render(&format!("regions.{}", tool.constraints_extension), &context);
    let mut files = Files::from([(constraints_path(project), constraints)]);
    let mut scripts = vec![tool.script];
    if uses_icap(project) {
        scripts.push("pack.tcl");
    }
    for script in scripts {
        let path = format!("{}/{script}", tool.folder);
        files.insert(path, render(script, &context));
    }
    files
}

/// Whether it is a filter that reads its bitstreams from a memory, and loads them itself.
fn uses_icap(project: &Project<'_>) -> bool {
    let loader = project.filter.as_ref().map(|filter| filter.loader);
    loader == Some(Loader::Icap) && !project.regions.is_empty()
}

/// What the templates in `constraints/` are filled with.
#[derive(Serialize)]
struct ProjectContext<'a> {
    name: &'a str,
    part: &'a str,
    idcode: Option<u32>,
    constraints: String,
    #[serde(rename = "static")]
    fixed: &'a SynthesisUnit,
    regions: Vec<PblockContext<'a>>,
    configurations: &'a [VivadoConfiguration<'a>],
    /// The family needs clearing bitstreams.
    clearing: bool,
    filter: Option<ClocksContext<'a>>,
    /// These two describe the image that the filter's loader reads.
    magic: String,
    burst_bytes: u32,
}

impl<'a> ProjectContext<'a> {
    fn new(project: &'a Project<'a>, configurations: &'a [VivadoConfiguration<'a>]) -> Self {
        let device = project.device;
        let clocks = |clocks| ClocksContext::new(project, clocks);
        Self {
            name: project.name,
            part: &device.full_name,
            idcode: device.idcode,
            constraints: constraints_path(project),
            fixed: &project.fixed,
            regions: project.regions.iter().map(PblockContext::new).collect(),
            configurations,
            clearing: device.family.bitstream.clearing,
            filter: project.filter.as_ref().map(clocks),
            magic: format!("{IMAGE_MAGIC:#010x}"),
            burst_bytes: BYTES_PER_WORD * BURST_WORDS,
        }
    }
}

#[derive(Serialize)]
struct PblockContext<'a> {
    pblock: &'a str,
    cell: &'a str,
    ranges: Vec<String>,
    snapping: Option<String>,
    reset: bool,
    modules: &'a [SynthesisUnit],
}

impl<'a> PblockContext<'a> {
    fn new(region: &'a ProjectRegion<'a>) -> Self {
        let pblock = region.pblock;
        Self {
            pblock: &pblock.name,
            cell: region.cell(),
            ranges: pblock.added().map(ToString::to_string).collect(),
            snapping: pblock.snapping.map(|mode| mode.to_string().to_uppercase()),
            reset: pblock.reset_after_reconfig,
            modules: region.modules.as_raw_slice(),
        }
    }
}

/// Times are in nanoseconds.
#[derive(Serialize)]
struct ClocksContext<'a> {
    period: String,
    port_period: String,
    /// The most that a path between the two clocks may take: the shorter period.
    crossing: String,
    instance: Option<&'a str>,
    icap: bool,
}

impl<'a> ClocksContext<'a> {
    fn new(project: &Project<'_>, clocks: &'a FilterClocks) -> Self {
        let faster = Hertz(clocks.clock.0.max(clocks.port_clock.0));
        Self {
            period: period_in_nanoseconds(clocks.clock),
            port_period: period_in_nanoseconds(clocks.port_clock),
            crossing: period_in_nanoseconds(faster),
            instance: clocks.instance.as_deref(),
            icap: uses_icap(project),
        }
    }
}

fn period_in_nanoseconds(clock: Hertz) -> String {
    format!("{:.3}", 1e9 / clock.0)
}
