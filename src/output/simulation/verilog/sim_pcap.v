// A processor's configuration port: it writes the bitstream numbered `entry`, in a few dozen
// clocks. For simulation only; written by modeweave.
module {{ name }}_pcap (
    input  wire clk,
    input  wire start,
    input  wire [15:0] entry,
    output wire done
);
    localparam [15:0] UNKNOWN = 16'hffff, CLEARED = 16'hfffe;
    reg [15:0] holds [0:{{ at_power_up | length - 1 }}];
    reg [31:0] bitstreams [0:{{ entries | length - 1 }}];
    initial begin
{% for module in at_power_up %}
        holds[{{ loop.index0 }}] = 16'd{{ module }};
{% endfor %}
{% for entry in entries %}
        bitstreams[{{ loop.index0 }}] = {16'd{{ entry.region }}, 16'd{{ entry.payload }}};
{% endfor %}
    end

    reg [5:0] clocks = 6'd0;
    reg [15:0] replaced = UNKNOWN;
    wire [15:0] region = bitstreams[entry][31:16], payload = bitstreams[entry][15:0];
    // Where there are clearing bitstreams, a module loads only after that of the one in place.
    wire allowed = {{ "replaced == (payload[15] ? {1'b0, payload[14:0]} : CLEARED)" if clearing else "1'b1" }};
    assign done = clocks == 6'd63;
    always @(posedge clk) begin
        clocks <= start ? clocks + {5'd0, !done} : 6'd0;
        if (start && clocks == 6'd0) begin
            replaced <= holds[region];
            holds[region] <= UNKNOWN;
        end
        if (clocks == 6'd62 && allowed) holds[region] <= payload[15] ? CLEARED : payload;
    end
endmodule
