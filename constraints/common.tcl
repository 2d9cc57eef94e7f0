# The settings, the design and the steps that the scripts of {{ name }} share. It runs nothing by itself.
# Written by modeweave. Keep your own changes in other files.

set root [file dirname [file dirname [file normalize [info script]]]]
set work [file join $root work]
set part {{ part | tcl }}

# Set these in vivado/user.tcl, which modeweave never touches. A relative path starts at $root.
set top {{ static.top | tcl }}
set user_sources {}      ;# more HDL for the static part, such as your own top level
set user_constraints {}  ;# your pins and clocks
set user_project ""      ;# a project (.xpr) that holds the static part, in place of those sources
set static_checkpoint "" ;# or its checkpoint, written after open_run so that it has its constraints
set unclocked_pins 0     ;# register pins that you know to have no clock
{% if regions %}
set abstract_shells 0    ;# {{ "1 implements each later module alone, in its region's abstract shell" if shells else "only UltraScale+ has them" }}
set jobs 4               ;# the runs that project.tcl launches at once
{% endif %}
# For a trial: ports, each with its period in ns.
set trial_clocks {{ "{" }}{% for clock in (filter.clocks if filter else []) %}{{ " " if not loop.first }}{{ clock.port }} {{ clock.period }}{% endfor %}{{ "}" }}
if {[file exists [file join $root vivado user.tcl]]} {
    source [file join $root vivado user.tcl]
}
{% if regions and not shells %}
if {$abstract_shells} {
    error "$part has no abstract shells, which need UltraScale+: take abstract_shells out of vivado/user.tcl"
}
{% endif %}

set constraints [file join $root {{ constraints | tcl }}]
set sources [list{% for file in static.files %} \
    {{ file | tcl }}{% endfor %}]

# Each region's cell, and each module's region, top level and sources.
set regions {}
set modules {}
{% for region in regions %}
dict set regions {{ region.name }} {{ region.cell | tcl }}
{% for module in region.modules %}
dict set modules {{ module.name }} [list region {{ region.name }} top {{ module.top | tcl }} files [list{% for file in module.files %} {{ file | tcl }}{% endfor %}]]
{% endfor %}
{% endfor %}

# The module that each configuration puts into each region, if any. The first has the largest
# modules, and fixes the static part for all the others. The full bitstream is of the booting one.
set configurations {
{% for configuration in configurations %}
    {{ configuration.name }} {{ "{" }}{% for held in configuration.modules %}{{ " " if not loop.first }}{{ regions[loop.index0].name }} {{ held or "{}" }}{% endfor %}{{ "}" }}
{% endfor %}
}
set booting {{ (configurations | selectattr("boots") | first).name }}

set is_trial [expr {[llength $user_constraints] == 0 && $user_project eq "" && $static_checkpoint eq ""}]

# The filter's path as the constraints have it, and as it is in this run; `unknown` until it is found.
set stated_path {{ (filter.instance ~ "/" if filter and filter.instance else "") | tcl }}
set actual_path {{ "unknown" if filter and regions else "$stated_path" }}
{% if filter %}

# Few packages have a pin for each of these ports, so a trial puts them between registers.
if {$user_project eq "" && $static_checkpoint eq ""} {
    switch -- $top {
{% for trial in filter.trials %}
        {{ trial.tried }} {
            set actual_path {{ trial.filter_within | tcl }}
            if {$is_trial} {
                set top {{ trial.top }}
                set actual_path {{ trial.instance }}/$actual_path
                lappend sources {{ trial.file }}
            }
        }
{% endfor %}
    }
}
{% endif %}

foreach folder {synth/modules routed reports/modules bitstreams} {
    file mkdir [file join $work $folder]
}

{% include "steps/synthesis.tcl" %}

{% include "steps/constraints.tcl" %}

{% include "steps/timing.tcl" %}

{% include "steps/runs.tcl" %}
{% if shells %}

{% include "steps/shells.tcl" %}
{% endif %}

{% include "steps/bitstreams.tcl" %}
