# {{ name }} on {{ part }}. Written by modeweave. Keep your own changes in other files.
{% if filter and not filter.instance %}

{% for clock in filter.clocks %}
create_clock -name {{ clock.port }} -period {{ clock.period }} [get_ports {{ clock.port }}]
{% endfor %}
{% endif %}
{% if filter and filter.crossings %}

# A signal from another clock is synchronised, or stands still for two clocks before it is used. So it
# gets one period of the clock that reads it. The modules are found at any depth, by their names.
{% for module in filter.crossing_modules %}
set {{ module }} [get_property NAME [get_cells -hierarchical -filter {{ "{" }}REF_NAME == {{ module }} || ORIG_REF_NAME == {{ module }}{{ "}" }}]]
{% endfor %}
{% macro cells(end) -%}
[get_cells -filter IS_SEQUENTIAL ${{ end.module }}/{{ end.register }}_reg*]
{%- endmacro %}
{% for crossing in filter.crossings %}
{% for source in crossing.from %}
set_max_delay -datapath_only {{ crossing.delay }} \
    -from {{ cells(source) }} \
    -to {{ cells(crossing.to) }}
{% endfor %}
{% endfor %}
{% for crossing in filter.crossings if crossing.reads_foreign_port %}
{% if loop.first %}

# These read ports that may be driven from any clock, by the registers that are found here.
# A port that is tied to a constant has none.
{% endif %}
set readers {{ cells(crossing.to) }}
set drivers [all_fanin -flat -startpoints_only [get_pins -of_objects $readers -filter {DIRECTION == IN && !IS_CLOCK}]]
set_max_delay -quiet -datapath_only {{ crossing.delay }} \
    -from [filter $drivers "{% for module in filter.crossing_modules %}{{ " && " if not loop.first }}NAME !~ ${{ module }}/*{% endfor %}"] \
    -to $readers
{% endfor %}
{% endif %}
{% for region in regions %}

create_pblock {{ region.pblock }}
add_cells_to_pblock [get_pblocks {{ region.pblock }}] [get_cells {{ region.cell | tcl }}]
{% for range in region.ranges %}
resize_pblock [get_pblocks {{ region.pblock }}] -add {{ "{" ~ range ~ "}" }}
{% endfor %}
{% if region.snapping %}
set_property SNAPPING_MODE {{ region.snapping }} [get_pblocks {{ region.pblock }}]
{% endif %}
{% if region.reset %}
set_property RESET_AFTER_RECONFIG true [get_pblocks {{ region.pblock }}]
{% endif %}
set_property HD.RECONFIGURABLE true [get_cells {{ region.cell | tcl }}]
{% endfor %}
{% for pblock in static_pblocks %}

{% if loop.first %}
# Areas of the static part.
{% endif %}
create_pblock {{ pblock.name }}
{% for cell in pblock.cells %}
add_cells_to_pblock [get_pblocks {{ pblock.name }}] [get_cells {{ cell | tcl }}]
{% endfor %}
{% for range in pblock.ranges %}
resize_pblock [get_pblocks {{ pblock.name }}] -add {{ "{" ~ range ~ "}" }}
{% endfor %}
{% endfor %}
