//! One reconfigurable constant multiplier, by a named method or the best.

use std::path::Path;

use serde::Serialize;

use crate::adders::{Designer, Kind, Staged, structures};
use crate::budget::Stop;
use crate::device::Family;
use crate::error::{Error, Result};
use crate::hardware;
use crate::hardware::Kcm;
use crate::identifier::identifier;
use crate::input;
use crate::input::multiplier::parse_constants;
use crate::keyword;
use crate::model::adder_graph::Graph;
use crate::netlist;
use crate::netlist::Module;
use crate::output;
use crate::output::folder::Files;
use crate::report;

/// How to build a multiplier.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MultiplierMethod {
    /// The fewest LUTs among our graphs that are made to fuse, restarted PAG fusion, and a generic multiplier
    #[default]
    Auto,
    /// One pipelined adder graph for all the constants, and a multiplexer on each output
    Rpag,
    /// Möller's fusion of pipelined adder graphs
    PagFusion,
    /// Tummeltshammer's fusion, one configuration at a time
    DagFusion,
    /// Demirsoy's basic structures: adders with a multiplexer in their LUTs
    Remb,
    /// Tables of multiples in CFGLUT5s, reloaded at run time
    Kcm,
}

/// The method and its settings.
#[derive(Clone, Debug, clap::Args)]
#[non_exhaustive]
pub struct MultiplierOptions {
    /// Bits of the signed input
    #[arg(long, default_value_t = 16, value_name = "BITS")]
    pub width: u32,
    /// How to build it
    #[arg(long, value_enum, default_value_t)]
    pub method: MultiplierMethod,
    /// Leave the shifts of a fused graph where they are
    #[arg(long)]
    pub no_shift_reassignment: bool,
    /// PAG fusion by a beam of this width, not by branch and bound
    #[arg(long, value_name = "WIDTH")]
    pub beam: Option<usize>,
    /// Let a fusion take this many times its usual steps, as a proof for five or more configurations needs
    #[arg(long, default_value_t = 1, value_name = "FACTOR")]
    pub effort: u32,
    /// Allow adders with three inputs
    #[arg(long)]
    pub ternary: bool,
    /// KCM: compute the tables from a `constant` port while they load
    #[arg(long)]
    pub online: bool,
    /// KCM: load all LUTs in one chain
    #[arg(long)]
    pub serial: bool,
    /// KCM: keep multiplying while a second set of LUTs loads
    #[arg(long)]
    pub shadow: bool,
    /// The part whose LUTs are counted; Virtex-4's have four inputs
    #[arg(long, default_value = "xc7z020", value_name = "PART")]
    pub device: String,
    /// The module's name
    #[arg(long, default_value = "multiplier")]
    pub name: String,
    /// Seeds the searches
    #[arg(long, default_value_t = 0)]
    pub seed: u32,
}

impl Default for MultiplierOptions {
    fn default() -> Self {
        let (device, name) = ("xc7z020".into(), "multiplier".into());
        Self {
            width: 16,
            method: MultiplierMethod::Auto,
            no_shift_reassignment: false,
            beam: None,
            effort: 1,
            ternary: false,
            online: false,
            serial: false,
            shadow: false,
            device,
            name,
            seed: 0,
        }
    }
}

/// A finished multiplier.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Multiplier {
    /// The method that was asked for, or `graph` for a given one.
    pub method: String,
    /// The search that `auto` took its graph from.
    pub found_by: Option<String>,
    /// Adders and subtractors, switchable ones too.
    pub adders: usize,
    /// Nodes of `graph` that only delay.
    pub registers: usize,
    /// As 2:1 multiplexers; zeros and signs are free.
    pub muxes: usize,
    /// Rows of LUTs, in Demirsoy's model.
    pub structures: Option<usize>,
    /// An estimate for the RTL.
    pub lut: u64,
    /// Flip-flops, estimated likewise.
    pub ff: u64,
    /// Clocks from `x` and `select` to `y`.
    pub latency: u32,
    /// Clocks that a KCM takes to load.
    pub load_clocks: Option<u32>,
    /// No other PAG fusion of the same graphs has fewer multiplexers before shift reassignment.
    pub fusion_optimal: Option<bool>,
    /// In PAGSuite's syntax; a KCM has none.
    pub graph: Option<String>,
    /// The module's name.
    pub top: String,
    /// Its Verilog, relative to the folder that [`Multiplier::write`] fills.
    pub files: Vec<String>,
    #[serde(skip)]
    texts: Files,
}

