//! The built-in parts against their published figures, and their names as people type them.

use std::path::Path;

use super::catalogue::{DIES, all, find, text_of};
use super::read::read_parts;
use crate::device::{Device, Extent, Rect};
use crate::error::Result;
use crate::input::text::Source;

fn part(name: &str) -> Result<Device> {
    find(name, Path::new(name))
}

/// Reading a file compares its layout with its published `totals` and `last_sites`.
#[test]
fn every_die_is_built_in_names_its_source_and_meets_its_published_totals() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/devices")).unwrap();
    assert_eq!(folder.count(), DIES.files().count());
    for die in DIES.files() {
        for key in [
            "source: \"Project Combine",
            "totals: {slices:",
            "dsp:",
            "bram:",
            "frames:",
            "last_sites: [SLICE",
        ] {
            assert!(text_of(die).contains(key), "{:?} lacks {key}", die.path());
        }
    }
    for device in all() {
        assert_eq!(part(&device.part).unwrap().die, device.die);
    }
}

#[test]
fn a_slip_in_a_layout_is_caught_at_its_line() {
    let text = text_of(DIES.get_file("xc7z020.yaml").unwrap());
    for (right, wrong, refusal) in [
        (
            "ITMMMMB",
            "ITMMMBB",
            "15:18: the layout has 13200 for `slices`",
        ),
        ("ITMMMMB", "ITMMMMZ", "11:10: 7-series has no column `Z`"),
        ("[44, 49]", "[44, 74]", "13:34: `columns` cannot be `74`"),
        ("[44, 49]", "[44]", "13:29: this is not a span"),
        (
            "X113Y149",
            "X112Y149",
            "16:14: the layout has SLICE_X0Y0:SLICE_X113Y149",
        ),
    ] {
        let source = Source::new("mine.yaml", &text.replace(right, wrong));
        let error = read_parts(source).err().unwrap();
        assert_eq!(error.to_string(), format!("mine.yaml:{refusal}"));
        assert!(error.remedy().is_some());
    }
}

#[test]
fn names_work_as_people_type_them() {
    for (typed, die, full) in [
        ("xc7z020clg400-1", "xc7z020", "xc7z020clg400-1"),
        ("XC7Z020-2CLG484I", "xc7z020", "xc7z020clg484-2"),
        ("7a35t", "xc7a50t", "xc7a35tcpg236-1"),
        ("xc7a35ticsg324-1L", "xc7a50t", "xc7a35ticsg324-1L"),
        ("XC7A35T-L1CSG324I", "xc7a50t", "xc7a35tcsg324-1L"),
        ("xczu7ev-ffvc1156-2-e", "xczu7ev", "xczu7ev-ffvc1156-2-e"),
        ("XCZU9EG-2FFVB1156E", "xczu9eg", "xczu9eg-ffvb1156-2-e"),
        ("KV260", "xczu5ev", "xck26-sfvc784-2LV-c"),
        ("XC6VLX240T-1FFG1156", "xc6vlx240t", "xc6vlx240tff1156-1"),
        ("xc4vlx25-10ff668", "xc4vlx25", "xc4vlx25ff668-10"),
    ] {
        let device = part(typed).unwrap();
        assert_eq!(device.die, die, "{typed}");
        assert_eq!(device.full_name, full, "{typed}");
    }
}

#[test]
fn an_unknown_name_gets_the_nearest_part_or_package() {
    for (typed, suggestion) in [
        ("xc7z02", "xc7z020"),
        ("xc7z0200", "xc7z020"),
        ("xc7a100", "xc7a100t"),
        ("xc7z020abc999", "clg400"),
    ] {
        let error = part(typed).unwrap_err();
        assert!(error.remedy().unwrap().contains(suggestion), "{typed}");
    }
}

/// The pblock of the vendor's tutorial, UG947.
#[test]
fn site_names_match_a_published_pblock() {
    let ranges = part("xc7k325t").unwrap().site_ranges(Rect {
        columns: Extent::of_indices(4..8),
        rows: Extent::of_indices(3..4),
    });
    let ranges: Vec<String> = ranges.iter().map(ToString::to_string).collect();
    let published = [
        "SLICE_X4Y150:SLICE_X9Y199",
        "RAMB18_X0Y60:RAMB18_X0Y79",
        "RAMB36_X0Y30:RAMB36_X0Y39",
    ];
    assert_eq!(ranges, published);
}

#[test]
fn a_smaller_part_may_use_less_than_its_die_has() {
    let device = part("xc7a35t").unwrap();
    assert_eq!(device.usable().lut, 20_800);
    assert_eq!(device.on_die().lut, 32_600);
}
