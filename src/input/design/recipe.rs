//! A mode's `design:` block. Its `kind` decides which other keys it has.

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

use crate::error::Result;
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, OneOf, OneOrMany, Placed, Quantity, Share, Whole, field, real};
use crate::model::taps::{
    Band, CosinePulse, FilterShape, GaussianPulse, MAX_TAPS, NYQUIST, Recipe, Window,
};
use crate::units::Hertz;

const EQUIRIPPLE_LENGTHS: std::ops::RangeInclusive<usize> = 5..=2048;
const DEFAULT_BETA: f64 = 6.0;

real!(Gain, -1e9..=1e9);
real!(SamplesPerSymbol, 1.0..=4096.0);
real!(BandwidthTime, 0.001..=10.0);
real!(Beta, 0.0..=40.0);
real!(StopWeight, 1e-6..=1e6);

#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
enum RecipeKind {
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
enum BandMethod {
    #[strum(to_string = "window", serialize = "windowed")]
    Window,
    #[strum(to_string = "equiripple", serialize = "remez")]
    Equiripple,
}

field!(Recipe);

impl Field for Recipe {
    fn read(block: &Node) -> Result<Self> {
        block.entries()?;
        let kind = block
            .get("kind")
            .ok_or_else(|| block.missing("kind", "lowpass"))?;
        match kind.keyword()? {
            RecipeKind::RaisedCosine => Ok(block
                .read::<CosineKeys>()?
                .recipe(FilterShape::RaisedCosine)),
            RecipeKind::RootRaisedCosine => Ok(block
                .read::<CosineKeys>()?
                .recipe(FilterShape::RootRaisedCosine)),
            RecipeKind::Gaussian => Ok(block.read::<GaussianKeys>()?.recipe()),
            RecipeKind::Lowpass
            | RecipeKind::Highpass
            | RecipeKind::Bandpass
            | RecipeKind::Bandstop => block.read::<BandKeys>()?.recipe(block),
        }
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [
            generator.subschema_for::<CosineKeys>(),
            generator.subschema_for::<GaussianKeys>(),
            generator.subschema_for::<BandKeys>(),
        ]})
    }
}

#[derive(Deserialize, JsonSchema)]
struct CommonKeys {
    kind: OneOf<RecipeKind>,
    /// The filter's length
    #[schemars(example = 31)]
    taps: Placed<Whole<usize, 1, { MAX_TAPS as i64 }>>,
    /// Multiplies every tap
    gain: Option<Gain>,
}

impl CommonKeys {
    fn recipe(&self, shape: FilterShape) -> Recipe {
        Recipe {
            length: self.taps.get(),
            gain: self.gain.map_or(1.0, Gain::get),
            shape,
        }
    }
}

/// A raised cosine, or its root.
#[derive(Deserialize, JsonSchema)]
struct CosineKeys {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    common: CommonKeys,
    #[schemars(example = 0.35)]
    rolloff: Share,
    #[schemars(example = 4)]
    samples_per_symbol: SamplesPerSymbol,
}

impl CosineKeys {
    fn recipe(&self, shape: fn(CosinePulse) -> FilterShape) -> Recipe {
        self.common.recipe(shape(CosinePulse {
            rolloff: self.rolloff.get(),
            samples_per_symbol: self.samples_per_symbol.get(),
        }))
    }
}

/// A Gaussian pulse.
#[derive(Deserialize, JsonSchema)]
struct GaussianKeys {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    common: CommonKeys,
    /// The 3 dB bandwidth times the symbol period
    #[schemars(example = 0.3)]
    bt: BandwidthTime,
    #[schemars(example = 4)]
    samples_per_symbol: SamplesPerSymbol,
}

impl GaussianKeys {
    fn recipe(&self) -> Recipe {
        self.common.recipe(FilterShape::Gaussian(GaussianPulse {
            bandwidth_time: self.bt.get(),
            samples_per_symbol: self.samples_per_symbol.get(),
        }))
    }
}

/// A low-pass, high-pass, band-pass or band-stop filter.
#[derive(Deserialize, JsonSchema)]
struct BandKeys {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    common: CommonKeys,
    /// A fraction of the sample rate, or hertz; two for a band
    cutoff: Option<Placed<OneOrMany<WrittenFrequency>>>,
    /// equiripple if there is a transition, and otherwise window
    method: Option<OneOf<BandMethod>>,
    /// kaiser if there is a beta, and otherwise hamming
    window: Option<OneOf<Window>>,
    /// Of the Kaiser window [default: 6]
    beta: Option<Beta>,
    /// The width of each transition, for an equiripple design
    transition: Option<WrittenFrequency>,
    /// An error in a stop band counts so many times as much [default: 1]
    stop_weight: Option<StopWeight>,
    /// Lets frequencies be in hertz
    sample_rate: Option<Quantity<Hertz>>,
}

