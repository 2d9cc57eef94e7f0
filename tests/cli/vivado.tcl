# Recording stand-ins for Vivado: tclsh vivado.tcl SCRIPT CELL...
# They keep just enough state to refuse a cell, file, module or pblock that does not exist, and a
# step out of order.
set cells [lassign $argv script]
set argv {}
set sources ""
set pblocks {}
set design {}

proc record {args} { puts [join $args " "] }
proc require {condition message} { if {![uplevel 1 [list expr $condition]]} { error $message } }
proc contents {path} {
    set channel [open $path]
    set text [read $channel]
    close $channel
    return $text
}
proc save {path text} {
    set channel [open $path wb]
    puts -nonewline $channel $text
    close $channel
}
proc option {name words} { lindex $words [expr {[lsearch -exact $words $name] + 1}] }

foreach command {
    opt_design place_design report_utilization report_timing_summary
    set_max_delay set_false_path get_clocks create_clock
} {
    interp alias {} $command {} list
}
proc create_project {args} { set ::sources "" }
proc close_project {} { set ::design {} }
proc read_verilog {args} { foreach path [lindex $args end] { append ::sources [contents $path] } }
proc synth_design {args} {
    set top [option -top $args]
    require {[regexp "module $top\\M" $::sources]} "no module $top"
    set ::design [dict create top $top]
    if {"out_of_context" ni $args} { set ::static_sources $::sources }
    record synth_design $top
}
proc write_checkpoint {args} { save [lindex $args end] $::design }
proc open_checkpoint {path} { set ::design [contents $path] }
proc get_ports {name} {
    require {[regexp "input +wire $name\\M" $::static_sources]} "no port $name"
    return $name
}
# A pattern must start the name of a register or port.
proc get_pins {args} {
    regexp {([a-z_]+)\*} [lindex $args end] -> name
    require {[regexp "(reg|wire) (\\S+ )?$name" $::static_sources]} "no signal $name"
    record signal $name
}
proc get_cells {args} {
    if {"-filter" in $args} { return [get_pins {*}$args] }
    lassign $args name
    require {
        $name in $::cells
        && [string first " [lindex [split $name /] end] (" $::static_sources] > 0
    } "no cell $name"
    return $name
}
proc create_pblock {name} { lappend ::pblocks $name }
proc get_pblocks {name} {
    require {$name in $::pblocks} "no pblock $name"
    return $name
}
proc add_cells_to_pblock {pblock cell} { dict set ::design pblock $cell $pblock }
proc resize_pblock {pblock flag range} { record resize_pblock $pblock $range }
proc set_property {name value object} { dict set ::design $name $object $value }
proc read_xdc {paths} { foreach path $paths { uplevel #0 [list source $path] } }
proc read_checkpoint {flag cell path} {
    require {
        [dict exists $::design HD.RECONFIGURABLE [get_cells $cell]]
        && ![dict exists $::design holds $cell]
    } "$cell is not an empty partition"
    dict set ::design holds $cell [dict get [contents $path] top]
}
proc update_design {flag cell how} {
    if {$how eq "-black_box"} {
        dict unset ::design holds [get_cells $cell]
    } else {
        dict set ::design holds [get_cells $cell] buffers
    }
}
proc route_design {} {
    foreach cell $::cells {
        require {[dict exists $::design holds $cell] && [dict exists $::design pblock $cell]} \
            "$cell has no module or pblock"
    }
    require {[incr ::routes] == 1 || [dict exists $::design locked]} "the static part is not locked"
}
proc lock_design {args} { dict set ::design locked 1 }
proc pr_verify {args} {
    foreach path [list [option -initial $args] {*}[option -additional $args]] { contents $path }
    record pr_verify
}
proc write_bitstream {args} {
    set stem [file rootname [lindex $args end]]
    if {"-cell" ni $args} {
        return [record full {*}[lmap cell $::cells { dict get $::design holds $cell }]]
    }
    set module [dict get $::design holds [option -cell $args]]
    foreach suffix {"" _clear} {
        save $stem$suffix.bin [binary format IIa72 -1 0xAA995566 $module$suffix]
    }
    save $stem.bit $module
    record partial [option -cell $args] $module
}
proc write_cfgmem {args} { save [lindex $args end] [contents [lindex [option -loadbit $args] end]] }

source $script
