# Implements {{ name }} by the project flow of UG909, with the settings and results of build.tcl:
#     vivado -mode batch -source vivado/project.tcl
# The project is work/project/{{ name }}.xpr. With `-tclargs create` it is only made, for you to open.
# Once it is there, this script keeps what you have set in it, and brings its runs up to date.
# Written by modeweave. Keep your own changes in other files.

set task [expr {[info exists argv] ? $argv : ""}]
if {$task ni {"" create}} {
    error "project.tcl takes `create` or nothing, and not `$task`"
}
source [file join [file dirname [file normalize [info script]]] common.tcl]

set folder [file join $work project]
# What the project was made of, and what was found then. It is written once the project is whole.
set origin [file join $folder modeweave.txt]
# A static part that comes synthesised makes a netlist project, whose modules are checkpoints too.
set is_netlist [expr {$user_project ne "" || $static_checkpoint ne "" || [is_synthesised [concat $sources $user_sources]]}]

proc paths {files} {
    set paths {}
    foreach file $files { lappend paths [file join $::root $file] }
    return $paths
}

# Returns all that the project cannot follow by itself. That includes the age of each file of which
# it has only a copy or a netlist.
proc recipe {copies_constraints} {
    set recipe {}
    foreach setting {
        part top sources user_sources user_constraints user_project static_checkpoint trial_clocks
        abstract_shells regions modules configurations
    } {
        dict set recipe $setting [set ::$setting]
    }
    set originals {}
    if {$copies_constraints} { lappend originals $::constraints {*}$::user_constraints }
    if {$::is_netlist} {
        lappend originals {*}$::sources
        dict for {module unit} $::modules { lappend originals {*}[dict get $unit files] }
    }
    foreach path [paths $originals] { dict set recipe $path [file mtime $path] }
    return $recipe
}

# Returns the HDL module of each region's cell in the open design. Synthesis may have renamed it.
proc modules_of_cells {} {
    set found {}
    foreach region [dict keys $::regions] {
        set cell [get_cells [cell_of $region]]
        set original [get_property ORIG_REF_NAME $cell]
        dict set found $region [expr {$original ne "" ? $original : [get_property REF_NAME $cell]}]
    }
    return $found
}

# Returns its top level, which need not have the name that the plan gives it.
proc top_of {checkpoint} {
    open_checkpoint $checkpoint
    set top [get_property TOP [current_design]]
    close_project
    return $top
}

# build.tcl writes its files anew, so the project gets copies of those that it needs.
proc copied {path} {
    file copy $path $::folder
    return [file join $::folder [file tail $path]]
}

proc add_static {checkpoint top ours} {
    if {$::is_netlist} {
        add_files -norecurse [list $checkpoint]
        set_property DESIGN_MODE GateLvl [current_fileset]
    } else {
        add_files -norecurse [paths [concat $::sources $::user_sources]]
    }
    set_property top $top [current_fileset]
    update_compile_order -fileset sources_1
    add_files -fileset constrs_1 -norecurse [paths [linsert $::user_constraints end $ours]]
    # Ours name cells and registers that only the linked netlist has.
    set_property USED_IN_SYNTHESIS false [get_files [list $ours]]
}

# Regions whose cells are of one HDL module share a partition definition.
proc add_modules {definitions netlists} {
    foreach definition [lsort -unique [dict values $definitions]] {
        create_partition_def -name $definition -module $definition
    }
    dict for {module unit} $::modules {
        set definition [get_partition_defs [dict get $definitions [dict get $unit region]]]
        if {[dict exists $netlists $module]} {
            set options [list -top [dict get $netlists $module top] -gate_level]
            set files [list [dict get $netlists $module checkpoint]]
        } else {
            set options [list -top [dict get $unit top]]
            set files [paths [dict get $unit files]]
        }
        create_reconfig_module -name rm_$module -partition_def $definition {*}$options
        add_files -norecurse -of_objects [get_reconfig_modules rm_$module] $files
    }
}

proc add_configuration {name lineup} {
    set partitions {}
    set greyboxes {}
    dict for {region module} $lineup {
        if {$module eq ""} {
            lappend greyboxes [cell_of $region]
        } else {
            lappend partitions [cell_of $region]:rm_$module
        }
    }
    set options [list -name $name -partitions $partitions]
    if {[llength $greyboxes] > 0} { lappend options -greyboxes $greyboxes }
    if {$::is_netlist} { lappend options -use_netlist }
    create_pr_configuration {*}$options
}

