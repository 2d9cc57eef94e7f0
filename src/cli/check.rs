//! `modeweave check`.

use std::path::{Path, PathBuf};

use super::key_flags::key_flags;
use super::terminal::Answer;
use crate::cost::ShiftLoad;
use crate::device::Resources;
use crate::error::Result;
use crate::flow;
use crate::input::target::read_target;
use crate::input::yaml::{Document, Value};
use crate::report::regions::PblockReport;
use crate::units::{grouped, quantity};

key_flags! {
    Keys {
        /// A part, a board, or a device file
        device: "PART",
        /// Your Vivado's version, like 2023.2, or ise [default: a current Vivado; ISE for UCF]
        vivado: "VERSION",
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Configuration port")]
pub(super) struct PortFlags {
    /// icap (default), pcap, selectmap or jtag
    #[arg(long, value_name = "KIND")]
    port: Option<String>,
    /// Bits a clock
    #[arg(long, value_name = "BITS")]
    port_width: Option<String>,
    /// Like "50 MHz" [default: the port's highest]
    #[arg(long, value_name = "FREQUENCY")]
    port_clock: Option<String>,
    /// The share of clocks that move a word
    #[arg(long, value_name = "SHARE")]
    port_efficiency: Option<String>,
    /// For each byte [default: 30 nJ]
    #[arg(long, value_name = "ENERGY")]
    port_energy: Option<String>,
}

impl PortFlags {
    pub(super) fn apply(&self, document: &mut Document) {
        let flags = [
            ("kind", &self.port),
            ("width", &self.port_width),
            ("clock", &self.port_clock),
            ("efficiency", &self.port_efficiency),
            ("energy", &self.port_energy),
        ];
        let given: Vec<(String, Value)> = flags
            .into_iter()
            .filter_map(|(key, text)| Some((key.to_owned(), Value::Text(text.clone()?))))
            .collect();
        let mut entries = match document.root().get("port").map(|port| port.value.clone()) {
            Some(Value::Map(entries)) => entries,
            kind => kind
                .map(|kind| ("kind".to_owned(), kind))
                .into_iter()
                .collect(),
        };
        entries.retain(|entry| given.iter().all(|flag| flag.0 != entry.0));
        if !given.is_empty() {
            document.set_by_flag("port", Value::Map([entries, given].concat()));
        }
    }
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave check pblocks.xdc --device xc7z020\n  modeweave check pblocks.xdc --device zcu104 --report pblock_0=fft.rpt --port pcap"
)]
pub(super) struct Arguments {
    /// Constraints with pblocks or area groups. The file is never executed
    #[arg(value_name = "FILE.xdc|.ucf")]
    file: PathBuf,
    /// Say whether a module fits, from its Vivado utilisation report or Yosys `stat -json`
    #[arg(
        long = "report",
        visible_alias = "utilisation",
        alias = "utilization",
        value_name = "[PBLOCK=]FILE"
    )]
    reports: Vec<String>,
    /// Judge every pblock as if it had this property so [default: as in the file]
    #[arg(long, value_name = "BOOL")]
    reset_after_reconfig: Option<bool>,
    #[command(flatten)]
    keys: Keys,
    #[command(flatten)]
    port: PortFlags,
    /// Compare with reloading this many CFGLUT5s, at --port-clock
    #[arg(long, value_name = "N")]
    cfgluts: Option<u32>,
    /// The chains that those load in, side by side
    #[arg(long, value_name = "N", default_value = "1", requires = "cfgluts")]
    cfglut_chains: std::num::NonZero<u32>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let mut document = Document::from_flags();
    arguments.keys.apply(&mut document);
    arguments.port.apply(&mut document);
    let named = |text: &String| match text.split_once('=').filter(|_| !Path::new(text).exists()) {
        Some((pblock, file)) => (Some(pblock.to_owned()), PathBuf::from(file)),
        None => (None, PathBuf::from(text)),
    };
    let reports: Vec<_> = arguments.reports.iter().map(named).collect();
    let mut report = flow::check::check(
        &arguments.file,
        &read_target(&document.root(), false)?,
        arguments.reset_after_reconfig,
        &reports,
    )?;
    report.cfglut = arguments.cfgluts.map(|luts| {
        ShiftLoad::new(
            luts.into(),
            arguments.cfglut_chains.get().into(),
            report.port.clock,
        )
    });
    let mut lines: Vec<String> = report.pblocks.iter().flat_map(describe).collect();
    lines.extend(report.cfglut.map(|load| {
        format!(
            "{} CFGLUT5s would load in {}, for about {}.",
            grouped(load.luts),
            quantity(load.seconds.0, "s"),
            quantity(load.joules.0, "J")
        )
    }));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    let port = &report.port;
    lines.push(format!(
        "Times are for the {}-bit {} at {}; energy is a model. These are modeweave's rules, not a run of the vendor's tool.",
        port.width,
        port.kind.to_string().to_uppercase(),
        quantity(port.clock.0, "Hz")
    ));
    Ok(Answer {
        success: report.passes(),
        ..Answer::new(&report, &lines)
    })
}

