//! Only the coefficients of a file's cores, as they are before a core quantises them.

use itertools::Itertools;

use super::coefficients::read_coefficients;
use super::parameters::{IP_NAME, Instance};
use super::{script, xci};
use crate::error::{Error, Result, quoted};
use crate::input::taps::{Tap, TapSet};
use crate::input::text::{MAX_WORDS, Source};

/// Each may have a file of its own to be read.
const MAX_CORES: usize = 256;

/// An `.xci`, of whatever core, or a script that creates a FIR Compiler.
pub(in crate::input) fn describes_cores(source: &Source) -> bool {
    let has = |word| source.text.contains(word);
    match source.text.trim_start().chars().next() {
        Some('<') => has("configurableElementValue"),
        Some('{') => has("\"ip_inst\""),
        _ => {
            let extension = source.path.extension().unwrap_or_default();
            has(IP_NAME) && (extension.eq_ignore_ascii_case("tcl") || has("set_property"))
        }
    }
}

/// A core's name passes to its set, if it has only one.
pub(in crate::input) fn tap_sets(source: &Source) -> Result<Vec<TapSet>> {
    source.limit_words()?;
    let instances = match source.text.trim_start().chars().next() {
        Some('<') => vec![xci::read_xml(source)?],
        Some('{') => vec![xci::read_json(source)?],
        _ => {
            let cores = script::read(source)?.into_iter();
            cores.map(|core| core.into_instance()).try_collect()?
        }
    };
    if instances.len() > MAX_CORES {
        return Err(too_many(source, MAX_CORES, "FIR Compilers"));
    }
    let mut all = Vec::new();
    let mut taps = 0;
    for instance in instances {
        let sets = sets_of(instance)?;
        taps += sets.iter().map(|set| set.taps.len()).sum::<usize>();
        if taps > MAX_WORDS {
            return Err(too_many(source, MAX_WORDS, "coefficients"));
        }
        all.extend(sets);
    }
    Ok(all)
}

fn too_many(source: &Source, limit: usize, things: &str) -> Error {
    let error = source.error(0, format!("the file has over {limit} {things}"));
    error.help("give the .xci or the .coe of the core that you want")
}

fn sets_of(mut instance: Instance<'_>) -> Result<Vec<TapSet>> {
    let parameters = &instance.parameters;
    if !parameters.has("CoefficientVector") && !parameters.has("Coefficient_File") {
        let cause = format!("{} is given no coefficients", quoted(&instance.name));
        let remedy = "give the core's .xci or its .coe";
        return Err(parameters.source.error(0, cause).help(remedy));
    }
    let sets = read_coefficients(&mut instance, None, &mut Vec::new())?.sets;
    let name = Some(instance.name).filter(|_| sets.len() == 1);
    let tap = |&value: &f64| Tap {
        value,
        imaginary: 0.0,
        offset: 0,
        written_real: value.fract() != 0.0,
    };
    let set = |values: &Vec<f64>| TapSet {
        name: name.clone(),
        taps: values.iter().map(tap).collect(),
    };
    Ok(sets.iter().map(set).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_that_multiplies_its_values_is_refused() {
        let core = "create_ip -name fir_compiler -module_name f\n";
        let long = "1,".repeat(8000) + "1";
        let targets = "f ".repeat(100_000);
        let for_each_target = format!("{core}set_property CONFIG.A {long} {{{targets}}}");
        let with_taps = format!("{core}set_property CONFIG.CoefficientVector $h f\n");
        let for_each_core = format!("set h {long}\n{}", with_taps.repeat(100));
        for (script, cause) in [
            (for_each_target, "128 MiB"),
            (for_each_core, "500000 coefficients"),
            (core.repeat(300), "256 FIR Compilers"),
        ] {
            let error = tap_sets(&Source::new("a.tcl", &script)).err().unwrap();
            assert!(error.cause().contains(cause), "{error}");
        }
    }
}
