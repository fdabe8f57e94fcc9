`default_nettype none
`include "edf_protocol.vh"

// Turns rising edges of the event inputs into releases. Those that wait together make a batch, which is taken
// from the lowest input up before any later edge, so no input can starve another. The inputs need not be in
// step with the clock; a level has to last two cycles.
module edf_dispatch_events #(
    parameter SLOTS   = 32,
    parameter ID_BITS = 5
) (
    input  wire                         clk_i,
    input  wire                         clear_i,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,
    output wire                         any_o,    // low for a cycle between two batches
    output reg  [          ID_BITS-1:0] id_o,
    input  wire                         take_i,
    output reg                          lost_o    // an edge came while the last one of that input still waited
);
  localparam INPUTS = `EDF_EVENT_INPUTS;
  localparam [INPUTS-1:0] NONE = 0;
  localparam [INPUTS-1:0] HAS_TASK = SLOTS < INPUTS ? (1 << SLOTS) - 1 : {INPUTS{1'b1}};

  reg [INPUTS-1:0] unsettled, level, level_before, waiting, batch, lowest;
  wire [INPUTS-1:0] rises = level & ~level_before & HAS_TASK;
  wire [INPUTS-1:0] taken = take_i ? lowest : NONE;
  wire [INPUTS-1:0] stays = waiting & ~taken;

  assign any_o = batch != NONE;

  always @(posedge clk_i) begin
    unsettled    <= event_i;
    level        <= unsettled;
    level_before <= level;
    lost_o       <= (rises & stays) != NONE;
    waiting      <= clear_i ? NONE : stays | rises;
    batch        <= clear_i ? NONE : any_o ? batch & ~taken : waiting | rises;
  end

  integer i;
  always @* begin
    id_o   = {ID_BITS{1'b0}};
    lowest = NONE;
    for (i = INPUTS - 1; i >= 0; i = i - 1)
    if (batch[i]) begin
      id_o      = i[ID_BITS-1:0];
      lowest    = NONE;
      lowest[i] = 1'b1;
    end
  end
endmodule

`default_nettype wire
