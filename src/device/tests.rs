use std::path::Path;

use super::*;

fn part(name: &str) -> crate::error::Result<Device> {
    find(name, Path::new(name))
}

/// Reading a file compares its layout with its published `totals` and `last_sites`.
#[test]
fn every_die_is_built_in_names_its_source_and_meets_its_published_totals() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/devices"))
        .unwrap()
        .count();
    assert_eq!(files, catalogue::DIES.len());
    for (die, text) in catalogue::DIES {
        for key in [
            "source: \"Project Combine",
            "totals: {slices:",
            "dsp:",
            "bram:",
            "frames:",
            "last_sites: [SLICE",
        ] {
            assert!(text.contains(key), "{die} lacks {key}");
        }
    }
    for device in all() {
        assert_eq!(part(&device.part).unwrap().die, device.die);
    }
}

#[test]
fn a_slip_in_a_layout_is_caught_by_its_totals() {
    let text = include_str!("../../devices/xc7z020.yaml").replace("ITMMMMB", "ITMMMBB");
    let document =
        crate::input::yaml::Document::parse(crate::input::text::Source::new("mine.yaml", &text))
            .unwrap();
    assert_eq!(
        file::read(&document).err().unwrap().cause(),
        "the layout has 13200 for `slices`"
    );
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
        assert_eq!(
            (device.die.as_str(), device.full_name.as_str()),
            (die, full),
            "{typed}"
        );
    }
    for (typed, suggestion) in [
        ("xc7z02", "xc7z020"),
        ("xc7z0200", "xc7z020"),
        ("xc7a100", "xc7a100t"),
        ("xc7z020abc999", "clg400"),
    ] {
        assert!(
            part(typed)
                .unwrap_err()
                .remedy()
                .unwrap()
                .contains(suggestion),
            "{typed}"
        );
    }
}

/// The pblock of the vendor's tutorial, UG947.
#[test]
fn site_names_match_a_published_pblock() {
    let device = part("xc7k325t").unwrap();
    let ranges: Vec<String> = device
        .rect_ranges(&Rect {
            columns: 4..8,
            rows: 3..4,
        })
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(
        ranges,
        [
            "SLICE_X4Y150:SLICE_X9Y199",
            "RAMB18_X0Y60:RAMB18_X0Y79",
            "RAMB36_X0Y30:RAMB36_X0Y39"
        ]
    );
    assert_eq!(part("xc7a35t").unwrap().usable().lut, 20_800);
}
