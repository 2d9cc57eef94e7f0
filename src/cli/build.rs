//! `modeweave build`.

use std::path::Path;

use itertools::Itertools;

use super::terminal::{Answer, counted, region_lines, shell_word, ticking_progress, warning_lines};
use super::{design, signals};
use crate::error::{Result, quoted};
use crate::flow::build::{Built, build_with_progress};
use crate::model::reading::{FilesRead, ModeRead};
use crate::output::folder::Command;
use crate::output::vivado::BUILD_SCRIPT;
use crate::report::build::{BuildReport, CountSource, ModeReport};
use crate::report::stages::HardwareStageReport;
use crate::report::timing::TimingReport;
use crate::units::{Decibels, figure, grouped, listed, plural};

/// The summary gives the lengths of this many modes.
const LISTED_MODES: usize = 12;

const EXAMPLES: &str = "\
Examples:
  modeweave build examples/spectrum-sensor/design.yaml --out out
  modeweave build examples/starter/smooth.coe examples/moeller/bank.csv --device xc7z020 \
--architecture kcm --out out";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: design::Arguments,
}

pub(super) fn run(Arguments { design: arguments }: &Arguments) -> Result<Answer> {
    signals::start_workers();
    let progress = weighing_progress();
    let design = arguments.design(&[])?;
    let writer = arguments.force.writer(Command::Build);
    writer.check_owner(&arguments.out)?;
    let counts = count_source(arguments);
    let built = build_with_progress(&design, counts, &progress)?;
    drop(progress);
    signals::uninterrupted(|| built.write_with(writer, &arguments.out))?;
    let mut lines = read_lines(&design.files_read);
    lines.extend(summary(built.report()));
    lines.extend(next_steps(&built, &arguments.out));
    Ok(Answer::new(built.report(), &lines))
}

/// It shows at once, and its clock runs on through the longest step. The thread that draws it is
/// deaf to signals, as the workers are.
pub(super) fn weighing_progress() -> impl Fn(u64, u64) + Sync {
    signals::uninterrupted(|| ticking_progress("Weighing designs"))
}

/// What `--synth` asks for.
pub(super) fn count_source(arguments: &design::Arguments) -> CountSource {
    if arguments.synth {
        CountSource::Yosys
    } else {
        CountSource::Estimate
    }
}

/// Every file has a line, and a file of many sets has one for its first few.
fn read_lines(read: &FilesRead) -> Vec<String> {
    let line =
        |ModeRead { mode, file, taps }: &ModeRead| format!("Read {mode} from {file}: {taps}.");
    let mut lines = Vec::new();
    for modes in read.modes.chunk_by(|one, next| one.file == next.file) {
        lines.extend(modes.iter().take(LISTED_MODES).map(line));
        if let Some(first) = modes.get(LISTED_MODES) {
            let more = counted(modes.len() - LISTED_MODES, "more set");
            lines.push(format!(
                "Read {more} from {}; `modeweave taps` shows them.",
                first.file
            ));
        }
    }
    lines
}

fn summary(report: &BuildReport) -> Vec<String> {
    let mut lines = vec![modes_line(report)];
    lines.extend(report.modes.iter().filter_map(mask_line).take(LISTED_MODES));
    lines.push(circuit_line(report));
    lines.extend(stage_lines(report));
    lines.push(data_line(report));
    lines.push(size_line(report));
    lines.extend(clock_lines(&report.timing));
    lines.extend(region_lines(&report.regions, &report.switches));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines.extend(warning_lines(&report.warnings));
    lines
}

fn modes_line(report: &BuildReport) -> String {
    let BuildReport { name, device, .. } = report;
    let modes = counted(report.modes.len(), "mode");
    let sizes = match report.image {
        Some(image) => format!("up to {} × {}", image.rows, image.columns),
        None => lengths(&report.modes),
    };
    let is_complex = report.modes[0].imaginary_taps.is_some();
    let taps = plural(&sizes, if is_complex { "complex tap" } else { "tap" });
    format!("{name} on {device}: {modes} of {sizes} {taps}.")
}

/// As `41`, as `31 and 15 + 63`, or for many modes as `16 to 128`.
fn lengths(modes: &[ModeReport]) -> String {
    let by_stage = |mode: &ModeReport| match &mode.stages[..] {
        [] => vec![mode.taps.len()],
        stages => stages.iter().map(|stage| stage.taps.len()).collect(),
    };
    let all = modes.iter().map(by_stage).collect_vec();
    let in_words = |lengths: &Vec<usize>| lengths.iter().map(figure).join(" + ");
    if all.iter().all_equal() {
        in_words(&all[0])
    } else if all.len() <= LISTED_MODES {
        listed(&all.iter().map(in_words).collect_vec())
    } else {
        let by_length = all.iter().sorted_by_key(|own| own.iter().sum::<usize>());
        let by_length = by_length.map(in_words).collect_vec();
        format!("{} to {}", by_length[0], by_length[all.len() - 1])
    }
}

