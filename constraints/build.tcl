# Takes {{ name }} from sources to bitstreams, by the non-project flow of UG909:
#     vivado -mode batch -source vivado/build.tcl
# Written by modeweave; a new run overwrites it. Results go to work/.

set root [file dirname [file dirname [file normalize [info script]]]]
set work [file join $root work]
set part {{ part | tcl }}

# Set these in vivado/user.tcl, which modeweave never touches.
set top {{ static.top | tcl }}
set user_sources {}      ;# more HDL for the static part, such as your own top level
set user_constraints {}  ;# pins and clocks; Vivado writes no bitstream without them
set static_checkpoint "" ;# the static part already synthesised, with the regions as black boxes
if {[file exists [file join $root vivado user.tcl]]} {
    source [file join $root vivado user.tcl]
}

# Returns the checkpoint. Without sources, it must be there already.
proc synthesise {name top files args} {
    global root work part
    set checkpoint [file join $work synth $name.dcp]
    if {[llength $files] == 1 && [file extension [lindex $files 0]] eq ".dcp"} {
        return [file join $root [lindex $files 0]]
    }
    if {[llength $files] == 0} {
        return $checkpoint
    }
    create_project -in_memory -part $part
    foreach file $files {
        set path [list [file join $root $file]]
        switch -nocase -- [file extension $file] {
            .vhd - .vhdl { read_vhdl $path }
            .sv { read_verilog -sv $path }
            .xci { read_ip $path }
            default { read_verilog $path }
        }
    }
    synth_design -top $top -part $part {*}$args
    write_checkpoint -force $checkpoint
    report_utilization -file [file join $work reports $name.utilization.rpt]
    close_project
    return $checkpoint
}

proc implement {name} {
    global work
    opt_design
    place_design
    route_design
    write_checkpoint -force [file join $work routed $name.dcp]
    report_timing_summary -file [file join $work reports $name.timing.rpt]
}

foreach folder {synth synth/modules routed reports bitstreams} {
    file mkdir [file join $work $folder]
}
file mkdir [file join $work reports modules]

if {$static_checkpoint eq ""} {
    set sources [list{% for file in static.files %} \
        {{ file | tcl }}{% endfor %}]
    set static_checkpoint [synthesise static $top [concat $sources $user_sources]]
}
{% for region in regions %}
{% for module in region.modules %}
set checkpoint({{ module.name }}) [synthesise modules/{{ module.name }} {{ module.top | tcl }} [list{% for file in module.files %} {{ file | tcl }}{% endfor %}] -mode out_of_context]
{% endfor %}
{% endfor %}
{% for configuration in configurations %}

{% if loop.first %}
# The first configuration has the largest modules, and fixes the static part for all the others.
open_checkpoint [file join $root $static_checkpoint]
{% for region in regions %}
set_property HD.RECONFIGURABLE true [get_cells {{ region.cell | tcl }}]
{% endfor %}
{% else %}
open_checkpoint [file join $work routed locked.dcp]
{% endif %}
{% for region in configuration.regions %}
{% if region.module %}
read_checkpoint -cell {{ region.cell | tcl }} $checkpoint({{ region.module }})
{% else %}
update_design -cell {{ region.cell | tcl }} -buffer_ports
{% endif %}
{% endfor %}
{% if loop.first %}
foreach file [concat $user_constraints [list {{ constraints | tcl }}]] {
    read_xdc [list [file join $root $file]]
}
{% endif %}
implement {{ configuration.name }}
{% if loop.first and regions %}
{% for region in regions %}
update_design -cell {{ region.cell | tcl }} -black_box
{% endfor %}
lock_design -level routing
write_checkpoint -force [file join $work routed locked.dcp]
{% endif %}
close_project
{% endfor %}
{% if configurations | length > 1 %}

pr_verify -initial [file join $work routed config0.dcp] -additional [list{% for configuration in configurations[1:] %} \
    [file join $work routed {{ configuration.name }}.dcp]{% endfor %}]
{% endif %}

# One full bitstream, of the design as it must start, and one partial bitstream for each module.
{% if clearing %}
# Beside each, Vivado writes the clearing bitstream (*_clear) that must be loaded before its successor.
{% endif %}
{% for configuration in configurations %}
open_checkpoint [file join $work routed {{ configuration.name }}.dcp]
{% if configuration.boots %}
write_bitstream -force -bin_file {{ "-no_partial_bitfile " if regions else "" }}[file join $work bitstreams {{ name }}.bit]
{% endif %}
{% for region in configuration.regions if region.is_new %}
write_bitstream -force -bin_file -cell {{ region.cell | tcl }} [file join $work bitstreams {{ region.module }}_partial.bit]
{% endfor %}
close_project
{% endfor %}
{% if filter and regions and not filter.icap %}

puts "Next, convert the partial bitstreams for the processor: vivado -mode batch -source software/make_bin.tcl"
{% elif filter and regions %}

puts "Next, pack the partial bitstreams for the filter's memory: tclsh vivado/pack.tcl"
{% endif %}
