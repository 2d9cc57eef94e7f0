//! `profile`: a C kernel to its parameters, its DSP blocks, its RTL and a design file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

mod bridge;
mod parameters;

use crate::device::Device;
use crate::error::{Error, Result, nearest, quoted};
use crate::hardware::kernel_hardware;
use crate::identifier::identifier;
use crate::input;
use crate::input::text::{Source, Unit};
use crate::kernel::{
    self, Activity, Assignment, Factor, Kernel, Port, Product, Rate, Trace, Value,
};
use crate::model::Design;
use crate::netlist;
use crate::output;
use crate::output::folder::Files;
use crate::report::profile::{
    AssignmentReport, DspReport, EmittedDesign, KernelPort, KernelRtl, ProductReport,
    ProfileReport, Variable,
};
use crate::report::to_json;
use parameters::{Platform, specialisation};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Assign {
    /// Sinha and Srikanthan's order
    Priority,
    /// The fewest LUTs
    Ilp,
}

#[derive(Clone, Debug, clap::Args)]
pub(crate) struct ProfileOptions {
    /// The function to profile [default: the one that nothing else calls]
    #[arg(long, value_name = "NAME")]
    top: Option<String>,
    /// Define a macro, as a compiler does
    #[arg(long, short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// A table with a column for each input and a row for each call
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// How often inputs change: `h=10Hz`, `h=2ms`, `h=never`, or `kp,ki=1/5000` for both at once every 5,000 calls
    #[arg(long, value_name = "NAMES=RATE")]
    rate: Vec<String>,
    /// The part, or a device file
    #[arg(long, value_name = "PART", default_value = "xc7z020")]
    device: String,
    /// The kernel's clock
    #[arg(long, value_name = "RATE", default_value = "100 MHz", value_parser = hertz)]
    clock: f64,
    /// Calls a second [default: the clock]
    #[arg(long, value_name = "RATE", value_parser = hertz)]
    sample_rate: Option<f64>,
    /// Shift registers that load side by side
    #[arg(long, value_name = "N", default_value_t = 32, value_parser = clap::value_parser!(u64).range(1..))]
    chains: u64,
    /// DSP blocks to share out [default: all that the device has]
    #[arg(long, value_name = "N")]
    dsp: Option<u64>,
    /// The assignment that the RTL follows
    #[arg(long, value_enum, default_value_t = Assign::Priority)]
    assign: Assign,
    /// Write pipelined Verilog, the graph for Graphviz, and report.json
    #[arg(long, short, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Write a design file with a mode for each set of coefficients in the trace
    #[arg(long, value_name = "FILE", requires = "trace", num_args = 0..=1, default_missing_value = "design.yaml")]
    emit_design: Option<PathBuf>,
    /// Write the kernel's results for each row of the trace, as CSV
    #[arg(long, value_name = "FILE", requires = "trace")]
    outputs: Option<PathBuf>,
}

fn hertz(text: &str) -> std::result::Result<f64, String> {
    Unit::Hertz
        .parse(text)
        .ok_or_else(|| format!("write a rate such as {}", Unit::Hertz.example()))
}

pub(crate) struct Profiled {
    pub report: ProfileReport,
    /// For `--out`.
    folder: Files,
    singles: Vec<(PathBuf, String)>,
}

impl Profiled {
    pub fn write(&self, options: &ProfileOptions) -> Result<()> {
        options
            .out
            .iter()
            .try_for_each(|folder| output::folder::write_folder(folder, &self.folder))?;
        self.singles
            .iter()
            .try_for_each(|(path, text)| output::folder::write_file(path, text))
    }
}

/// By variable.
fn stated_rates(
    texts: &[String],
    variables: &[(String, Vec<usize>)],
    calls_per_second: f64,
) -> Result<Vec<Option<Rate>>> {
    let per_call = |rate: &str| match rate.strip_prefix("1/") {
        _ if ["never", "0"].contains(&rate) => Some(0.0),
        _ if rate == "always" => Some(1.0),
        Some(calls) => calls
            .parse::<f64>()
            .ok()
            .filter(|&calls| calls >= 1.0)
            .map(f64::recip),
        None => Unit::Hertz
            .parse(rate)
            .or(Unit::Seconds.parse(rate).map(f64::recip))
            .map(|hertz| (hertz / calls_per_second).min(1.0)),
    };
    let mut rates = vec![None; variables.len()];
    for (group, text) in texts.iter().enumerate() {
        let unreadable = || {
            Error::bad_input(format!("cannot read --rate {}", quoted(text)))
                .help("write it as `h=10Hz`, `h=1/5000` or `h=never`")
        };
        let (names, rate) = text
            .split_once('=')
            .and_then(|(names, rate)| Some((names, per_call(rate.trim())?)))
            .ok_or_else(unreadable)?;
        for name in names.split(',').map(str::trim) {
            let known = nearest(
                name,
                variables.iter().map(|variable| variable.0.as_str()),
                6,
            )
            .join(", ");
            let unknown = || {
                Error::bad_input(format!(
                    "--rate names {}, which is not an input",
                    quoted(name)
                ))
                .help(format!("the nearest are: {known}"))
            };
            rates[variables
                .iter()
                .position(|variable| variable.0 == name)
                .ok_or_else(unknown)?] = Some(Rate {
                group,
                per_call: rate,
            });
        }
    }
    Ok(rates)
}

