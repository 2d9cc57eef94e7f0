//! Checks anyone's pblocks, and prices them.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result, quoted};
use crate::floorplan;
use crate::input;
use crate::model::Target;
use crate::model::{ToolVersion, Toolchain};
use crate::report::regions::{CheckReport, Load, PblockReport};

/// `reset` overrides each pblock's `RESET_AFTER_RECONFIG`. `reports` are utilisation reports, each for
/// the pblock that it names or else for all.
pub(crate) fn check(
    file: &Path,
    target: &Target,
    reset: Option<bool>,
    reports: &[(Option<String>, PathBuf)],
) -> Result<CheckReport> {
    let mut constraints = input::constraints::read_constraints(file)?;
    if constraints.pblocks.is_empty() {
        let notes = constraints
            .notes
            .iter()
            .map(|note| format!(" ({note})"))
            .collect::<String>();
        return Err(Error::bad_input(format!(
            "{} has no pblock or area group{notes}",
            file.display()
        ))
        .help("give the file with create_pblock or AREA_GROUP in it"));
    }
    constraints.pblocks.iter_mut().for_each(|pblock| {
        pblock.reset_after_reconfig = reset.unwrap_or(pblock.reset_after_reconfig)
    });
    let verdicts = floorplan::check(&target.device, &constraints.pblocks);
    if let Some(name) = reports
        .iter()
        .filter_map(|report| report.0.as_ref())
        .find(|name| verdicts.iter().all(|verdict| verdict.name != **name))
    {
        let names: Vec<&str> = verdicts
            .iter()
            .map(|verdict| verdict.name.as_str())
            .collect();
        return Err(Error::bad_input(format!(
            "--report: there is no reconfigurable pblock {}",
            quoted(name)
        ))
        .help(format!("name one of {}", names.join(", "))));
    }
    let needs = reports
        .iter()
        .map(|report| input::utilisation::read_utilisation(&report.1))
        .collect::<Result<Vec<_>>>()?;
    let version = if constraints.is_ucf {
        ToolVersion::Ise
    } else {
        target.toolchain.version
    };
    let describe = |verdict: floorplan::Verdict| {
        let reset_after_reconfig = constraints
            .pblocks
            .iter()
            .any(|pblock| pblock.name == verdict.name && pblock.reset_after_reconfig);
        let load = Load::new(
            &target.device,
            &target.port,
            Toolchain {
                version,
                reset_after_reconfig,
            },
            &verdict,
        );
        let own = reports
            .iter()
            .zip(&needs)
            .filter(|(report, _)| report.0.as_ref().is_none_or(|name| *name == verdict.name));
        let own = own
            .map(|(report, &need)| (report.1.display().to_string(), need))
            .collect();
        PblockReport::new(verdict, load, own)
    };
    Ok(CheckReport {
        device: target.device.part.clone(),
        port: target.port,
        pblocks: verdicts.into_iter().map(describe).collect(),
        cfglut: None,
        notes: constraints.notes,
    })
}
