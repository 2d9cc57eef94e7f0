//! Whole files, as people type them and as accidents leave them.

use rand::RngExt;

use super::parse_constraints;
use crate::budget::{Random, seeded};
use crate::error::Result;
use crate::input::text::Source;
use crate::model::constraints::{ConstraintFormat, Constraints};
use crate::model::pblock::{Edit, Pblock, Snapping};

const XDC: &str = r#"# pins come first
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

const UCF: &str = r#"NET clk LOC = A1; # RANGE
INST "top/rp" AREA_GROUP = "r0";
area_group r0 range=SLICE_X8Y140:SLICE_X19Y149,
 RAMB36_X1Y28 : RAMB36_X1Y29;
AREA_GROUP "r0" GROUP = CLOSED;"#;

fn parse(name: &str, text: &str) -> Result<Constraints> {
    parse_constraints(&Source::new(name, text))
}

fn edits(pblock: &Pblock) -> Vec<String> {
    let text = |edit: &Edit| match edit {
        Edit::Add(range) => format!("+{range}"),
        Edit::Remove(range) => format!("-{range}"),
    };
    pblock.edits.iter().map(text).collect()
}

#[test]
fn xdc_is_read_as_people_type_it() {
    let found = parse("a.xdc", XDC).unwrap();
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
    assert_eq!(region.snapping, Some(Snapping::Routing));
    assert_eq!(region.parent.as_deref(), Some("parent"));
    assert!(region.reset_after_reconfig);
    assert!(region.reconfigurable);
    assert!(!parent.reconfigurable);
    assert_eq!(
        found.notes,
        ["a.xdc:15:1: the file that it reads was not checked"]
    );
}

#[test]
fn later_commands_undo_earlier_ones() {
    let text = "create_pblock kept; create_pblock old_1; create_pblock old_2
        delete_pblocks old_*
        resize_pblock kept -add SLICE_X0Y0
        resize_pblock kept -replace -add SLICE_X1Y1
        add_cells_to_pblock kept {a b}
        remove_cells_from_pblock kept a
        set_property HD.RECONFIGURABLE true b
        set_property HD.RECONFIGURABLE false b";
    let found = parse("a.xdc", text).unwrap();
    let [kept] = &found.pblocks[..] else {
        panic!("{found:?}")
    };
    assert_eq!(edits(kept), ["+SLICE_X1Y1:SLICE_X1Y1"]);
    assert_eq!(kept.cells, ["b"]);
    assert!(!kept.reconfigurable);
}

#[test]
fn ucf_area_groups_are_pblocks() {
    let found = parse("a.ucf", UCF).unwrap();
    assert_eq!(
        edits(&found.pblocks[0]),
        ["+SLICE_X8Y140:SLICE_X19Y149", "+RAMB36_X1Y28:RAMB36_X1Y29"]
    );
    assert_eq!(found.pblocks[0].cells, ["top/rp"]);
}

#[test]
fn without_a_known_extension_the_words_tell_the_format() {
    assert_eq!(parse("a.txt", UCF).unwrap().format, ConstraintFormat::Ucf);
    assert_eq!(parse("a.txt", XDC).unwrap().format, ConstraintFormat::Xdc);
}

#[test]
fn tcl_that_cannot_be_followed_is_reported_at_its_line() {
    for (command, cause) in [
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
        let error = parse("a.xdc", &format!("create_pblock p\n{command}\n")).unwrap_err();
        assert!(error.cause().contains(cause), "{command}: {error}");
        assert_eq!(error.place().unwrap().line, 2, "{command}");
    }
}

/// With three characters replaced, most of them by ones that Tcl gives a meaning.
fn mutated(text: &str, random: &mut Random) -> String {
    let alphabet: Vec<char> = "[]{}\"$\\;#*-: \n9é(".chars().collect();
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..3 {
        let position = random.random_range(0..text.len());
        text[position] = alphabet[random.random_range(0..alphabet.len())];
    }
    String::from_iter(text)
}

#[test]
fn mutated_files_are_read_or_refused_with_a_place() {
    let mut random = seeded(4);
    for _ in 0..3000 {
        let text = mutated(XDC, &mut random);
        for name in ["a.xdc", "a.ucf"] {
            match parse(name, &text) {
                Ok(found) => assert!(found.pblocks.len() <= 2, "{text}"),
                Err(error) => assert!(error.place().is_some(), "{text}"),
            }
        }
    }
}
