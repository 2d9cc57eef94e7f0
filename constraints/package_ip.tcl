# Packages {{ wrapper }} as IP for the block designer, by UG1118:
#     vivado -mode batch -source vivado/package_ip.tcl
# Then add work/ip to your project's IP repositories.
{% if has_regions %}
# The regions are black boxes in it, so your project can synthesise it but not implement it. Name the
# project as user_project in vivado/user.tcl, and vivado/build.tcl does the rest, with the constraints.
{% endif %}
# Written by modeweave. Keep your own changes in other files.

set root [file dirname [file dirname [file normalize [info script]]]]
set ip_folder [file join $root work ip {{ wrapper }}]

# A project offers to upgrade an IP only if its revision has risen.
proc next_revision {description} {
    set revision 0
    if {[file exists $description]} {
        set channel [open $description]
        regexp {coreRevision>(\d+)<} [read $channel] -> revision
        close $channel
    }
    return [incr revision]
}

# The packager infers each from the names of its ports.
proc interface {name} {
    set found [ipx::get_bus_interfaces $name -of_objects [ipx::current_core]]
    if {[llength $found] != 1} {
        error "the packager did not infer the interface $name"
    }
    return $found
}

proc set_parameter {bus name value} {
    set parameter [ipx::get_bus_parameters $name -of_objects [interface $bus]]
    if {[llength $parameter] == 0} {
        set parameter [ipx::add_bus_parameter $name [interface $bus]]
    }
    set_property value $value $parameter
}

# A clock takes the rate of whatever drives it, and timing analysis judges that.
proc describe_clock {clock buses} {
    foreach bus $buses { interface $bus }
    set_parameter $clock ASSOCIATED_BUSIF [join $buses :]
    if {[llength [ipx::get_bus_parameters FREQ_HZ -of_objects [interface $clock]]] > 0} {
        ipx::remove_bus_parameter FREQ_HZ [interface $clock]
    }
}

set revision [next_revision [file join $ip_folder component.xml]]
file delete -force $ip_folder
create_project -force {{ wrapper }} [file join $root work packaging] -part {{ part | tcl }}
foreach file {
{% for file in files %}
    {{ file }}
{% endfor %}
} {
    add_files -norecurse [list [file join $root $file]]
}
set_property top {{ wrapper }} [current_fileset]
update_compile_order -fileset sources_1

ipx::package_project -root_dir $ip_folder -vendor user.org -library modeweave -taxonomy /UserIP -import_files
set core [ipx::current_core]
set_property name {{ wrapper }} $core
set_property version 1.0 $core
set_property core_revision $revision $core
set_property display_name {{ wrapper }} $core
set_property description "A multi-mode FIR filter" $core

{% for clock in clocks %}
describe_clock {{ clock.port }} {{ "{" ~ clock.buses | join(" ") ~ "}" }}
{% endfor %}
set_parameter aclk ASSOCIATED_RESET aresetn
set_parameter aresetn POLARITY ACTIVE_LOW

set block [ipx::get_address_blocks -of_objects [ipx::get_memory_maps s_axi -of_objects $core]]
set_property range 4096 $block
foreach {name address} {
{% for register in registers %}
    {{ register }} {{ 4 * loop.index0 }}
{% endfor %}
} {
    set register [ipx::add_register $name $block]
    set_property address_offset $address $register
    set_property size 32 $register
}

ipx::create_xgui_files $core
ipx::update_checksums $core
ipx::check_integrity $core
ipx::save_core $core
close_project
puts "user.org:modeweave:{{ wrapper }}:1.0 is in $ip_folder."
