//! From constants or a graph, through a search and the hardware, to a finished multiplier.

use std::path::Path;

use super::circuit::{CircuitBuilder, MultiplierCircuit};
use super::finished::Multiplier;
use crate::adders::{
    AdderArity, MultiplierDesigner, StagedGraph, StagedKind, count_structures, reassign_shifts,
};
use crate::budget::Stop;
use crate::error::{Error, Result};
use crate::input::multiplier::{parse_constants, parse_graph};
use crate::input::text::Source;
use crate::model::adder_graph::AdderGraph;
use crate::model::multiplier::{MultiplierConstants, MultiplierMethod, MultiplierOptions};
use crate::output::folder::Files;
use crate::output::graphs;
use crate::report::multiplier::MultiplierReport;

/// Designs a multiplier by `constants`, where `;` parts configurations, `,` outputs and `:` inputs.
/// The graph is evaluated exactly before it is returned.
///
/// # Errors
/// If the text or an option is invalid, or the method cannot take these constants.
pub fn multiplier(constants: &str, options: &MultiplierOptions) -> Result<Multiplier> {
    let constants = parse_constants(constants)?;
    let mut draft = MultiplierDraft::new(options)?;
    draft.report.method = Some(options.method);
    draft.design(&constants, options)?;
    Ok(draft.finish())
}

/// Builds an adder graph that is given in PAGSuite's syntax, with its shifts reassigned unless
/// `options` forbid it. Their method and search settings are not used.
///
/// # Errors
/// If the text or an option is invalid, or a node does not have the factor that it states.
pub fn multiplier_from_graph(graph: &str, options: &MultiplierOptions) -> Result<Multiplier> {
    from_graph_source(&Source::new("graph", graph), options)
}

pub(crate) fn from_graph_file(path: &Path, options: &MultiplierOptions) -> Result<Multiplier> {
    from_graph_source(&Source::read(path)?, options)
}

/// From constants or a graph, which alone has braces.
pub(crate) fn from_text(text: &str, options: &MultiplierOptions) -> Result<Multiplier> {
    if text.contains('{') {
        multiplier_from_graph(text, options)
    } else {
        multiplier(text, options)
    }
}

fn from_graph_source(source: &Source, options: &MultiplierOptions) -> Result<Multiplier> {
    let mut graph = parse_graph(source)?;
    let mut draft = MultiplierDraft::new(options)?;
    if !options.no_shift_reassignment {
        graph = reassign_shifts(&graph)?;
    }
    draft.build_graph(&graph)?;
    Ok(draft.finish())
}

/// A multiplier's report and files, as the steps fill them in.
struct MultiplierDraft {
    builder: CircuitBuilder,
    report: MultiplierReport,
    files: Files,
}

impl MultiplierDraft {
    fn new(options: &MultiplierOptions) -> Result<Self> {
        Ok(Self {
            builder: CircuitBuilder::new(options)?,
            report: MultiplierReport::default(),
            files: Files::new(),
        })
    }

    fn design(
        &mut self,
        constants: &MultiplierConstants,
        options: &MultiplierOptions,
    ) -> Result<()> {
        let luts = |graph: &AdderGraph| self.builder.luts(graph);
        let designer = designer(constants, options, self.builder.lut_inputs(), &luts);
        let graph = match options.method {
            MultiplierMethod::Auto => {
                let found = designer.auto()?;
                self.report.found_by = Some(found.found_by);
                found.graph
            }
            MultiplierMethod::Rpag => designer.rpag()?,
            MultiplierMethod::PagFusion => {
                let fused = designer.pag_fusion()?;
                self.report.fusion_optimal = Some(fused.stop == Stop::Proven);
                fused.graph
            }
            MultiplierMethod::DagFusion => designer.dag_fusion()?,
            MultiplierMethod::Remb => {
                of_one_input(constants, options.method)?;
                designer.remb()?
            }
            MultiplierMethod::Kcm => {
                return self.build_tables(&of_one_input(constants, options.method)?);
            }
        };
        self.build_graph(&graph)
    }

    fn build_graph(&mut self, graph: &AdderGraph) -> Result<()> {
        self.add_circuit(self.builder.of_graph(graph)?);

        let staged = StagedGraph::new(graph);
        let pagsuite = graphs::pagsuite(&staged);
        self.files
            .insert("graph.txt".into(), format!("{pagsuite}\n"));
        self.files
            .insert("graph.dot".into(), graphs::graphviz(&staged));
        self.report.graph = Some(pagsuite);
        self.report.adders = staged.count(StagedKind::Adder);
        self.report.registers = staged.count(StagedKind::Register);
        self.report.muxes = staged.muxes();
        self.report.structures = Some(count_structures(graph, self.builder.lut_inputs()));
        Ok(())
    }

    fn build_tables(&mut self, constants: &[Vec<i64>]) -> Result<()> {
        let kcm = self.builder.of_tables(constants)?;
        self.add_circuit(kcm.circuit);
        self.report.adders = kcm.adders;
        self.report.load_clocks = Some(kcm.load_clocks);
        Ok(())
    }

    fn add_circuit(&mut self, circuit: MultiplierCircuit) {
        self.report.top = circuit.top;
        self.report.lut = circuit.lut;
        self.report.ff = circuit.ff;
        self.report.latency = circuit.latency;
        self.report.files.push(circuit.path.clone());
        self.files.insert(circuit.path, circuit.verilog);
    }

    fn finish(self) -> Multiplier {
        Multiplier::new(self.report, self.files)
    }
}

fn designer<'a>(
    constants: &'a MultiplierConstants,
    options: &MultiplierOptions,
    lut_inputs: u32,
    luts: &'a dyn Fn(&AdderGraph) -> u64,
) -> MultiplierDesigner<'a> {
    let arity = if options.ternary {
        AdderArity::Three
    } else {
        AdderArity::Two
    };
    MultiplierDesigner {
        constants,
        input_width: options.input_width(),
        lut_inputs,
        arity,
        reassigns_shifts: !options.no_shift_reassignment,
        beam: options.beam,
        effort: options.effort.max(1).into(),
        seed: options.seed.into(),
        luts,
    }
}

/// The constants by output, for a method that cannot take a matrix.
fn of_one_input(
    constants: &MultiplierConstants,
    method: MultiplierMethod,
) -> Result<Vec<Vec<i64>>> {
    constants.switched_by_output().ok_or_else(|| {
        Error::unmet(format!("{method} takes one input, not a matrix")).help("use --method auto")
    })
}
