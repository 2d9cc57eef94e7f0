//! No signal depends on itself within one clock, not even by way of an instance.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use super::fault::Fault;
use crate::netlist::instance::Instance;
use crate::netlist::module::Module;
use crate::netlist::net::{Net, SignalId};
use crate::netlist::signal::Direction;

/// Each input and output of a module that no register stands between, by name.
pub(super) type Throughs<'a> = BTreeSet<(&'a str, &'a str)>;

/// An edge runs from a signal to each that follows it at once.
type Dependencies = DiGraph<(), ()>;

fn node(net: Net) -> NodeIndex {
    NodeIndex::new(net.id.index())
}

/// `children` has the paths through every module that this one instantiates.
pub(super) fn check<'a>(
    module: &'a Module,
    children: &BTreeMap<&str, Throughs<'_>>,
) -> Result<Throughs<'a>, Fault> {
    let dependencies = dependencies(module, children);
    let signal_at = |node: NodeIndex| &module.signals[SignalId::new(node.index())];
    toposort(&dependencies, None)
        .map_err(|cycle| Fault::Loop(signal_at(cycle.node_id()).name.clone()))?;

    let mut throughs = Throughs::new();
    for input in module.ports_going(Direction::In) {
        let reached = Dfs::new(&dependencies, node(input.net))
            .iter(&dependencies)
            .map(signal_at);
        let outputs = reached.filter(|signal| signal.direction == Some(Direction::Out));
        throughs.extend(outputs.map(|output| (input.name.as_str(), output.name.as_str())));
    }
    Ok(throughs)
}

fn dependencies(module: &Module, children: &BTreeMap<&str, Throughs<'_>>) -> Dependencies {
    let mut graph = Dependencies::new();
    for _ in &module.signals {
        graph.add_node(());
    }
    let mut edges = Vec::new();
    for signal in &module.signals {
        if let Some(input) = signal.driver.combinational_input() {
            input.visit_nets(&mut |read| edges.push((node(read), node(signal.net))));
        }
    }
    for instance in module.instances() {
        for output in &instance.outputs {
            let Some(net) = output.net else { continue };
            for input in &instance.inputs {
                if passes_through(instance, &input.pin.name, &output.pin.name, children) {
                    input
                        .value
                        .visit_nets(&mut |read| edges.push((node(read), node(net))));
                }
            }
        }
    }
    graph.extend_with_edges(edges);
    graph
}

/// To be safe, every pin of a LUT counts. The other primitives that we use have registered outputs.
fn passes_through(
    instance: &Instance,
    input: &str,
    output: &str,
    children: &BTreeMap<&str, Throughs<'_>>,
) -> bool {
    let child = children.get(instance.module.as_str());
    instance.lut_contents().is_some()
        || child.is_some_and(|throughs| throughs.contains(&(input, output)))
}
