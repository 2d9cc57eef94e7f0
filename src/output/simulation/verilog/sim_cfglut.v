// A LUT whose contents shift in, top bit first. For simulation only; written by modeweave.
module CFGLUT5 #(parameter [31:0] INIT = 32'd0) (
    input  wire CLK, CE, CDI, I0, I1, I2, I3, I4,
    output wire O5, O6, CDO
);
    reg [31:0] contents = INIT;
    always @(posedge CLK) if (CE) contents <= {contents[30:0], CDI};
    assign O5 = contents[{1'b0, I3, I2, I1, I0}];
    assign O6 = contents[{I4, I3, I2, I1, I0}];
    assign CDO = contents[31];
endmodule
