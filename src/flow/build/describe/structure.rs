//! What a user should be told of a matrix filter's shortcuts.

use crate::filter::matrix::Shortcuts;
use crate::flow::build::structure::{StructureChoice, StructureTrial};
use crate::flow::build::workshop::Workshop;
use crate::model::Structure;
use crate::netlist::Usage;
use crate::units::counted;

pub(super) fn structure_of(workshop: &Workshop<'_>) -> Structure {
    let mut stages = workshop.stages().iter();
    match stages.any(|stage| stage.structure.shortcuts != Shortcuts::default()) {
        true => Structure::Fast,
        false => Structure::Direct,
    }
}

pub(crate) fn structure_notes(workshop: &Workshop<'_>) -> Vec<String> {
    let is_asked = workshop.design.limits.structure == Some(Structure::Fast);
    if is_asked && structure_of(workshop) == Structure::Direct {
        let note = "`structure: fast` changes nothing: it needs complex taps, or two outputs of one \
            phase in a beat, and taps of at most 31 bits.";
        return vec![note.into()];
    }
    let note = |(number, stage): (usize, &Workshop<'_>)| {
        let subject = match workshop.chain {
            Some(_) => format!("Stage {number}"),
            None => "The filter".into(),
        };
        Some(format!("{subject} {}", in_words(&stage.structure)?))
    };
    let stages = workshop.stages().iter().enumerate();
    stages.filter_map(note).collect()
}

fn in_words(choice: &StructureChoice) -> Option<String> {
    let how = match (choice.shortcuts.three_products, choice.shortcuts.fast_fir) {
        (true, true) => "is a fast FIR, and takes three products for each complex one.",
        (true, false) => "takes three products for each complex one.",
        (false, true) => "is a fast FIR, with three products in place of four.",
        (false, false) if choice.trial.is_some() => "is built directly.",
        (false, false) => return None,
    };
    let trial = choice.trial.as_ref().map(comparison);
    Some(format!("{how}{}", trial.unwrap_or_default()))
}

fn comparison(trial: &StructureTrial) -> String {
    let size = |usage: Usage| {
        let luts = counted(usage.lut, "LUT");
        match usage.dsp {
            0 => luts,
            blocks => format!("{luts} and {}", counted(blocks, "DSP block")),
        }
    };
    format!(
        " As one `{}` module, by estimate, `structure: fast` takes {}, and `direct` {}.",
        trial.architecture,
        size(trial.fast),
        size(trial.direct)
    )
}
