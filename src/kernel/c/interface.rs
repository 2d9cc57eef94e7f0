//! What crosses a kernel's edge. Which cells it keeps between calls shows only as it runs, so it is
//! run again until that is settled, and once more with the ranges that those cells prove to have.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};
use itertools::chain;
use lang_c::ast::{FunctionDefinition, TranslationUnit};
use lang_c::span::Node;

use super::preprocess::ParserText;
use super::state::{CellRef, Datum, Findings, Machine, StateCell, StorageClass};
use super::syntax::function_name;
use super::types::CType;
use crate::error::Result;
use crate::kernel::graph::{InputId, Kernel, KernelPort, KernelState, Op, StateId, ValueId};
use crate::units::ValueRange;

const MAX_RUNS: usize = 24;

/// The graph of one call of `function`.
pub(super) fn unroll(
    text: &ParserText,
    unit: &TranslationUnit,
    function: &Node<FunctionDefinition>,
) -> Result<Kernel> {
    let error = |cause, remedy| text.error(function.span.start, cause, remedy);
    let mut findings = Findings::default();
    let mut has_narrowed = false;
    for _ in 0..MAX_RUNS {
        let mut machine = Machine::new(text, findings.clone());
        machine.declare_file(unit)?;
        let outcome = run_for_outputs(&mut machine, &function.node);
        // Until a cell is known to change, it stands at its first value, and an error may be no
        // more than a consequence of that.
        let mut revised = with_written_cells_kept(&machine);
        if revised != findings && !machine.is_exhausted {
            findings = revised;
            continue;
        }
        let outputs = outcome?;
        if outputs.is_empty() && findings.works_in_place {
            let remedy = "return a value, or write through a pointer";
            return Err(error("the kernel has no result", remedy));
        } else if outputs.is_empty() {
            revised.kept.clear();
            revised.works_in_place = true;
        } else if !has_narrowed {
            narrow_states(&machine, &mut revised);
            has_narrowed = true;
        }
        if revised == findings {
            return Ok(finish(machine, function_name(&function.node), outputs));
        }
        findings = revised;
    }
    Err(error(
        "cannot tell which variables the kernel changes",
        "simplify the conditions on its static variables",
    ))
}

/// The result, and the variables behind pointers that are written but never read first. Failing
/// those, such variables at file scope.
fn run_for_outputs<'a>(
    machine: &mut Machine<'a>,
    function: &'a FunctionDefinition,
) -> Result<Vec<KernelPort>> {
    let result = machine.run_kernel(function)?;
    if let Datum::Real(..) = result {
        return Err(machine.floating_point_error());
    }
    mark_single_values(machine);
    let mut outputs = result_ports(&result);
    outputs.extend(written_ports(machine, StorageClass::Argument));
    if outputs.is_empty() {
        outputs = written_ports(machine, StorageClass::Shared);
    }
    Ok(outputs)
}

/// Finds the pointers through which nothing but the first element is touched.
fn mark_single_values(machine: &mut Machine<'_>) {
    let touched = chain(machine.boundary.on_entry.keys(), &machine.boundary.written);
    let mut furthest_offsets = BTreeMap::new();
    for cell in touched {
        let furthest = furthest_offsets.entry(cell.object).or_insert(0);
        *furthest = cell.offset.max(*furthest);
    }
    for (object, furthest) in furthest_offsets {
        let object = &mut machine.objects[object];
        if let CType::Array(element, None) = &object.ty {
            object.is_single = furthest < element.cells();
        }
    }
}

/// `None` for anything but an integer.
fn port(name: String, datum: &Datum) -> Option<KernelPort> {
    let &Datum::Integer(value, ty) = datum else {
        return None;
    };
    let ty = ty.word;
    Some(KernelPort { name, ty, value })
}

fn result_ports(result: &Datum) -> Vec<KernelPort> {
    let ty = result.ty();
    let name = |offset: usize| format!("result{}", ty.path_to(offset));
    let scalars = result.scalars().iter().enumerate();
    let ports = scalars.filter_map(|(offset, scalar)| port(name(offset), scalar));
    ports.collect()
}

