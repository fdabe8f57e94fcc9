`default_nettype none

// One position of the sorted row. A cell that is due no sooner than the bus task is marked. It then
// takes its left neighbour's task if that is marked too, and otherwise the bus task.
// Each cell marks its left neighbour, because that comparison has the same inputs as its own load.
module edf_chain_cell #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5,
    parameter FIRST     = 0    // 1: the "left neighbour" is the last cell, and is only marked
) (
    input  wire                 clk_i,
    input  wire                 clear_i,          // marks every cell, to empty it
    input  wire                 insert_i,
    input  wire [  ID_BITS-1:0] bus_id_i,
    input  wire [TIME_BITS-1:0] bus_due_i,        // deadline less the time, with its sign bit flipped
    input  wire [TIME_BITS-2:0] bus_remaining_i,
    input  wire [  ID_BITS-1:0] left_id_i,
    input  wire [TIME_BITS-1:0] left_due_n_i,
    input  wire [TIME_BITS-1:0] left_finish_i,
    output wire                 left_marked_o,
    input  wire                 marked_i,
    output reg  [  ID_BITS-1:0] id_o,
    output wire [TIME_BITS-1:0] due_n_o,          // inverted; an empty cell holds the latest deadline
    output reg  [TIME_BITS-1:0] finish_o,         // from now; the top bit says it overflowed, and sticks
    output reg                  late_o            // follows the rest by a cycle
);
  localparam TOP = TIME_BITS - 1;

  wire from_left = FIRST == 0 && left_marked_o;

  edf_compare_load #(.WIDTH(TIME_BITS)) due (
      .clk_i(clk_i), .a_i(bus_due_i), .b_n_i(left_due_n_i),
      .if_above_i(clear_i), .otherwise_i(clear_i || insert_i), .verdict_o(left_marked_o),
      .load_i(marked_i), .zero_i(clear_i), .pick_b_i(from_left), .other_n_i({TIME_BITS{1'b0}}),
      .held_n_o(due_n_o)
  );

  wire [TOP:0] earlier_work = FIRST == 0 ? left_finish_i : {TIME_BITS{1'b0}};
  wire [TOP:0] sum = {1'b0, earlier_work[TOP-1:0]} + {1'b0, bus_remaining_i};

  always @(posedge clk_i)
    if (marked_i) begin
      id_o     <= from_left ? left_id_i : bus_id_i;
      finish_o <= clear_i ? {TIME_BITS{1'b0}} : {sum[TOP] || earlier_work[TOP], sum[TOP-1:0]};
    end

  wire overflowed = finish_o[TOP];
  wire already_due = due_n_o[TOP];
  wire late;

  edf_compare_or #(.WIDTH(TOP)) check (
      .a_i(finish_o[TOP-1:0]), .b_n_i(due_n_o[TOP-1:0]), .overrides_i({overflowed, already_due}),
      .result_o(late)
  );

  always @(posedge clk_i) late_o <= late;
endmodule

`default_nettype wire
