//! What a layer may switch between, and what each choice leaves to the layer before.

use super::layer::{LayerTerm, SwitchedInput};
use crate::adders::csd::{negated_if, weight};
use crate::units::Bits;

/// What a configuration needs of the layer before.
#[derive(Clone, Copy)]
enum LayerNeed {
    Nothing,
    Constant(i64),
    Impossible,
}

impl LayerNeed {
    /// For these terms to sum to `value`.
    fn of(value: i64, common: LayerTerm, switched: Option<LayerTerm>) -> Self {
        let mut uses_layer = false;
        let mut times_layer = 0;
        let mut rest = value;
        for term in [common].into_iter().chain(switched) {
            let multiple = negated_if(term.negative, 1) << term.shift;
            if term.of_layer_before {
                uses_layer = true;
                times_layer += multiple;
            } else {
                rest -= multiple;
            }
        }
        if !uses_layer && rest == 0 {
            Self::Nothing
        } else if times_layer != 0 && rest % times_layer == 0 {
            Self::Constant(rest / times_layer)
        } else {
            Self::Impossible
        }
    }

    fn is_possible(self) -> bool {
        !matches!(self, Self::Impossible)
    }

    fn effort(self) -> u32 {
        match self {
            Self::Nothing => 0,
            Self::Constant(constant) => 1 + weight(constant),
            Self::Impossible => u32::MAX,
        }
    }
}

/// One of the two things that the select line may switch between.
pub(super) struct SwitchOption {
    /// `None` is zero.
    term: Option<LayerTerm>,
    /// By configuration.
    needs: Vec<LayerNeed>,
}

/// The options that serve some configuration, and leave it no more digits than `wanted` has.
pub(super) fn switch_options(
    wanted: &[Option<i64>],
    common: LayerTerm,
    terms: &[LayerTerm],
) -> Vec<SwitchOption> {
    let heaviest = wanted.iter().flatten().copied().map(weight).max();
    let need = |value: i64, term| match LayerNeed::of(value, common, term) {
        LayerNeed::Constant(left) if Some(weight(left)) > heaviest => LayerNeed::Impossible,
        need => need,
    };
    let mut options = Vec::new();
    for term in terms.iter().copied().map(Some).chain([None]) {
        let needs: Vec<LayerNeed> = wanted
            .iter()
            .map(|value| value.map_or(LayerNeed::Nothing, |value| need(value, term)))
            .collect();
        let mut served = wanted.iter().zip(&needs);
        if served.any(|(value, need)| value.is_some() && need.is_possible()) {
            options.push(SwitchOption { term, needs });
        }
    }
    options
}

/// The two options of a layer. Each configuration takes the one that leaves it less to do.
#[derive(Clone, Copy)]
pub(super) struct SwitchPair<'a> {
    pub first: &'a SwitchOption,
    pub second: &'a SwitchOption,
}

impl<'a> SwitchPair<'a> {
    fn taken_by(self, configuration: usize) -> &'a SwitchOption {
        let effort = |option: &SwitchOption| option.needs[configuration].effort();
        if effort(self.first) <= effort(self.second) {
            self.first
        } else {
            self.second
        }
    }

    /// Fills `before` with what the layer before must give, and returns the power of two that was
    /// taken out of all of it. `None` if neither option serves some configuration.
    pub fn leave(self, before: &mut [Option<i64>]) -> Option<Bits> {
        for (configuration, left) in before.iter_mut().enumerate() {
            *left = match self.taken_by(configuration).needs[configuration] {
                LayerNeed::Nothing => None,
                LayerNeed::Constant(constant) => Some(constant),
                LayerNeed::Impossible => return None,
            };
        }
        let all_ones = before.iter().flatten().fold(0, |ones, left| ones | left);
        let scale = match all_ones {
            0 => Bits::ZERO,
            _ => Bits(all_ones.trailing_zeros()),
        };
        for left in before.iter_mut().flatten() {
            *left = *left >> scale;
        }
        Some(scale)
    }

    pub fn switched_inputs(self, wanted: &[Option<i64>]) -> Vec<SwitchedInput> {
        let input = |configuration| match self.taken_by(configuration).term {
            _ if wanted[configuration].is_none() => SwitchedInput::Unused,
            Some(term) => SwitchedInput::Term(term),
            None => SwitchedInput::Zero,
        };
        (0..wanted.len()).map(input).collect()
    }
}
