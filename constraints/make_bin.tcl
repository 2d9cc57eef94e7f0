# Converts the bitstreams of {{ name }} for a loader that reads them from memory as 32-bit words:
#     tclsh software/make_bin.tcl ?pins?
# NAME.bit.bin has no header, and little-endian words. The PCAP and Linux's FPGA manager take it.
{% if processor %}
# bootgen makes the same bytes, with `all: { {{ "[destination_device = pl] " if processor == "zynqmp" }}NAME.bit }` in NAME.bif:
#     bootgen -image NAME.bif -arch {{ processor }} -process_bitstream bin -w
{% endif %}
# With `pins` it writes NAME.pins.bin, in which the bits of each byte are reversed too. Its words
# can go to the pins of an ICAP or of a 32-bit SelectMAP as they are.
# Written by modeweave. Keep your own changes in other files.

namespace eval conversion {

variable folder [file join [file dirname [file dirname [file normalize [info script]]]] work bitstreams]
variable stems {
{% for stem in partials %}
    {{ stem }}
{% endfor %}
}
{% if processor and partials %}
# The processor can load the full bitstream too.
if {[file exists [file join $folder {{ name }}.bit]]} { lappend stems {{ name }} }
{% elif processor %}
lappend stems {{ name }}
{% endif %}

# A .bit file has 13 fixed bytes and then fields, each a letter, a length and a value. The last,
# `e`, is the bitstream.
proc words_of {path} {
    if {![file exists $path]} {
        error "$path is missing: run vivado/build.tcl with your pins or your project first"
    }
    set channel [open $path rb]
    set bytes [read $channel]
    close $channel
    set place 13
    while {[binary scan $bytes @${place}aSu key length] == 2 && $key in {a b c d}} {
        incr place [expr {3 + $length}]
    }
    set has_header [string equal -length 4 $bytes [binary format I 0x00090ff0]]
    if {!$has_header || [binary scan $bytes @${place}aIu key length] != 2 || $key ne "e"} {
        error "$path does not begin as a .bit file does: write it again"
    }
    set body [string range $bytes [expr {$place + 5}] end]
    if {[string length $body] != $length || $length % 4 != 0} {
        error "$path is damaged: it has [string length $body] bytes after a header that gives $length"
    }
    return $body
}

# Works a piece at a time, since a list of all words would take much memory.
proc converted {body form} {
    set result ""
    for {set place 0} {$place < [string length $body]} {incr place 65536} {
        binary scan [string range $body $place [expr {$place + 65535}]] I* words
        set piece [binary format i* $words]
        if {$form eq "pins"} {
            binary scan $piece b* bits
            set piece [binary format B* $bits]
        }
        append result $piece
    }
    return $result
}

proc convert {stem form} {
    variable folder
    set body [words_of [file join $folder $stem.bit]]
{% if processor == "zynq" %}
    # As bootgen does for a Zynq-7000, fill the last 32 bytes with NOOPs.
    while {[string length $body] % 32 != 0} { append body [binary format I 0x20000000] }
{% endif %}
    set path [file join $folder $stem.$form.bin]
    set channel [open $path.part wb]
    puts -nonewline $channel [converted $body $form]
    close $channel
    file rename -force $path.part $path
    puts "$path: [file size $path] bytes"
}

proc convert_all {arguments} {
    variable stems
    if {$arguments ni {"" pins}} {
        error "make_bin.tcl takes `pins` or nothing, and not `$arguments`"
    }
    foreach stem $stems { convert $stem [expr {$arguments eq "" ? "bit" : "pins"}] }
}

}

conversion::convert_all [expr {[info exists argv] ? $argv : ""}]
