//! The changes to a design that a remedy may name.

use super::preference::most_dsp;
use crate::device::Device;
use crate::model::architecture::ArchitectureKind;
use crate::model::{BeatSizes, Design, DspLimit, InputRate, Limits, Port, clocks_between};
use crate::report::build::Figures;
use crate::units::{Hertz, Seconds, listed};

/// A design with some keys changed.
#[derive(Clone)]
pub(super) struct Change {
    pub design: Design,
    /// As a design file writes them.
    pub keys: Vec<String>,
    /// If not, only the search differs, and the modules that were designed so far still serve.
    pub alters_hardware: bool,
}

impl Change {
    pub fn none(design: &Design) -> Self {
        Self {
            design: design.clone(),
            keys: Vec::new(),
            alters_hardware: false,
        }
    }

    /// As a remedy, with the `figures` of the design that it gave.
    pub fn in_words(&self, figures: &Figures) -> String {
        let keys = listed(&self.keys);
        let architecture = figures.circuit();
        let size = figures.size_in_words();
        format!("set {keys} ({architecture} then takes about {size})")
    }

    fn of_search(mut self, key: &str, value: impl ToString, edit: impl Fn(&mut Limits)) -> Self {
        edit(&mut self.design.limits);
        self.keys.push(format!("`{key}: {}`", value.to_string()));
        self
    }

    fn of_hardware(mut self, key: &str, value: impl ToString, edit: impl Fn(&mut Design)) -> Self {
        edit(&mut self.design);
        self.alters_hardware = true;
        self.of_search(key, value, |_| {})
    }

    /// `auto` for each of `level`, `reuse` and `table_loaders` that is stated, and that the
    /// architecture takes.
    pub fn open_parameters(mut self) -> Self {
        use ArchitectureKind::{Da, Fused, Kcm, Partial};
        let architecture = self.design.limits.architecture;
        let may_be =
            |kinds: &[ArchitectureKind]| architecture.is_none_or(|own| kinds.contains(&own));
        if self.design.limits.level.is_some() && may_be(&[Partial, Fused]) {
            self = self.of_search("level", "auto", |limits| limits.level = None);
        }
        if self.design.limits.reuse.is_some() && may_be(&[Partial]) {
            self = self.of_search("reuse", "auto", |limits| limits.reuse = None);
        }
        if self.design.limits.table_loaders.is_some() && may_be(&[Kcm, Da]) {
            let open = |limits: &mut Limits| limits.table_loaders = None;
            self = self.of_search("table_loaders", "auto", open);
        }
        self
    }

    pub fn open_dsp(self) -> Self {
        if most_dsp(&self.design.limits).is_none() && self.design.limits.architecture.is_some() {
            return self;
        }
        match self.design.limits.dsp {
            DspLimit::Auto => self,
            _ => self.of_search("dsp", "auto", |limits| limits.dsp = DspLimit::Auto),
        }
    }

    pub fn open_bram(self) -> Self {
        if self.design.limits.half_brams.is_none() {
            return self;
        }
        self.of_hardware("bram", "auto", |design| design.limits.half_brams = None)
    }

    /// `None` stands for `auto`.
    pub fn architecture(self, kind: Option<ArchitectureKind>) -> Self {
        if self.design.limits.architecture == kind {
            return self;
        }
        let name = kind.map_or("auto".to_owned(), |kind| kind.to_string());
        self.of_search("architecture", name, |limits| limits.architecture = kind)
    }

    pub fn switch_time(self, time: Seconds) -> Self {
        let limit = rounded_up(time);
        let loosen = |design: &mut Design| design.limits.max_switch_time = Some(limit);
        self.of_hardware("max_switch_time", limit, loosen)
    }

    pub fn part(self, part: &Device) -> Self {
        self.of_hardware("device", &part.part, |design| {
            let port = &mut design.target.port;
            let rated = |device| Port::rated(device, port.kind).clock;
            if port.clock == rated(&design.target.device) {
                port.clock = rated(part);
            }
            design.target.device = part.clone();
        })
    }

    /// `None` if it would leave some mode's samples too few clocks.
    pub fn clock(self, clock: Hertz) -> Option<Self> {
        let filter = &self.design.filter;
        let mut interface = self.design.interface.clone();
        let beats = interface.channel_order.beats_per_frame(filter.channels);
        interface.clock = clock;
        for (own, mode) in interface.mode_rates.iter_mut().zip(&filter.modes) {
            if let Some(rate) = own.sample_rate {
                own.clocks_per_sample = clocks_between(clock, filter.beat.rate_of_beats(rate));
            }
            let least = match filter.beat {
                BeatSizes::SINGLE => beats * mode.rates().least_clocks(),
                _ => 1,
            };
            if own.clocks_per_sample < least {
                return None;
            }
        }
        Some(self.of_hardware("clock", clock, |design| {
            design.interface = interface.clone()
        }))
    }

    /// For every mode that is faster.
    pub fn sample_rate(self, rate: Hertz) -> Self {
        let of_beats = self.design.filter.beat.rate_of_beats(rate);
        let slower = InputRate {
            sample_rate: Some(rate),
            clocks_per_sample: (self.design.interface.clock.0 / of_beats.0) as u32,
        };
        self.of_hardware("sample_rate", rate, |design| {
            for own in &mut design.interface.mode_rates {
                if own.clocks_per_sample < slower.clocks_per_sample {
                    *own = slower;
                }
            }
        })
    }
}

/// To the three digits that it is shown with.
fn rounded_up(time: Seconds) -> Seconds {
    let last_digit = 10_f64.powf(time.0.log10().floor() - 2.0);
    // A time that is whole already must not rest on how its digits are read back.
    Seconds(((time.0 / last_digit + 1e-6).floor() + 1.0) * last_digit)
}