impl Multiplier {
    /// Writes the Verilog, the graph in PAGSuite's syntax and for Graphviz, and `report.json`.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace one that modeweave did not write.
    pub fn write(&self, folder: &Path) -> Result<()> {
        output::folder::write_folder(
            folder,
            &self
                .texts
                .clone()
                .into_iter()
                .chain([("report.json".into(), report::to_json(self))])
                .collect(),
        )
    }

    fn of_netlist(mut module: Module, latency: u32, family: &Family) -> Result<Self> {
        module.validate().map_err(Error::internal)?;
        module.summary = vec![format!(
            "A constant multiplier for signed words. Its products follow its inputs by {latency} clocks."
        )];
        let (usage, path) = (
            module.usage(family),
            output::rtl::rtl_path(&module, crate::model::Language::Verilog),
        );
        let texts = Files::from([(path.clone(), netlist::verilog(&module))]);
        Ok(Self {
            lut: usage.lut,
            ff: usage.ff,
            latency,
            top: module.name,
            files: vec![path],
            texts,
            ..Self::default()
        })
    }

    fn of_graph(graph: &Graph, options: &MultiplierOptions, family: &Family) -> Result<Self> {
        let (module, latency) = hardware::multiplier(
            graph,
            &identifier(&options.name, "multiplier"),
            options.width,
            family,
            true,
        );
        let (mut built, staged) = (
            Self::of_netlist(module, latency, family)?,
            Staged::new(graph),
        );
        built.texts.extend([
            ("graph.txt".into(), output::graphs::pagsuite(&staged) + "\n"),
            ("graph.dot".into(), output::graphs::graphviz(&staged)),
        ]);
        let muxes = |node: &crate::adders::StagedNode| {
            let inputs = node.edges.iter().flat_map(|edge| {
                edge.shifts
                    .iter()
                    .flatten()
                    .map(|shift| (edge.source, shift))
            });
            inputs
                .collect::<std::collections::BTreeSet<_>>()
                .len()
                .saturating_sub(1)
        };
        Ok(Self {
            adders: staged.count(Kind::Adder),
            registers: staged.count(Kind::Register),
            muxes: staged
                .nodes
                .iter()
                .filter(|node| node.kind == Kind::Multiplexer)
                .map(muxes)
                .sum(),
            structures: Some(structures(graph, family.slice.lut_inputs)),
            graph: Some(output::graphs::pagsuite(&staged)),
            ..built
        })
    }
}

fn checked_family(options: &MultiplierOptions) -> Result<&'static Family> {
    if !(2..=32).contains(&options.width)
        || options
            .beam
            .is_some_and(|width| !(1..=1000).contains(&width))
    {
        return Err(Error::bad_input("--width or --beam is out of range")
            .help("give 2 to 32 bits, and a beam of 1 to 1000"));
    }
    if options.method != MultiplierMethod::Kcm
        && (options.online || options.serial || options.shadow)
    {
        return Err(
            Error::bad_input("--online, --serial and --shadow describe a KCM")
                .help("add --method kcm"),
        );
    }
    Ok(input::device::find(&options.device, Path::new(&options.device))?.family)
}

fn designer<'a>(
    constants: &'a [Vec<Vec<i64>>],
    options: &MultiplierOptions,
    family: &Family,
    luts: &'a dyn Fn(&Graph) -> u64,
) -> Designer<'a> {
    let (arity, reassigns_shifts) = (
        2 + u32::from(options.ternary),
        !options.no_shift_reassignment,
    );
    Designer {
        constants,
        input_width: options.width,
        lut_inputs: family.slice.lut_inputs,
        arity,
        reassigns_shifts,
        beam: options.beam,
        effort: options.effort.max(1).into(),
        seed: options.seed.into(),
        luts,
    }
}

