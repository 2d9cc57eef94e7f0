//! A spectral mask, as a mode's `design:` or `require:` block gives it.

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use super::mask_bands::{Attenuation, BandKeys, Edge, Ripple, Ruler, listed_bands};
use crate::error::{Error, Result};
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, OneOf, OneOrMany, Placed, Quantity, Whole, field, real};
use crate::keyword::Keyword;
use crate::model::draft::{DraftTaps, ModeDraft};
use crate::model::spectral_mask::{
    BandLimit, Cic, MAX_MASK_TAPS, MaskBand, MaskRecipe, Requirement, SpectralMask, TapPattern,
};
use crate::model::taps::{NYQUIST, Recipe};
use crate::units::{Decibels, Hertz};

real!(PassGain, 1e-6..=1e6);

#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
enum MaskKind {
    #[strum(to_string = "lowpass", serialize = "low-pass")]
    Lowpass,
    #[strum(to_string = "highpass", serialize = "high-pass")]
    Highpass,
    #[strum(to_string = "bandpass", serialize = "band-pass")]
    Bandpass,
    #[strum(to_string = "bandstop", serialize = "band-stop")]
    Bandstop,
    #[strum(to_string = "bands", serialize = "multiband")]
    Bands,
    #[strum(to_string = "halfband", serialize = "half-band")]
    Halfband,
    Hilbert,
    #[strum(to_string = "cic-compensator", serialize = "cic-compensating")]
    CicCompensator,
}

impl MaskKind {
    /// Those of [`Self::ALL_KEYS`] that it takes.
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Bands => &["bands", "ripple", "attenuation"],
            Self::Hilbert => &["passband", "ripple"],
            Self::CicCompensator => &["passband", "stopband", "ripple", "attenuation", "cic"],
            _ => &["passband", "stopband", "ripple", "attenuation"],
        }
    }

    const ALL_KEYS: [&str; 6] = [
        "passband",
        "stopband",
        "ripple",
        "attenuation",
        "bands",
        "cic",
    ];

    /// A recipe of a given length has these kinds too.
    fn may_be_windowed(self) -> bool {
        matches!(
            self,
            Self::Lowpass | Self::Highpass | Self::Bandpass | Self::Bandstop
        )
    }
}

/// A mode's `design`.
#[derive(Clone)]
pub(super) enum DesignKey {
    Recipe(Recipe),
    Mask(Box<Placed<MaskDesignKeys>>),
}
field!(DesignKey);

impl DesignKey {
    /// `rate` is that at which they work, if the design says.
    pub fn taps(&self, rate: Option<Hertz>) -> Result<DraftTaps> {
        Ok(match self {
            Self::Recipe(recipe) => DraftTaps::Designed(recipe.clone()),
            Self::Mask(keys) => DraftTaps::FromMask(keys.recipe(keys.node(), rate)?),
        })
    }
}

impl Field for DesignKey {
    fn read(block: &Node) -> Result<Self> {
        let word = block.get("kind").and_then(|kind| kind.text().ok());
        let kind = word.and_then(|word| MaskKind::from_word(&word));
        let has_mask = MaskKind::ALL_KEYS
            .iter()
            .any(|key| block.get(key).is_some());
        if has_mask || kind.is_some_and(|kind| !kind.may_be_windowed()) {
            return Ok(Self::Mask(Box::new(block.read()?)));
        }
        block.read().map(Self::Recipe)
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let recipe = generator.subschema_for::<Recipe>();
        json_schema!({"anyOf": [recipe, generator.subschema_for::<MaskDesignKeys>()]})
    }
}

/// Any taps that meet a mask.
#[derive(Clone, Deserialize, JsonSchema)]
pub(super) struct MaskDesignKeys {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub mask: MaskKeys,
    /// The filter's length [default: the cheapest]
    taps: Option<Placed<Whole<usize, 1, { MAX_MASK_TAPS as i64 }>>>,
    /// From input to output, in the pass band [default: any within 3 dB of 1]
    gain: Option<PassGain>,
}

