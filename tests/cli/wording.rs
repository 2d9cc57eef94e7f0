//! Summaries and pages, read as sentences.

use regex_lite::Regex;

use crate::support::{MODEWEAVE, Scratch};

const ONE_TAP: &str = "tap.txt --device xc7z020clg400-1 --input-width 8";

/// What it prints for people, whether it succeeds or not.
fn said(scratch: &Scratch, line: &str) -> String {
    let words: Vec<&str> = line.split_whitespace().collect();
    let ran = scratch.execute(MODEWEAVE, &words);
    assert!(matches!(ran.code, Some(0 | 1)), "{line}: {}", ran.stderr);
    ran.stdout + &ran.stderr
}

/// Without its style, its pictures and its tags.
fn text_of_page(scratch: &Scratch, folder: &str) -> String {
    let markup = Regex::new("(?s)<style>.*?</style>|<svg.*?</svg>|</?b>").unwrap();
    let page = scratch.read(&format!("{folder}/report.html"));
    markup.replace_all(&page, " ").into_owned()
}

#[test]
fn one_of_a_thing_is_never_plural() {
    let scratch = Scratch::new();
    scratch.write("tap.txt", "57\n");
    scratch.write("two.txt", "57\n-91\n");
    let texts = [
        said(
            &scratch,
            &format!("build {ONE_TAP} --architecture dsp --out out"),
        ),
        text_of_page(&scratch, "out"),
        said(&scratch, "verify out --input tap.txt"),
        said(&scratch, "simulate out --input tap.txt --output one.csv"),
        said(
            &scratch,
            &format!("explore {ONE_TAP} --dsp 1 --out choices"),
        ),
        text_of_page(&scratch, "choices"),
        said(
            &scratch,
            "build two.txt --device xc7z020 --architecture dsp --dsp 1 --out short",
        ),
        said(&scratch, "multiplier 1"),
    ];
    let plural =
        Regex::new(r"(^|[\s(>])1 +(DSP |block )?(LUT|RAM|block|clock|tap|sample|output|mode)s");
    let plural = plural.unwrap();
    for text in texts {
        assert!(text.contains("1 "), "{text}");
        assert_eq!(
            plural.find(&text).map(|found| found.as_str()),
            None,
            "{text}"
        );
    }
}

#[test]
fn nothing_is_said_of_the_switches_of_a_single_mode() {
    let scratch = Scratch::new();
    scratch.write("tap.txt", "57\n");
    for command in ["build", "explore"] {
        let summary = said(&scratch, &format!("{command} {ONE_TAP} --out {command}"));
        for text in [summary, text_of_page(&scratch, command)] {
            assert!(!text.to_lowercase().contains("switch"), "{text}");
        }
    }
}

#[test]
fn check_gives_its_remedy_once_and_notes_a_misspelt_property() {
    let scratch = Scratch::new();
    let ragged = "create_pblock p
        resize_pblock p -add SLICE_X38Y55:SLICE_X45Y99
        set_property RESET_AFTER_RECONFIG true [get_pblocks p]
        set_property SNAPING_MODE ON [get_pblocks p]";
    scratch.write("ragged.xdc", ragged);
    let text = said(&scratch, "check ragged.xdc --device xc7z020");
    assert!(
        text.contains("  problem") && text.contains("  warning"),
        "{text}"
    );
    assert_eq!(text.matches("clean range").count(), 1, "{text}");
    assert!(text.contains("did you mean `SNAPPING_MODE`?"), "{text}");
}
