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
proc f {n} { for {set i 0} {$i < $n} {incr i} { lappend l "r($i)" }; return [join $l] }
if {[f 2] eq "" || [ask]} { array set t {a 1} } else { switch $x { 1 {} default {} } }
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
        ["a.xdc:15:1: it reads `pins.xdc`, which was not found, and so not checked"]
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

/// Each pblock as `name +range -range`.
fn shapes(text: &str) -> Vec<String> {
    let found = parse("a.tcl", text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let shape = |pblock: &Pblock| {
        [vec![pblock.name.clone()], edits(pblock)]
            .concat()
            .join(" ")
    };
    found.pblocks.iter().map(shape).collect()
}

#[test]
fn loops_and_procedures_make_pblocks() {
    let text = r#"
        proc slot {number {width 4}} {
            set block [create_pblock [format slot_%02d $number]]
            set x [expr {$number * $width}]
            resize_pblock $block -add SLICE_X${x}Y0:SLICE_X[expr {$x + $width - 1}]Y49 >> log.txt
            add_cells_to_pblock $block [get_cells gen[$number].rp]
        }
        for {set i 0} {$i < 2} {incr i} { slot $i }
        foreach block [get_pblock *1] { resize_pblock $block -add [get_clock_regions X0Y1] }"#;
    assert_eq!(
        shapes(text),
        [
            "slot_00 +SLICE_X0Y0:SLICE_X3Y49",
            "slot_01 +SLICE_X4Y0:SLICE_X7Y49 +CLOCKREGION_X0Y1:CLOCKREGION_X0Y1"
        ]
    );
    assert_eq!(
        parse("a.tcl", text).unwrap().pblocks[1].cells,
        ["gen[1].rp"]
    );
}

#[test]
fn what_scripts_do_around_a_pblock_leaves_it_as_they_mean() {
    for script in [
        "create_pblock p; resize_pblock p -add IOB_X0Y0; resize_pblock p -remove [get_sites IOB_*]",
        "if {[llength [get_pblocks -quiet p]]} {delete_pblocks p}; create_pblock p",
        "create_pblock p; resize_pblock p -add SLICE_X9Y9; close_design; create_pblock p",
        "if {$argc != 2} {puts usage; exit 1}; create_pblock p",
        "if {[catch {open_run synth_1} why]} {error $why}; create_pblock p",
        "if {![info exists ::env(ROOT)]} {exit}; create_pblock p",
        "if {[info commands create_pblock] eq {}} {proc create_pblock args {}}; create_pblock p",
        "create_reconfig_module -name m -cell top/p",
        "create_pblock p; set_property IS_SOFT 0 [get_pblocks gone]",
        "proc walk d {foreach f [glob $d/*] {walk $f}}; walk .; create_pblock p",
        "for {set i 0} {$i < 5000} {incr i} {lappend files rtl/unit_$i.v}; create_pblock p",
        "source lib.tcl; create_pblock p; select_objects [get_pblocks p]",
        "create_pblock p; if 0 {resize_pblock p -add $unknown}",
    ] {
        let text = format!("{script}\nresize_pblock p -add SLICE_X0Y0");
        assert_eq!(shapes(&text), ["p +SLICE_X0Y0:SLICE_X0Y0"], "{script}");
    }
}

#[test]
fn a_dragged_pblock_is_its_new_range() {
    let text = "create_pblock p; resize_pblock p -add SLICE_X1Y1 -remove SLICE_X0Y0:SLICE_X1Y1";
    assert_eq!(
        shapes(text),
        ["p -SLICE_X0Y0:SLICE_X1Y1 +SLICE_X1Y1:SLICE_X1Y1"]
    );
}

#[test]
fn a_moved_pblock_is_its_new_range() {
    let text = "create_pblock p; resize_pblock p -to SLICE_X1Y1 -from SLICE_X0Y0 -locs keep_all";
    assert_eq!(
        shapes(text),
        ["p -SLICE_X0Y0:SLICE_X0Y0 +SLICE_X1Y1:SLICE_X1Y1"]
    );
}

#[test]
fn a_presumption_that_a_pblock_rests_on_is_said() {
    for (script, note) in [
        (
            "if {![info exists n]} {set n 1}; create_pblock p$n",
            "`n` is taken not to be set",
        ),
        (
            "if {[llength [get_cells -quiet a]]} {create_pblock p}",
            "taken to have `a`",
        ),
        (
            "if {[get_cells -quiet a] eq {}} {create_pblock p}",
            "taken to have `a`",
        ),
        ("if {[ask]} return; create_pblock p", "taken to go on"),
        (
            "create_pblock p; proc later {} {create_pblock q}",
            "nothing calls `later`",
        ),
        (
            "create_pblock p\n# old \\\nresize_pblock p",
            "part of the comment",
        ),
        ("if 0 {\ncreate_pblock p\n}", "never made"),
    ] {
        let notes = parse("a.tcl", script).unwrap().notes;
        assert!(
            notes.iter().any(|own| own.contains(note)),
            "{script}: {notes:?}"
        );
    }
    let harmless = "create_pblock p; if {![info exists jobs]} {set jobs 4}";
    assert_eq!(parse("a.tcl", harmless).unwrap().notes, [""; 0]);
}

#[test]
fn each_kind_of_mark_finds_the_pblock_of_its_cell() {
    let pblocks = "create_pblock a; add_cells_to_pblock a [get_cells {top_i/rp[0]}]
        create_pblock child; add_cells_to_pblock child [get_cells {top_i/rp[0]/rp_logic}]
        create_pblock b; add_cells_to_pblock b [get_cells top_i/glue]\n";
    for mark in [
        "set_property HD.RECONFIGURABLE 1 [get_cells top_i/rp*]",
        "set_property HD.RECONFIGURABLE 1 [get_cells -hier rp?0?]",
        "set_property HD.RECONFIGURABLE 1 [get_cells -hier -filter {NAME =~ */rp[0]}]",
        "foreach c [get_cells top_i/rp*] {set_property HD.RECONFIGURABLE_CONTAINER true $c}",
        "current_instance top_i; set_property HD.RECONFIGURABLE 1 [get_cells rp[0]]",
        "set_property -name hd.reconfigurable -value 1 -objects [get_cells top_i/rp[0]]",
        "create_pr_configuration -name c -partitions [list top_i/rp[0]:$module]",
        "create_pr_configuration -name c -partitions { } -greyboxes [list top_i/rp[0]]",
        "proc build {} {create_pr_configuration -name c -partitions top_i/rp[0]:m}",
        "link_design -top top -reconfig_partitions {top_i/rp[0]}",
        "pr_subdivide -cell top_i -subcells {top_i/rp[0]} inner.dcp",
        "set c [create_bd_cell -type container -reference m rp[0]]
         set_property -dict [list CONFIG.X $unknown CONFIG.ENABLE_DFX {true}] $c
         set_property CONFIG.ENABLE_DFX 0 [get_bd_cells /glue]",
        "set_attribute impl c partitions [list [list s top import] [list $m top_i/rp[0] implement]]
         set_attribute impl c dfx.impl 1
         set_attribute impl flat partitions {{m top_i/glue implement}}",
    ] {
        let found = parse("a.tcl", &format!("{pblocks}{mark}")).unwrap();
        assert_eq!(
            Vec::from_iter(found.marks.by_pblock.keys()),
            ["a"],
            "{mark}"
        );
    }
}

#[test]
fn a_module_that_marks_itself_holds_its_other_pblocks() {
    let text = "create_pblock inner; create_pblock whole; add_cells_to_pblock whole -top
        set_property HD.RECONFIGURABLE true [current_design]";
    let found = parse("a.xdc", text).unwrap();
    assert_eq!(Vec::from_iter(found.marks.by_pblock.keys()), ["whole"]);
    assert_eq!(found.pblocks[0].parent.as_deref(), Some("whole"));
}

#[test]
fn tcl_that_cannot_be_followed_is_reported_at_its_line() {
    for (command, cause) in [
        (
            "foreach c [get_cells rp*] { create_pblock p_$c }",
            "a `foreach` that cannot",
        ),
        (
            "if {$::env(BOARD) eq {a}} { create_pblock q }",
            "`::env(BOARD)` is not set",
        ),
        (
            "if {[ask]} { set_property SNAPPING_MODE ON p }",
            "result of `ask`",
        ),
        (
            "proc f {} { if {[ask]} return; create_pblock q }; f",
            "an `if` that cannot",
        ),
        (
            "foreach i {1 2} { if {[ask]} continue; create_pblock p$i }",
            "an `if` that cannot",
        ),
        (
            "set y 9; if {[ask]} {set y 49}; resize_pblock p -add SLICE_X0Y$y",
            "`y` depends on",
        ),
        (
            "set y 9; gets stdin y; resize_pblock p -add SLICE_X0Y$y",
            "`gets` may have changed `y`",
        ),
        (
            "set y 9; set [ask] 1; resize_pblock p -add SLICE_X0Y$y",
            "result of `ask`",
        ),
        (
            "proc f {} {create_pblock q}; proc g {} f; time g",
            "inside `time`",
        ),
        ("$command create_pblock q", "name of this command"),
        ("grow p SLICE_X0Y0:SLICE_X1Y1", "`grow` is given a range"),
        (
            "source lib.tcl; grow [get_pblocks p] 4",
            "`grow` is given the pblock `p`",
        ),
        ("place_pblocks p", "`place_pblocks`"),
        ("set_property $name ON [get_pblocks p]", "`name` is not set"),
        ("resize_pblock p -add $unset", "`unset` is not set"),
        ("resize_pblock p -add [exec cat ranges]", "result of `exec`"),
        (
            "resize_pblock p -remove [get_sites SLICE_X3Y*]",
            "only the part tells",
        ),
        (
            "resize_pblock [get_pblocks q] -add SLICE_X0Y0",
            "no pblock `q`",
        ),
        (
            "catch {resize_pblock p -add SLICE_X0Y0:DSP48_X0Y1}",
            "not a range",
        ),
        ("resize_pblok p -add SLICE_X0Y0", "unknown command"),
        ("resize_pblock p -add {SLICE_X0Y0", "never closed"),
        ("eval \"resize_pblock p -add {\"", "never closed"),
        ("error {no board}", "stops here: `no board`"),
        ("proc f {} f; f", "nest over"),
        ("proc f {} {if 1 {expr {((1 + -[f]))}}}; f", "nest over"),
        (
            "set x [string repeat x 999999]; while 1 {set y $x}",
            "steps",
        ),
    ] {
        let error = parse("a.xdc", &format!("create_pblock p\n{command}\n")).unwrap_err();
        assert!(error.cause().contains(cause), "{command}: {error}");
        assert_eq!(error.place().unwrap().line, 2, "{command}");
    }
}

/// Each would take minutes or gigabytes if a command cost only the length of its words.
#[test]
fn the_work_within_a_command_counts_as_steps() {
    let start = "set long [string repeat a 500000]; set many [lrepeat 100000 0]
        for {set i 0} {$i < 300} {incr i} {create_pblock p$i}";
    for command in [
        "lindex $long $many",
        "lsearch $many [string range $long 0 200000]",
        "while 1 {regexp {a{1,150}b} [string range $long 0 9000]}",
        "add_cells_to_pblock * $long",
        "current_instance $long; get_cells $many",
        "array set $long $many",
        "namespace eval $long {while 1 {set a[incr i] 1}}",
    ] {
        let error = parse("a.xdc", &format!("{start}\n{command}\n")).unwrap_err();
        assert!(error.cause().contains("steps"), "{command}: {error}");
        assert_eq!(error.place().unwrap().line, 3, "{command}");
    }
}

#[test]
fn the_most_pblocks_can_be_made_and_marked_within_the_steps() {
    let text = "for {set i 0} {$i < 1000} {incr i} {
        create_pblock pblock_$i
        add_cells_to_pblock [get_pblocks pblock_$i] [get_cells top/region_$i]
        resize_pblock [get_pblocks pblock_$i] -add SLICE_X${i}Y0:SLICE_X${i}Y49
        resize_pblock [get_pblocks pblock_$i] -add DSP48_X${i}Y0:DSP48_X${i}Y19
        set_property SNAPPING_MODE ON [get_pblocks pblock_$i]
        set_property HD.RECONFIGURABLE true [get_cells top/region_$i]
    }";
    let pblocks = parse("a.xdc", text).unwrap().pblocks;
    let regions = pblocks.iter().filter(|pblock| pblock.reconfigurable);
    assert_eq!(regions.count(), 1000);
}

#[test]
fn a_fault_in_a_procedure_is_reported_within_it() {
    let text = "proc f {} {\n  switch a {\n    a {\n      resize_pblock q\n}}}\nf";
    let error = parse("a.xdc", text).unwrap_err();
    assert_eq!(error.place().unwrap().to_string(), "a.xdc:4:7");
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
    for _ in 0..2000 {
        let text = mutated(XDC, &mut random);
        for name in ["a.xdc", "a.ucf"] {
            match parse(name, &text) {
                Ok(found) => assert!(found.pblocks.len() <= 2, "{text}"),
                Err(error) => assert!(error.place().is_some(), "{text}"),
            }
        }
    }
}
