// Feeds the starter ones, and switches to mode 1 and back. After each switch it prints load_error,
// tvalid, tuser and the output.
module bench;
    reg clk = 0;
    reg resetn = 0;
    reg asks = 0;
    reg [15:0] mode = 0;
    wire valid;
    wire flagged;
    wire [21:0] result;

    always #1 clk = ~clk;

    starter_sim dut (
        .aclk(clk),
        .aresetn(resetn),
        .s_axis_data_tvalid(1'b1),
        .s_axis_data_tdata(12'd1),
        .s_axis_config_tvalid(asks),
        .s_axis_config_tdata(mode),
        .m_axis_data_tvalid(valid),
        .m_axis_data_tdata(result),
        .m_axis_data_tuser(flagged)
    );

    task switch(input [15:0] to);
        begin
            mode = to;
            asks = 1;
            #2 asks = 0;
            #1000 $display("%b%b%b %0d", dut.load_error, valid, flagged, result);
        end
    endtask

    initial begin
        #4 resetn = 1;
        switch(1);
        switch(0);
        $finish;
    end
endmodule
