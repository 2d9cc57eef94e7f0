//! `modeweave multiplier`.

use std::path::PathBuf;

use super::signals;
use super::terminal::{Answer, counted};
use crate::error::Result;
use crate::flow;
use crate::flow::multiplier::MultiplierOptions;
use crate::input::multiplier::parse_graph;
use crate::input::text::Source;

super::keywords::flag_values!(crate::flow::multiplier::MultiplierMethod);

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave multiplier \"1912;1111;1331\" --width 16 --out out\n  modeweave multiplier \"3,21,159\" --method rpag\n  modeweave multiplier --graph rpag.txt --out out"
)]
pub(super) struct Arguments {
    /// `;` parts configurations, `,` outputs and `:` the inputs of a matrix; or a graph in PAGSuite's syntax
    #[arg(required_unless_present = "graph", allow_hyphen_values = true)]
    constants: Option<String>,
    /// Take the graph from this file, in PAGSuite's syntax
    #[arg(long, value_name = "FILE", conflicts_with = "constants")]
    graph: Option<PathBuf>,
    /// Write Verilog, and the graph for PAGSuite and Graphviz
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    options: MultiplierOptions,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let text = arguments.constants.as_deref().unwrap_or("");
    let given = arguments
        .graph
        .as_deref()
        .map(Source::read)
        .transpose()?
        .or_else(|| text.contains('{').then(|| Source::new("graph", text)));
    let built = match given {
        Some(source) => flow::multiplier::from_graph(&parse_graph(&source)?, &arguments.options)?,
        None => flow::multiplier::multiplier(text, &arguments.options)?,
    };
    arguments
        .out
        .iter()
        .try_for_each(|folder| signals::uninterrupted(|| built.write(folder)))?;
    let method = built
        .found_by
        .as_ref()
        .map_or(built.method.clone(), |search| {
            format!("{} ({search})", built.method)
        });
    let mut lines = vec![
        format!(
            "{method}: {}, {}, {}",
            counted(built.adders, "adder"),
            counted(built.muxes, "2:1 multiplexer"),
            counted(built.registers, "register")
        ),
        format!(
            "About {} LUTs and {} flip-flops; latency {} clocks.",
            built.lut, built.ff, built.latency
        ),
    ];
    lines.extend(
        built
            .structures
            .filter(|_| built.method == "remb")
            .map(|count| format!("{}.", counted(count, "basic structure"))),
    );
    lines.extend(
        built
            .load_clocks
            .map(|clocks| format!("A load takes {clocks} clocks.")),
    );
    lines.extend(
        built.graph.clone().into_iter().chain(
            arguments
                .out
                .iter()
                .map(|folder| format!("Wrote {}.", folder.join(&built.files[0]).display())),
        ),
    );
    Ok(Answer::new(&built, &lines))
}
