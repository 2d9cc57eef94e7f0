//! What the report says of new taps: their packets, and what their symmetry saves or could.

use itertools::Itertools;

use crate::error::quoted;
use crate::flow::build::workshop::Workshop;
use crate::model::{Filter, Packet, Reload};
use crate::report::build::{Figures, ReloadReport};
use crate::units::{counted, grouped};

/// A note names this many modes.
const NAMED_MODES: usize = 4;

pub(super) fn reload_report(filter: &Filter) -> Option<ReloadReport> {
    let reload = filter.reload?;
    Some(ReloadReport {
        width: reload.width,
        taps: packets(filter).map(|packet| packet.words()).max()?,
        symmetric: reload.is_symmetric,
    })
}

pub(super) fn reload_note(workshop: &Workshop<'_>, built: &Figures) -> Option<String> {
    let filter = &workshop.design.filter;
    let reload = filter.reload?;
    if reload.is_symmetric {
        unpaired_modes(filter)
    } else {
        gain_from_symmetry(workshop, reload, built)
    }
}

fn packets(filter: &Filter) -> impl Iterator<Item = Packet> {
    filter.modes.iter().map(|mode| Packet::of(filter, mode))
}

fn unpaired_modes(filter: &Filter) -> Option<String> {
    let modes = filter.modes.iter().zip(packets(filter));
    let unpaired = modes.filter(|(_, packet)| packet.pairing().is_none());
    let names = unpaired.map(|(mode, _)| quoted(&mode.name)).collect_vec();
    let mut listed = names.iter().take(NAMED_MODES).join(", ");
    if names.len() > NAMED_MODES {
        listed += ", …";
    }
    (!names.is_empty()).then(|| {
        format!(
            "In {listed}, mirrored taps fall in different phases of the interpolation, so each \
             has its own product. They pair only with `interpolate: 2` and an odd length."
        )
    })
}

/// `None` unless every mode is symmetric, and that would save something.
fn gain_from_symmetry(workshop: &Workshop<'_>, reload: Reload, built: &Figures) -> Option<String> {
    let mut symmetric = workshop.design.clone();
    symmetric.filter.reload = Some(Reload {
        is_symmetric: true,
        ..reload
    });
    if packets(&symmetric.filter).any(|packet| packet.symmetry.is_none()) {
        return None;
    }
    let most_products = |filter| packets(filter).map(|packet| packet.stored_words()).max();
    let products = most_products(&workshop.design.filter)? as u64;
    let paired = most_products(&symmetric.filter)? as u64;
    let blocks = match built.dsp {
        0 => 0,
        _ => Workshop::with(&symmetric, |paired| paired.dsp_needed().into()),
    };
    let saving = if blocks < built.dsp {
        format!("{blocks} of these {} DSP blocks", built.dsp)
    } else if paired < products {
        format!(
            "{} in place of {}",
            counted(paired, "product"),
            grouped(products)
        )
    } else {
        return None;
    };
    Some(format!(
        "The taps are symmetric. If new ones will be too, `reload: symmetric` takes {saving}."
    ))
}
