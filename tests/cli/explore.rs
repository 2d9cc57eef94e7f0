//! `explore`, `auto` and the refusals of each architecture; and the reports in a browser.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Scratch, count, items, number, text};

const SENSOR: &str = "examples/spectrum-sensor/design.yaml";
const MOELLER: &str = "examples/moeller/design.yaml";
const STARTER: &str = "examples/starter/design.yaml";
const SENSOR_CLOCK: f64 = 200e6;
/// Of the xc7z020 that the sensor is on.
const PART_LUTS: f64 = 53_200.0;
const PART_DSP: f64 = 220.0;
const PART_BRAM: f64 = 140.0;
const COSTS: [&str; 7] = [
    "fabric_lut",
    "dsp",
    "bram",
    "stored_bits",
    "worst_switch_seconds",
    "worst_switch_joules",
    "joules_per_sample",
];

fn luts(design: &Value) -> u64 {
    count(&design["fabric_lut"])
}

fn share(design: &Value) -> f64 {
    number(&design["fabric_lut"]) / PART_LUTS
        + number(&design["dsp"]) / PART_DSP
        + number(&design["bram"]) / PART_BRAM
}

/// Of one switch and so many samples.
fn energy(design: &Value, samples: f64) -> f64 {
    number(&design["worst_switch_joules"]) + samples * number(&design["joules_per_sample"])
}

fn beats(rival: &Value, design: &Value) -> bool {
    let is_no_worse = |cost: &&str| number(&rival[cost]) <= number(&design[cost]);
    let differs = |cost: &&str| rival[cost] != design[cost];
    COSTS.iter().all(is_no_worse) && COSTS.iter().any(differs)
}

/// The sensor, explored under limits that the test knows by itself.
struct Exploration {
    scratch: Scratch,
    report: Value,
    /// `None` if blocks count by their share.
    most_dsp: Option<u64>,
    most_seconds: f64,
}

impl Exploration {
    fn run(flags: &str, most_dsp: Option<u64>, most_seconds: f64) -> Self {
        let scratch = Scratch::new();
        let report = scratch.json(&format!("explore {SENSOR} {flags} --out study"));
        Self {
            scratch,
            report,
            most_dsp,
            most_seconds,
        }
    }

    fn designs(&self) -> &[Value] {
        items(&self.report["designs"])
    }

    fn design_at(&self, place: &Value) -> &Value {
        &self.designs()[count(place) as usize]
    }

    fn affordable(&self) -> impl Iterator<Item = &Value> {
        let designs = self.designs().iter();
        designs.filter(|design| self.affords(design))
    }

    fn affords(&self, design: &Value) -> bool {
        self.most_dsp
            .is_none_or(|most| count(&design["dsp"]) <= most)
    }

    fn price(&self, design: &Value) -> f64 {
        match self.most_dsp {
            Some(_) => share(design) - number(&design["dsp"]) / PART_DSP,
            None => share(design),
        }
    }

    /// By the rule as the manual states it, among the `eligible` designs within the limits.
    fn best(&self, eligible: impl Fn(&Value) -> bool) -> &Value {
        let in_time = |design: &Value| number(&design["worst_switch_seconds"]) <= self.most_seconds;
        let is_quick = |design: &&Value| number(&design["max_clock_hertz"]) >= SENSOR_CLOCK;
        let is_allowed = |design: &&Value| in_time(design) && eligible(design);
        let mut rivals: Vec<&Value> = self.affordable().filter(is_allowed).collect();
        if rivals.iter().any(is_quick) {
            rivals.retain(is_quick);
        }
        rivals.sort_by(|a, b| self.price(a).total_cmp(&self.price(b)));
        let of_all = rivals[0];
        let Some(without_regions) = rivals.iter().find(|design| design["regions"] == 0) else {
            return of_all;
        };
        let saved = self.price(without_regions) - self.price(of_all);
        let is_clear = saved >= 0.01 && saved >= 0.25 * self.price(without_regions);
        if is_clear { of_all } else { without_regions }
    }

    fn architectures(&self) -> Vec<&str> {
        let names = self
            .designs()
            .iter()
            .map(|design| text(&design["architecture"]));
        Vec::from_iter(BTreeSet::from_iter(names))
    }

    fn check(&self) {
        self.check_recommendation();
        self.check_alternatives();
        self.check_pareto_front();
        self.check_pays_from();
        self.check_least_energy();
    }

    /// It is the best within the limits, and its command builds it.
    fn check_recommendation(&self) {
        let best = &self.report["recommendation"];
        assert_eq!(self.design_at(&best["design"]), self.best(|_| true));
        assert!((number(&best["share"]) - share(best)).abs() < 1e-12);

        let command = text(&best["command"]).strip_prefix("modeweave ").unwrap();
        let built = self.scratch.json(command);
        assert_eq!(built["architecture"], best["architecture"]);
        assert_eq!(luts(&built), luts(best));
        assert_eq!(built["static"]["dsp"], best["dsp"]);
    }

