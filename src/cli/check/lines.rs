//! The verdicts of `modeweave check`, for people.

use itertools::Itertools;

use crate::cost::{BitstreamSize, LoadCost};
use crate::device::Resources;
use crate::model::Port;
use crate::report::check::{BitstreamFit, CheckReport, ModuleFit, PblockReport, advice};
use crate::units::{Bytes, counted, grouped, listed};

pub(super) fn report_lines(report: &CheckReport) -> Vec<String> {
    let mut lines = Vec::new();
    for pblock in report.pblocks.iter().filter(|pblock| pblock.reconfigurable) {
        lines.extend(pblock_lines(pblock));
        lines.push(String::new());
    }
    if !report.static_pblocks.is_empty() {
        let names = listed(&report.static_pblocks);
        lines.push(format!("Static, and so not judged: {names}."));
    }
    if let Some(load) = report.cfglut {
        lines.push(format!(
            "{} would load in {}, for about {}.",
            counted(load.luts, "CFGLUT5"),
            load.seconds,
            load.joules
        ));
    }
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines.push(caveat(&report.port));
    lines
}

/// As `800 LUTs (200 as memory), 1,600 flip-flops, 0 DSP, 0 block RAM`.
pub(in crate::cli) fn amounts(resources: Resources) -> String {
    let mut text = format!(
        "{} LUTs ({} as memory), {} flip-flops, {} DSP, {} block RAM",
        grouped(resources.lut),
        grouped(resources.lutram),
        grouped(resources.ff),
        resources.dsp,
        resources.brams()
    );
    if resources.uram > 0 {
        text += &format!(", {} UltraRAM", resources.uram);
    }
    text
}

fn labelled(label: &str, text: &str) -> String {
    format!("  {label:<11}{text}")
}

fn pblock_lines(pblock: &PblockReport) -> Vec<String> {
    let verdict = if pblock.legal { "legal" } else { "ILLEGAL" };
    let mut lines = vec![format!("{}: {verdict}", pblock.name)];
    lines.extend(finding_lines(pblock));
    if pblock.drawn != pblock.capacity {
        lines.push(labelled("drawn", &amounts(pblock.drawn)));
    }
    lines.push(labelled("usable", &amounts(pblock.capacity)));
    if pblock.cost.frames > 0 {
        lines.push(labelled("bitstream", &size(&pblock.cost)));
        lines.push(labelled("load", &time_and_energy(&pblock.cost)));
    }
    for module in &pblock.modules {
        lines.push(fit_line(module, pblock.capacity));
    }
    lines.extend(pblock.bitstreams.iter().flat_map(bitstream_lines));
    lines
}

/// The report has the same advice after each finding, and here it stands once.
fn finding_lines(pblock: &PblockReport) -> Vec<String> {
    let advice = advice(&pblock.clean_ranges);
    let line = |label, text: &String| labelled(label, text.trim_end_matches(&advice));
    let problems = pblock.problems.iter().map(|text| line("problem", text));
    let warnings = pblock.warnings.iter().map(|text| line("warning", text));
    let mut lines = problems.chain(warnings).collect_vec();
    if !pblock.clean_ranges.is_empty() {
        let ranges = pblock.clean_ranges.join(" ");
        lines.push(labelled(
            "remedy",
            &format!("the nearest clean range is {ranges}"),
        ));
    }
    lines
}

fn bitstream_lines(bitstream: &BitstreamFit) -> Vec<String> {
    let problems = bitstream.problems.iter();
    let mut lines = problems.map(|text| labelled("UNSAFE", text)).collect_vec();
    if lines.is_empty() {
        let (file, bytes, time) = (&bitstream.file, bitstream.bytes, bitstream.seconds);
        let text = format!("{file} stays in it, and loads its {bytes} bytes in {time}");
        lines.push(labelled("file", &text));
    }
    let warnings = bitstream.warnings.iter();
    lines.extend(warnings.map(|text| labelled("warning", text)));
    lines
}

fn size(cost: &LoadCost) -> String {
    let doubt = if cost.estimate { " (estimate)" } else { "" };
    let purposes = purposes(&cost.bitstream);
    format!("{} bytes{doubt}: {purposes}", cost.bitstream_bytes)
}

fn purposes(size: &BitstreamSize) -> String {
    let purposes = [
        (size.logic, "logic"),
        (size.bram_content, "block RAM content"),
        (size.blanking, "blanking"),
        (size.mask, "mask"),
        (size.expansion, "expansion"),
        (size.commands, "commands"),
    ];
    purposes
        .into_iter()
        .filter(|&(bytes, _)| bytes > Bytes(0))
        .map(|(bytes, purpose)| format!("{bytes} {purpose}"))
        .join(", ")
}

fn time_and_energy(cost: &LoadCost) -> String {
    let frames = grouped(cost.frames);
    let mut text = format!(
        "{frames} frames in {}, for about {}",
        cost.seconds, cost.joules
    );
    if cost.clearing_bytes > Bytes(0) {
        text += &format!(", with about {} bytes of clearing", cost.clearing_bytes);
    }
    text
}

fn fit_line(module: &ModuleFit, capacity: Resources) -> String {
    let report = match &module.instances[..] {
        [] => module.report.clone(),
        instances => format!("{} in {}", instances.join(", "), module.report),
    };
    if let Some(shortfall) = &module.shortfall {
        return labelled("TOO SMALL", &format!("for {report}: {shortfall}"));
    }
    let percent = |need: u64, there: u64| 100.0 * need as f64 / there.max(1) as f64;
    let luts = percent(module.need.lut, capacity.lut);
    let slices = percent(module.slices, capacity.slices);
    let shares = format!("{luts:.0}% of the LUTs and about {slices:.0}% of the slices");
    labelled("fits", &format!("{report}, at {shares}"))
}

fn caveat(port: &Port) -> String {
    format!(
        "Times are for the {}-bit {} at {}; energy is a model. \
         These are modeweave's rules, not a run of the vendor's tool.",
        port.width,
        port.kind.to_string().to_uppercase(),
        port.clock
    )
}
