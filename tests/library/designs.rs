//! Designs from files, strings and values, and what a caller can read of them.

use std::path::Path;

use modeweave::{Bits, Design, DesignBuilder, ErrorKind, Hertz, ModeBuilder};

fn builder() -> DesignBuilder {
    DesignBuilder::new("radio", "xc7z010", Bits(8))
}

fn smooth() -> ModeBuilder {
    ModeBuilder::integer("smooth", &[1, 2, 1])
}

fn from_yaml(text: &str) -> modeweave::Result<Design> {
    Design::from_yaml(
        &format!("device: xc7z010\ninput_width: 8\n{text}"),
        Path::new(""),
    )
}

#[test]
fn values_make_the_design_that_their_file_does() {
    let from_values = builder()
        .mode(smooth().decimate(2).shift(Bits(1)))
        .mode(ModeBuilder::real("soft", &[0.25, 0.5, 0.25]).interpolate(3))
        .key("coefficient_width", "8")
        .key("port", "{clock: 50 MHz}")
        .build()
        .unwrap();
    let text = "\
name: radio
coefficient_width: 8
port: {clock: 50 MHz}
modes:
  - {name: smooth, taps: [1, 2, 1], decimate: 2, shift: 1}
  - {name: soft, taps: [0.25, 0.5, 0.25], interpolate: 3}";
    let from_text = from_yaml(text).unwrap();
    assert_eq!(format!("{from_values:?}"), format!("{from_text:?}"));
}

#[test]
fn a_design_shows_its_modes_as_the_hardware_has_them() {
    let design = builder()
        .mode(smooth().decimate(2).shift(Bits(1)))
        .mode(ModeBuilder::real("soft", &[0.25, 0.5, 0.25]).interpolate(3))
        .key("coefficient_width", "8")
        .build()
        .unwrap();
    assert_eq!(design.name(), "radio");
    assert_eq!(design.input_width(), Bits(8));
    // The largest result is one phase of `soft`: 64 times -128.
    assert_eq!(design.output_width(), Bits(14));

    let modes: Vec<_> = design.modes().collect();
    let [smooth, soft] = modes[..] else {
        panic!("{modes:?}");
    };
    assert_eq!(smooth.name(), "smooth");
    assert_eq!(smooth.taps(), [1, 2, 1]);
    assert_eq!(smooth.decimate(), 2);
    assert_eq!(smooth.shift(), Bits(1));
    assert_eq!(soft.taps(), [32, 64, 32]);
    assert_eq!(soft.fraction_bits(), 7);
    assert_eq!(soft.interpolate(), 3);
}

#[test]
fn values_meet_the_checks_that_a_file_does() {
    let wide = ModeBuilder::integer("wide", &[300]);
    for (wrong, cause) in [
        (builder(), "there are no modes"),
        (
            builder().mode(smooth()).mode(smooth()),
            "two modes are named `smooth`",
        ),
        (
            builder().mode(smooth().decimate(0)),
            "`decimate` cannot be `0`",
        ),
        (
            builder().mode(ModeBuilder::real("x", &[f64::NAN])),
            "`taps` cannot be `NaN`",
        ),
        (
            builder().mode(smooth()).key("clok", "1 MHz"),
            "unknown key `clok`",
        ),
        (
            builder().mode(wide).key("coefficient_width", "8"),
            "tap 300 of mode `wide` does not fit `coefficient_width: 8`",
        ),
    ] {
        let error = wrong.build().unwrap_err();
        assert_eq!(error.to_string(), cause);
        assert_eq!(error.kind(), ErrorKind::BadInput);
        assert!(error.remedy().is_some(), "{error}");
    }
}

#[test]
fn a_mode_keeps_its_own_rate_and_input_may_be_unsigned() {
    let design = builder()
        .mode(smooth().sample_rate(Hertz(1.92e6)))
        .mode(ModeBuilder::integer("twice", &[1, 3, 3, 1]).interpolate(2))
        .key("sample_rate", "10 MHz")
        .key("input_signed", "false")
        .key("architecture", "dsp")
        .build()
        .unwrap();
    assert!(!design.input_signed());
    // The largest result is 4 times 255.
    assert_eq!(design.output_width(), Bits(11));

    let built = modeweave::build(&design).unwrap();
    let modes = &built.report().modes;
    assert_eq!(modes[0].sample_rate, Some(Hertz(1.92e6)));
    assert_eq!(modes[1].sample_rate, Some(Hertz(10e6)));
    assert_eq!(modes[1].output_spacing, 5);
}

