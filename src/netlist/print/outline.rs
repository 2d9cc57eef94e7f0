//! What both languages print of a module, and in which order.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::text::Text;
use crate::netlist::cell::{Driver, Register};
use crate::netlist::constant::{Constant, Notation};
use crate::netlist::expr::Expr;
use crate::netlist::instance::Instance;
use crate::netlist::module::Module;
use crate::netlist::net::SignalId;
use crate::netlist::section::SectionId;
use crate::netlist::signal::{Direction, Signal};

/// The contents of a section.
#[derive(Default)]
pub(super) struct Chapter<'a> {
    pub heading: Option<String>,
    /// All but ports.
    pub signals: Vec<&'a Signal>,
    pub instances: Vec<&'a Instance>,
    pub outputs: Vec<&'a Signal>,
}

impl<'a> Chapter<'a> {
    pub fn print_heading(&self, text: &mut Text) {
        text.blank();
        if let Some(heading) = &self.heading {
            text.comment(heading);
        }
    }

    /// For each process, the runs of registers that share their enable and their reset.
    pub fn registers_by_process(&self) -> BTreeMap<Process<'a>, Vec<RegisterGroup<'a>>> {
        let mut by_process: BTreeMap<_, Vec<RegisterGroup<'a>>> = BTreeMap::new();
        for &signal in &self.signals {
            let Driver::Register(register) = &signal.driver else {
                continue;
            };
            let Register {
                clock,
                enable,
                reset,
                ..
            } = register;
            let is_kept = register.is_kept;
            let groups = by_process.entry(Process { clock, is_kept }).or_default();
            match groups.last_mut() {
                Some(last) if last.enable == enable && last.reset == reset => {
                    last.members.push((signal, register))
                }
                _ => groups.push(RegisterGroup {
                    enable,
                    reset,
                    members: vec![(signal, register)],
                }),
            }
        }
        by_process
    }

    /// Adds a signal, after the logic of this chapter that it follows.
    fn add(
        &mut self,
        module: &'a Module,
        signal: &'a Signal,
        added: &mut IndexVec<SignalId, bool>,
    ) {
        if signal.is_port() || std::mem::replace(&mut added[signal.net.id], true) {
            return;
        }
        if let Some(input) = signal.driver.combinational_input() {
            input.visit_nets(&mut |net| {
                let read = module.signal(net);
                if read.section == signal.section && read.driver.combinational_input().is_some() {
                    self.add(module, read, added);
                }
            });
        }
        self.signals.push(signal);
    }

    fn is_empty(&self) -> bool {
        self.signals.is_empty() && self.instances.is_empty() && self.outputs.is_empty()
    }
}

/// What the registers of one block of HDL share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Process<'a> {
    pub clock: &'a Expr,
    pub is_kept: bool,
}

pub(super) struct RegisterGroup<'a> {
    pub enable: &'a Expr,
    pub reset: &'a Expr,
    pub members: Vec<(&'a Signal, &'a Register)>,
}

/// In reading order, without the empty ones.
pub(super) fn chapters(module: &Module) -> Vec<Chapter<'_>> {
    let order = module.sections.in_reading_order();
    let mut by_section: IndexVec<SectionId, Chapter<'_>> =
        order.iter().map(|_| Chapter::default()).collect();
    let mut added = index_vec![false; module.signals.len()];
    for signal in &module.signals {
        by_section[signal.section].add(module, signal, &mut added);
    }
    for output in module.ports_going(Direction::Out) {
        by_section[output.section].outputs.push(output);
    }
    for instance in module.instances() {
        by_section[instance.section].instances.push(instance);
    }
    let titled = |section: SectionId| Chapter {
        heading: module.sections.heading(section),
        ..std::mem::take(&mut by_section[section])
    };
    order
        .into_iter()
        .map(titled)
        .filter(|chapter| !chapter.is_empty())
        .collect()
}

pub(super) fn print_summary(module: &Module, text: &mut Text) {
    for line in &module.summary {
        text.comment(line);
    }
    let version = env!("CARGO_PKG_VERSION");
    text.comment(&format!(
        "Written by modeweave {version}. Keep your own changes in other files."
    ));
}

/// The constants that go by a name, in order of value.
pub(super) fn named_constants(module: &Module) -> Vec<(&'static str, Constant)> {
    let mut named = BTreeMap::new();
    let mut collect = |part: &Expr| {
        if let Expr::Constant(
            constant @ Constant {
                notation: Notation::Named(name),
                ..
            },
        ) = *part
        {
            named.insert(
                constant,
                (
                    name,
                    Constant {
                        notation: Notation::Unsigned,
                        ..constant
                    },
                ),
            );
        }
    };
    for read in module.reads() {
        read.visit(&mut collect);
    }
    named.into_values().collect()
}