pub(super) fn amounts(resources: Resources) -> String {
    let uram = if resources.uram > 0 {
        format!(", {} UltraRAM", resources.uram)
    } else {
        String::new()
    };
    let [lut, lutram, ff] = [resources.lut, resources.lutram, resources.ff].map(grouped);
    format!(
        "{lut} LUTs ({lutram} as memory), {ff} flip-flops, {} DSP, {} block RAM{uram}",
        resources.dsp,
        resources.half_brams as f64 / 2.0
    )
}

fn describe(pblock: &PblockReport) -> Vec<String> {
    let (load, split) = (&pblock.load, &pblock.load.bitstream);
    let mut lines = vec![format!(
        "{}: {}",
        pblock.name,
        if pblock.legal { "legal" } else { "ILLEGAL" }
    )];
    lines.extend(
        pblock
            .problems
            .iter()
            .map(|problem| format!("  problem    {problem}")),
    );
    lines.extend(
        pblock
            .warnings
            .iter()
            .map(|warning| format!("  warning    {warning}")),
    );
    lines.extend(
        (pblock.drawn != pblock.capacity)
            .then(|| format!("  drawn      {}", amounts(pblock.drawn))),
    );
    lines.push(format!("  usable     {}", amounts(pblock.capacity)));
    let parts = [
        ("logic", split.logic),
        ("block RAM content", split.bram_content),
        ("blanking", split.blanking),
        ("mask", split.mask),
        ("expansion", split.expansion),
        ("commands", split.commands),
    ];
    let parts: Vec<String> = parts
        .iter()
        .filter(|part| part.1 > 0)
        .map(|(name, bytes)| format!("{} {name}", grouped(*bytes)))
        .collect();
    if load.frames > 0 {
        lines.push(format!(
            "  bitstream  {} bytes{}: {}",
            grouped(load.bitstream_bytes),
            if load.estimate { " (estimate)" } else { "" },
            parts.join(", ")
        ));
        let clearing = if load.clearing_bytes > 0 {
            format!(
                ", with up to {} bytes of clearing",
                grouped(load.clearing_bytes)
            )
        } else {
            String::new()
        };
        lines.push(format!(
            "  load       {} frames in {}, about {}{clearing}",
            grouped(load.frames),
            quantity(load.seconds, "s"),
            quantity(load.joules, "J")
        ));
    }
    let fit = |module: &crate::report::regions::ModuleFit| match &module.shortfall {
        Some(short) => format!("  TOO SMALL  for {}: {short}", module.report),
        None => format!(
            "  fits       {}, at {:.0}% of the LUTs",
            module.report,
            100.0 * module.need.lut as f64 / pblock.capacity.lut.max(1) as f64
        ),
    };
    lines.extend(pblock.modules.iter().map(fit).chain([String::new()]));
    lines
}
