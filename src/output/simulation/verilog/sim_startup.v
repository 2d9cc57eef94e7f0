// Only the end of start-up is modelled. For simulation only; written by modeweave.
module {{ startup }} (
    input  wire CLK, GSR, GTS, KEYCLEARB, PACK, USRCCLKO, USRCCLKTS, USRDONEO, USRDONETS,
    output wire CFGCLK, CFGMCLK, EOS, PREQ
);
    wire started;
    assign {CFGCLK, CFGMCLK, EOS, PREQ} = {2'b00, started, 1'b0};
endmodule