fn mask_line(mode: &ModeReport) -> Option<String> {
    let mask = mode.mask.as_ref()?;
    let mut figures = vec![format!("ripple {}", Decibels(mask.ripple_db))];
    figures.extend(
        mask.attenuation_db
            .map(|level| format!("attenuation {}", Decibels(level))),
    );
    Some(format!(
        "  {} meets its mask: {}",
        quoted(&mode.name),
        figures.join(", ")
    ))
}

fn circuit_line(report: &BuildReport) -> String {
    let circuit = report.circuit_in_words();
    if !report.stages.is_empty() {
        return format!("Circuit: {circuit}.");
    }
    let mut keys = format!("`{}`", report.architecture);
    if report.architecture.is_cut() && report.modes.len() > 1 {
        keys += &format!(", level {}, reuse {:.2}", report.level, report.reuse);
    }
    if let Some(loaders) = report.table_loaders {
        keys += &format!(", {}", counted(loaders, "table loader"));
    }
    format!("Circuit: {circuit} ({keys}).")
}

fn data_line(report: &BuildReport) -> String {
    let (input, output) = (report.input_width, report.output_width);
    let mut data = format!("{input} bits in and {output} out");
    if report.channels > 1 {
        data += &format!(", on {} channels", report.channels);
    }
    let (samples, outputs) = (report.samples_per_clock, report.outputs_per_beat);
    if samples > 1 || outputs > 1 {
        let samples = counted(samples, "sample");
        data += &format!("; {samples} a beat in and {outputs} out");
    }
    let latency = counted(report.latency, "clock");
    format!("Data: {data}, with a latency of {latency}.")
}

/// For a chain: each stage, and any pause at a switch.
fn stage_lines(report: &BuildReport) -> Vec<String> {
    let line = |(number, stage): (usize, &HardwareStageReport)| {
        let filters = counted(stage.filters, "filter");
        let modes = counted(stage.modes.len(), "mode");
        let luts = counted(stage.lut, "static LUT");
        let blocks = counted(stage.dsp, "DSP block");
        let architecture = stage.architecture;
        format!(
            "  Stage {number}: `{architecture}`, {filters} for {modes}, about {luts} and {blocks}"
        )
    };
    let mut lines = report.stages.iter().enumerate().map(line).collect_vec();
    let pause = report.pause_clocks.filter(|_| report.modes.len() > 1);
    lines.extend(pause.map(|clocks| {
        let clocks = counted(clocks, "clock");
        let beside = if report.regions.is_empty() {
            ""
        } else {
            ", beside its loads"
        };
        format!("  A switch holds the input up for at most {clocks}{beside}.")
    }));
    lines
}

fn size_line(report: &BuildReport) -> String {
    let source = match report.counts {
        CountSource::Estimate => "estimate",
        CountSource::Yosys => "Yosys",
    };
    let mut luts = counted(report.fabric_lut, "LUT");
    if !report.regions.is_empty() {
        let capacities = report.regions.iter().map(|region| region.capacity.lut);
        let regions = plural(report.regions.len(), "the region");
        let reserved = grouped(capacities.sum());
        let fixed = grouped(report.fixed.lut);
        luts += &format!(" ({fixed} static, {reserved} in {regions})");
    }
    let mut amounts = vec![luts, counted(report.flip_flops(), "flip-flop")];
    if report.fixed.dsp > 0 {
        amounts.push(counted(report.fixed.dsp, "DSP block"));
    }
    if report.brams() > 0.0 {
        amounts.push(counted(report.brams(), "block RAM"));
    }
    format!("Size: {}, by {source}.", listed(&amounts))
}

/// A path that misses its clock is left to the warning.
fn clock_lines(timing: &TimingReport) -> Vec<String> {
    let aclk = &timing.aclk;
    let asked = aclk.clock_hertz.megahertz();
    let highest = aclk.max_clock_hertz.to_string();
    let wrapped = match timing.axi.max_clock_hertz.to_string() {
        same if same == highest => String::new(),
        lower => format!(", or {lower} with the AXI wrapper"),
    };
    let mut lines = vec![format!(
        "Clock: {asked} MHz asked; up to {highest} by estimate{wrapped}."
    )];
    if aclk.met {
        lines.push(format!("Critical path: {}.", aclk.critical_path));
    }
    if let Some(loader) = &timing.icap_clk {
        let asked = loader.clock_hertz.megahertz();
        let highest = loader.max_clock_hertz;
        lines.push(format!(
            "ICAP clock: {asked} MHz asked; the loader's logic allows up to {highest} by estimate."
        ));
    }
    lines
}

fn next_steps(built: &Built, folder: &Path) -> Vec<String> {
    let out = shell_word(&folder.to_string_lossy());
    let mut lines = vec![
        format!("\nWrote the folder {out}; see {out}/report.html. Next:"),
        format!("  modeweave verify {out}"),
    ];
    if built.file(BUILD_SCRIPT).is_some() {
        let command = format!("vivado -mode batch -source {out}/{BUILD_SCRIPT}");
        lines.push(format!(
            "  {command}   # utilisation and timing; bitstreams need your pins"
        ));
    }
    lines
}
