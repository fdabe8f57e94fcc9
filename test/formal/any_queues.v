`default_nettype none

// Stands in for edf_dispatch_queues. It may say anything that queue_rules allows, and be busy for any time.
module edf_dispatch_queues #(
    parameter TIME_BITS = 4,
    parameter ID_BITS   = 1,
    parameter LEAN      = 0
) (
    input  wire                 clk_i, rst_i, off_i, lanes_i, isolates_i, resting_i,
    input  wire                 set_time_i, set_rank_i, set_ticket_i, for_line_i, climb_i,
    input  wire [          2:0] tree_i,
    input  wire [          1:0] part_i,
    input  wire [  ID_BITS-1:0] id_i,
    input  wire [TIME_BITS-1:0] value_i, until_i,
    output wire                 may_climb_o, sorting_o, busy_o, due_o, behind_o, of_period_o,
    output wire [          1:0] first_part_o,
    output wire [  ID_BITS-1:0] first_o, id_o,
    output wire [TIME_BITS-1:0] time_o
);
  assign {may_climb_o, sorting_o, busy_o, due_o, behind_o, of_period_o, first_part_o, first_o, id_o, time_o} = $anyseq;
endmodule

`default_nettype wire
