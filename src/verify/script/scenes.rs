//! What a script puts the filter through, scene by scene.

use itertools::iproduct;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::step::{ReloadWord, Script};
use super::writer::{ScriptWriter, WordRails};
use crate::units::Bits;
use crate::verify::promise::{FilterPromise, PromisedMode, PromisedReload};

/// Filters that are longer, or that load tables, take so long to settle that they get fewer rounds.
const MAX_QUICK_TAPS: usize = 1000;

/// How often each scene is played.
struct SceneRounds {
    /// The first so many modes are each left by a reset.
    resets_from_modes: u16,
    /// A random share of the ordered pairs of modes stands for all, but never fewer than the modes.
    switches: usize,
    resets_in_switches: u64,
}

/// Up to six modes get every switch.
const QUICK_FILTER: SceneRounds = SceneRounds {
    resets_from_modes: 12,
    switches: 30,
    resets_in_switches: 8,
};
const SLOW_FILTER: SceneRounds = SceneRounds {
    resets_from_modes: 2,
    switches: 12,
    resets_in_switches: 4,
};

/// About how long the simulation models take to load one region.
const CLOCKS_PER_LOAD: u64 = 80;

/// Outputs of small inputs, among which some are likely to be ties.
const OUTPUTS_FOR_TIES: usize = 24;

/// Outputs that are seen once a rail fills the whole filter.
const OUTPUTS_AT_RAIL: usize = 8;

/// Clocks to wait after the last output is due.
const SPARE_CLOCKS: u64 = 4;

pub(in crate::verify) fn write_script(promise: &FilterPromise, seed: u64) -> Script {
    let is_slow = promise.longest() > MAX_QUICK_TAPS || promise.loads_tables();
    let rounds = if is_slow { SLOW_FILTER } else { QUICK_FILTER };
    let mut writer = ScriptWriter::new(promise, seed);
    writer.reset();
    for mode in 0..mode_count(promise) {
        try_mode(&mut writer, mode);
        if mode < rounds.resets_from_modes {
            writer.reset();
            writer.settle();
        }
    }
    switch_between_pairs(&mut writer, rounds.switches);
    for round in 0..rounds.resets_in_switches {
        reset_in_switch(&mut writer, round);
    }
    if let Some(reload) = promise.reload {
        for (samples_before, packet) in RELOAD_PACKETS.into_iter().enumerate() {
            try_reload(&mut writer, reload, packet, samples_before);
        }
    }
    writer.idle(promise.latency + promise.clocks_per_sample + SPARE_CLOCKS);
    writer.finish()
}

fn mode_count(promise: &FilterPromise) -> u16 {
    promise.modes.len() as u16
}

fn try_mode(writer: &mut ScriptWriter<'_>, mode: u16) {
    writer.ask_for(mode);
    writer.settle();
    let taps = heaviest_phase(writer.mode());
    drive_to_extremes(writer, &taps);
    if writer.mode().shift > Bits::ZERO {
        provoke_ties(writer, taps.len());
    }

    // None of these may change anything. The last is the next mode, but for its high bits.
    let modes = mode_count(writer.promise);
    let alias_of_next = modes.next_power_of_two() + (mode + 1) % modes;
    for ignored in [mode, modes, u16::MAX, alias_of_next] {
        writer.ask_for(ignored);
        writer.stream(2);
    }
}

/// The taps of the interpolated output that can be largest.
fn heaviest_phase(mode: &PromisedMode) -> Vec<i64> {
    let magnitude = |tap: i64| u128::from(tap.unsigned_abs());
    let gain = |&phase: &usize| mode.taps_of_phase(phase).map(magnitude).sum::<u128>();
    let phase = (0..mode.interpolate).max_by_key(gain).unwrap_or(0);
    mode.taps_of_phase(phase).collect()
}

/// The inputs that give the highest output, and then the lowest.
fn drive_to_extremes(writer: &mut ScriptWriter<'_>, taps: &[i64]) {
    let WordRails { low, high } = writer.input_rails();
    for (for_positive_tap, for_other_tap) in [(high, low), (low, high)] {
        writer.align_for(taps.len());
        for &tap in taps.iter().rev() {
            let sample = if tap > 0 {
                for_positive_tap
            } else {
                for_other_tap
            };
            writer.send_to_all_channels(sample);
        }
    }
}

