//! What a user should be told of a build, beyond its figures.

use crate::error::quoted;
use crate::flow::build::preference::{least_of, unclear_gain};
use crate::flow::crowding::Crowding;
use crate::model::architecture::ArchitectureKind;
use crate::model::{Design, DspLimit, Filter, Limits, SliceNeed};
use crate::report::build::Figures;
use crate::report::regions::RegionReport;
use crate::units::some_listed;

pub(super) fn design_notes(
    design: &Design,
    built: &Figures,
    candidates: &[Figures],
) -> Vec<String> {
    let mut notes = design.files_read.notes.clone();
    notes.extend(nothing_is_reconfigured(design, built));
    notes.extend(unused_dsp_budget(&design.limits, built));
    notes.extend(declined_reconfiguration(&design.limits, built, candidates));
    notes.extend(saturating_modes(&design.filter));
    notes
}

/// Only a small `slack` leaves any.
pub(super) fn crowded_regions(regions: &[RegionReport]) -> Vec<String> {
    let warning = |region: &RegionReport| {
        let crowding = Crowding::of(SliceNeed::of(region.filled_slices), region.capacity.slices)?;
        Some(crowding.warning("its largest module", &region.name, "raising `slack`."))
    };
    regions.iter().filter_map(warning).collect()
}

fn nothing_is_reconfigured(design: &Design, built: &Figures) -> Option<String> {
    let limits = &design.limits;
    let expects_regions = limits.architecture == Some(ArchitectureKind::Partial)
        && limits.reuse.is_none()
        && design.filter.modes.len() > 1;
    let is_one_circuit = built.regions == 0 && built.dsp == 0;
    let note = "One circuit for all modes is the best within the limits, so nothing is \
                reconfigured; `reuse: 0` asks for regions anyway.";
    (expects_regions && is_one_circuit).then(|| note.to_owned())
}

fn unused_dsp_budget(limits: &Limits, built: &Figures) -> Option<String> {
    let has_budget = matches!(limits.dsp, DspLimit::Blocks(1..));
    if !has_budget || built.dsp > 0 {
        return None;
    }
    let why = match limits.architecture {
        Some(kind) if !kind.is_cut() => format!("`{kind}` has no use for it"),
        _ if limits.level.is_some() => "it helps no module at this `level`".to_owned(),
        _ => "no design that was weighed is the better for it".to_owned(),
    };
    Some(format!("The DSP budget goes unused: {why}."))
}

fn declined_reconfiguration(
    limits: &Limits,
    built: &Figures,
    candidates: &[Figures],
) -> Option<String> {
    let is_open = limits.architecture.is_none() && built.regions == 0;
    let least = &candidates[least_of(limits, candidates, |_| true)?];
    (is_open && least.regions > 0).then(|| unclear_gain(limits, least, built))
}

fn saturating_modes(filter: &Filter) -> Option<String> {
    let modes = filter.modes.iter();
    let saturating = modes.filter(|mode| filter.headroom(mode) < 0);
    let names: Vec<String> = saturating.map(|mode| quoted(&mode.name)).collect();
    let subject = match &names[..] {
        [] => return None,
        all if all.len() == filter.modes.len() => "The output".to_owned(),
        [one] => format!("Mode {one}"),
        several => format!("Modes {}", some_listed(several)),
    };
    Some(format!(
        "{subject} can saturate at full-scale input; a larger `shift` or `output_width` prevents that."
    ))
}
