# Checks the partial bitstreams of {{ name }}, and packs them into the image that its loader reads:
#     tclsh pack.tcl ?FOLDER_OF_BIN_FILES? ?IMAGE?
# Copy the image to memory at `image_address`, a multiple of {{ burst_bytes }}.
# Written by modeweave. Keep your own changes in other files.

set root [file dirname [file dirname [file normalize [info script]]]]
lassign [expr {[info exists argv] ? $argv : {}}] folder image
if {$folder eq ""} { set folder [file join $root work bitstreams] }
if {$image eq ""} { set image [file join $folder {{ name }}_image.bin] }

namespace eval packing {

# Each file and its region, in the order that the controller counts them.
variable files {
{% for suffix in ["", "_clear"] if clearing or not suffix %}
{% for region in regions %}
{% for module in region.modules %}
    {{ module }}_partial{{ suffix }}.bin {{ region.name }}
{% endfor %}
{% endfor %}
{% endfor %}
}
variable part {{ part | tcl }}
variable idcodes {{ "{" ~ idcodes | join(" ") ~ "}" }}
variable frame_words {{ frame_words }}
{% if addressing %}

# The frame addresses of each region's columns: those with sites, and any others.
variable regions {
{% for region in regions %}
    {{ region.name }} {
        with_sites {
{% for line in region.with_sites | batch(8) %}
            {{ line | join(" ") }}
{% endfor %}
        }
        without_sites {{ "{" ~ region.without_sites | join(" ") ~ "}" }}
    }
{% endfor %}
}
# The frames at each column address of a row.
variable column_frames {
{% for line in addressing.column_frames | batch(30) %}
    {{ line | join(" ") }}
{% endfor %}
}
{% endif %}

proc refuse {cause} { return -code error -errorcode REFUSED $cause }
proc hex {word} { format 0x%08x $word }

{% include "steps/read_bitstream.tcl" %}

proc check_part {found} {
    variable part
    variable idcodes
    if {[llength $idcodes] == 0} {
        return [list "its part is unchecked, since the IDCODE of $part is not known"]
    }
    foreach idcode [dict get $found idcodes] {
        # The top four bits are the silicon's revision.
        if {[hex [expr {$idcode & 0x0fffffff}]] ni $idcodes} {
            refuse "is for another part: its IDCODE is [hex $idcode], and that of $part is [lindex $idcodes 0]"
        }
    }
    if {[llength [dict get $found idcodes]] == 0} {
        refuse "names no part, so the port would take none of its frames"
    }
}
{% if addressing %}

# The addresses of the columns whose logic it writes, as the keys of a dict.
proc written_columns {found} {
    variable column_frames
    set columns {}
    foreach {address frames} [dict get $found writes] {
        # The other blocks are what block RAM holds, and the reset mask.
        if {$address >> {{ addressing.block }} != 0} continue
        set row [expr {$address >> {{ addressing.row }} << {{ addressing.row }}}]
        set column [expr {($address - $row) >> {{ addressing.column }}}]
        set minor [expr {$address % (1 << {{ addressing.column }})}]
        # A write ends in up to two frames of padding.
        set left [expr {$minor + max($frames - 2, 1)}]
        for {} {$left > 0 && $column < [llength $column_frames]} {incr column} {
            dict set columns [hex [expr {$row | $column << {{ addressing.column }}}]] {}
            incr left -[lindex $column_frames $column]
        }
    }
    return $columns
}

proc check_region {found region clears} {
    variable regions
    set written [written_columns $found]
    if {[dict size $written] >= {{ addressing.die_columns }}} { refuse "is a full bitstream, not a partial one" }
    set own [dict get $regions $region with_sites]
    set strays [dict remove $written {*}$own {*}[dict get $regions $region without_sites]]
    set missed [llength $own]
    foreach address $own { incr missed -[dict exists $written $address] }
    set is_elsewhere [expr {$missed == [llength $own]}]

    # A clearing bitstream writes only some frames, and which ones is not published.
    if {$clears && !$is_elsewhere} return
    dict for {other columns} $regions {
        foreach address [dict get $columns with_sites] {
            if {[dict exists $strays $address]} {
                refuse "is not for $region: it writes frame $address, which is in $other"
            }
        }
    }
    if {$clears} return
    if {$is_elsewhere} { refuse "is not for $region: it writes none of that region's frames" }
{% if expands %}
    # The routes of a region spread beyond it.
    if {$missed == 0} return
{% endif %}
    if {[dict size $strays] > 0} {
        refuse "is not for $region: it writes frame [lindex [dict keys $strays] 0], which is outside that region"
    }
    if {$missed > 0} { list "it leaves $missed of the [llength $own] columns of $region unwritten" }
}
{% endif %}

# Refuses a bitstream that must not be loaded. Returns what could not be checked.
proc check {found region clears} {
    if {[dict get $found is_encrypted]} { return [list "it is encrypted, and cannot be checked"] }
    set doubts [check_part $found]
    if {[llength [dict get $found writes]] == 0} { refuse "writes no frames" }
    foreach {address frames} [dict get $found writes] {
        if {$frames >= {{ die_frames }}} { refuse "is a full bitstream, not a partial one" }
    }
    if {[dict get $found is_shut_down] && !$clears} {
        refuse "is cut short: it shuts its region down, and never starts it again"
    }
{% if addressing %}
    lappend doubts {*}[check_region $found $region $clears]
{% else %}
    lappend doubts "its region is unchecked, since this family's frame addresses are not known"
{% endif %}
{% if checks_crc %}
    if {[dict get $found is_unguarded]} {
        lappend doubts "no CRC follows its last frames, so a flipped bit would go unnoticed"
    }
{% else %}
    lappend doubts "its CRC is unchecked, since this family's is not known"
{% endif %}
    return $doubts
}

# Fills the last burst with `word`.
proc padded {bytes word} {
    set missing [expr {-[string length $bytes] % {{ burst_bytes }}}]
    return $bytes[string repeat [binary format I $word] [expr {$missing / 4}]]
}

# Returns its bytes, in whole bursts. `sections` gains its count of sync words.
proc read_checked {path region clears sections_name} {
    upvar 1 $sections_name sections
    if {![file isfile $path]} { refuse "is missing" }
    set channel [open $path rb]
    set bytes [read $channel]
    close $channel
    if {[string length $bytes] > {{ most_bursts }} * {{ burst_bytes }}} {
        refuse "is longer than any partial bitstream of this part"
    }
    set found [read_bitstream $bytes]
    foreach doubt [check $found $region $clears] { puts "warning: $path: $doubt" }
    dict set sections [list $region $clears] $path [dict get $found sections]
    return [padded $bytes 0x20000000] ;# NOOP
}

# A file that ends between two sections is sound in itself, but has fewer than its region's others.
proc cut_between_sections {sections} {
    set refusals {}
    foreach counts [dict values $sections] {
        set most [tcl::mathfunc::max {*}[dict values $counts]]
        dict for {path count} $counts {
            if {$count < $most} {
                lappend refusals "$path is cut short: it has $count sections, and another of its region $most"
            }
        }
    }
    return $refusals
}

# Returns why it cannot be done. An older image is replaced only by a whole one.
proc pack {folder image} {
    variable files
    set refusals {}
    set sections {}
    set bitstreams {}
    foreach {name region} $files {
        set path [file join $folder $name]
        set clears [string match *_partial_clear.bin $name]
        if {![catch {read_checked $path $region $clears sections} result options]} {
            lappend bitstreams $result
        } elseif {[dict get $options -errorcode] eq "REFUSED"} {
            lappend refusals "$path $result"
        } else {
            lappend refusals $result
        }
    }
    lappend refusals {*}[cut_between_sections $sections]
    if {[llength $refusals] > 0} { return $refusals }

    set offset [string length [padded [string repeat \x00 [expr {16 * [llength $bitstreams]}]] 0]]
    set table ""
    foreach bytes $bitstreams {
        set length [string length $bytes]
        append table [binary format iiii {{ magic }} $offset [expr {$length / {{ burst_bytes }}}] 0]
        incr offset $length
    }
    set channel [open $image.part wb]
    foreach bytes [linsert $bitstreams 0 [padded $table 0]] { puts -nonewline $channel $bytes }
    close $channel
    file rename -force $image.part $image
    puts "$image: [llength $bitstreams] bitstreams, [file size $image] bytes"
}

}

set refusals [packing::pack $folder $image]
if {[llength $refusals] > 0} {
    lappend refusals "No image was written. Write the bitstreams again, from this folder's constraints and with -bin_file."
    return -code error [join $refusals \n]
}