#[test]
fn rates_budgets_and_symmetries_that_cannot_hold_have_their_places() {
    let symmetric = "architecture: dsp\nreload: symmetric\nmodes:\n  - taps:";
    for (text, start) in [
        (
            "channels: 8\nchannel_order: interleaved\nmodes:\n  - {taps: [1], sample_rate: 20 MHz}",
            "<string>:6:30: a clock of 100 MHz gives 5 clocks a sample, and mode `mode0` needs 8",
        ),
        (
            "bram: 1.2\nmodes: [{taps: [1]}]",
            "<string>:3:7: `bram` cannot be `1.2`",
        ),
        (
            "reload: even\nmodes: [{taps: [1]}]",
            "<string>:3:9: `reload` cannot be `even`",
        ),
        (
            &format!("{symmetric} [1, 2, 5, 3, 1]"),
            "<string>:6:15: mode `mode0` is not symmetric",
        ),
        (
            &format!("{symmetric} [1, 2, 5, -2, -1]"),
            "<string>:6:18: mode `mode0` is not symmetric",
        ),
    ] {
        let error = from_yaml(text).unwrap_err();
        assert!(error.to_string().starts_with(start), "{error}");
        assert!(error.remedy().is_some(), "{error}");
    }
}

#[test]
fn notes_say_what_the_symmetry_of_new_taps_saves() {
    let notes = |reload: &str, interpolate: u32| {
        let mode = format!("{{taps: [1, 2, 3, 3, 2, 1], interpolate: {interpolate}}}");
        let text = format!("architecture: dsp\nreload: {reload}\nmodes: [{mode}]");
        let built = modeweave::build(&from_yaml(&text).unwrap()).unwrap();
        built.report().notes.concat()
    };
    assert!(notes("true", 1).contains("takes 3 of these 6 DSP blocks"));
    assert!(notes("symmetric", 2).contains("fall in different phases"));
    assert!(!notes("symmetric", 1).contains("taps"));
}

#[test]
fn a_string_finds_its_files_in_the_folder_that_it_is_given() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("bank.csv"),
        "wide,1,5,1\nnarrow,2,-7,2\n",
    )
    .unwrap();
    let text = "device: xc7z010\ninput_width: 8\nmodes: [{file: bank.csv}]";
    let design = Design::from_yaml(text, folder.path()).unwrap();
    assert_eq!(design.name(), "filter");
    let names: Vec<&str> = design.modes().map(|mode| mode.name()).collect();
    assert_eq!(names, ["wide", "narrow"]);

    let too_narrow = format!("{text}\ncoefficient_width: 3");
    let error = Design::from_yaml(&too_narrow, folder.path()).unwrap_err();
    let place = error.place().unwrap();
    assert_eq!(place.file, folder.path().join("bank.csv"));
    assert_eq!((place.line, place.column), (1, 8));
}

#[test]
fn what_fails_only_when_taps_are_worked_out_still_has_its_place() {
    for (text, start) in [
        (
            "coefficient_width: 4\nmodes:\n  - taps: [1, 99]",
            "<string>:5:15: tap 99 of mode `mode0` does not fit",
        ),
        (
            "modes:\n  - design: {kind: lowpass, taps: 2, cutoff: 0.1, window: hann}",
            "<string>:4:13: this window leaves nothing",
        ),
        (
            "modes:\n  - taps: [0.5]\n  - taps: [1e-9]",
            "<string>:5:5: every tap of mode `mode1` rounds to 0",
        ),
        (
            "image_width: 2\nmodes:\n  - taps: [1, 2, 1]",
            "<string>:5:5: mask `mode0` has 3 columns",
        ),
    ] {
        let message = from_yaml(text).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn a_recipe_takes_the_keys_of_its_kind_and_method_only() {
    for (keys, cause) in [
        ("kind: rc, cutoff: 0.1", "unknown key `cutoff`"),
        ("kind: rc, samples_per_symbol: 4", "`rolloff` is missing"),
        ("kind: bandpass, cutoff: 0.1", "another number of edges"),
        ("kind: lowpass, cutoff: 1 MHz", "need a `sample_rate`"),
        ("kind: lowpass, cutoff: 0.7", "not a frequency below half"),
        ("kind: highpass, cutoff: 0.1", "of even length cannot pass"),
        (
            "kind: lowpass, cutoff: 0.1, transition: 0.1, beta: 3",
            "`beta` belongs to the other `method`",
        ),
    ] {
        let error = from_yaml(&format!("modes: [design: {{taps: 8, {keys}}}]")).unwrap_err();
        assert!(error.cause().contains(cause), "{keys}: {error}");
    }
}

#[test]
fn a_byte_that_does_not_decode_is_harmless_in_a_comment_and_an_error_in_a_number() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("design.yaml");
    let read_with_taps = |taps: &[u8]| {
        let head = b"device: xc7z010 # 25 \xb5s\ninput_width: 8\nmodes:\n  - taps: ";
        std::fs::write(&path, [head, taps].concat()).unwrap();
        Design::read(&path, &[])
    };
    let design = read_with_taps(b"[-3, 20]").unwrap();
    assert_eq!(design.modes().next().unwrap().taps(), [-3, 20]);

    let error = read_with_taps(b"[\x963, 20]").unwrap_err();
    assert_eq!(error.place().unwrap().line, 4);
    assert_eq!(error.cause(), "`taps` cannot be `\u{fffd}3`");
    assert!(error.remedy().unwrap().contains("a number"));
}
