// The configuration port. It follows the packets that it is sent, and keeps the record of what each
// region holds: a module only once all its words have come in order, and start-up has ended.
// For simulation only; written by modeweave.
module {{ icap.primitive }} {{ '#(parameter ICAP_WIDTH = "X8") ' if icap.width_parameter else "" }}(
    input  wire CLK,
    input  wire {{ icap.enable }},
    input  wire {{ icap.direction }},
    input  wire [31:0] I,
{% for pin in icap.outputs %}
    output wire {{ pin }},
{% endfor %}
    output wire [31:0] O
);
    localparam [15:0] UNKNOWN = 16'hffff, CLEARED = 16'hfffe;
    localparam [4:0] FAR = 5'd1, FDRI = 5'd2, CMD = 5'd4;
    localparam [31:0] SYNC = 32'haa995566, DESYNC = 32'd13;

    reg [15:0] holds [0:{{ at_power_up | length - 1 }}];
    initial begin
{% for module in at_power_up %}
        holds[{{ loop.index0 }}] = 16'd{{ module }};
{% endfor %}
    end

    reg synced = 1'b0, intact = 1'b0, started = 1'b1;
    reg [4:0] register = 5'd0, starting = 5'd0;
    reg [10:0] left = 11'd0;
    reg [15:0] payload = 16'd0, replaced = UNKNOWN;
    reg [31:0] region = 32'd0;
{% if icap.swaps_bits %}
    wire [31:0] word;
    genvar index;
    generate for (index = 0; index < 32; index = index + 1) begin : unswap
        assign word[index] = I[index ^ 7];
    end endgenerate
{% else %}
    wire [31:0] word = I;
{% endif %}
{% if clearing %}
    // A module loads only after the clearing bitstream of the one in place.
    wire clears = payload[15];
    wire allowed = replaced == (clears ? {1'b0, payload[14:0]} : CLEARED);
{% else %}
    wire clears = 1'b0, allowed = 1'b1;
{% endif %}

    always @(posedge CLK) begin
        if (starting != 5'd0) starting <= starting - 5'd1;
        if (starting == 5'd1 && intact && allowed) begin
            holds[region] <= clears ? CLEARED : payload;
            started <= !clears;
        end
        if (!{{ icap.enable }} && !{{ icap.direction }}{{ ' && ICAP_WIDTH == "X32"' if icap.width_parameter else "" }}) begin
            if (!synced) begin
                synced <= word == SYNC;
            end else if (left == 11'd0) begin
                if (word[31:27] == 5'b00110) {register, left} <= {word[17:13], word[10:0]};
            end else begin
                left <= left - 11'd1;
                if (register == FAR) begin
                    {region, replaced, intact, started, starting} <= {word, holds[word], 1'b1, 1'b0, 5'd0};
                    holds[word] <= UNKNOWN;
                end
                if (register == FDRI) begin
                    payload <= word[15:0];
                    if (word[31:16] != {5'd0, left}) intact <= 1'b0;
                end
                if (register == CMD && word == DESYNC) begin
                    synced <= 1'b0;
                    starting <= {{ "clears ? 5'd4 : 5'd31" if awaited else "5'd4" }};
                end
            end
        end
    end

    assign O = 32'd0;
{% for pin in icap.outputs %}
    assign {{ pin }} = {{ {"PRDONE": "started", "AVAIL": "1'b1"}[pin] | default("1'b0") }};
{% endfor %}
endmodule
