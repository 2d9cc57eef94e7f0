//! The judge, on short traces that are right and on each way to spoil them.

use serde_json::{Value, json};

use super::Verification;
use super::judge::judge;
use super::promise::FilterPromise;
use super::script::{ReloadWord, Script, ScriptStep};
use crate::ids::ModeId;

/// A report, a script, and the trace of a filter that keeps to them.
struct Run {
    report: Value,
    steps: Vec<ScriptStep>,
    /// The flags are: reset, takes a mode, a sample, a tap; valid, settling, unknown; has waited,
    /// `reload_error`, `load_error`.
    trace: &'static str,
}

impl Run {
    fn judged(&self, trace: &str) -> Verification {
        let promise: FilterPromise = serde_json::from_value(self.report.clone()).unwrap();
        let script = Script {
            steps: self.steps.iter().cloned().collect(),
            settled_modes: vec![ModeId::new(0)],
            ..Script::default()
        };
        judge(&promise, &script, &mut trace.lines().map(String::from))
    }

    /// Each fault is a piece of the trace, what takes its place, and what the verdict must say.
    #[track_caller]
    fn assert_finds(&self, faults: &[[&str; 3]]) {
        assert_eq!(self.judged(self.trace).failure, None);
        for [right, spoilt, named] in faults {
            let verification = self.judged(&self.trace.replace(right, spoilt));
            assert!(!verification.passed, "{named}");
            let failure = verification.failure.unwrap();
            assert!(failure.contains(named), "{named}: {failure}");
        }
    }
}

/// That of the first release, for the taps 2 and −1, with further keys for it and for its mode.
fn report(keys: Value, mode_keys: Value) -> Value {
    let merged = |mut base: Value, more: Value| {
        for (key, value) in more.as_object().unwrap() {
            base[key] = value.clone();
        }
        base
    };
    let mode =
        json!({"name": "only", "taps": [2, -1], "decimate": 1, "interpolate": 1, "shift": 0});
    let first_release = json!({
        "format": 1,
        "name": "filter",
        "input_width": 4,
        "output_width": 4,
        "channels": 1,
        "rounding": "truncate",
        "latency": 2,
        "clocks_per_sample": 1,
        "modes": [merged(mode, mode_keys)],
        "regions": [],
    });
    merged(first_release, keys)
}

fn sample(value: i64) -> ScriptStep {
    ScriptStep {
        samples: Some(vec![value]),
        ..ScriptStep::default()
    }
}

fn packet(taps: [i64; 2]) -> [ScriptStep; 2] {
    [0, 1].map(|word| ScriptStep {
        reload: Some(ReloadWord {
            tap: taps[word],
            is_last: word == 1,
        }),
        ..ScriptStep::default()
    })
}

/// The first output settles, and the second is −1.
fn plain_run() -> Run {
    Run {
        report: report(json!({}), json!({})),
        steps: vec![sample(3), sample(1), ScriptStep::default()],
        trace: "\
0 -1 1000000000 0000
1 0 0010000000 0000
2 1 0010000000 0000
3 2 0000110000 0110
4 2 0000100000 1111
end 3",
    }
}

#[test]
fn a_right_trace_passes_and_is_counted() {
    let run = plain_run();
    let verification = run.judged(run.trace);
    assert!(verification.passed);
    assert_eq!(verification.compared, 1);
    assert_eq!(verification.settling, 1);
    assert_eq!(verification.resets, 1);
    assert_eq!(verification.clocks, 4);
}

#[test]
fn each_kind_of_fault_is_named() {
    plain_run().assert_finds(&[
        ["1111", "0111", "is 7, and convolution gives -1"],
        ["4 2 0", "5 2 0", "was due at clock 4"],
        ["2 1 0010000", "2 1 0010100", "was due at clock 3"],
        ["1 0 0010000", "1 0 0010100", "without a sample"],
        ["0000100", "0000110", "still flagged after"],
        ["0000110", "00001x0", "is unknown"],
        ["0000110", "0000111", "is unknown"],
        ["4 2 0000100000 1111\n", "", "1 output never came"],
        ["end 3", "end 2", "stopped taking input"],
        ["2 1 0010000", "? 1 0010000", "line 3 of the simulation"],
        ["2 1 0010000", "2 ? 0010000", "is malformed"],
        ["2 1 0010000", "2 1 001", "is malformed"],
        ["2 1 0010000000 0000", "2 1", "is malformed"],
        ["1111", "11?1", "is malformed"],
        ["end 3", "end", "is malformed"],
        ["0 -1 100", "0 -1 101", "high in a reset"],
        ["4 2 0000100", "4 2 1000000", "no settled output"],
    ]);
}

