# Implements {{ name }} by the non-project flow of UG909:
#     vivado -mode batch -source vivado/build.tcl
# Without pins it is a trial, which ends in reports. With them it ends in bitstreams, if every
# register has a clock and no slack is negative. Results go to work/, and common.tcl has the settings.
# Written by modeweave. Keep your own changes in other files.

source [file join [file dirname [file normalize [info script]]] common.tcl]

set static [synthesise_static]
{% if regions %}
set checkpoints [synthesise_modules [dict keys $modules]]
{% endif %}

open_static $static
{% if regions %}
foreach region [dict keys $regions] {
    set_property HD.RECONFIGURABLE true [get_cells [cell_of $region]]
}
fill [dict get $configurations config0] $checkpoints
{% endif %}
constrain
implement config0
close_project
{% if regions %}

{% if shells %}
if {$abstract_shells} { write_shells } else { lock_static }
{% else %}
lock_static
{% endif %}
dict for {run lineup} [later_runs] {
    open_checkpoint [start_of $lineup]
    fill $lineup $checkpoints
    implement $run
    close_project
}
{% endif %}

conclude