/// Limits on the gain, band by band.
#[derive(Clone, Deserialize, JsonSchema)]
pub(super) struct MaskKeys {
    #[schemars(example = &"lowpass")]
    kind: OneOf<MaskKind>,
    /// Its edge, as a fraction of the sample rate or in hertz; both edges of a band
    passband: Option<Placed<OneOrMany<Edge>>>,
    /// Its edge, as a fraction of the sample rate or in hertz; both edges of a band
    stopband: Option<Placed<OneOrMany<Edge>>>,
    /// Of the pass band, from peak to peak, like "0.1 dB"
    ripple: Option<Ripple>,
    /// Of the stop band, below the middle of the pass band, like "60 dB"
    attenuation: Option<Attenuation>,
    /// For the kind `bands`, in rising order
    bands: Option<Placed<Vec<Placed<BandKeys>>>>,
    /// The filter whose droop a `cic-compensator` undoes
    cic: Option<CicKeys>,
    /// At which the taps work [default: the mode's, times `interpolate`]
    sample_rate: Option<Quantity<Hertz>>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
struct CicKeys {
    /// Its integrators, and as many combs
    #[schemars(example = 4)]
    order: Whole<u32, 1, 16>,
    /// Its change of rate
    #[schemars(example = 16)]
    factor: Whole<u32, 2, 1_000_000>,
    /// The differential delay of its combs [default: 1]
    delay: Option<Whole<u32, 1, 8>>,
}

impl MaskDesignKeys {
    fn recipe(&self, block: &Node, rate: Option<Hertz>) -> Result<MaskRecipe> {
        let recipe = MaskRecipe {
            mask: self.mask.requirement(block, rate)?.mask,
            pattern: match self.mask.kind.get() {
                MaskKind::Halfband => TapPattern::HalfBand,
                MaskKind::Hilbert => TapPattern::Hilbert,
                _ => TapPattern::Symmetric,
            },
            length: self.taps.as_ref().map(|length| length.get()),
            gain: self.gain.map(PassGain::get),
            stages: Some(1),
        };
        if let Some(length) = &self.taps
            && let Some(cause) = unfit_length(&recipe, length.get())
        {
            let remedy = format!("use {} taps, or leave `taps` out", length.get().max(2) + 1);
            return Err(length.error(cause).help(remedy));
        }
        Ok(recipe)
    }
}

fn unfit_length(recipe: &MaskRecipe, length: usize) -> Option<&'static str> {
    let last_band = recipe.mask.bands.last()?;
    let is_even = length.is_multiple_of(2);
    match recipe.pattern {
        TapPattern::Symmetric if is_even && last_band.limit.gain() > 0.0 => {
            Some("a symmetric filter of even length cannot pass half the sample rate")
        }
        TapPattern::HalfBand if is_even => Some("a half-band filter has an odd length"),
        TapPattern::HalfBand | TapPattern::Hilbert if length == 1 => Some("one tap is too few"),
        TapPattern::Hilbert if !is_even && last_band.to == NYQUIST => {
            Some("a Hilbert filter of odd length cannot pass half the sample rate")
        }
        _ => None,
    }
}