fn rtl(
    kernel: &Kernel,
    on_dsp: &BTreeSet<Value>,
    device: &Device,
    files: &mut Files,
) -> Result<KernelRtl> {
    let (lowered, top) = (
        kernel::lower(kernel, on_dsp, device)?,
        identifier(&kernel.name, "kernel"),
    );
    let timing = kernel::schedule(&lowered);
    let mut hardware = kernel_hardware(&lowered, &timing, &top, device.family.slice.lut_inputs);
    hardware.module.validate().map_err(Error::internal)?;
    hardware.module.summary = vec![format!(
        "One call for each s_valid with s_ready; its results come with m_valid, {} clocks later.",
        hardware.latency
    )];
    let (usage, file) = (hardware.module.usage(device.family), format!("rtl/{top}.v"));
    files.extend([
        (file.clone(), netlist::verilog(&hardware.module)),
        (
            format!("{top}.dot"),
            output::kernel::dataflow(kernel, on_dsp),
        ),
    ]);
    let port = |(own, port): (&Port, String)| KernelPort {
        name: own.name.clone(),
        port,
        bits: own.ty.bits,
        signed: own.ty.signed,
    };
    let mut inputs: Vec<KernelPort> = kernel
        .inputs
        .iter()
        .chain(&kernel.outputs)
        .zip(hardware.ports)
        .map(port)
        .collect();
    let outputs = inputs.split_off(kernel.inputs.len());
    let (latency, interval) = (hardware.latency, timing.interval);
    Ok(KernelRtl {
        top,
        files: vec![file],
        latency,
        interval,
        lut: usage.lut,
        ff: usage.ff,
        dsp: usage.dsp,
        inputs,
        outputs,
    })
}

fn results(kernel: &Kernel, trace: &Trace<'_>) -> Result<String> {
    if let Some((name, _)) = kernel
        .variables()
        .into_iter()
        .find(|variable| !trace.gives(variable.1[0]))
    {
        return Err(
            Error::bad_input(format!("the trace does not give {}", quoted(&name)))
                .help("--outputs needs a column for every input"),
        );
    }
    let (mut run, mut text) = (
        kernel.start(),
        kernel
            .outputs
            .iter()
            .map(|output| output.name.as_str())
            .collect::<Vec<_>>()
            .join(",")
            + "\n",
    );
    trace.each_row(|row| {
        run.call(row.values);
        text += &(kernel
            .outputs
            .iter()
            .map(|output| run.value(output.value).to_string())
            .collect::<Vec<_>>()
            .join(",")
            + "\n");
        Ok(())
    })?;
    Ok(text)
}

/// The table of multiplications, both assignments, and the products that the chosen one puts on blocks.
fn share_out(
    kernel: &Kernel,
    device: &Device,
    options: &ProfileOptions,
) -> Result<(Vec<ProductReport>, DspReport, BTreeSet<Value>)> {
    let (products, budget) = (
        kernel::products(kernel, device.family.dsp),
        options.dsp.unwrap_or(device.usable().dsp),
    );
    if budget > device.usable().dsp {
        return Err(Error::unmet(format!(
            "{} has {} DSP blocks, not {budget}",
            device.part,
            device.usable().dsp
        ))
        .help("lower --dsp, or name a larger --device"));
    }
    let (priority, (ilp, proven)) = (
        kernel::by_priority(&products, budget),
        kernel::by_ilp(&products, budget)?,
    );
    let row = |(at, product): (usize, &Product)| ProductReport {
        line: kernel.graph[product.value].line,
        pattern: product.pattern,
        group: product.group,
        widths: product.multiplication.factors.map(Factor::bits),
        constant: if let Factor::Constant(value) = product.multiplication.factors[1] {
            Some(value)
        } else {
            None
        },
        lut: product.lut,
        dsp: product.blocks,
        priority: priority.on_dsp[at],
        ilp: ilp.on_dsp[at],
    };
    let summary = |own: &Assignment| AssignmentReport {
        dsp: own.blocks,
        mapped: own.on_dsp.iter().filter(|&&mapped| mapped).count(),
        lut: own.lut,
        optimal: proven && own.lut == ilp.lut,
    };
    let chosen = if options.assign == Assign::Ilp {
        &ilp
    } else {
        &priority
    };
    let on_dsp = products
        .iter()
        .zip(&chosen.on_dsp)
        .filter(|pair| *pair.1)
        .map(|pair| pair.0.value)
        .collect();
    let dsp = DspReport {
        budget,
        assign: options.assign.to_string(),
        priority: summary(&priority),
        ilp: summary(&ilp),
    };
    Ok((products.iter().enumerate().map(row).collect(), dsp, on_dsp))
}

