//! Replays a simulator's trace against the interface's rules and plain convolution.

use std::collections::VecDeque;

use super::script::Step;
use super::{Promise, Verification};
use crate::model::Rounding;

struct Due {
    /// Later outputs of an interpolated sample need only keep their order.
    clock: Option<u64>,
    mode: usize,
    values: Vec<i128>,
    may_settle: bool,
}

#[derive(Default)]
struct Model {
    mode: usize,
    history: Vec<Vec<i64>>,
    /// Inputs and outputs since the last switch or reset.
    taken: usize,
    given: usize,
    due: VecDeque<Due>,
    /// Words so far of the packet of taps.
    words: usize,
}

/// For each mode, its taps that are not zero, by position.
type Bank = Vec<Vec<(usize, i64)>>;

fn formatted(exact: i128, shift: u32, promise: &Promise) -> i128 {
    let (floor, twice_rest, unit) = (
        exact.div_euclid(1 << shift),
        2 * exact.rem_euclid(1 << shift),
        1 << shift,
    );
    let up = match promise.rounding {
        Rounding::Truncate => false,
        Rounding::HalfUp => twice_rest >= unit,
        Rounding::Convergent => twice_rest > unit || (twice_rest == unit && floor % 2 != 0),
    };
    let rail = 1 << (promise.output_width - 1);
    (floor + i128::from(up)).clamp(-rail, rail - 1)
}

impl Model {
    fn take(&mut self, promise: &Promise, bank: &Bank, samples: &[i64], clock: u64) {
        let mode = &promise.modes[self.mode];
        self.history.push(samples.to_vec());
        self.taken += 1;
        for phase in (0..mode.interpolate).filter(|_| self.taken.is_multiple_of(mode.decimate)) {
            let output = |channel: usize| {
                let own = bank[self.mode]
                    .iter()
                    .filter(|tap| tap.0 % mode.interpolate == phase);
                let product = |&(at, tap): &(usize, i64)| {
                    Some(
                        i128::from(tap)
                            * i128::from(
                                self.history.iter().nth_back(at / mode.interpolate)?[channel],
                            ),
                    )
                };
                formatted(own.filter_map(product).sum(), mode.shift, promise)
            };
            let values = (0..promise.channels).map(output).collect();
            self.due.push_back(Due {
                clock: (phase == 0).then_some(clock + promise.latency),
                mode: self.mode,
                values,
                may_settle: self.given + 1 < promise.longest(),
            });
            self.given += 1;
        }
    }

    fn reload(&mut self, promise: &Promise, bank: &mut Bank, (tap, last): (i64, bool)) {
        if self.words == 0 {
            bank[self.mode].clear();
        }
        bank[self.mode].extend(
            promise
                .reload
                .filter(|reload| self.words < reload.taps)
                .map(|_| (promise.tap_of_word(self.words), tap)),
        );
        (self.words, self.taken, self.given) = (if last { 0 } else { self.words + 1 }, 0, 0);
    }
}

/// Lowest channel first.
fn channels(bits: &str, promise: &Promise) -> Vec<i128> {
    let value = |word: &[u8]| {
        word.iter()
            .fold(-i128::from(word[0] == b'1'), |value, &bit| {
                value << 1 | i128::from(bit == b'1')
            })
    };
    bits.as_bytes()
        .rchunks(promise.output_width as usize)
        .map(value)
        .collect()
}

/// Counts into `tally`, and stops at the first fault.
pub(super) fn judge(
    promise: &Promise,
    steps: &[Step],
    trace: &str,
    tally: &mut Verification,
) -> Result<(), String> {
    let (mut model, mut in_reset, mut compared) =
        (Model::default(), false, vec![0; promise.modes.len()]);
    let mut finished = false;
    let mut bank: Bank = promise
        .modes
        .iter()
        .map(|mode| {
            mode.taps
                .iter()
                .copied()
                .enumerate()
                .filter(|tap| tap.1 != 0)
                .collect()
        })
        .collect();
    for line in trace.lines() {
        let words: Vec<&str> = line.split(' ').collect();
        let [clock, step, flags, result] = words[..] else {
            finished = words == ["end", &steps.len().to_string()];
            break;
        };
        let (clock, step) = (
            clock.parse::<u64>().unwrap_or(0),
            step.parse::<usize>().ok().and_then(|step| steps.get(step)),
        );
        let [
            reset,
            takes_mode,
            takes_sample,
            takes_tap,
            valid,
            settling,
            unknown,
        ] = std::array::from_fn(|flag| flags.as_bytes().get(flag) == Some(&b'1'));
        let fault = |mode: usize, text: String| {
            Err(format!(
                "clock {clock}, mode {:?}: {text}",
                promise.modes[mode].name
            ))
        };
        (tally.clocks, tally.resets) = (clock, tally.resets + u64::from(reset && !in_reset));
        in_reset = reset;
        if reset {
            model = Model::default();
            continue;
        }
        if unknown || (valid && flags.contains(['x', 'z'])) {
            return fault(
                model.mode,
                "an output is unknown, as from a region that is not decoupled".into(),
            );
        }
        if let Some(late) = model.due.front().filter(|due| {
            due.clock
                .is_some_and(|due| due < clock || (due > clock && valid))
        }) {
            return fault(
                late.mode,
                format!(
                    "an output was due at clock {}, {} after its sample",
                    late.clock.unwrap_or(0),
                    promise.latency
                ),
            );
        }
        if valid {
            let Some(due) = model.due.pop_front() else {
                return fault(model.mode, "an output without a sample".into());
            };
            let got = channels(result, promise);
            match settling {
                true if due.may_settle => tally.settling += 1,
                true => {
                    return fault(
                        due.mode,
                        format!("still settling after {} outputs", promise.longest() - 1),
                    );
                }
                false if got == due.values => {
                    (tally.compared, compared[due.mode]) =
                        (tally.compared + 1, compared[due.mode] + 1)
                }
                false => {
                    return fault(
                        due.mode,
                        format!(
                            "the output is {got:?}, and convolution gives {:?}",
                            due.values
                        ),
                    );
                }
            }
        }
        if let Some(samples) = step
            .and_then(|step| step.samples.as_ref())
            .filter(|_| takes_sample)
        {
            model.take(promise, &bank, samples, clock);
        }
        if let Some(word) = step.and_then(|step| step.tap).filter(|_| takes_tap) {
            tally.reloads += u64::from(model.words == 0);
            model.reload(promise, &mut bank, word);
        }
        if let Some(mode) = step
            .and_then(|step| step.mode)
            .map(usize::from)
            .filter(|&mode| takes_mode && mode < promise.modes.len() && mode != model.mode)
        {
            (model.mode, model.taken, model.given, tally.switches) =
                (mode, 0, 0, tally.switches + 1);
        }
    }
    match (
        finished,
        model.due.len(),
        compared.iter().position(|&count| count == 0),
    ) {
        (false, ..) => Err(format!(
            "after clock {}, the filter stopped taking input",
            tally.clocks
        )),
        (_, missing @ 1.., _) => Err(format!("the last {missing} outputs never came")),
        (_, _, Some(mode)) => Err(format!(
            "mode {:?} gave no settled output",
            promise.modes[mode].name
        )),
        _ => Ok(()),
    }
}
