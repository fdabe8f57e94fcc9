`default_nettype none
`include "edf_protocol.vh"

// What a software scheduler has in the dispatcher's place: an alarm, and the edges of the event inputs.
module edf_soc_timer (
    input  wire                         clk_i,
    input  wire                         runs_i,
    input  wire [                 31:0] time_i,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,
    // The processor's writes.
    input  wire                         start_i,
    input  wire                         set_alarm_i,
    input  wire                         clear_edges_i,
    input  wire [                 31:0] dat_i,
    output reg                          rings_o,
    output reg  [`EDF_EVENT_INPUTS-1:0] edges_o
);
  localparam [`EDF_EVENT_INPUTS-1:0] NONE = 0;

  reg on;
  reg [31:0] alarm_n;
  reg [`EDF_EVENT_INPUTS-1:0] unsettled, level, level_before;
  wire [31:0] overdue = time_i + alarm_n + 32'd1;
  wire [`EDF_EVENT_INPUTS-1:0] cleared = clear_edges_i ? dat_i[`EDF_EVENT_INPUTS-1:0] : NONE;

  always @(posedge clk_i) begin
    on           <= runs_i && (on || start_i);
    rings_o      <= on && !overdue[31];
    unsettled    <= event_i;
    level        <= unsettled;
    level_before <= level;
    edges_o      <= on ? (edges_o & ~cleared) | (level & ~level_before) : NONE;
    if (set_alarm_i) alarm_n <= ~dat_i;
  end

  wire unused_bits = &overdue;
endmodule

`default_nettype wire
