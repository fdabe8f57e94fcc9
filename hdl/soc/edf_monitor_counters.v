`default_nettype none
`include "edf_soc.vh"

// The time of a run, its end, and what is counted during it.
module edf_monitor_counters (
    input  wire        clk_i,
    input  wire        runs_i,
    input  wire        halted_i,
    input  wire        start_i,
    input  wire        stops_i,
    input  wire        set_stop_i,
    input  wire [31:0] dat_i,
    output wire        started_o,
    output reg         over_o,
    output reg  [31:0] time_o,
    // Each cycle in which one of these is high counts.
    input  wire        works_i,
    input  wire        idles_i,
    output reg  [27:0] work_o,
    output reg  [27:0] idle_o
);
  reg [3:0] starting;  // the dispatcher's CLOCK takes as long to move
  reg [31:0] stop;
  reg had_begun;
  wire has_begun = had_begun || (started_o && time_o[`EDF_COUNTS_FROM_BIT]);
  wire counts = has_begun && !over_o;

  assign started_o = starting[3];

  // Between two programs it runs freely, for the host to measure the clock by.
  always @(posedge clk_i) begin
    if (runs_i && !started_o) time_o <= 32'b0;
    else if (!halted_i) time_o <= time_o + 1'b1;
    if (set_stop_i) stop <= dat_i;
  end

  always @(posedge clk_i)
    if (!runs_i) begin
      starting  <= 4'b0;
      had_begun <= 1'b0;
      over_o    <= 1'b0;
      work_o    <= 28'b0;
      idle_o    <= 28'b0;
    end else begin
      starting  <= {starting[2:0], starting[0] || start_i};
      had_begun <= has_begun;
      over_o    <= over_o || (stops_i && started_o && time_o == stop);
      if (counts && works_i) work_o <= work_o + 1'b1;
      if (counts && idles_i) idle_o <= idle_o + 1'b1;
    end
endmodule

`default_nettype wire
