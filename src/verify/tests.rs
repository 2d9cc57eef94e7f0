//! The judge, on a short trace that is right and on each way to spoil it.

use serde_json::json;

use super::Verification;
use super::judge::judge;
use super::promise::FilterPromise;
use super::script::{Script, ScriptStep};

/// 3 and then 1 go through the taps 2 and −1. The first output settles, and the second is −1.
const TRACE: &str = "\
0 -1 1000000 0000
1 0 0010000 0000
2 1 0010000 0000
3 2 0000110 0110
4 2 0000100 1111
end 3";

fn judged(trace: &str) -> Verification {
    let report = json!({
        "format": 1,
        "name": "filter",
        "input_width": 4,
        "output_width": 4,
        "channels": 1,
        "rounding": "truncate",
        "latency": 2,
        "clocks_per_sample": 1,
        "modes": [{"name": "only", "taps": [2, -1], "decimate": 1, "interpolate": 1, "shift": 0}],
        "regions": [],
    });
    let promise: FilterPromise = serde_json::from_value(report).unwrap();
    let step = |sample: Option<i64>| ScriptStep {
        samples: sample.map(|sample| vec![sample]),
        ..ScriptStep::default()
    };
    let script: Script = [Some(3), Some(1), None].into_iter().map(step).collect();
    judge(&promise, &script, trace)
}

#[test]
fn a_right_trace_passes_and_is_counted() {
    let verification = judged(TRACE);
    assert_eq!(verification.failure, None);
    assert!(verification.passed);
    assert_eq!(verification.compared, 1);
    assert_eq!(verification.settling, 1);
    assert_eq!(verification.resets, 1);
    assert_eq!(verification.clocks, 4);
}

#[test]
fn each_kind_of_fault_is_named() {
    for (right, spoilt, named) in [
        ("1111", "0111", "is [7], and convolution gives [-1]"),
        ("4 2 0", "5 2 0", "was due at clock 4"),
        ("2 1 0010000", "2 1 0010100", "was due at clock 3"),
        ("1 0 0010000", "1 0 0010100", "without a sample"),
        ("0000100", "0000110", "still settling after 1"),
        ("0000110", "00001x0", "is unknown"),
        ("0000110", "0000111", "is unknown"),
        ("4 2 0000100 1111\n", "", "the last 1 outputs never came"),
        ("end 3", "end 2", "stopped taking input"),
        ("2 1 0010000", "? 1 0010000", "line 3 of the simulation"),
        ("2 1 0010000", "2 ? 0010000", "is malformed"),
        ("2 1 0010000", "2 1 001", "is malformed"),
        ("2 1 0010000 0000", "2 1", "is malformed"),
        ("1111", "11?1", "is malformed"),
        ("end 3", "end", "is malformed"),
        ("4 2 0000100", "4 2 1000000", "no settled output"),
    ] {
        let verification = judged(&TRACE.replace(right, spoilt));
        assert!(!verification.passed, "{named}");
        let failure = verification.failure.unwrap();
        assert!(failure.contains(named), "{failure}");
    }
}
