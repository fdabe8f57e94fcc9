`default_nettype none

// The real time, which nothing stops, and the time up to which the sequencer may work.
module edf_dispatch_clock #(
    parameter TIME_BITS = 16,
    parameter UNIT_BITS = 24
) (
    input  wire                 clk_i,
    input  wire                 clear_i,
    input  wire                 write_i,
    input  wire [         23:0] clocks_i,
    output wire [         23:0] clocks_o,  // in one unit; 0 is off
    input  wire                 step_i,
    input  wire [TIME_BITS-3:0] length_i,
    input  wire                 hold_i,    // a request waits, and the stamp stays at the time when it came
    output reg  [TIME_BITS-1:0] clock_o,
    output reg  [TIME_BITS-1:0] stamp_o
);
  wire tick;
  wire [1:0] unused_ticks;

  edf_ticker #(.TICK_BITS(2), .UNIT_BITS(UNIT_BITS)) ticker (
      .clk_i(clk_i), .rst_i(clear_i), .write_i(write_i), .clocks_i(clocks_i), .clocks_o(clocks_o),
      .waiting_o(tick), .take_i(1'b1), .taken_o(unused_ticks)
  );

  wire [TIME_BITS-1:0] step = step_i ? {2'b00, length_i} : {TIME_BITS{1'b0}};

  always @(posedge clk_i) begin
    clock_o <= clear_i ? {TIME_BITS{1'b0}} : clock_o + step + {{TIME_BITS - 1{1'b0}}, tick};
    if (!hold_i) stamp_o <= clock_o;
  end
endmodule

`default_nettype wire
