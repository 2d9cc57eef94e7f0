//! The models, against the tables of Davidson and of Sinha and Srikanthan.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Scratch, count, items};

const PID: &str = "profile examples/kernels/pid.c";

/// A row of Davidson's table for his PID controller.
struct PidRow {
    bits: u32,
    original_lut: u64,
    lut: u64,
    boolean_operations: u64,
    tunable_luts: u64,
    /// By his printed formula. His table has 29, 65, 105, 149 and 193.
    frames: u64,
}

const PID_TABLE: [PidRow; 5] = [
    PidRow {
        bits: 6,
        original_lut: 150,
        lut: 78,
        boolean_operations: 34_254,
        tunable_luts: 36,
        frames: 29,
    },
    PidRow {
        bits: 12,
        original_lut: 516,
        lut: 288,
        boolean_operations: 137_016,
        tunable_luts: 108,
        frames: 65,
    },
    PidRow {
        bits: 18,
        original_lut: 1098,
        lut: 606,
        boolean_operations: 308_286,
        tunable_luts: 216,
        frames: 113,
    },
    PidRow {
        bits: 24,
        original_lut: 1896,
        lut: 1107,
        boolean_operations: 548_064,
        tunable_luts: 360,
        frames: 169,
    },
    PidRow {
        bits: 30,
        original_lut: 2910,
        lut: 1659,
        boolean_operations: 856_350,
        tunable_luts: 540,
        frames: 225,
    },
];

impl PidRow {
    /// With a PowerPC, the HWICAP, and one change a second.
    fn gain(&self) -> f64 {
        let evaluation_seconds = self.boolean_operations as f64 * 1.04 / 400e6;
        let tiles = self.frames / 4;
        let load_seconds = tiles as f64 * 40.9e-6;
        let shrinkage = self.original_lut as f64 / self.lut as f64;
        shrinkage / (1.0 + evaluation_seconds + load_seconds) - 1.0
    }
}

fn specialised_pid(scratch: &Scratch, flags: &str) -> Value {
    scratch.json(&format!("{PID} {flags}"))["specialisation"].take()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn davidsons_pid_table_follows_from_the_general_model() {
    let scratch = Scratch::new();
    for row in PID_TABLE {
        let flags = format!("-DBITS={} --device xc5vfx70t --rate kp,ki,kd=1Hz", row.bits);
        let report = specialised_pid(&scratch, &flags);
        assert_eq!(report["pays"], true);
        assert_eq!(report["original_lut"], row.original_lut);

        let best = &report["candidates"][0];
        assert_eq!(best["parameters"], json!(["kp", "ki", "kd"]));
        assert_eq!(best["lut"], row.lut);
        assert_eq!(best["boolean_operations"], row.boolean_operations);
        assert_eq!(best["tluts"], row.tunable_luts);
        assert_eq!(best["frames"], row.frames);

        let is_his = |plan: &&Value| plan["processor"] == "powerpc" && plan["loader"] == "hwicap";
        let his_plan = items(&best["plans"]).iter().find(is_his).unwrap();
        assert!((number(&his_plan["gain"]) - row.gain()).abs() < 1e-9);
    }
}

/// Of specialising on all three gains, of which only `kp` ever changes.
fn gain_at_interval(scratch: &Scratch, seconds: f64) -> f64 {
    let report = specialised_pid(scratch, &format!("--rate kp={seconds}s --rate ki,kd=never"));
    let is_all_three = |set: &&Value| set["parameters"] == json!(["kp", "ki", "kd"]);
    let set = items(&report["candidates"]).iter().find(is_all_three);
    number(&set.unwrap()["gain"])
}

#[test]
fn the_gain_changes_sign_at_the_break_even_interval() {
    let scratch = Scratch::new();
    let unchanging = specialised_pid(&scratch, "--rate kp,ki,kd=never");
    let break_even = number(&unchanging["candidates"][0]["break_even_seconds"]);
    assert!(gain_at_interval(&scratch, 1.01 * break_even) > 0.0);
    assert!(gain_at_interval(&scratch, 0.99 * break_even) < 0.0);
}

#[test]
fn whether_specialising_pays_depends_on_the_rates() {
    let scratch = Scratch::new();
    assert_eq!(specialised_pid(&scratch, "")["pays"], Value::Null);
    assert_eq!(
        specialised_pid(&scratch, "--rate kp,ki,kd=1/10")["pays"],
        false
    );

    let arguments = ["profile", "examples/kernels/pid.c", "--rate", "kp=1/10"];
    assert!(
        scratch
            .tool("modeweave", &arguments)
            .contains("Nothing pays")
    );
}

/// With Sinha's part and his 32 blocks.
fn on_virtex4(scratch: &Scratch, source: &str) -> Value {
    scratch.write("k.c", &format!("#include <stdint.h>\n{source}\n"));
    scratch.json("profile k.c --device xc4vlx100 --dsp 32")
}

/// The report on `a` times `factor`.
fn product(scratch: &Scratch, parameters: &str, factor: &str) -> Value {
    let source = format!("int64_t k({parameters}) {{ return (int64_t)a * {factor}; }}");
    on_virtex4(scratch, &source)["multiplications"][0].take()
}

#[test]
fn sinhas_costs_of_two_variables_follow_from_the_column_model() {
    let scratch = Scratch::new();
    // The paper prints 392 and 2,750 for the second and the last, which its equations do not give.
    for (parameters, lut, blocks) in [
        ("int16 a, int8 b", 254, 1),
        ("int24 a, int8 b", 382, 2),
        ("int32 a, int8 b", 510, 2),
        ("int32 a, int32 b", 2046, 4),
    ] {
        let product = product(&scratch, parameters, "b");
        assert_eq!(product["lut"], lut, "{parameters}");
        assert_eq!(product["dsp"], blocks, "{parameters}");
    }
}

#[test]
fn sinhas_costs_of_constants_follow_from_the_column_model() {
    let scratch = Scratch::new();
    assert_eq!(product(&scratch, "uint4 a", "10")["lut"], 5);

    let lut = |constant: u32| count(&product(&scratch, "uint8_t a", &constant.to_string())["lut"]);
    let constants = [260, 259, 261, 383, 447, 479, 495, 503, 510, 511];
    // The paper prints 64 and 63 for 495 and 503.
    assert_eq!(constants.map(lut), [9, 22, 21, 62, 62, 62, 62, 62, 62, 70]);
}

fn sum_of_products(length: usize, factor: &str) -> String {
    format!(
        "int64_t k(int16_t x[], int16_t b[]) {{
            int64_t y = 0;
            for (int i = 0; i < {length}; i++) y += x[i] * {factor};
            return y;
        }}"
    )
}

