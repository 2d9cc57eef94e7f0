# Makes work/firmware, to be copied into the board's /lib/firmware, from the bitstreams and the
# overlays of {{ name }}. It needs dtc, the device tree compiler:
#     tclsh linux/package.tcl
# Written by modeweave. Keep your own changes in other files.

set root [file dirname [file dirname [file normalize [info script]]]]
set bitstreams [file join $root work bitstreams]
if {[info exists argv] && [llength $argv] > 0} {
    error "package.tcl takes no arguments: its settings go into linux/user.tcl"
}

# Set these in linux/user.tcl, which modeweave never touches. A relative path starts at $root.
set handoff work/bitstreams/{{ name }}.hwh ;# your block design's description
{% if slots %}
set decouplers {} ;# regions, each with its decouplers: their instances in that design, or their addresses
{% endif %}
if {[file exists [file join $root linux user.tcl]]} {
    source [file join $root linux user.tcl]
}
set handoff [file join $root $handoff]
{% if slots %}

# The regions in the order of their slots, each with its modules.
set slots {
{% for slot in slots %}
    {{ slot.region }} {{ "{" ~ slot.modules | join(" ") ~ "}" }}
{% endfor %}
}
{% endif %}

proc text_of {path} {
    set channel [open $path rb]
    set text [read $channel]
    close $channel
    return $text
}

{% include "linux/handoff.tcl" %}

{% include "linux/nodes.tcl" %}

# Your own nodes for an overlay are in linux/user/, in a file of that overlay's name.
proc own_nodes {overlay} { return [file join $::root linux user $overlay.dtsi] }

proc compile {folder overlay text} {
    if {[file exists [own_nodes $overlay]]} { append text \n [text_of [own_nodes $overlay]] }
    set source [file join $folder $overlay.dtsi]
    set channel [open $source wb]
    puts -nonewline $channel $text
    close $channel
    # Later overlays find this one's labels through the symbols that -@ keeps.
    set options [list -q -@ -I dts -O dtb -i [file join $::root linux user]]
    if {[catch {exec dtc {*}$options -o [file join $folder $overlay.dtbo] $source} complaint]} {
        error "dtc refuses the overlay $overlay, which ends in any nodes of yours from linux/user:\n$complaint"
    }
}

proc full_overlay {text} {
    global handoff
    if {[file exists $handoff]} {
        set design [read_handoff $handoff]
        puts "The clocks and the widths of the buses are those of $handoff."
    } elseif {[file exists [own_nodes {{ name }}_full]]} {
        set design {path "" processor {} instances {}}
        puts "Warning: $handoff is missing, so only your own nodes set the clocks and the widths of the buses."
    } else {
        error "$handoff is missing, so the design's clocks are not known: `set handoff` in linux/user.tcl, or write their nodes in [own_nodes {{ name }}_full]"
    }
    set nodes [concat [clock_nodes $design] [bus_nodes $design]]
{% if slots %}
    lappend nodes {*}[connect_decouplers text $design]
{% elif wrapper %}
    lappend nodes {*}[filter_nodes $design]
{% endif %}
    return "$text\n&amba {\n\t#address-cells = <{{ cells }}>;\n\t#size-cells = <{{ cells }}>;\n[join $nodes ""]};\n"
}

if {[auto_execok dtc] eq ""} {
    error "dtc was not found: install device-tree-compiler, or run this on the board"
}
if {![file exists [file join $bitstreams {{ name }}.bit]]} {
    error "[file join $bitstreams {{ name }}.bit] is missing: run vivado/build.tcl with your pins or your project first"
}
set templates [file join $root linux {{ package }}]
set overlay [full_overlay [text_of [file join $templates {{ name }}_full.dtsi]]]
source [file join $root software make_bin.tcl]

# An earlier folder is replaced only by a whole one.
set firmware [file join $root work firmware]
set folder [file join $firmware.part xilinx {{ package }}]
file delete -force $firmware.part
file mkdir [file dirname $folder]
file copy $templates $folder
compile $folder {{ name }}_full $overlay
file copy [file join $bitstreams {{ name }}.bit.bin] $folder
{% if slots %}
set slot 0
dict for {region modules} $slots {
    foreach module $modules {
        set place [file join $folder $module ${module}_slot$slot]
        compile $place ${module}_partial [text_of [file join $place ${module}_partial.dtsi]]
        file copy [file join $bitstreams ${module}_partial.bit.bin] $place
    }
    incr slot
}
{% elif partials %}
# The driver loads these when the filter asks for them.
foreach stem {
{% for stem in partials %}
    {{ stem }}
{% endfor %}
} {
    file copy [file join $bitstreams $stem.bit.bin] $firmware.part
}
{% endif %}
file delete -force $firmware
file rename $firmware.part $firmware

{% for warning in warnings %}
puts {{ ("Warning: " ~ warning) | tcl }}
{% endfor %}
puts "Copy what is in $firmware into the board's /lib/firmware."