/// The text of a design file, which has been read back as `build` would read it.
fn design_file(
    kernel: &Kernel,
    bank: &kernel::Bank,
    path: &Path,
    options: &ProfileOptions,
) -> Result<String> {
    let device = std::fs::canonicalize(&options.device).map_or(options.device.clone(), |file| {
        file.to_string_lossy().into_owned()
    });
    let text = output::kernel::design_file(
        &identifier(&kernel.name, "fir"),
        &device,
        options.clock,
        options.sample_rate,
        bank,
    );
    Design::parse(Source::new(path, &text), &[]).map_err(|error| {
        Error::unmet(format!(
            "the kernel is a FIR filter, but not one that can be built: {}",
            error.cause()
        ))
        .help(error.remedy().unwrap_or("narrow its types"))
    })?;
    Ok(text)
}

pub(crate) fn profile(path: &Path, options: &ProfileOptions) -> Result<Profiled> {
    let device = input::device::find(&options.device, Path::new(&options.device))?;
    let kernel = kernel::read(Source::read(path)?, options.top.as_deref(), &options.define)?;
    let (variables, calls_per_second) = (
        kernel.variables(),
        options.sample_rate.unwrap_or(options.clock),
    );
    let stated = stated_rates(&options.rate, &variables, calls_per_second)?;
    let trace = options
        .trace
        .as_deref()
        .map(|path| Trace::open(path, &kernel))
        .transpose()?;
    let activity = Activity::new(&variables, trace.as_ref(), &stated)?;
    let (multiplications, dsp, on_dsp) = share_out(&kernel, &device, options)?;
    let (mut folder, mut singles, mut design) = (Files::new(), Vec::new(), None);
    let ignored = trace.iter().flat_map(|trace| trace.ignored.iter().take(8));
    let mut warnings: Vec<String> = ignored
        .map(|name| {
            format!(
                "the trace's column {} names no input, and was ignored",
                quoted(name)
            )
        })
        .collect();
    if let Some((trace, path)) = trace.as_ref().zip(options.emit_design.as_ref()) {
        let bank = bridge::bank(&kernel, trace, &activity)?;
        singles.push((path.clone(), design_file(&kernel, &bank, path, options)?));
        design = Some(EmittedDesign {
            file: path.display().to_string(),
            modes: bank.taps.len(),
            taps: bank.taps[0].len(),
        });
        warnings.extend(bank.differs_when_large.then(|| {
            "on large samples the kernel overflows or clips where the design does not".into()
        }));
    }
    if let Some((trace, path)) = trace.as_ref().zip(options.outputs.as_ref()) {
        singles.push((path.clone(), results(&kernel, trace)?));
    }
    let variable = |(at, (name, elements)): (usize, &(String, Vec<usize>))| Variable {
        name: name.clone(),
        elements: elements.len(),
        bits: kernel.inputs[elements[0]].ty.bits,
        signed: kernel.inputs[elements[0]].ty.signed,
        changes: activity.changes(at),
        changes_per_call: activity.is_known(at).then(|| activity.per_call(&[at])),
    };
    let platform = Platform {
        device: &device,
        hertz: options.clock,
        calls_per_second,
        chains: options.chains,
    };
    let report = ProfileReport {
        kernel: kernel.name.clone(),
        device: device.part.clone(),
        nodes: kernel.graph.node_count(),
        states: kernel.states.len(),
        calls_per_second,
        calls: activity.calls,
        inputs: variables.iter().enumerate().map(variable).collect(),
        outputs: kernel
            .outputs
            .iter()
            .map(|output| output.name.clone())
            .collect(),
        specialisation: specialisation(&kernel, &activity, &platform),
        multiplications,
        dsp,
        rtl: options
            .out
            .as_ref()
            .map(|_| rtl(&kernel, &on_dsp, &device, &mut folder))
            .transpose()?,
        design,
        warnings,
    };
    folder.insert("report.json".into(), to_json(&report));
    Ok(Profiled {
        report,
        folder,
        singles,
    })
}
