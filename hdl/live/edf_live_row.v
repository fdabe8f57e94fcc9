`default_nettype none

// The sorted list: a row of edf_live_cell, and what can be read off it.
module edf_live_row #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire               clk_i,
    input  wire               clear_i,
    input  wire               insert_i,
    input  wire               remove_i,
    input  wire               move_finish_i,
    input  wire               from_right_i,
    input  wire               suspend_i,
    input  wire               resume_i,
    input  wire               seek_i,              // the next cycle concerns only the key and those after it
    input  wire [ID_BITS-1:0] key_i,
    input  wire [TIME_BITS:0] bus_deadline_i,
    input  wire [TIME_BITS:0] addend_i,
    input  wire [TIME_BITS:0] now_i,
    output wire               key_found_o,
    output wire               any_later_o,         // a listed deadline is later than the bus deadline
    output wire               empty_o,
    output wire               full_o,
    output wire [TIME_BITS:0] first_deadline_n_o,
    output wire               has_next_o,
    output wire [ID_BITS-1:0] next_o,
    output wire               feasible_o,
    input  wire [ID_BITS-1:0] position_i,
    output wire [ID_BITS-1:0] position_id_o,
    output wire               position_late_o,
    output wire               position_suspended_o
);
  localparam GUARD = TIME_BITS;  // the bit by which listed times are wider than the clock; see edf_live_cell
  localparam RESULT_BITS = ID_BITS + 2;

  // Element i belongs to cell i, and element SLOTS is the empty space past the end.
  wire [ID_BITS-1:0] id        [0:SLOTS];
  wire [    GUARD:0] deadline_n[0:SLOTS];
  wire [    GUARD:0] finish    [0:SLOTS];
  wire [SLOTS:0] valid, suspended, late;

  // Element i is on offer to cell i.
  wire [ID_BITS-1:0] offered_id        [0:SLOTS];
  wire [    GUARD:0] offered_deadline_n[0:SLOTS];
  wire [    SLOTS:0] offered_suspended;

  // The last finish time needs somewhere to wait while an advance moves them all to the right.
  reg [GUARD:0] spare_finish;
  always @(posedge clk_i) spare_finish <= finish[SLOTS-1] + addend_i;

  assign {valid[SLOTS], suspended[SLOTS], id[SLOTS], deadline_n[SLOTS]} = {ID_BITS + TIME_BITS + 3{1'b0}};
  assign finish[SLOTS] = spare_finish;
  assign {offered_suspended[0], offered_id[0], offered_deadline_n[0]} = {1'b0, key_i, ~bus_deadline_i};

  wire [SLOTS-1:0] hit, later;
  reg  [SLOTS-1:0] from_key_on;
  // At most one cell is hit, and subtracting 1 sets just the bits below it.
  always @(posedge clk_i) from_key_on <= seek_i ? ~(hit - 1'b1) : {SLOTS{1'b1}};

  wire [SLOTS*ID_BITS-1:0] ids;
  wire [SLOTS*RESULT_BITS-1:0] results;

  genvar i;
  generate
    for (i = 0; i < SLOTS; i = i + 1) begin : g_cell
      localparam LEFT = i > 0 ? i - 1 : 0;
      edf_live_cell #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) slot (
          .clk_i(clk_i), .clear_i(clear_i), .insert_i(insert_i), .remove_i(remove_i),
          .move_finish_i(move_finish_i), .from_right_i(from_right_i),
          .suspend_i(suspend_i), .resume_i(resume_i),
          .key_i(key_i), .bus_deadline_i(bus_deadline_i), .addend_i(addend_i),
          .from_key_on_i(from_key_on[i]), .hit_o(hit[i]), .later_o(later[i]),
          .left_valid_i(i == 0 || valid[LEFT]), .left_finish_i(i == 0 ? now_i : finish[LEFT]),
          .left_suspended_i(offered_suspended[i]), .left_id_i(offered_id[i]),
          .left_deadline_n_i(offered_deadline_n[i]),
          .offer_suspended_o(offered_suspended[i+1]), .offer_id_o(offered_id[i+1]),
          .offer_deadline_n_o(offered_deadline_n[i+1]),
          .right_valid_i(valid[i+1]), .right_suspended_i(suspended[i+1]), .right_id_i(id[i+1]),
          .right_deadline_n_i(deadline_n[i+1]), .right_finish_i(finish[i+1]), .right_late_o(late[i+1]),
          .valid_o(valid[i]), .suspended_o(suspended[i]), .id_o(id[i]),
          .deadline_n_o(deadline_n[i]), .finish_o(finish[i])
      );
      assign ids[i*ID_BITS+:ID_BITS]             = id[i];
      assign results[i*RESULT_BITS+:RESULT_BITS] = {suspended[i], late[i], id[i]};
    end
  endgenerate

  // No cell stands to the left of the first one to judge it.
  wire [GUARD:0] first_excess = finish[0] + deadline_n[0];
  assign late[0] = valid[0] && !first_excess[GUARD];

  // Nothing is offered past the end.
  wire unused_offer = offered_suspended[SLOTS];

  assign key_found_o        = hit != 0;
  assign any_later_o        = (later & valid[SLOTS-1:0]) != 0;
  assign empty_o            = !valid[0];
  assign full_o             = valid[SLOTS-1];
  assign first_deadline_n_o = deadline_n[0];
  assign feasible_o         = late == 0;

  edf_first_word #(.WORDS(SLOTS), .WIDTH(ID_BITS)) running (
      .wanted_i(valid[SLOTS-1:0] & ~suspended[SLOTS-1:0]), .words_i(ids),
      .found_o(has_next_o), .word_o(next_o)
  );

  edf_word_mux #(.WORDS(SLOTS), .WIDTH(RESULT_BITS), .INDEX_BITS(ID_BITS)) readout (
      .clk_i(clk_i), .words_i(results), .index_i(position_i),
      .word_o({position_suspended_o, position_late_o, position_id_o})
  );
endmodule

`default_nettype wire
