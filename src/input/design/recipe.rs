//! A mode's `design:` block: a filter designed in place.

use crate::error::Result;
use crate::filter::taps;
use crate::filter::taps::{Band, Window};
use crate::input::taps::MAX_TAPS;
use crate::input::text::Unit;
use crate::input::yaml::Node;

const MAX_EQUIRIPPLE_TAPS: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
enum Kind {
    #[strum(to_string = "raised-cosine", serialize = "rc")]
    RaisedCosine,
    #[strum(to_string = "root-raised-cosine", serialize = "rrc")]
    RootRaisedCosine,
    Gaussian,
    #[strum(to_string = "lowpass", serialize = "low-pass")]
    Lowpass,
    #[strum(to_string = "highpass", serialize = "high-pass")]
    Highpass,
    #[strum(to_string = "bandpass", serialize = "band-pass")]
    Bandpass,
    #[strum(to_string = "bandstop", serialize = "band-stop")]
    Bandstop,
}

#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
enum Method {
    #[strum(to_string = "window", serialize = "windowed")]
    Window,
    #[strum(to_string = "equiripple", serialize = "remez")]
    Equiripple,
}

pub(super) fn design(node: &Node<'_>) -> Result<Vec<f64>> {
    node.entries()?;
    let kind: Kind = node.require("kind", "lowpass")?.choice()?;
    let own_keys: &[&str] = match kind {
        Kind::RaisedCosine | Kind::RootRaisedCosine => &["rolloff", "samples_per_symbol"],
        Kind::Gaussian => &["bt", "samples_per_symbol"],
        _ => &[
            "cutoff",
            "method",
            "window",
            "beta",
            "transition",
            "stop_weight",
            "sample_rate",
        ],
    };
    node.only_keys(&[&["kind", "taps", "gain"], own_keys].concat())?;
    let taps = node.require("taps", "31")?.whole(1..=MAX_TAPS)?;
    let symbol = || node.require("samples_per_symbol", "4")?.real(1.0..=4096.0);
    let rolloff = || node.require("rolloff", "0.35")?.real(0.0..=1.0);
    let values = match kind {
        Kind::RaisedCosine => taps::raised_cosine(taps, rolloff()?, symbol()?),
        Kind::RootRaisedCosine => taps::root_raised_cosine(taps, rolloff()?, symbol()?),
        Kind::Gaussian => taps::gaussian(
            taps,
            node.require("bt", "0.3")?.real(0.001..=10.0)?,
            symbol()?,
        ),
        _ => band_filter(node, kind, taps)?,
    };
    if values.iter().any(|value| !value.is_finite()) {
        return Err(node
            .error("this window leaves nothing of so short a filter")
            .help("use more taps, or another window"));
    }
    let gain = node
        .optional("gain", |gain| gain.real(-1e9..=1e9))?
        .unwrap_or(1.0);
    Ok(values.into_iter().map(|value| value * gain).collect())
}

fn band_filter(node: &Node<'_>, kind: Kind, taps: usize) -> Result<Vec<f64>> {
    let rate = node.optional("sample_rate", |rate| rate.quantity(Unit::Hertz))?;
    let frequency = |value: &Node<'_>| {
        let fraction = match rate {
            Some(rate) => value
                .number()
                .or_else(|_| value.quantity(Unit::Hertz))
                .ok()
                .map(|hertz| hertz / rate),
            None => value.number().ok(),
        };
        let remedy = "write a fraction of the sample rate between 0 and 0.5; or hertz, with `sample_rate` in this block";
        fraction
            .filter(|&fraction| fraction > 0.0 && fraction < 0.5)
            .ok_or_else(|| {
                value
                    .error("this is not a frequency below half the sample rate")
                    .help(remedy)
            })
    };
    let two_edges = matches!(kind, Kind::Bandpass | Kind::Bandstop);
    let example = if two_edges { "[0.1, 0.2]" } else { "0.1" };
    let (cutoff, edges) = (
        node.require("cutoff", example)?,
        node.each("cutoff", frequency)?,
    );
    if edges.len() != 1 + usize::from(two_edges) {
        return Err(cutoff
            .error("this kind of filter has another number of edges")
            .help(format!("write, say, `cutoff: {example}`")));
    }
    let default = if node.get("transition").is_some() {
        Method::Equiripple
    } else {
        Method::Window
    };
    let method = node.optional("method", Node::choice)?.unwrap_or(default);
    let foreign: &[&str] = if method == Method::Window {
        &["transition", "stop_weight"]
    } else {
        &["window", "beta"]
    };
    if let Some((key, stray)) = foreign.iter().find_map(|key| Some((key, node.get(key)?))) {
        return Err(stray
            .error(format!("`{key}` belongs to the other `method`"))
            .help("remove it, or change `method`"));
    }
    let gap = if method == Method::Window {
        0.0
    } else {
        frequency(&node.require("transition", "0.05")?)? / 2.0
    };
    let passes_first = matches!(kind, Kind::Lowpass | Kind::Bandstop);
    let band = |index: usize| Band {
        from: index.checked_sub(1).map_or(0.0, |below| edges[below] + gap),
        to: edges.get(index).map_or(0.5, |edge| edge - gap),
        passes: index.is_multiple_of(2) == passes_first,
    };
    let bands: Vec<Band> = (0..=edges.len()).map(band).collect();
    if bands.iter().any(|band| band.from >= band.to) {
        return Err(cutoff
            .error("a band has no width")
            .help("list the edges in rising order, further apart than `transition`"));
    }
    if bands[bands.len() - 1].passes && taps.is_multiple_of(2) {
        return Err(node
            .require("taps", "")?
            .error("a symmetric filter of even length cannot pass half the sample rate")
            .help(format!("use {} taps", taps + 1)));
    }
    if method == Method::Window {
        let beta = node.optional("beta", |beta| beta.real(0.0..=40.0))?;
        let window = node
            .optional("window", Node::choice)?
            .unwrap_or(if beta.is_some() {
                Window::Kaiser
            } else {
                Window::Hamming
            });
        return Ok(taps::windowed(taps, &bands, window, beta.unwrap_or(6.0)));
    }
    node.require("taps", "")?.whole(5..=MAX_EQUIRIPPLE_TAPS)?;
    let weight = node
        .optional("stop_weight", |weight| weight.real(1e-6..=1e6))?
        .unwrap_or(1.0);
    taps::equiripple(taps, &bands, weight).map_err(|cause| {
        node.error(format!("the equiripple design failed: {cause}"))
            .help("use fewer taps or a narrower transition, or `method: window`")
    })
}
