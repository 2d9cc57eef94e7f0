# Implements modules of {{ name }} again, each in its region's abstract shell:
#     vivado -mode batch -source vivado/module.tcl -tclargs MODULE...
# Their partial bitstreams suit the full bitstream that is there, which stays as it is. The shells
# come from a run of build.tcl or project.tcl with `set abstract_shells 1` in vivado/user.tcl.
# Written by modeweave. Keep your own changes in other files.

set wanted [expr {[info exists argv] ? [lsort -unique $argv] : ""}]
source [file join [file dirname [file normalize [info script]]] common.tcl]

set choices [join [dict keys $modules] ", "]
if {[llength $wanted] == 0} {
    error "name a module after -tclargs: the plan has $choices"
}
foreach module $wanted {
    if {![dict exists $modules $module]} { error "the plan has no module $module: it has $choices" }
}
set shells [file join $work shells]
set their_constraints [file join $shells [file tail $constraints]]
if {![file exists $their_constraints]} {
    error "$shells has no shells: put `set abstract_shells 1` and your pins in vivado/user.tcl, and run build.tcl"
}
if {[text_of $their_constraints] ne [text_of $constraints]} {
    error "the regions have changed since the shells were made: give them the `ranges` of $their_constraints, or run build.tcl"
}

set is_trial 0
set checkpoints [synthesise_modules $wanted]
foreach module $wanted {
    set region [dict get $modules $module region]
    set shell [file join $shells $region.dcp]
    open_checkpoint $shell
    fill [list $region $module] $checkpoints
    implement module_$module
    close_project
    pr_verify -initial $shell -additional [list [routed module_$module]]
}
puts [join $findings \n]

foreach module $wanted {
    open_checkpoint [routed module_$module]
    write_partial [dict get $modules $module region] $module
    close_project
}
puts "The partial bitstreams are in [file join $work bitstreams]."
tell_next_steps
