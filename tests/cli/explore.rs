//! `explore`, `auto` and the refusals of each architecture; and the reports in a browser.

use serde_json::Value;

use crate::support::{Scratch, count, items, text};

const SENSOR: &str = "examples/spectrum-sensor/design.yaml";
const AXES: [&str; 6] = [
    "fabric_lut",
    "dsp",
    "stored_bits",
    "worst_switch_seconds",
    "worst_switch_joules",
    "joules_per_sample",
];

fn number(value: &Value) -> f64 {
    value
        .as_f64()
        .unwrap_or_else(|| panic!("{value} is not a number"))
}

#[test]
fn the_recommendation_is_the_least_fabric_within_the_limits_and_its_command_builds_it() {
    let scratch = Scratch::new();
    for (flags, dsp, seconds) in [
        ("", 0, 1.0),
        ("--max-switch-time 1us --sample-rate 50MHz --dsp 4", 4, 1e-6),
    ] {
        let report = scratch.json(&format!("explore {SENSOR} {flags} --out study"));
        let (designs, best) = (items(&report["designs"]), &report["recommendation"]);
        let within = designs.iter().filter(|design| {
            count(&design["dsp"]) <= dsp && number(&design["worst_switch_seconds"]) <= seconds
        });
        assert_eq!(
            within.map(|design| count(&design["fabric_lut"])).min(),
            best["fabric_lut"].as_u64()
        );
        let built = scratch.json(text(&best["command"]).strip_prefix("modeweave ").unwrap());
        assert_eq!(
            (&built["architecture"], &built["fabric_lut"]),
            (&best["architecture"], &best["fabric_lut"])
        );
        for architecture in ["partial", "fused", "kcm", "da", "dsp", "remb"] {
            assert_eq!(
                designs
                    .iter()
                    .any(|design| design["architecture"] == architecture),
                architecture != "remb" || dsp > 0,
                "{architecture}"
            );
        }
        let beats = |a: &Value, b: &Value| {
            AXES.iter().all(|axis| number(&a[axis]) <= number(&b[axis]))
                && AXES.iter().any(|axis| a[axis] != b[axis])
        };
        let energy = |design: &Value, samples: f64| {
            number(&design["worst_switch_joules"]) + samples * number(&design["joules_per_sample"])
        };
        let reference = &designs[count(&report["reference"]) as usize];
        for design in designs {
            assert_eq!(
                design["pareto"],
                !designs.iter().any(|other| beats(other, design))
            );
            if let Some(samples) = design["pays_from"]["energy"]
                .as_f64()
                .filter(|&samples| samples > 0.0)
            {
                assert!(
                    energy(design, samples) <= energy(reference, samples)
                        && energy(design, samples - 1.0) > energy(reference, samples - 1.0)
                );
            }
        }
        for stretch in items(&report["least_energy"]) {
            let (own, samples) = (
                &designs[count(&stretch["design"]) as usize],
                number(&stretch["from_samples"]),
            );
            assert!(designs.iter().all(|other| count(&other["dsp"]) > dsp
                || energy(other, samples) >= energy(own, samples)));
        }
    }
}

#[test]
fn auto_is_no_larger_than_any_architecture_that_meets_the_limits() {
    let scratch = Scratch::new();
    let build = |architecture: &str| {
        scratch.json(&format!("build {SENSOR} --sample-rate 50MHz --max-switch-time 2us --architecture {architecture} --out out"))
    };
    let least = ["fused", "remb", "kcm", "da", "partial"]
        .map(|architecture| count(&build(architecture)["fabric_lut"]))
        .into_iter()
        .min();
    assert_eq!(build("auto")["fabric_lut"].as_u64(), least);
}

#[test]
fn what_an_architecture_cannot_do_is_refused_with_the_reason() {
    let scratch = Scratch::new();
    for (code, flags, cause) in [
        (
            1,
            "--architecture kcm --device xc4vlx25",
            "Virtex-4 has no CFGLUT5",
        ),
        (
            1,
            "--architecture da --device xc4vlx25",
            "Virtex-4 has no CFGLUT5",
        ),
        (1, "--architecture remb", "nothing to fold"),
        (
            1,
            "--architecture kcm --max-switch-time 10ns",
            "over the `max_switch_time`",
        ),
        (2, "--architecture fused --reload", "cannot `reload`"),
        (2, "--image-width 8", "has 11 columns"),
    ] {
        let message = scratch.refusal(
            code,
            &format!("build examples/starter/design.yaml {flags} --out out"),
        );
        assert!(message.contains(cause), "{message}");
    }
    let report = scratch.exits(
        1,
        "explore examples/starter/design.yaml --max-switch-time 1ns --out study",
    );
    assert!(
        report["recommendation"].is_null()
            && scratch
                .read("study/report.html")
                .contains("Nothing that fits")
    );
}

/// The page is given a script that reports what the browser made of it.
#[test]
fn the_reports_render_in_chromium_without_fetching_or_overflowing() {
    let scratch = Scratch::new();
    let probe = "<script>onload = () => document.title = ['probe', document.querySelector('.answer').offsetTop < 200, \
        document.documentElement.scrollWidth <= innerWidth, document.querySelectorAll('[src], [href]').length, \
        [...document.querySelectorAll('svg')].filter(picture => picture.getBBox().height > 20 && !picture.outerHTML.includes('NaN')).length].join(' ')</script>";
    for (command, pictures) in [
        (format!("build {SENSOR}"), 4),
        (format!("explore {SENSOR}"), 6),
        ("floorplan examples/floorplan/plan.yaml".into(), 2),
    ] {
        scratch.json(&format!("{command} --out out"));
        let page = scratch.read("out/report.html");
        assert!(!page.contains("<script") && !page.contains("url("));
        scratch.write("page.html", &page.replace("</body>", probe));
        let options = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync";
        let line = format!(
            "chromium {options} $([ $(id -u) = 0 ] && echo --no-sandbox) --user-data-dir=profile --window-size=1200,900 --dump-dom page.html"
        );
        let shown = scratch.tool("sh", &["-c", &line]);
        assert_eq!(
            shown
                .split("<title>")
                .nth(1)
                .and_then(|rest| rest.split('<').next()),
            Some(&*format!("probe true true 0 {pictures}")),
            "{command}"
        );
    }
}