# impl_1 implements config0, and is the parent of all other runs.
proc add_runs {} {
    set parent [get_runs impl_1]
    add_configuration config0 [dict get $::configurations config0]
    set_property PR_CONFIGURATION config0 $parent
{% if shells %}
    if {$::abstract_shells} { set_property DFX_MODE {ABSTRACT SHELL} $parent }
{% endif %}
    dict for {run lineup} [later_runs] {
        create_run impl_$run -parent_run impl_1 -flow [get_property FLOW $parent] {*}[subject_of $run $lineup]
    }
}

# Returns the options that say what a child run implements.
proc subject_of {run lineup} {
{% if shells %}
    if {$::abstract_shells} {
        lassign $lineup region module
        return [list -rm_instance [cell_of $region]:rm_$module]
    }
{% endif %}
    add_configuration $run $lineup
    return [list -pr_config $run]
}

# Returns the checkpoint and the top level of each module that the project gets as a netlist.
proc netlist_modules {} {
    set names {}
    dict for {module unit} $::modules {
        if {$::is_netlist || [is_synthesised [dict get $unit files]]} { lappend names $module }
    }
    set netlists {}
    dict for {module checkpoint} [synthesise_modules $names] {
        dict set netlists $module [list checkpoint $checkpoint top [top_of $checkpoint]]
    }
    return $netlists
}

# The static part is synthesised once beforehand, to find its regions and its clocks.
proc create {} {
    global folder part origin
    set static [synthesise_static]
    set netlists [netlist_modules]

    open_static $static
    set top [get_property TOP [current_design]]
    set definitions [modules_of_cells]
    set ours [constrain]
    close_project

    file delete -force $folder
    create_project {{ name }} $folder -part $part
    set copies_constraints [expr {$ours ne $::constraints}]
    if {$copies_constraints} { set ours [copied $ours] }
    if {$::user_project ne ""} { set static [copied $static] }
    add_static $static $top $ours
    set_property PR_FLOW 1 [current_project]
    add_modules $definitions $netlists
    add_runs
    close_project
    save_text $origin [list [recipe $copies_constraints] $copies_constraints $::actual_path $::is_trial]
}

proc recall {} {
    global folder origin
    lassign [text_of $origin] earlier copies_constraints ::actual_path ::is_trial
    dict for {item value} [recipe $copies_constraints] {
        if {![dict exists $earlier $item] || [dict get $earlier $item] ne $value} {
            error "$item has changed since the project was made: delete $folder to start afresh"
        }
    }
    if {$::user_project ne ""} {
        puts "The static part is as it was taken from $::user_project. Delete $folder to take it anew."
    }
}

proc is_current {run} {
    expr {[get_property PROGRESS $run] eq "100%" && ![get_property NEEDS_REFRESH $run]}
}

proc complete {runs} {
    set outdated {}
    foreach run $runs {
        if {![is_current [get_runs $run]]} { lappend outdated $run }
    }
    foreach run $outdated { reset_run $run }
    if {[llength $outdated] > 0} { launch_runs {*}$outdated -jobs $::jobs }
    foreach run $outdated { wait_on_run $run }
    foreach run $outdated {
        if {[get_property PROGRESS [get_runs $run]] ne "100%"} {
            error "the run $run failed: see [get_property DIRECTORY [get_runs $run]]/runme.log"
        }
    }
}

# `runs` has our name for each of the project's.
proc implement_runs {runs} {
    complete [dict keys $runs]
    dict for {run name} $runs {
        open_run $run
        judge $name
        close_design
    }
}

if {[file exists $origin]} { recall } else { create }
if {$task eq "create"} {
    puts "The project is [file join $folder {{ name }}.xpr]."
    return
}

open_project [file join $folder {{ name }}.xpr]
complete [get_runs -quiet -filter IS_SYNTHESIS]
implement_runs {impl_1 config0}
set children {}
foreach run [dict keys [later_runs]] { dict set children impl_$run $run }
implement_runs $children
close_project

{% if shells %}
if {$abstract_shells} { write_shells }
{% endif %}
conclude
