`default_nettype none
`include "edf_soc.vh"

// Tells for each cycle whether a thread works, the processor sleeps, or neither. An interrupt shows on the bus only after
// it has taken some cycles from the thread. So all comes out EDF_MONITOR_LAG cycles late, and those can be taken back.
module edf_monitor_phases (
    input  wire       clk_i,
    // See edf_soc_switch.
    input  wire       inside_i,
    input  wire       interrupted_i,
    input  wire       job_ended_i,
    input  wire       asleep_i,
    output wire       works_o,
    output wire       idles_o,
    output reg  [3:0] record_o  // a record code, in the first cycle of each phase
);
  localparam LAG = `EDF_MONITOR_LAG;

  reg [LAG-1:0] working, idling;

  assign works_o = working[LAG-1];
  assign idles_o = idling[LAG-1];

  wire will_work = working[LAG-2] && !interrupted_i;
  wire will_idle = idling[LAG-2];
  wire has_ended = job_ended_i && !interrupted_i;

  always @(posedge clk_i) begin
    working <= interrupted_i ? {LAG{1'b0}} : {working[LAG-2:0], !inside_i};
    idling  <= {idling[LAG-2:0], asleep_i};
    if (will_work != works_o) record_o <= will_work ? `EDF_RECORD_RUN : has_ended ? `EDF_RECORD_END : `EDF_RECORD_ENTER;
    else if (will_idle != idles_o) record_o <= will_idle ? `EDF_RECORD_IDLE : `EDF_RECORD_ENTER;
    else record_o <= `EDF_RECORD_NONE;
  end
endmodule

`default_nettype wire