impl BandKeys {
    /// `block` is what these keys were read from.
    fn recipe(&self, block: &Node) -> Result<Recipe> {
        let usual = match self.transition {
            Some(_) => BandMethod::Equiripple,
            None => BandMethod::Window,
        };
        let shape = match self.method.map_or(usual, OneOf::get) {
            BandMethod::Window => self.windowed(block)?,
            BandMethod::Equiripple => self.equiripple(block)?,
        };
        Ok(self.common.recipe(shape))
    }

    fn windowed(&self, block: &Node) -> Result<FilterShape> {
        refuse_keys_of_other_method(block, ["transition", "stop_weight"])?;
        let usual = match self.beta {
            Some(_) => Window::Kaiser,
            None => Window::Hamming,
        };
        Ok(FilterShape::Windowed {
            bands: self.bands(block, 0.0)?,
            window: self.window.map_or(usual, OneOf::get),
            beta: self.beta.map_or(DEFAULT_BETA, Beta::get),
        })
    }

    fn equiripple(&self, block: &Node) -> Result<FilterShape> {
        refuse_keys_of_other_method(block, ["window", "beta"])?;
        let Some(transition) = &self.transition else {
            return Err(block.missing("transition", "0.05"));
        };
        let bands = self.bands(block, self.fraction(transition)?)?;
        self.common.taps.node().whole(EQUIRIPPLE_LENGTHS)?;
        Ok(FilterShape::Equiripple {
            bands,
            stop_weight: self.stop_weight.map_or(1.0, StopWeight::get),
        })
    }

    /// From 0 to half the sample rate, with a gap of `transition` centred on each cutoff.
    fn bands(&self, block: &Node, transition: f64) -> Result<Vec<Band>> {
        let kind = self.common.kind.get();
        let cutoffs = self.cutoffs(block)?;
        let mut bands = Vec::new();
        let mut from = 0.0;
        let mut passes = matches!(kind, RecipeKind::Lowpass | RecipeKind::Bandstop);
        for cutoff in cutoffs.iter() {
            let edge = self.fraction(cutoff)?;
            let to = edge - transition / 2.0;
            bands.push(Band { from, to, passes });
            from = edge + transition / 2.0;
            passes = !passes;
        }
        bands.push(Band {
            from,
            to: NYQUIST,
            passes,
        });

        if bands.iter().any(|band| band.from >= band.to) {
            let remedy = "list the edges in rising order, further apart than `transition`";
            return Err(cutoffs.error("a band has no width").help(remedy));
        }
        let length = &self.common.taps;
        if passes && length.get().is_multiple_of(2) {
            return Err(length
                .error("a symmetric filter of even length cannot pass half the sample rate")
                .help(format!("use {} taps", length.get() + 1)));
        }
        Ok(bands)
    }

    /// As many as this kind of filter has edges.
    fn cutoffs(&self, block: &Node) -> Result<&Placed<OneOrMany<WrittenFrequency>>> {
        let (edges, example) = match self.common.kind.get() {
            RecipeKind::Bandpass | RecipeKind::Bandstop => (2, "[0.1, 0.2]"),
            _ => (1, "0.1"),
        };
        match &self.cutoff {
            None => Err(block.missing("cutoff", example)),
            Some(cutoffs) if cutoffs.len() == edges => Ok(cutoffs),
            Some(cutoffs) => Err(cutoffs
                .error("this kind of filter has another number of edges")
                .help(format!("write it as in `cutoff: {example}`"))),
        }
    }

    /// Of the sample rate.
    fn fraction(&self, WrittenFrequency(written): &WrittenFrequency) -> Result<f64> {
        let fraction = match self.sample_rate {
            None => written.as_number(),
            Some(rate) => {
                let frequency = written
                    .as_number()
                    .map(Hertz)
                    .or_else(|| written.as_quantity());
                frequency.map(|frequency| frequency.0 / rate.get().0)
            }
        };
        let remedy = "write a fraction of the sample rate between 0 and 0.5; \
            or hertz, with `sample_rate` in this block";
        let cause = match (self.sample_rate, written.as_quantity::<Hertz>()) {
            (None, Some(_)) if fraction.is_none() => {
                "hertz need a `sample_rate` within this `design`"
            }
            _ => "this is not a frequency below half the sample rate",
        };
        fraction
            .filter(|&fraction| fraction > 0.0 && fraction < NYQUIST)
            .ok_or_else(|| written.error(cause).help(remedy))
    }
}

fn refuse_keys_of_other_method(block: &Node, keys: [&str; 2]) -> Result<()> {
    for key in keys {
        if let Some(stray) = block.get(key) {
            let error = stray.error(format!("`{key}` belongs to the other `method`"));
            return Err(error.help("remove it, or change `method`"));
        }
    }
    Ok(())
}

/// Stays as it is written until the block's `sample_rate` is known.
struct WrittenFrequency(Node);
field!(WrittenFrequency);

impl Field for WrittenFrequency {
    fn read(node: &Node) -> Result<Self> {
        Ok(Self(node.clone()))
    }
}
