{% set mpsoc = processor == "zynqmp" %}
{% set icap = clocks | length > 1 %}
# Makes a project in which the processor streams through {{ wrapper }} by DMA. It needs no pins:
#     vivado -mode batch -source vivado/zynq.tcl -tclargs BOARD
# BOARD is a part of your board's name in Vivado, such as {{ "zcu104" if mpsoc else "pynq-z2" }}. The project is work/zynq/zynq.xpr.
# Written by modeweave. Keep your own changes in other files.

set root [file dirname [file dirname [file normalize [info script]]]]
set part {{ part | tcl }}
if {[llength $argv] != 1} {
    error "name your board after -tclargs: its preset has the processor's clocks and memory"
}
set folder [file join $root work zynq]
if {[file exists $folder]} {
    error "$folder exists: delete it to start afresh, or run vivado/package_ip.tcl and upgrade the IP in it"
}
set boards [get_board_parts -quiet -latest_file_version *[lindex $argv 0]*]
if {[llength $boards] != 1} {
    error "[llength $boards] boards match [lindex $argv 0]: install its files, or choose one of: [get_board_parts -quiet -latest_file_version]"
}
set its_part [get_property PART_NAME $boards]
if {![string equal -nocase $its_part $part]} {
    error "that board has $its_part, and not $part: give modeweave that part as `device`"
}

proc add {ip name args} {
    set cell [create_bd_cell -type ip -vlnv $ip $name]
    configure $name {*}$args
    return $cell
}

proc configure {name args} {
    set properties {}
    foreach {key value} $args { lappend properties CONFIG.$key $value }
    if {[llength $properties] > 0} { set_property -dict $properties [get_bd_cells $name] }
}

proc bus {master slave} {
    connect_bd_intf_net [get_bd_intf_pins $master] [get_bd_intf_pins $slave]
}

proc wire {driver args} {
    foreach load $args { connect_bd_net [get_bd_pins $driver] [get_bd_pins $load] }
}

source [file join $root vivado package_ip.tcl]
create_project zynq $folder -part $part
set_property board_part $boards [current_project]
set_property ip_repo_paths [list [file join $root work ip]] [current_project]
update_ip_catalog
create_bd_design system

{% if mpsoc %}
set processor [add xilinx.com:ip:zynq_ultra_ps_e ps]
apply_bd_automation -rule xilinx.com:bd_rule:zynq_ultra_ps_e -config {apply_board_preset 1} $processor
configure ps PSU__USE__M_AXI_GP0 1 PSU__USE__M_AXI_GP1 0 PSU__USE__M_AXI_GP2 0 PSU__USE__S_AXI_GP2 1
{% for clock in clocks %}
configure ps PSU__FPGA_PL{{ loop.index0 }}_ENABLE 1 PSU__CRL_APB__PL{{ loop.index0 }}_REF_CTRL__FREQMHZ {{ clock.megahertz }}
{% endfor %}
{% set ps = {
    "clock": "pl_clk", "reset": "pl_resetn0", "control": "M_AXI_HPM0_FPD", "memory": "S_AXI_HP0_FPD",
    "control_clock": "maxihpm0_fpd_aclk", "memory_clock": "saxihp0_fpd_aclk"} %}
{% else %}
set processor [add xilinx.com:ip:processing_system7 ps]
apply_bd_automation -rule xilinx.com:bd_rule:processing_system7 \
    -config {make_external "FIXED_IO, DDR" apply_board_preset 1 Master Disable Slave Disable} $processor
configure ps PCW_USE_M_AXI_GP0 1 PCW_USE_S_AXI_HP0 1
{% for clock in clocks %}
configure ps PCW_EN_CLK{{ loop.index0 }}_PORT 1 PCW_FPGA{{ loop.index0 }}_PERIPHERAL_FREQMHZ {{ clock.megahertz }}
{% endfor %}
{% set ps = {
    "clock": "FCLK_CLK", "reset": "FCLK_RESET0_N", "control": "M_AXI_GP0", "memory": "S_AXI_HP0",
    "control_clock": "M_AXI_GP0_ACLK", "memory_clock": "S_AXI_HP0_ACLK"} %}
{% endif %}