/// Small multiples of half the output's last place, or of as much of it as the input holds.
fn provoke_ties(writer: &mut ScriptWriter<'_>, taps: usize) {
    let mode = writer.mode();
    let half_place = mode.shift - Bits::ONE;
    let room = writer.promise.input_width.saturating_sub(Bits(2));
    let unit = 1_i64 << half_place.min(room);
    for _ in 0..taps + OUTPUTS_FOR_TIES * mode.decimate {
        let samples = (0..writer.promise.channels)
            .map(|_| unit * writer.random.random_range(-2..2_i64))
            .collect();
        writer.send(samples);
    }
}

struct ModePair {
    from: u16,
    to: u16,
}

/// Each switch starts where the last one ended, if any such is left.
fn switch_between_pairs(writer: &mut ScriptWriter<'_>, switches: usize) {
    let modes = mode_count(writer.promise);
    let mut pairs: Vec<ModePair> = iproduct!(0..modes, 0..modes)
        .filter(|(from, to)| from != to)
        .map(|(from, to)| ModePair { from, to })
        .collect();
    pairs.shuffle(&mut writer.random);
    pairs.truncate(switches.max(modes.into()));
    while !pairs.is_empty() {
        let onward = pairs.iter().position(|pair| writer.is_in_mode(pair.from));
        let pair = pairs.swap_remove(onward.unwrap_or(0));
        writer.ask_for(pair.from);
        writer.ask_for(pair.to);
        writer.settle();
    }
}

/// Later rounds reach further into the switch's loads, and every other one asks for the mode again.
fn reset_in_switch(writer: &mut ScriptWriter<'_>, round: u64) {
    let promise = writer.promise;
    let loads = promise.regions() + u64::from(promise.loads_tables());
    let longest_wait = promise.latency + CLOCKS_PER_LOAD * loads.min(round + 1);
    let mode = writer.random.random_range(1..mode_count(promise).max(2));
    let wait = writer.random.random_range(0..=longest_wait);
    writer.ask_for(mode);
    writer.idle(wait);
    writer.reset();
    if round % 2 == 1 {
        writer.ask_for(mode);
    }
    writer.settle();
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ReloadPacket {
    Whole,
    Short,
    TooLong,
    /// Every tap has the lowest value, which gives the largest sums.
    AllLowest,
    CutOffByReset,
}

const RELOAD_PACKETS: [ReloadPacket; 5] = [
    ReloadPacket::Whole,
    ReloadPacket::Short,
    ReloadPacket::TooLong,
    ReloadPacket::AllLowest,
    ReloadPacket::CutOffByReset,
];

/// Reloads one mode, and then leaves it and returns: each mode must keep its own taps.
fn try_reload(
    writer: &mut ScriptWriter<'_>,
    reload: PromisedReload,
    packet: ReloadPacket,
    samples_before: usize,
) {
    let modes = mode_count(writer.promise);
    let reloaded = writer.random.random_range(0..modes);
    let other = writer.random.random_range(0..modes);
    writer.ask_for(reloaded);
    writer.stream(samples_before);
    send_packet(writer, reload, packet);
    writer.settle();
    if packet == ReloadPacket::AllLowest {
        fill_with_each_rail(writer);
    }
    for mode in [other, reloaded] {
        writer.ask_for(mode);
        writer.settle();
    }
}

fn send_packet(writer: &mut ScriptWriter<'_>, reload: PromisedReload, packet: ReloadPacket) {
    let words = match packet {
        ReloadPacket::Whole | ReloadPacket::AllLowest => reload.taps,
        ReloadPacket::Short => reload.taps.div_ceil(2),
        ReloadPacket::TooLong => reload.taps + 2,
        ReloadPacket::CutOffByReset => reload.taps.div_ceil(3),
    };
    let is_cut_off = packet == ReloadPacket::CutOffByReset;
    let rails = WordRails::of(reload.width);
    for word in 1..=words {
        let tap = match packet {
            ReloadPacket::AllLowest => rails.low,
            _ => writer.random.random_range(rails.low..=rails.high),
        };
        let is_last = word == words && !is_cut_off;
        writer.send_reload(ReloadWord { tap, is_last });
    }
    if is_cut_off {
        writer.reset();
    }
}

fn fill_with_each_rail(writer: &mut ScriptWriter<'_>) {
    let rails = writer.input_rails();
    for rail in [rails.low, rails.high] {
        for _ in 0..writer.promise.longest() + OUTPUTS_AT_RAIL {
            writer.send_to_all_channels(rail);
        }
    }
}
