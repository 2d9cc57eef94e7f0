//! One struct with every kind of field, held against its messages, its schema and its flags.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::*;
use crate::error::{Error, Result};
use crate::input::text::Source;
use crate::model::Rounding;
use crate::units::{Bits, Hertz};

#[derive(Debug, Deserialize, JsonSchema)]
struct Outer {
    /// Over two
    /// lines
    #[schemars(extend("x-flag" = "BITS"), example = 16)]
    input_width: Whole<Bits, 2, 32>,
    #[serde(rename = "..")]
    #[schemars(flatten)]
    inner: Inner,
    #[serde(default)]
    items: OneOrMany<NamedEntry>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct Inner {
    clock: Option<Placed<Quantity<Hertz>>>,
    #[schemars(extend("x-flag" = "[BOOL]"))]
    cycle: Option<bool>,
    reuse: Option<OrAuto<Share>>,
    rounding: Option<OneOf<Rounding>>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct NamedEntry {
    #[schemars(example = &"fft")]
    name: String,
}

fn parse(text: &str) -> Result<Document> {
    Document::parse(Source::new("d.yaml", text))
}

fn read(text: &str) -> Result<Outer> {
    parse(text)?.read()
}

fn with_remedy(error: &Error) -> String {
    format!("{error}; {}", error.remedy().unwrap())
}

#[test]
fn lenient_spellings_are_read() {
    let text = "input_width: '1_6'\nclock: 40MSPS\ncycle: Yes\nreuse: 50%\nrounding: Half Up\n\
        items: {name: 7}";
    let file = read(text).unwrap();
    assert_eq!(file.input_width.get(), Bits(16));
    assert_eq!(file.inner.clock.unwrap().get(), Hertz(40e6));
    assert_eq!(file.inner.cycle, Some(true));
    assert_eq!(file.inner.reuse.unwrap().given().unwrap().get(), 0.5);
    assert_eq!(file.inner.rounding.unwrap().get(), Rounding::HalfUp);
    assert_eq!(file.items[0].name, "7");
    assert!(
        read("input_width: 8\nclock:")
            .unwrap()
            .inner
            .clock
            .is_none()
    );
}

#[test]
fn refusals_give_place_cause_and_remedy() {
    for (text, message) in [
        (
            "# é\ninput_width: 33",
            "d.yaml:2:14: `input_width` cannot be `33`; write a whole number from 2 to 32",
        ),
        (
            "input_width: 8\nreuse: 2",
            "d.yaml:2:8: `reuse` cannot be `2`; write a number from 0 to 1, or `auto`",
        ),
        (
            "input_width: 99\nclok: 1",
            "d.yaml:2:1: unknown key `clok`; did you mean `clock`? \
             The keys here are input_width, clock, cycle, reuse, rounding, items",
        ),
        (
            "input_width: 8\nitems:\n  - {name: a}\n  - {name: b, nmae: c}",
            "d.yaml:4:15: unknown key `nmae`; did you mean `name`? The keys here are name",
        ),
        (
            "input_width: 8\nitems: [{name: a}, {}]",
            "d.yaml:2:20: `name` is missing; add it, as in `name: fft`",
        ),
        (
            "cycle: no",
            "d.yaml:1:1: `input_width` is missing; add it, as in `input_width: 16`",
        ),
        (
            "cycle: no\ncycle: no",
            "d.yaml:2:1: `cycle` is given twice; remove one",
        ),
    ] {
        assert_eq!(with_remedy(&read(text).unwrap_err()), message);
    }
}

#[test]
fn a_later_check_names_the_line_or_the_flag() {
    let mut document = parse("input_width: 8\nclock: 1 MHz").unwrap();
    let too_slow = |document: &Document| {
        let clock = document.read::<Outer>().unwrap().inner.clock.unwrap();
        clock.error("too slow").to_string()
    };
    assert_eq!(too_slow(&document), "d.yaml:2:8: too slow");
    document.override_with(&[("clock", "2 MHz")]);
    assert_eq!(too_slow(&document), "--clock: too slow");
}

#[test]
fn the_schema_and_the_flags_follow_the_struct() {
    let schema = schema_of::<Outer>("a file");
    let input_width = json!({
        "description": "Over two lines",
        "type": "integer",
        "minimum": 2,
        "maximum": 32,
        "examples": [16],
    });
    assert_eq!(schema["properties"]["input_width"], input_width);
    assert_eq!(schema["title"], "a file");
    assert_eq!(schema["additionalProperties"], false);
    assert_eq!(schema["required"], json!([]));
    let keys: Vec<&String> = schema["properties"].as_object().unwrap().keys().collect();
    assert_eq!(
        keys,
        [
            "input_width",
            "clock",
            "cycle",
            "reuse",
            "rounding",
            "items"
        ]
    );

    let flags = flags_of::<Outer>();
    let names: Vec<&str> = flags.iter().map(|flag| flag.name.as_str()).collect();
    assert_eq!(names, ["input-width", "cycle"]);
    assert!(!flags[0].value_is_optional && flags[1].value_is_optional);
}

#[test]
fn alias_bombs_and_deep_nesting_are_refused() {
    let mut bomb = format!("k0: &k0 [{}]\n", ["x"; 9].join(","));
    for level in 1..12 {
        let aliases = vec![format!("*k{}", level - 1); 9].join(",");
        bomb += &format!("k{level}: &k{level} [{aliases}]\n");
    }
    assert!(parse(&bomb).is_err());
    assert!(
        parse(&"[".repeat(100_000))
            .unwrap_err()
            .cause()
            .contains("nest")
    );
}
