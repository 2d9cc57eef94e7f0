// AXI memory with an image of short stand-in bitstreams. It stalls now and then, and answers a read
// outside the image with an error. For simulation only; written by modeweave.
module {{ name }}_store (
    input  wire clk,
    input  wire [31:0] base,
    input  wire [31:0] araddr,
    input  wire [7:0] arlen,
    input  wire arvalid,
    output wire arready,
    output reg  [31:0] rdata = 32'd0,
    output reg  [1:0] rresp = 2'd0,
    output reg  rlast = 1'b0,
    output reg  rvalid = 1'b0
);
    reg [31:0] image [0:{{ image | length - 1 }}];
    initial begin
{% for line in image | batch(4) %}
{% set first = 4 * loop.index0 %}
       {% for word in line %} image[{{ first + loop.index0 }}] = 32'h{{ word }};{% endfor %}

{% endfor %}
    end

    reg [6:0] noise = 7'd1;
    reg [8:0] left = 9'd0;
    reg [31:0] word = 32'd0;
    wire stalls = noise[2:0] == 3'd0;
    wire in_image = word < {{ image | length }};
    assign arready = left == 9'd0 && !stalls;
    always @(posedge clk) begin
        noise <= {noise[5:0], noise[6] ^ noise[5]};
        rvalid <= 1'b0;
        if (arvalid && arready) begin
            word <= (araddr - base) >> 2;
            left <= arlen + 9'd1;
        end else if (left != 9'd0 && !stalls) begin
            rvalid <= 1'b1;
            rdata <= in_image ? image[word] : 32'd0;
            rresp <= in_image ? 2'd0 : 2'd3;
            rlast <= left == 9'd1;
            word <= word + 32'd1;
            left <= left - 9'd1;
        end
    end
endmodule