#[test]
fn sinhas_cases_get_his_blocks() {
    let scratch = Scratch::new();
    let fir = |taps: usize| sum_of_products(taps, "((i * 7919 + 1001) % 30011 | 3)");
    let dot_product = sum_of_products(40, "b[i]");
    let quadratic = "int64_t k(int16_t x) { return 49199LL * (x * x) + 27133 * x + 41237; }";
    let six_constants = "void k(uint8_t v, int y[6]) {
        const int c[] = {33, 117, 221, 45, 98, 171};
        for (int i = 0; i < 6; i++) y[i] = c[i] * v;
    }";
    for (source, pattern, product_count, blocks) in [
        (&*fir(53), "chain", 53, 32),
        (&dot_product, "chain", 40, 32),
        (&fir(7), "chain", 7, 7),
        (quadratic, "chain", 3, 4),
        (six_constants, "multiple-constant", 6, 1),
    ] {
        let report = on_virtex4(&scratch, source);
        let products = items(&report["multiplications"]);
        assert_eq!(products.len(), product_count, "{source}");
        assert_eq!(products.last().unwrap()["pattern"], pattern, "{source}");
        assert_eq!(report["dsp"]["priority"]["dsp"], blocks, "{source}");

        let costs = |on_dsp: bool| {
            let chosen = products.iter().filter(move |row| row["priority"] == on_dsp);
            chosen.map(|row| count(&row["lut"]))
        };
        assert!(costs(true).min() >= costs(false).max(), "{source}");
    }
}

fn fewest_luts_by_brute_force(products: &[Value], budget: u64) -> u64 {
    let total = |set: &[&Value], key: &str| set.iter().map(|row| count(&row[key])).sum::<u64>();
    let sets = products.iter().powerset();
    let affordable = sets.filter(|set| total(set, "dsp") <= budget);
    let most_saved = affordable.map(|set| total(&set, "lut")).max().unwrap();
    total(&products.iter().collect_vec(), "lut") - most_saved
}

#[test]
fn the_ilp_equals_brute_force_and_can_beat_the_priorities() {
    let scratch = Scratch::new();
    let mut beaten = false;
    for budget in 0..12 {
        let report = scratch.json(&format!("profile examples/kernels/mixed.c --dsp {budget}"));
        let fewest = fewest_luts_by_brute_force(items(&report["multiplications"]), budget);
        let ilp = &report["dsp"]["ilp"];
        assert_eq!(ilp["lut"], fewest);
        assert_eq!(ilp["optimal"], true);
        assert!(count(&ilp["dsp"]) <= budget);

        let priority = &report["dsp"]["priority"];
        assert!(count(&priority["dsp"]) <= budget);
        assert_eq!(priority["optimal"], priority["lut"] == fewest);
        beaten |= priority["optimal"] == false;
    }
    assert!(beaten);
}