    fn check_alternatives(&self) {
        let listed = |key: &str| self.design_at(&self.report[key]);
        let without_dsp = self.best(|design| design["dsp"] == 0);
        assert_eq!(listed("best_without_dsp"), without_dsp);
        let in_one_clock = self.best(|design| number(&design["worst_switch_seconds"]) <= 5e-9);
        assert_eq!(listed("best_in_one_clock"), in_one_clock);
    }

    fn check_pareto_front(&self) {
        for design in self.designs() {
            let is_equal = |rival: &&Value| COSTS.iter().all(|cost| rival[cost] == design[cost]);
            assert_eq!(
                self.designs().iter().filter(is_equal).count(),
                1,
                "{design}"
            );
            let is_beaten = self.designs().iter().any(|rival| beats(rival, design));
            assert_eq!(design["pareto"], !is_beaten, "{design}");
        }
    }

    /// It is the first count of samples at which a design is no dearer than the reference.
    fn check_pays_from(&self) {
        let reference = self.design_at(&self.report["reference"]);
        let mut checked = 0;
        for design in self.designs() {
            let pays_from = design["pays_from"]["energy"].as_f64();
            let Some(samples) = pays_from.filter(|&samples| samples > 0.0) else {
                continue;
            };
            let fewer = samples - 1.0;
            assert!(energy(design, samples) <= energy(reference, samples));
            assert!(energy(design, fewer) > energy(reference, fewer));
            checked += 1;
        }
        assert!(checked > 0, "no design has a switch to repay");
    }

    fn check_least_energy(&self) {
        let leads = items(&self.report["least_energy"]);
        assert!(!leads.is_empty());
        for lead in leads {
            let leader = self.design_at(&lead["design"]);
            let samples = number(&lead["from_samples"]);
            assert!(self.affords(leader));
            for rival in self.affordable() {
                assert!(energy(leader, samples) <= energy(rival, samples));
            }
        }
    }
}

#[test]
fn the_comparison_holds_without_limits() {
    let explored = Exploration::run("", None, f64::INFINITY);
    explored.check();
    let is_within = |design: &Value| design["within_limits"] == true;
    assert!(explored.designs().iter().all(is_within));
    let auto = format!("build {SENSOR} --architecture auto --dsp auto --out auto");
    let recommended = &explored.report["recommendation"];
    assert_eq!(luts(&explored.scratch.json(&auto)), luts(recommended));
    // With a sample on every clock, `remb` has nothing to fold.
    assert_eq!(
        explored.architectures(),
        ["da", "dsp", "fused", "kcm", "partial"]
    );
}

#[test]
fn the_comparison_holds_within_limits() {
    let flags = "--max-switch-time 1us --sample-rate 50MHz --dsp 4";
    let explored = Exploration::run(flags, Some(4), 1e-6);
    explored.check();
    assert_eq!(
        explored.architectures(),
        ["da", "dsp", "fused", "kcm", "partial"]
    );
    let note = "`remb` is not listed, since it costs the same as `fused`.";
    assert!(items(&explored.report["notes"]).contains(&note.into()));
}

/// The same bank saves as much on any part, but on a large one that is nothing. Only a full region
/// saves enough at all.
#[test]
fn partial_reconfiguration_needs_a_gain_that_counts_on_the_part() {
    let scratch = Scratch::new();
    let advice = |part: &str| {
        let line = format!("explore {MOELLER} --dsp 0 --slack 0 --device {part} --out study");
        scratch.json(&line)["recommendation"].clone()
    };
    let on_small = advice("xc7z020");
    assert_eq!(on_small["architecture"], "partial");
    assert!(text(&on_small["reason"]).contains("reconfiguration saves"));
    let on_large = advice("xcvu9p");
    assert_eq!(on_large["regions"], 0);
    assert!(text(&on_large["reason"]).contains("reconfiguration would save"));
}

/// The remedies of a refusal, each as the flags that its keys stand for.
fn remedies_as_flags(help: &str) -> Vec<String> {
    let as_flags = |remedy: &str| {
        let keys = remedy.split('`').skip(1).step_by(2);
        let flag = |key: &str| {
            let (name, value) = key.split_once(": ").unwrap();
            format!("--{}={}", name.replace('_', "-"), value.replace(' ', ""))
        };
        keys.map(flag).collect::<Vec<_>>().join(" ")
    };
    help.split("; or ").map(as_flags).collect()
}

#[test]
fn every_remedy_of_a_refusal_works() {
    let scratch = Scratch::new();
    let starter = scratch.read(STARTER);
    for keys in [
        "architecture: dsp\ndsp: 1",
        "architecture: remb",
        "architecture: kcm\ntable_loaders: 1\nmax_switch_time: 1 us",
        "architecture: kcm\nchannels: 16\ndevice: xc7s6",
        "reuse: 0\nmax_switch_time: 10 us",
        "max_switch_time: 1 ns",
    ] {
        let is_replaced = |line: &&str| {
            let key = line.split_inclusive(':').next();
            key.is_some_and(|key| keys.lines().any(|new| new.starts_with(key)))
        };
        let kept: Vec<&str> = starter.lines().filter(|line| !is_replaced(line)).collect();
        let file = "examples/starter/refused.yaml";
        scratch.write(file, &format!("{}\n{keys}\n", kept.join("\n")));
        let refusal = scratch.exits(1, &format!("build {file} --out out"));
        for flags in remedies_as_flags(text(&refusal["error"]["help"])) {
            assert!(!flags.is_empty(), "{keys}: {refusal}");
            scratch.json(&format!("build {file} {flags} --out out"));
        }
    }
}

