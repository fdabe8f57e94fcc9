`default_nettype none
`include "edf_protocol.vh"

// Times the turn of the task that has the spare time. Only cycles in which it runs in spare time count, so no pattern
// of the other tasks' work can take a turn from it, or make one last.
module edf_dispatch_turn #(
    parameter ID_BITS = 5
) (
    input  wire               clk_i,
    input  wire               on_i,
    input  wire               is_spare_i,  // the task that should run is the first in line
    input  wire [ID_BITS-1:0] next_i,
    input  wire               follows_i,   // and the processor has said that it runs it
    input  wire               says_i,      // it may say otherwise at this edge
    input  wire               counts_i,
    output reg                over_o,      // the running task's turn, until that has been passed
    input  wire               passed_i
);
  reg [`EDF_TURN_BITS-1:0] cycles;
  reg [ID_BITS-1:0] holder;
  reg is_over, begins, has_it;

  wire [`EDF_TURN_BITS:0] more = {1'b0, cycles} + {{`EDF_TURN_BITS{1'b0}}, has_it};
  wire is_another = is_spare_i && next_i != holder;

  always @(posedge clk_i) begin
    begins  <= !on_i || is_another;
    has_it  <= is_spare_i && follows_i && counts_i;
    cycles  <= begins ? {`EDF_TURN_BITS{1'b0}} : more[`EDF_TURN_BITS-1:0];
    is_over <= !begins && !passed_i && (is_over || more[`EDF_TURN_BITS]);
    over_o  <= is_over && !begins && !is_another && !passed_i && is_spare_i && follows_i && !says_i;
    if (!on_i) holder <= {ID_BITS{1'b0}};
    else if (is_spare_i) holder <= next_i;
  end
endmodule

`default_nettype wire
