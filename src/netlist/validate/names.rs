//! Every name that a printer will write is legal in both languages, and means one thing. VHDL
//! ignores letter case, so this does too.

use rustc_hash::FxHashSet;

use super::fault::Fault;
use crate::identifier::is_reserved;
use crate::netlist::module::Module;
use crate::netlist::print::added_names;

pub(super) fn check(module: &Module) -> Result<(), Fault> {
    if !is_well_formed(&module.name) || is_reserved(&module.name) {
        return Err(Fault::IllegalName(module.name.clone()));
    }
    let mut names = Names::default();
    for signal in &module.signals {
        // The multiplier, which is only ever Verilog, has ports that VHDL reserves.
        if signal.is_port() {
            names.claim(&signal.name)?
        } else {
            names.claim_unreserved(&signal.name)?
        }
    }
    for instance in module.instances() {
        names.claim_unreserved(&instance.name)?;
    }
    added_names(module)
        .iter()
        .try_for_each(|name| names.claim_unreserved(name))
}

#[derive(Default)]
struct Names(FxHashSet<String>);

impl Names {
    fn claim(&mut self, name: &str) -> Result<(), Fault> {
        if !is_well_formed(name) {
            return Err(Fault::IllegalName(name.to_owned()));
        }
        if !self.0.insert(name.to_lowercase()) {
            return Err(Fault::NameTaken(name.to_owned()));
        }
        Ok(())
    }

    fn claim_unreserved(&mut self, name: &str) -> Result<(), Fault> {
        if is_reserved(name) {
            return Err(Fault::IllegalName(name.to_owned()));
        }
        self.claim(name)
    }
}

/// VHDL's rule, which is the stricter: a letter first, and underscores only between other
/// characters.
fn is_well_formed(name: &str) -> bool {
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    name.starts_with(|first: char| first.is_ascii_alphabetic()) && name.split('_').all(is_word)
}
