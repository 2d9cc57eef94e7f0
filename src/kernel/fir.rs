//! Whether a kernel is a FIR filter, and which: found by running it, so its form does not matter.

use std::collections::{BTreeSet, VecDeque};

use rand::RngExt;

use super::graph::{Kernel, Op, Value};
use crate::bits::{range_width, signed_range};
use crate::budget::seeded;
use crate::error::{Error, Result};
use crate::model::Rounding;

/// How far back from the output the whole sum is looked for.
const NEAREST_SUMS: usize = 32;
/// Evaluations of a node, over all modes.
const MAX_WORK: usize = 4_000_000_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    pub width: u32,
    pub shift: u32,
    pub rounding: Rounding,
}

pub(crate) struct Bank {
    /// For each setting; all of one length.
    pub taps: Vec<Vec<i128>>,
    pub input_width: u32,
    /// `None` where the output is the whole sum.
    pub format: Option<Format>,
    /// The kernel overflows or clips where the filter would not.
    pub differs_when_large: bool,
}

impl Format {
    fn apply(self, sum: i128) -> i128 {
        let (low, high) = signed_range(self.width);
        self.rounding
            .apply(sum, crate::units::Bits(self.shift))
            .clamp(low, high)
    }
}

fn convolved(taps: &[i128], signal: &[i128]) -> Vec<i128> {
    (0..signal.len())
        .map(|now| {
            taps.iter()
                .zip(signal[..=now].iter().rev())
                .map(|(tap, sample)| tap * sample)
                .sum()
        })
        .collect()
}

fn refusal(cause: &str) -> Error {
    Error::unmet(format!("the kernel is not a FIR filter: {cause}"))
        .help("it must sum taps times samples, then at most round, shift right and saturate; or leave out --emit-design")
}

struct Probe<'a> {
    kernel: &'a Kernel,
    samples: &'a [usize],
    /// No response of a FIR is longer.
    length: usize,
}

impl Probe<'_> {
    /// For each of `watched`, its value after each sample.
    fn run(&self, setting: &[i128], signal: &[i128], watched: &[Value]) -> Vec<Vec<i128>> {
        let (mut run, mut inputs, mut seen) = (
            self.kernel.start(),
            setting.to_vec(),
            vec![Vec::new(); watched.len()],
        );
        for now in 0..signal.len() {
            self.samples.iter().enumerate().for_each(|(age, &input)| {
                inputs[input] = now.checked_sub(age).map_or(0, |then| signal[then])
            });
            run.call(&inputs);
            seen.iter_mut()
                .zip(watched)
                .for_each(|(seen, &value)| seen.push(run.value(value)));
        }
        seen
    }

    /// For each of `watched`, its value in silence and its response to an impulse.
    fn responses(&self, setting: &[i128], watched: &[Value]) -> Vec<(i128, Vec<i128>)> {
        let impulse: Vec<i128> = (0..=self.length).map(|at| (at == 1).into()).collect();
        self.run(setting, &impulse, watched)
            .iter()
            .map(|seen| {
                (
                    seen[0],
                    seen[1..].iter().map(|value| value - seen[0]).collect(),
                )
            })
            .collect()
    }

    /// Within the sample's type, and within ± `peak`.
    fn noise(&self, peak: i128) -> Vec<i128> {
        let ((low, high), mut random) = (self.kernel.inputs[self.samples[0]].ty.range(), seeded(0));
        (0..self.length + 64)
            .map(|_| random.random_range(low.max(-peak)..=high.min(peak)))
            .collect()
    }

    /// The node nearest the output that follows the samples linearly, without the constants that are added to it.
    fn whole_sum(&self, setting: &[i128]) -> Option<Value> {
        let (graph, output) = (&self.kernel.graph, self.kernel.outputs[0].value);
        let (mut pending, mut visited, mut sums) =
            (VecDeque::from([output]), BTreeSet::new(), Vec::new());
        while let Some(value) = pending.pop_front().filter(|_| sums.len() < NEAREST_SUMS) {
            sums.extend(
                matches!(graph[value].op, Op::Add | Op::Subtract | Op::Multiply).then_some(value),
            );
            let earlier = if let Op::State(index) = graph[value].op {
                &[self.kernel.states[index].next]
            } else {
                graph[value].operands()
            };
            pending.extend(earlier.iter().filter(|&&operand| visited.insert(operand)));
        }
        let noise = self.noise(3);
        let is_linear = |((offset, taps), seen): (&(i128, Vec<i128>), &Vec<i128>)| {
            taps.iter().any(|&tap| tap != 0)
                && convolved(taps, &noise)
                    .iter()
                    .zip(seen)
                    .all(|(sum, seen)| sum + offset == *seen)
        };
        let mut sum = sums[self
            .responses(setting, &sums)
            .iter()
            .zip(&self.run(setting, &noise, &sums))
            .position(is_linear)?];
        while matches!(graph[sum].op, Op::Add | Op::Subtract | Op::Wrap(_))
            && graph[sum].operands()[1..]
                .iter()
                .all(|&by| graph[by].constant().is_some())
        {
            sum = graph[sum].operands[0];
        }
        Some(sum)
    }

    /// The format that agrees with the kernel on the most sums, ties among them, and whether it does on all up to `peak`.
    fn format(
        &self,
        setting: &[i128],
        sum: Value,
        offset: i128,
        peak: i128,
    ) -> Option<(Format, bool)> {
        let (output, (low, high)) = (&self.kernel.outputs[0], self.kernel.graph[sum].range);
        let around = (0..range_width((0, peak))).flat_map(|bit| {
            [1, 3, 5]
                .into_iter()
                .flat_map(move |odd| (-1..=1).map(move |off| (odd << bit) + off))
        });
        let mut sums: Vec<i128> = around
            .chain([peak])
            .filter(|&sum| sum <= peak)
            .flat_map(|sum| [sum, -sum])
            .collect();
        sums.retain(|sum| (low..=high).contains(&(sum + offset)));
        sums.sort_by_key(|sum| sum.abs());
        let result = |&forced: &i128| {
            let mut run = self.kernel.start();
            run.call_forcing(setting, Some((sum, forced + offset)));
            run.value(output.value)
        };
        let results: Vec<i128> = sums.iter().map(result).collect();
        let width = range_width(self.kernel.graph[output.value].range);
        let formats = (0..range_width((0, peak))).flat_map(|shift| {
            [Rounding::Convergent, Rounding::HalfUp, Rounding::Truncate].map(|rounding| Format {
                width,
                shift,
                rounding,
            })
        });
        let agreed = |format: Format| {
            sums.iter()
                .zip(&results)
                .take_while(|(sum, result)| format.apply(**sum) == **result)
                .count()
        };
        let best = formats.max_by_key(|&format| agreed(format))?;
        // A different rounding shows by the third tie.
        sums.get(agreed(best))
            .is_none_or(|first_wrong| first_wrong.abs() > 8 << best.shift)
            .then(|| (best, agreed(best) == sums.len()))
    }
}