#[test]
fn no_remedy_lowers_the_rate_that_a_mask_in_hertz_depends_on() {
    let scratch = Scratch::new();
    let mask = "{kind: lowpass, passband: 20 MHz, stopband: 40 MHz, ripple: 1, attenuation: 30}";
    let keys = "device: xc7z020\ninput_width: 8\nsample_rate: 100 MHz\narchitecture: dsp\ndsp: 2";
    scratch.write(
        "mask.yaml",
        &format!("{keys}\nmodes: [{{design: {mask}}}]\n"),
    );
    let refusal = scratch.exits(1, "build mask.yaml --out out");
    for flags in remedies_as_flags(text(&refusal["error"]["help"])) {
        scratch.json(&format!("build mask.yaml {flags} --out out"));
    }
}

#[test]
fn auto_is_no_larger_than_any_architecture_that_meets_the_limits() {
    let scratch = Scratch::new();
    let luts_of = |architecture: &str| {
        let flags =
            format!("--sample-rate 50MHz --max-switch-time 2us --architecture {architecture}");
        luts(&scratch.json(&format!("build {SENSOR} {flags} --out out")))
    };
    let named = ["fused", "remb", "kcm", "da", "partial"].map(luts_of);
    assert_eq!(Some(luts_of("auto")), named.into_iter().min());
}

#[test]
fn what_an_architecture_cannot_do_is_refused_with_the_reason() {
    let scratch = Scratch::new();
    let assert_refused = |code: i32, flags: &str, cause: &str| {
        let message = scratch.refusal(code, &format!("build {STARTER} {flags} --out out"));
        assert!(message.contains(cause), "{message}");
    };
    for tables in ["kcm", "da"] {
        let flags = format!("--architecture {tables} --device xc4vlx25");
        assert_refused(1, &flags, "Virtex-4 has no CFGLUT5");
    }
    assert_refused(1, "--architecture remb", "nothing to fold");
    let hurried = "--architecture kcm --max-switch-time 10ns";
    assert_refused(1, hurried, "over the `max_switch_time`");
    assert_refused(2, "--architecture fused --reload", "cannot `reload`");
    assert_refused(2, "--image-width 8", "has 11 columns");
}

#[test]
fn with_nothing_within_the_limits_explore_still_reports_and_exits_1() {
    let scratch = Scratch::new();
    let line = format!("explore {STARTER} --max-switch-time 1ns --out study");
    assert!(scratch.exits(1, &line)["recommendation"].is_null());
    assert!(
        scratch
            .read("study/report.html")
            .contains("Nothing that fits")
    );
}

/// Put at the end of a page, it leaves what the browser made of the page in the title.
const PROBE: &str = r"<script>
const isDrawn = picture => picture.getBBox().height > 20 && !picture.outerHTML.includes('NaN');
onload = () => document.title = JSON.stringify({
    answer_is_at_the_top: document.querySelector('.answer').offsetTop < 200,
    fits_the_window: document.documentElement.scrollWidth <= innerWidth,
    fetches: document.querySelectorAll('[src], [href]').length,
    pictures: [...document.querySelectorAll('svg')].filter(isDrawn).length,
});
</script>";

fn probe_in_chromium(scratch: &Scratch, page: &str) -> Value {
    scratch.write("page.html", &page.replace("</body>", PROBE));
    let line = "chromium --headless --disable-gpu --disable-quic --no-first-run \
                --disable-background-networking --disable-component-update --disable-sync \
                $([ $(id -u) = 0 ] && echo --no-sandbox) \
                --user-data-dir=profile --window-size=1200,900 --dump-dom page.html";
    let shown = scratch.tool("sh", &["-c", line]);
    let (_, from_title) = shown.split_once("<title>").unwrap();
    let (title, _) = from_title.split_once("</title>").unwrap();
    serde_json::from_str(title).unwrap_or_else(|_| panic!("the probe did not run: {title}"))
}

#[test]
fn the_reports_render_in_chromium_without_fetching_or_overflowing() {
    let scratch = Scratch::new();
    for (command, file, pictures) in [
        ("build", SENSOR, 6),
        // With so little slack it recommends regions, and draws them too.
        ("explore --slack 0", SENSOR, 8),
        ("floorplan", "examples/floorplan/plan.yaml", 2),
    ] {
        scratch.json(&format!("{command} {file} --out out --force"));
        let page = scratch.read("out/report.html");
        assert!(!page.contains("<script"));
        assert!(!page.contains("url("));
        let expected = serde_json::json!({
            "answer_is_at_the_top": true,
            "fits_the_window": true,
            "fetches": 0,
            "pictures": pictures,
        });
        assert_eq!(probe_in_chromium(&scratch, &page), expected, "{command}");
    }
}
