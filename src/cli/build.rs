//! `modeweave build`.

use super::design;
use super::signals;
use super::terminal::shell_word;
use super::terminal::{Answer, counted, progress, region_lines};
use crate::error::Result;
use crate::flow;
use crate::model::architecture::ArchitectureKind;
use crate::report::build::BuildReport;
use crate::units::grouped;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave build examples/spectrum-sensor/design.yaml --out out\n  modeweave build examples/starter/smooth.coe examples/moeller/bank.csv --device xc7z020 --architecture kcm --out out"
)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: design::Arguments,
}

pub(super) fn run(Arguments { design: arguments }: &Arguments) -> Result<Answer> {
    signals::start_workers();
    let built = flow::build::build_with_progress(
        &arguments.design(&[])?,
        arguments.synth,
        &progress("Weighing designs"),
    )?;
    signals::uninterrupted(|| built.write(&arguments.out))?;
    let out = shell_word(&arguments.out.display().to_string());
    let mut lines = summary(&built.report);
    lines.extend([
        format!("\nWrote {out}; see {out}/report.html. Next:"),
        format!("  modeweave verify {out}"),
    ]);
    lines.extend(
        built
            .files
            .contains_key(crate::output::vivado::BUILD_SCRIPT)
            .then(|| format!("  vivado -mode batch -source {out}/vivado/build.tcl   (put your pins in {out}/vivado/user.tcl)")),
    );
    Ok(Answer::new(&built.report, &lines))
}

fn summary(report: &BuildReport) -> Vec<String> {
    let lengths: Vec<String> = report
        .modes
        .iter()
        .take(12)
        .map(|mode| mode.taps.len().to_string())
        .chain((report.modes.len() > 12).then(|| "…".into()))
        .collect();
    let in_regions: u64 = report
        .regions
        .iter()
        .map(|region| region.capacity.lut)
        .sum();
    let sizes = report.image.map_or(lengths.join(", "), |image| {
        format!("up to {} × {}", image.rows, image.columns)
    });
    let cut = match (report.architecture, report.table_loaders) {
        (ArchitectureKind::Partial | ArchitectureKind::Fused, _) => {
            format!(", level {}, reuse {:.2}", report.level, report.reuse)
        }
        (_, loaders) => loaders
            .map(|count| format!(", {}", counted(count as usize, "table loader")))
            .unwrap_or_default(),
    };
    let mut lines = vec![
        format!(
            "{} on {}: {} of {sizes} taps",
            report.name,
            report.device,
            counted(report.modes.len(), "mode")
        ),
        format!(
            "{}{cut}; {} bits in, {} out; latency {} clocks",
            report.architecture.to_string(),
            report.input_width,
            report.output_width,
            report.latency
        ),
        format!(
            "Fabric: {} LUTs by {}{}; {}.",
            grouped(report.fabric_lut),
            report.counts,
            if in_regions == 0 {
                String::new()
            } else {
                format!(
                    ", {} of them in {}",
                    grouped(in_regions),
                    counted(report.regions.len(), "region")
                )
            },
            counted(report.fixed.dsp as usize, "DSP block")
        ),
    ];
    lines.extend(region_lines(&report.regions, &report.switches));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines
}