#[test]
fn uneven_outputs_and_a_ready_out_of_turn_are_found() {
    let mode =
        json!({"interpolate": 2, "output_spacing": 2, "clocks_per_sample": 4, "sample_rate": 25});
    let keys = json!({"clock_hertz": 100, "clocks_per_sample": 4});
    let mut run = Run {
        report: report(keys, mode),
        steps: vec![sample(3), sample(1), ScriptStep::default()],
        trace: "\
1 0 0010000000 0000
3 1 0000100100 0110
5 1 0010100100 1101
7 2 0000100000 0010
9 2 0000100000 1111
end 3",
    };
    run.assert_finds(&[
        ["9 2", "8 2", "was due at clock 9, 4 after its sample"],
        [
            "5 1 0010100100 1101",
            "5 1 0000100100 1101\n6 1 0010000100 0000",
            "`tready` was due at clock 5",
        ],
        [
            "5 1 0010100100 1101",
            "4 1 0010000100 0000\n5 1 0000100100 1101",
            "has `tready` low until clock 5",
        ],
    ]);
    for key in ["/clocks_per_sample", "/modes/0/clocks_per_sample"] {
        *run.report.pointer_mut(key).unwrap() = json!(9);
        let failure = run.judged(run.trace).failure.unwrap();
        assert!(failure.contains("4 clocks for a sample"), "{failure}");
        *run.report.pointer_mut(key).unwrap() = json!(4);
    }
}

#[test]
fn exactly_the_modes_settling_is_flagged() {
    let settling = |outputs: u32| Run {
        report: report(json!({}), json!({"settling": outputs})),
        ..plain_run()
    };
    settling(1).assert_finds(&[[
        "0000110000",
        "0000100000",
        "lies within the mode's `settling`",
    ]]);
    for (outputs, named) in [(0, "still flagged"), (2, "is not flagged")] {
        let failure = settling(outputs).judged(plain_run().trace).failure.unwrap();
        assert!(failure.contains(named), "{failure}");
    }
}

/// A switch inside a frame waits for its end, and then forgets both channels' samples.
#[test]
fn interleaved_channels_with_cleared_history_are_exact() {
    let other = json!({"name": "b", "taps": [1, 1], "decimate": 1, "interpolate": 1, "shift": 0});
    let keys = json!({"channels": 2, "channel_order": "interleaved", "history": "clear"});
    let mut report = report(keys, json!({}));
    report["modes"].as_array_mut().unwrap().push(other);
    let with_switch = ScriptStep {
        mode_code: Some(1),
        ..sample(3)
    };
    let run = Run {
        report,
        steps: vec![with_switch, sample(1), sample(5), ScriptStep::default()],
        trace: "\
1 0 0110000000 0000
2 1 0010000000 0000
3 2 0010100000 0110
4 3 0000100000 0010
5 3 0000100000 0101
end 4",
    };
    run.assert_finds(&[
        [" 0010\n", " 0001\n", "is 1, and convolution gives 2"],
        [" 0101\n", " 0111\n", "convolution gives 5"],
        ["0010100000", "0010110000", "with `history: clear`"],
    ]);
}

#[test]
fn an_unsound_packet_must_raise_the_error_and_flag_the_outputs() {
    let keys = json!({"reload": {"width": 4, "taps": 2, "symmetric": true}});
    let mut steps = Vec::new();
    for taps in [[-8, -8], [1, -1]] {
        steps.extend(packet(taps));
        steps.push(sample(3));
    }
    steps.push(ScriptStep::default());
    let run = Run {
        report: report(keys, json!({"taps": [2, -2]})),
        steps,
        trace: "\
1 0 0001000000 0000
2 1 0001000000 0000
4 2 0010000110 0000
6 3 0001110110 0111
7 4 0001000010 0000
9 5 0010000100 0000
11 6 0000100000 0000
end 7",
    };
    run.assert_finds(&[
        ["0010000110", "0010000100", "is low after an unsound packet"],
        ["9 5 0010000100", "9 5 0010000110", "`reload_error` is high"],
        ["0001110110", "0001100110", "is not flagged"],
    ]);
}