impl MaskKeys {
    /// `block` is what these keys were read from, and `rate` that at which the mode's taps work.
    pub fn requirement(&self, block: &Node, rate: Option<Hertz>) -> Result<Requirement> {
        let kind = self.kind.get();
        for key in MaskKind::ALL_KEYS {
            if let Some(stray) = block.get(key).filter(|_| !kind.keys().contains(&key)) {
                let error = stray.error(format!("a mask of kind `{kind}` has no `{key}`"));
                return Err(error.help("remove it, or change `kind`"));
            }
        }
        let ruler = Ruler::new(self.sample_rate.map(Quantity::get), rate);
        let written = WrittenMask {
            keys: self,
            block,
            ruler,
        };
        let bands = match kind {
            MaskKind::Lowpass | MaskKind::CicCompensator => written.alternating(Role::Pass, 1)?,
            MaskKind::Highpass => written.alternating(Role::Stop, 1)?,
            MaskKind::Bandpass => written.alternating(Role::Stop, 2)?,
            MaskKind::Bandstop => written.alternating(Role::Pass, 2)?,
            MaskKind::Halfband => written.half_band()?,
            MaskKind::Hilbert => written.hilbert()?,
            MaskKind::Bands => written.listed()?,
        };
        let cic = (kind == MaskKind::CicCompensator).then(|| written.cic(bands[0].to));
        Ok(Requirement {
            mask: SpectralMask {
                cic: cic.transpose()?,
                bands,
            },
            rate: ruler.rate,
        })
    }
}

/// A mask's bands are of one dimension, and the same above zero as below.
pub(super) fn check_mask(mode: &ModeDraft, is_for_images: bool) -> Result<()> {
    if let DraftTaps::Stages(stages) = &mode.taps {
        stages
            .iter()
            .try_for_each(|stage| check_mask(&stage.filter, is_for_images))?;
    }
    let (cause, remedy) = match mode.requirement {
        Some(_) if is_for_images => (
            "an image's filter has no bands of frequency",
            "give its `taps` as rows, or leave out `image_width`",
        ),
        Some(_) if mode.is_complex() => (
            "a mask is the same above zero as below, and so cannot hold complex taps",
            "leave out `require`; the page shows their response",
        ),
        _ => return Ok(()),
    };
    Err(Error::bad_input(cause).help(remedy))
}

/// What a band does.
#[derive(Clone, Copy)]
enum Role {
    Pass,
    Stop,
}

impl Role {
    fn other(self) -> Self {
        match self {
            Self::Pass => Self::Stop,
            Self::Stop => Self::Pass,
        }
    }
}

struct WrittenMask<'a> {
    keys: &'a MaskKeys,
    block: &'a Node,
    ruler: Ruler,
}