/// `samples` are the positions of the inputs that take the signal, newest first. Each setting has a value for every input.
pub(crate) fn recognise(
    kernel: &Kernel,
    samples: &[usize],
    settings: &[Vec<i128>],
) -> Result<Bank> {
    let probe = Probe {
        kernel,
        samples,
        length: kernel.states.len() + samples.len(),
    };
    let ([output], sample_range) = (&kernel.outputs[..], kernel.inputs[samples[0]].ty.range())
    else {
        return Err(refusal("it has more than one output"));
    };
    if (probe.length * kernel.graph.node_count()).saturating_mul(3 * settings.len()) > MAX_WORK
        || range_width(sample_range) > 33
    {
        return Err(Error::unmet("the kernel is too large to try as a filter")
            .help("use samples of at most 32 bits, or fewer taps or settings"));
    }
    // A setting of mostly zeros could make one term look like the whole sum.
    let fullest = settings
        .iter()
        .rev()
        .max_by_key(|setting| setting.iter().filter(|&&value| value != 0).count())
        .expect("a trace has rows");
    let sum = probe
        .whole_sum(fullest)
        .ok_or_else(|| refusal("nothing in it has a finite, linear response"))?;
    let responses: Vec<(i128, Vec<i128>)> = settings
        .iter()
        .flat_map(|setting| probe.responses(setting, &[sum]))
        .collect();
    let gain = |taps: &[i128]| {
        taps.iter()
            .fold(0_i128, |total, tap| total.saturating_add(tap.abs()))
    };
    let full_scale = sample_range.1.max(-sample_range.0);
    let peak = responses
        .iter()
        .map(|response| gain(&response.1))
        .max()
        .unwrap_or(0)
        .saturating_mul(full_scale);
    let found = Some(peak)
        .filter(|&peak| peak < 1 << 100)
        .and_then(|peak| probe.format(fullest, sum, probe.responses(fullest, &[sum])[0].0, peak));
    let (format, mut always) =
        found.ok_or_else(|| refusal("its output is not a rounded part of its sum"))?;
    for (setting, (_, taps)) in settings.iter().zip(&responses) {
        let agrees = |peak: i128| {
            let noise = probe.noise(peak);
            convolved(taps, &noise)
                .into_iter()
                .map(|sum| format.apply(sum))
                .eq(probe.run(setting, &noise, &[output.value]).remove(0))
        };
        if !agrees(full_scale) {
            let moderate = ((8_i128 << format.shift) / gain(taps).max(1)).max(1) * 4;
            always = false;
            agrees(moderate).then_some(()).ok_or_else(|| {
                refusal("on noise, its output is not the convolution with its impulse response")
            })?;
        }
    }
    let length = responses
        .iter()
        .filter_map(|response| response.1.iter().rposition(|&tap| tap != 0))
        .max()
        .unwrap_or(0)
        + 1;
    let is_whole = format.shift == 0 && (!always || peak <= signed_range(format.width).1 + 1);
    Ok(Bank {
        taps: responses
            .into_iter()
            .map(|response| response.1[..length].to_vec())
            .collect(),
        input_width: range_width(sample_range),
        format: (!is_whole).then_some(format),
        differs_when_large: !always,
    })
}
