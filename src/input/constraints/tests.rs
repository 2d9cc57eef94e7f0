use rand::RngExt;

use super::*;
use crate::model::pblock::{Edit, Snapping};

const TYPED: &str = r#"# pins come first
set_property -dict {PACKAGE_PIN W5 IOSTANDARD LVCMOS33} [get_ports {led[0]}]
create_clock -period 10 [get_ports clk] ; set x 36; set name pb_a
create_pblock parent
create_pblock $name
add_cells_to_pblock [get_pblocks $name] [get_cells -quiet [list top/gen[0].rp]]
resize_pblock ${name} -add "SLICE_X${x}Y50:SLICE_X[expr {$x + 2 * 4 - 1}]Y99" -locs keep_all
resize_pblock [get_pblocks pb_*] \
    -remove {SLICE_X40Y50:SLICE_X43Y99} -add {RAMB36_X2Y19:RAMB36_X2Y10 \
    DSP48_X2Y20}
# resize_pblock pb_a -add SLICE_X0Y0
set_property -dict {SNAPPING_MODE routing RESET_AFTER_RECONFIG 1} [get_pblocks pb_a]
set_property PARENT parent [get_pblocks pb_a]
set_property hd.reconfigurable TRUE [get_cells {top/gen[0].rp}]
source pins.xdc
"#;

fn edits(pblock: &Pblock) -> Vec<String> {
    let text = |edit: &Edit| match edit {
        Edit::Add(range) => format!("+{range}"),
        Edit::Remove(range) => format!("-{range}"),
    };
    pblock.edits.iter().map(text).collect()
}

#[test]
fn xdc_is_read_as_people_type_it() {
    let found = parse_constraints(&Source::new("a.xdc", TYPED)).unwrap();
    let [parent, region] = &found.pblocks[..] else {
        panic!("{found:?}")
    };
    assert_eq!(
        edits(region),
        [
            "+SLICE_X36Y50:SLICE_X43Y99",
            "-SLICE_X40Y50:SLICE_X43Y99",
            "+RAMB36_X2Y10:RAMB36_X2Y19",
            "+DSP48_X2Y20:DSP48_X2Y20"
        ]
    );
    assert_eq!(
        (
            region.snapping,
            region.reset_after_reconfig,
            region.parent.as_deref()
        ),
        (Some(Snapping::Routing), true, Some("parent"))
    );
    assert!(region.reconfigurable && !parent.reconfigurable);
    assert_eq!(
        found.notes,
        ["a.xdc:15:1: the file that it reads was not checked"]
    );
}

#[test]
fn ucf_area_groups_are_pblocks() {
    let text = "NET clk LOC = A1; # RANGE\nINST \"top/rp\" AREA_GROUP = \"r0\";\narea_group r0 range=SLICE_X8Y140:SLICE_X19Y149,\n RAMB36_X1Y28 : RAMB36_X1Y29;\nAREA_GROUP \"r0\" GROUP = CLOSED;";
    let found = parse_constraints(&Source::new("a.ucf", text)).unwrap();
    assert_eq!(
        edits(&found.pblocks[0]),
        ["+SLICE_X8Y140:SLICE_X19Y149", "+RAMB36_X1Y28:RAMB36_X1Y29"]
    );
    assert_eq!(found.pblocks[0].cells, ["top/rp"]);
}

#[test]
fn tcl_that_cannot_be_followed_is_reported_at_its_line() {
    for (text, cause) in [
        ("foreach i {0 1} { create_pblock p$i }", "inside `foreach`"),
        ("resize_pblock p -add $unset", "`unset` is not set"),
        ("resize_pblock p -add [exec cat ranges]", "result of `exec`"),
        (
            "set y 9; if {1} {set y 49}; resize_pblock p -add SLICE_X0Y$y",
            "`if` may have changed `y`",
        ),
        ("resize_pblock q -add SLICE_X0Y0", "no pblock `q`"),
        ("resize_pblock p -add SLICE_X0Y0:DSP48_X0Y1", "not a range"),
        ("resize_pblok p -add SLICE_X0Y0", "unknown command"),
        ("resize_pblock p -add {SLICE_X0Y0", "never closed"),
    ] {
        let error = parse_constraints(&Source::new("a.xdc", &format!("create_pblock p\n{text}\n")))
            .unwrap_err();
        assert!(
            error.cause().contains(cause) && error.place().unwrap().line == 2,
            "{text}: {error}"
        );
    }
}

#[test]
fn mutated_files_are_read_or_refused_with_a_place() {
    let mut random = crate::budget::seeded(4);
    let alphabet: Vec<char> = "[]{}\"$\\;#*-: \n9é(".chars().collect();
    for _ in 0..3000 {
        let mut text: Vec<char> = TYPED.chars().collect();
        for _ in 0..3 {
            let at = random.random_range(0..text.len());
            text[at] = alphabet[random.random_range(0..alphabet.len())];
        }
        let text: String = text.into_iter().collect();
        for name in ["a.xdc", "a.ucf"] {
            assert!(
                parse_constraints(&Source::new(name, &text)).map_or_else(
                    |error| error.place().is_some(),
                    |found| found.pblocks.len() <= 2
                ),
                "{text}"
            );
        }
    }
}
