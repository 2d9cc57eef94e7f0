// {{ name }} with models of what lies outside it. For simulation only; written by modeweave.
{% set streams = ports | selectattr("name", "in", ["aclk", "aresetn", "s_axis_data_tvalid", "s_axis_data_tready", "s_axis_data_tdata",
    "s_axis_config_tvalid", "s_axis_config_tready", "s_axis_config_tdata", "m_axis_data_tvalid", "m_axis_data_tdata", "m_axis_data_tuser"]) | list %}
module {{ name }}_sim (
{% for port in streams %}
    {{ "input " if port.input else "output" }} wire {{ "[" ~ (port.width - 1) ~ ":0] " if port.name[-5:] in ["tdata", "tuser"] else "" }}{{ port.name }}{{ "" if loop.last else "," }}
{% endfor %}
);
{% if regions %}
{% for port in ports if port not in streams and port.name != "icap_clk" %}
    wire [{{ port.width - 1 }}:0] {{ port.name }};
{% endfor %}

    // Made from aclk, so that it needs no time scale and stops with it. It skips every fourth edge, so
    // its own edges drift against aclk's.
    reg icap_clk = 1'b0;
    reg [1:0] edges = 2'd0;
    always @(posedge aclk or negedge aclk) begin
        edges <= edges + 2'd1;
        if (edges != 2'd0) icap_clk <= ~icap_clk;
    end

    assign image_address = 32'h1000_0040;
    {{ name }}_store store (
        .clk(icap_clk), .base(image_address), .araddr(m_axi_araddr), .arlen(m_axi_arlen), .arvalid(m_axi_arvalid), .arready(m_axi_arready),
        .rdata(m_axi_rdata), .rresp(m_axi_rresp), .rlast(m_axi_rlast), .rvalid(m_axi_rvalid)
    );

    // On the chip, the configuration logic does this behind the design's back.
{% for region in regions %}
    assign filter.{{ region }}.holds = filter.loader.icap.holds[{{ loop.index0 }}];
{% endfor %}
{% if startup %}
    assign filter.loader.startup.started = filter.loader.icap.started;
{% endif %}

{% endif %}
    {{ name }} filter (
{% for port in ports %}
        .{{ port.name }}({{ port.name }}){{ "" if loop.last else "," }}
{% endfor %}
    );
endmodule