impl WrittenMask<'_> {
    fn pass(&self) -> Result<BandLimit> {
        let ripple = self.keys.ripple.map(Ripple::pass);
        ripple.ok_or_else(|| self.block.missing("ripple", "0.1 dB"))
    }

    fn stop(&self) -> Result<BandLimit> {
        let attenuation = self.keys.attenuation.map(Attenuation::stop);
        attenuation.ok_or_else(|| self.block.missing("attenuation", "60 dB"))
    }

    /// There are `count`, and none at an end of the spectrum.
    fn edges(&self, role: Role, count: usize) -> Result<Vec<f64>> {
        let (key, written) = match role {
            Role::Pass => ("passband", &self.keys.passband),
            Role::Stop => ("stopband", &self.keys.stopband),
        };
        let example = if count == 1 { "0.1" } else { "[0.1, 0.2]" };
        let Some(written) = written else {
            return Err(self.block.missing(key, example));
        };
        if written.len() != count {
            let error = written.error("this kind of filter has another number of edges");
            return Err(error.help(format!("write it as in `{key}: {example}`")));
        }
        written.iter().map(|edge| self.ruler.inner(edge)).collect()
    }

    /// Bands that pass and stop in turn, with so many `transitions` between them.
    fn alternating(&self, first: Role, transitions: usize) -> Result<Vec<MaskBand>> {
        let outer = self.edges(first, transitions)?;
        let inner = self.edges(first.other(), transitions)?;
        let edges = [&[0.0], &outer[..1], &inner, &outer[1..], &[NYQUIST]].concat();
        if !edges.is_sorted_by(|a, b| a < b) {
            let order = match (first, transitions) {
                (Role::Pass, 1) => "`passband` below `stopband`",
                (Role::Stop, 1) => "`stopband` below `passband`",
                (Role::Pass, _) => {
                    "both edges of `stopband` between those of `passband`, the lower first"
                }
                (Role::Stop, _) => {
                    "both edges of `passband` between those of `stopband`, the lower first"
                }
            };
            let kind = self.keys.kind.get();
            let error = self
                .block
                .error("the bands overlap, or leave no room for a transition");
            return Err(error.help(format!("a `{kind}` has {order}")));
        }
        let (pass, stop) = (self.pass()?, self.stop()?);
        let limits = match first {
            Role::Pass => [pass, stop],
            Role::Stop => [stop, pass],
        };
        let bands = edges.chunks(2).zip(limits.into_iter().cycle());
        let band = |(edges, limit): (&[f64], _)| MaskBand {
            from: edges[0],
            to: edges[1],
            limit,
        };
        Ok(bands.map(band).collect())
    }

    /// One edge is enough, since the other mirrors it; and so is the attenuation.
    fn half_band(&self) -> Result<Vec<MaskBand>> {
        let edge = |role| self.edges(role, 1).map(|edges| edges[0]);
        let (passband, stopband) = match (&self.keys.passband, &self.keys.stopband) {
            (Some(_), Some(_)) => (edge(Role::Pass)?, edge(Role::Stop)?),
            (None, Some(_)) => (NYQUIST - edge(Role::Stop)?, edge(Role::Stop)?),
            (_, None) => (edge(Role::Pass)?, NYQUIST - edge(Role::Pass)?),
        };
        if passband.max(NYQUIST - stopband) >= NYQUIST / 2.0 {
            let cause = "a half-band filter has its transition about a quarter of the sample rate";
            let remedy = "put `passband` below 0.25 and `stopband` above it, or use a `lowpass`";
            return Err(self.block.error(cause).help(remedy));
        }
        let stop = self.stop()?;
        let mirrored = BandLimit::Pass {
            gain: 1.0,
            ripple: Decibels::of_ratio(stop.tolerance().recip()).as_ripple(),
        };
        let band = |from, to, limit| MaskBand { from, to, limit };
        Ok(vec![
            band(
                0.0,
                passband,
                self.keys.ripple.map_or(mirrored, Ripple::pass),
            ),
            band(stopband, NYQUIST, stop),
        ])
    }

    /// With one edge, the band ends as far below half the sample rate as it starts above 0.
    fn hilbert(&self) -> Result<Vec<MaskBand>> {
        let (from, to) = match self.keys.passband.as_ref().map(|edges| &edges[..]) {
            Some([from, to]) => (self.ruler.inner(from)?, self.ruler.fraction(to)?),
            _ => {
                let from = self.edges(Role::Pass, 1)?[0];
                (from, NYQUIST - from)
            }
        };
        if from >= to {
            let remedy =
                "give `passband` as its lower edge, below 0.25, or as both, like [0.05, 0.5]";
            return Err(self.block.error("the pass band has no width").help(remedy));
        }
        let limit = self.pass()?;
        Ok(vec![MaskBand { from, to, limit }])
    }

    fn listed(&self) -> Result<Vec<MaskBand>> {
        let Some(bands) = &self.keys.bands else {
            let example =
                "[{from: 0, to: 0.1, ripple: 0.1 dB}, {from: 0.15, to: 0.5, attenuation: 60 dB}]";
            return Err(self.block.missing("bands", example));
        };
        listed_bands(bands, self.ruler, self.keys.ripple, self.keys.attenuation)
    }

    fn cic(&self, passband: f64) -> Result<Cic> {
        let Some(keys) = self.keys.cic else {
            return Err(self.block.missing("cic", "{order: 4, factor: 16}"));
        };
        let delay = keys.delay.map_or(1, Whole::get);
        if passband * f64::from(delay) >= 1.0 {
            let error = self
                .block
                .error("the CIC filter has a null within the pass band");
            return Err(error.help("narrow `passband`, or shorten the CIC's `delay`"));
        }
        Ok(Cic {
            order: keys.order.get(),
            factor: keys.factor.get(),
            delay,
        })
    }
}
