`default_nettype none

// One position of the live list. It loads only from its neighbours: from the left to make room for
// a task, from the right to close a gap. Times are absolute, and one bit wider than the clock
// because a finish time can lie almost a whole turn of the clock past a deadline.
module edf_live_cell #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire               clk_i,
    input  wire               clear_i,
    input  wire               insert_i,       // cells later than the bus deadline load from the left
    input  wire               remove_i,       // cells from the key on load from the right
    input  wire               move_finish_i,  // every finish time moves, and nothing else
    input  wire               from_right_i,
    input  wire               suspend_i,
    input  wire               resume_i,
    input  wire [ID_BITS-1:0] key_i,
    input  wire [TIME_BITS:0] bus_deadline_i,
    input  wire [TIME_BITS:0] addend_i,       // added to a finish time as it moves
    input  wire               from_key_on_i,  // if low, the addend is left out
    output wire               hit_o,          // this is task `key_i`
    output wire               later_o,        // than the bus deadline, or empty
    // A cell offers its own task to the right if it moves too, and otherwise the new one.
    input  wire               left_valid_i,
    input  wire               left_suspended_i,
    input  wire [ID_BITS-1:0] left_id_i,
    input  wire [TIME_BITS:0] left_deadline_n_i,
    input  wire [TIME_BITS:0] left_finish_i,
    output wire               offer_suspended_o,
    output wire [ID_BITS-1:0] offer_id_o,
    output wire [TIME_BITS:0] offer_deadline_n_o,
    input  wire               right_valid_i,
    input  wire               right_suspended_i,
    input  wire [ID_BITS-1:0] right_id_i,
    input  wire [TIME_BITS:0] right_deadline_n_i,
    input  wire [TIME_BITS:0] right_finish_i,
    output wire               right_late_o,   // judged here, where the comparator comes free
    output reg                valid_o,
    output reg                suspended_o,
    output reg  [ID_BITS-1:0] id_o,
    output wire [TIME_BITS:0] deadline_n_o,   // inverted for both comparisons
    output reg  [TIME_BITS:0] finish_o
);
  localparam TOP = TIME_BITS - 1;
  localparam GUARD = TIME_BITS;  // the bit by which listed times are wider than the clock

  edf_pick_later #(.WIDTH(TIME_BITS + 1)) offer (
      .a_i(bus_deadline_i), .b_n_i(deadline_n_o), .b_valid_i(valid_o),
      .b_later_o(later_o), .picked_n_o(offer_deadline_n_o)
  );
  assign offer_id_o        = later_o ? id_o : key_i;
  assign offer_suspended_o = later_o && suspended_o;
  assign hit_o             = valid_o && id_o == key_i;

  // Times wrap, so lateness is the sign of a difference: the two top bits and the carry into them.
  wire late_carry;
  assign right_late_o = right_valid_i && !(right_finish_i[GUARD] ^ right_deadline_n_i[GUARD] ^ late_carry);

  wire move = (insert_i && later_o) || (remove_i && from_key_on_i);
  reg deadline_top_n;
  assign deadline_n_o[GUARD] = deadline_top_n;

  edf_compare_load #(.WIDTH(TIME_BITS), .USE_OTHER(1)) deadline (
      .clk_i(clk_i), .a_i(right_finish_i[TOP:0]), .b_n_i(right_deadline_n_i[TOP:0]),
      .if_above_i(1'b1), .otherwise_i(1'b0), .verdict_o(late_carry),
      .load_i(move), .zero_i(1'b0), .pick_b_i(from_right_i), .other_n_i(left_deadline_n_i[TOP:0]),
      .held_n_o(deadline_n_o[TOP:0])
  );

  always @(posedge clk_i)
    if (move) begin
      id_o           <= from_right_i ? right_id_i : left_id_i;
      deadline_top_n <= from_right_i ? right_deadline_n_i[GUARD] : left_deadline_n_i[GUARD];
    end

  always @(posedge clk_i)
    if (clear_i) valid_o <= 1'b0;
    else if (move) valid_o <= from_right_i ? right_valid_i : left_valid_i;

  // Written as logic rather than as an enable, which would lengthen the path through `move`.
  wire stays_suspended = (suspended_o && !(hit_o && resume_i)) || (hit_o && suspend_i);
  always @(posedge clk_i)
    suspended_o <= !move ? stays_suspended : from_right_i ? right_suspended_i : left_suspended_i;

  wire [GUARD:0] neighbour_finish = from_right_i ? right_finish_i : left_finish_i;

  always @(posedge clk_i)
    if (move || move_finish_i) finish_o <= from_key_on_i ? neighbour_finish + addend_i : neighbour_finish;
endmodule

`default_nettype wire