add user.org:modeweave:{{ wrapper }}:1.0 fir
add xilinx.com:ip:proc_sys_reset resets
add xilinx.com:ip:smartconnect control NUM_SI 1 NUM_MI 2
add xilinx.com:ip:smartconnect memory NUM_SI {{ 3 if icap else 2 }} NUM_MI 1 NUM_CLKS {{ clocks | length }}
add xilinx.com:ip:axi_dma dma c_include_sg 0 c_sg_include_stscntrl_strm 0 c_sg_length_width 23 \
    c_m_axi_mm2s_data_width {{ dma.input.memory_bits }} c_m_axis_mm2s_tdata_width {{ 8 * dma.input.dma_bytes }} c_m_axi_s2mm_data_width {{ dma.output.memory_bits }}
wire ps/{{ ps.clock }}0 ps/{{ ps.control_clock }} ps/{{ ps.memory_clock }} resets/slowest_sync_clk control/aclk memory/aclk \
    fir/aclk dma/s_axi_lite_aclk dma/m_axi_mm2s_aclk dma/m_axi_s2mm_aclk
wire ps/{{ ps.reset }} resets/ext_reset_in
wire resets/interconnect_aresetn control/aresetn memory/aresetn
wire resets/peripheral_aresetn fir/aresetn dma/axi_resetn

bus ps/{{ ps.control }} control/S00_AXI
bus control/M00_AXI fir/s_axi
bus control/M01_AXI dma/S_AXI_LITE
bus dma/M_AXI_MM2S memory/S00_AXI
bus dma/M_AXI_S2MM memory/S01_AXI
bus memory/M00_AXI ps/{{ ps.memory }}
{% if icap %}

# The loader reads its bitstreams on its own clock.
wire ps/{{ ps.clock }}1 fir/icap_clk memory/aclk1
bus fir/m_axi memory/S02_AXI
{% endif %}
{% macro stream(what, cell, master, slave, lanes, from_bytes, to_bytes) %}

# In memory, each channel's {{ what }} takes {{ 8 * lanes.word_bytes }} bits, and a beat {{ 8 * lanes.dma_bytes }}.
{% if lanes.remap %}
add xilinx.com:ip:axis_subset_converter {{ cell }} S_HAS_TLAST 1 M_HAS_TLAST 1 TLAST_REMAP {tlast[0]} \
    S_TDATA_NUM_BYTES {{ from_bytes }} M_TDATA_NUM_BYTES {{ to_bytes }} \
    TDATA_REMAP {{ "{" ~ lanes.remap ~ "}" }}
wire ps/{{ ps.clock }}0 {{ cell }}/aclk
wire resets/peripheral_aresetn {{ cell }}/aresetn
bus {{ master }} {{ cell }}/S_AXIS
bus {{ cell }}/M_AXIS {{ slave }}
{%- else %}
bus {{ master }} {{ slave }}
{%- endif %}
{% endmacro %}
{{ stream("sample", "samples", "dma/M_AXIS_MM2S", "fir/s_axis_data", dma.input, dma.input.dma_bytes, dma.input.filter_bytes) }}
{{ stream("result", "results", "fir/m_axis_data", "dma/S_AXIS_S2MM", dma.output, dma.output.filter_bytes, dma.output.dma_bytes) }}

assign_bd_address
validate_bd_design
save_bd_design
# In one synthesis run, so that the filter's modules keep their names.
set design [get_files system.bd]
set_property synth_checkpoint_mode None $design
generate_target all $design
make_wrapper -files $design -top -import
set_property top system_wrapper [current_fileset]
close_project
puts "Next, put `set user_project work/zynq/zynq.xpr` in [file join $root vivado user.tcl], and run build.tcl."
