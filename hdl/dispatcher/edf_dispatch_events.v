`default_nettype none
`include "edf_protocol.vh"

// Turns rising edges of the event inputs into releases, the lowest input first. The inputs need not be in
// step with the clock; a level has to last two cycles.
module edf_dispatch_events #(
    parameter SLOTS   = 32,
    parameter ID_BITS = 5
) (
    input  wire                         clk_i,
    input  wire                         clear_i,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,
    output wire                         any_o,
    output reg  [          ID_BITS-1:0] id_o,
    input  wire                         take_i,
    output wire                         lost_o    // an edge came while the last one of that input still waited
);
  localparam INPUTS = `EDF_EVENT_INPUTS;
  localparam [INPUTS-1:0] HAS_TASK = SLOTS < INPUTS ? (1 << SLOTS) - 1 : {INPUTS{1'b1}};

  reg [INPUTS-1:0] unsettled, level, level_before, waiting;
  wire [INPUTS-1:0] rises = level & ~level_before & HAS_TASK;
  wire [INPUTS-1:0] stays = take_i ? waiting & (waiting - 1'b1) : waiting;

  assign any_o  = waiting != 0;
  assign lost_o = (rises & stays) != 0;

  always @(posedge clk_i) begin
    unsettled    <= event_i;
    level        <= unsettled;
    level_before <= level;
    waiting      <= clear_i ? {INPUTS{1'b0}} : stays | rises;
  end

  integer i;
  always @* begin
    id_o = {ID_BITS{1'b0}};
    for (i = INPUTS - 1; i >= 0; i = i - 1) if (waiting[i]) id_o = i[ID_BITS-1:0];
  end
endmodule

`default_nettype wire