/// Designs a multiplier by `constants`, where `;` parts configurations, `,` outputs and `:` inputs.
/// The graph is evaluated exactly before it is returned.
///
/// # Errors
/// If the text or an option is invalid, or the method cannot take these constants.
pub fn multiplier(constants: &str, options: &MultiplierOptions) -> Result<Multiplier> {
    let (constants, family, method) = (
        parse_constants(constants)?,
        checked_family(options)?,
        options.method.to_string(),
    );
    if constants[0][0].len() > 1
        && matches!(
            options.method,
            MultiplierMethod::Remb | MultiplierMethod::Kcm
        )
    {
        return Err(
            Error::unmet(format!("{method} takes one input, not a matrix"))
                .help("use --method auto"),
        );
    }
    let luts = |graph: &Graph| {
        hardware::multiplier(graph, "", options.width, family, true)
            .0
            .usage(family)
            .lut
    };
    let designer = designer(&constants, options, family, &luts);
    let (mut found_by, mut fusion_optimal) = (None, None);
    let graph = match options.method {
        MultiplierMethod::Kcm => {
            return kcm(&constants, options, family).map(|built| Multiplier { method, ..built });
        }
        MultiplierMethod::Rpag => designer.rpag(),
        MultiplierMethod::DagFusion => designer.dag_fusion(),
        MultiplierMethod::Remb => designer.remb(),
        MultiplierMethod::PagFusion => {
            let (graph, stop) = designer.pag_fusion();
            fusion_optimal = Some(stop == Stop::Proven);
            graph
        }
        MultiplierMethod::Auto => {
            let (graph, search) = designer.auto();
            found_by = Some(search.to_owned());
            graph
        }
    };
    if !graph.computes(&constants) {
        return Err(Error::internal("the graph does not give the constants"));
    }
    Ok(Multiplier {
        method,
        found_by,
        fusion_optimal,
        ..Multiplier::of_graph(&graph, options, family)?
    })
}

/// The user's own graph, with its shifts reassigned.
pub(crate) fn from_graph(given: &Graph, options: &MultiplierOptions) -> Result<Multiplier> {
    let family = checked_family(options)?;
    let graph = designer(&[], options, family, &|_| 0).polished(given.clone());
    let products = |graph: &Graph| {
        let factors = graph.evaluate();
        graph
            .outputs
            .iter()
            .flat_map(|output| {
                (0..graph.configurations)
                    .map(|config| graph.sum(std::slice::from_ref(output), config, &factors))
            })
            .collect::<Vec<_>>()
    };
    if products(&graph) != products(given) {
        return Err(Error::internal("reassigning shifts changed a product"));
    }
    Ok(Multiplier {
        method: "graph".into(),
        ..Multiplier::of_graph(&graph, options, family)?
    })
}

fn kcm(
    constants: &[Vec<Vec<i64>>],
    options: &MultiplierOptions,
    family: &Family,
) -> Result<Multiplier> {
    family
        .require_cfglut5()
        .map_err(|error| error.help("use another --method or --device"))?;
    let by_output: Vec<Vec<i64>> = (0..constants[0].len())
        .map(|output| constants.iter().map(|rows| rows[output][0]).collect())
        .collect();
    let kind = Kcm {
        online: options.online,
        serial: options.serial,
        shadow: options.shadow,
    };
    let (module, latency, load_clocks) = hardware::kcm(
        &by_output,
        &identifier(&options.name, "multiplier"),
        options.width,
        family,
        kind,
    );
    let adders = by_output.len() * (options.width.div_ceil(4) as usize - 1);
    Ok(Multiplier {
        adders,
        load_clocks: Some(load_clocks),
        ..Multiplier::of_netlist(module, latency, family)?
    })
}