/// A variable of which any element is read first is state instead, unless the kernel works in
/// place.
fn written_ports(machine: &Machine<'_>, storage: StorageClass) -> Vec<KernelPort> {
    let boundary = &machine.boundary;
    let variable_of = |&cell: &CellRef| {
        let name = KernelPort::variable_name(&machine.cell_name(cell));
        (cell.object, name)
    };
    let read_first: BTreeSet<_> = boundary.read_first.iter().map(variable_of).collect();
    let mut ports = Vec::new();
    for &cell in &boundary.written {
        if machine.storage_of(cell) == storage
            && (boundary.findings.works_in_place || !read_first.contains(&variable_of(&cell)))
            && let Some(datum) = machine.path.written(cell)
        {
            ports.extend(port(machine.cell_name(cell), datum));
        }
    }
    ports
}

/// A cell that is newly found to be written may hold anything within its type.
fn with_written_cells_kept(machine: &Machine<'_>) -> Findings {
    let mut findings = machine.boundary.findings.clone();
    for &cell in &machine.boundary.written {
        if findings.works_in_place && machine.storage_of(cell) == StorageClass::Argument {
            continue;
        }
        let range = match machine.cell_type(cell) {
            CType::Integer(integer) => integer.word.range(),
            _ => ValueRange::ZERO,
        };
        findings.kept.entry(machine.cell_key(cell)).or_insert(range);
    }
    findings
}

/// What the call leaves in a state.
fn next_value(machine: &Machine<'_>, state: &StateCell) -> ValueId {
    let written = machine.path.written(state.cell);
    written
        .and_then(Datum::integer_value)
        .unwrap_or(state.value)
}

/// A state holds its first value or a next one, and so a delay line holds no more than enters it.
fn narrow_states(machine: &Machine<'_>, findings: &mut Findings) {
    let states = &machine.boundary.states;
    let next_of = |state: StateId| &machine.graph[next_value(machine, &states[state])];
    let mut is_reached: IndexVec<StateId, bool> = index_vec![false; states.len()];
    let mut ranges: IndexVec<StateId, Option<ValueRange>> = index_vec![None; states.len()];
    for last in states.indices() {
        // Follows the delay line back to where values enter it, and then works forwards.
        let mut delay_line = Vec::new();
        let mut earlier = Some(last);
        while let Some(state) = earlier.filter(|&state| !is_reached[state]) {
            is_reached[state] = true;
            delay_line.push(state);
            earlier = next_of(state).state();
        }
        for &state in delay_line.iter().rev() {
            let next = next_of(state);
            let narrowed = next.state().and_then(|earlier| ranges[earlier]);
            let entering = narrowed.unwrap_or(next.range);
            let range = entering.hull(ValueRange::exactly(states[state].initial));
            ranges[state] = Some(range);
            findings
                .kept
                .insert(machine.cell_key(states[state].cell), range);
        }
    }
}

/// In the order of their declarations.
fn input_ports(machine: &Machine<'_>) -> IndexVec<InputId, KernelPort> {
    let mut inputs = BTreeMap::new();
    for (&cell, datum) in &machine.boundary.on_entry {
        if let Some(port) = port(machine.cell_name(cell), datum)
            && matches!(machine.graph[port.value].op, Op::Input(_))
        {
            inputs.insert(machine.cell_key(cell), port);
        }
    }
    inputs.into_values().collect()
}

fn finish(machine: Machine<'_>, name: &str, outputs: Vec<KernelPort>) -> Kernel {
    let inputs = input_ports(&machine);
    let mut states = IndexVec::new();
    for state in &machine.boundary.states {
        states.push(KernelState {
            name: machine.cell_name(state.cell),
            initial: state.initial,
            value: state.value,
            next: next_value(&machine, state),
        });
    }
    machine.graph.finish(name, inputs, outputs, states)
}
