# Packs the partial bitstreams of {{ name }} into the image that its loader reads:
#     tclsh pack.tcl ?FOLDER_OF_BIN_FILES? ?IMAGE?
# Copy the image to memory at `image_address`, a multiple of {{ burst_bytes }}.
# Written by modeweave; a new run overwrites it.

set root [file dirname [file dirname [file normalize [info script]]]]
lassign [expr {[info exists argv] ? $argv : {}}] folder image
if {$folder eq ""} { set folder [file join $root work bitstreams] }
if {$image eq ""} { set image [file join $folder {{ name }}_image.bin] }

# In the order that the controller counts them.
set names {
{% for suffix in ["", "_clear"] if clearing or not suffix %}
{% for region in regions %}
{% for module in region.modules %}
    {{ module.name }}_partial{{ suffix }}.bin
{% endfor %}
{% endfor %}
{% endfor %}
}

# Fills the last burst with `word`.
proc padded {bytes word} {
    set missing [expr {-[string length $bytes] % {{ burst_bytes }}}]
    return $bytes[string repeat $word [expr {$missing / 4}]]
}

proc read_bitstream {path} {
    if {![file exists $path]} {
        error "$path is missing: build the bitstreams first"
    }
    set channel [open $path rb]
    set bytes [read $channel]
    close $channel
    set sync [string first [binary format I 0xAA995566] $bytes]
    if {$sync < 0 || $sync % 4 != 0 || [string length $bytes] % 4 != 0 || [string index $bytes 0] eq "\x00"} {
        error "$path is not a plain .bin bitstream: write it with -bin_file, without a header or swapped bytes"
    }
    return [padded $bytes [binary format I 0x20000000]] ;# NOOP
}

set offset [string length [padded [string repeat \x00 [expr {16 * [llength $names]}]] [binary format i 0]]]
set table ""
set data ""
foreach name $names {
    set bytes [read_bitstream [file join $folder $name]]
    append table [binary format iiii {{ magic }} [expr {$offset + [string length $data]}] [expr {[string length $bytes] / {{ burst_bytes }}}] 0]
    append data $bytes
}
set channel [open $image wb]
puts -nonewline $channel [padded $table [binary format i 0]]$data
close $channel
puts "$image: [llength $names] bitstreams, [file size $image] bytes"
