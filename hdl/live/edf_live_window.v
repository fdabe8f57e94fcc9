`default_nettype none

// The arithmetic of the time window: the time and all listed deadlines span at most LONGEST.
module edf_live_window #(
    parameter TIME_BITS = 16
) (
    input  wire [  TIME_BITS:0] now_i,
    input  wire                 empty_i,
    input  wire [  TIME_BITS:0] first_deadline_n_i,
    input  wire [TIME_BITS-1:0] deadline_i,
    output wire [  TIME_BITS:0] wide_deadline_o,  // the reading of `deadline_i` nearest to now
    output wire [  TIME_BITS:0] horizon_o,        // no listed deadline may be later than this
    output wire                 too_far_o,        // from now, or past the first deadline
    input  wire [TIME_BITS-2:0] step_i,
    output wire                 cut_o,
    output wire [TIME_BITS-2:0] allowed_step_o
);
  localparam TOP = TIME_BITS - 1;
  localparam GUARD = TIME_BITS;  // the bit by which listed times are wider than the clock; see edf_live_cell
  localparam [GUARD:0] LONGEST = {2'b00, {TOP{1'b1}}};

  wire [GUARD:0] due = {1'b0, deadline_i} - {1'b0, now_i[TOP:0]};
  assign wide_deadline_o = {now_i[GUARD] ^ due[GUARD] ^ due[TOP], deadline_i};

  wire [GUARD:0] low_horizon = {1'b0, deadline_i} + LONGEST;
  assign horizon_o = {wide_deadline_o[GUARD] ^ low_horizon[GUARD], low_horizon[TOP:0]};

  // Half a turn away, it could as well be past as future.
  wire ambiguous = deadline_i == (now_i[TOP:0] ^ ~LONGEST[TOP:0]);
  wire [GUARD:0] past_first = wide_deadline_o + first_deadline_n_i + 1'b1;
  assign too_far_o = ambiguous || (!empty_i && (past_first >> TOP) == 1);

  // Only a first deadline that is behind us limits the time, to LONGEST less its age.
  wire [GUARD:0] age = now_i + first_deadline_n_i + 1'b1;
  wire [TOP:0] age_after = {1'b0, age[TOP-1:0]} + {1'b0, step_i};
  assign cut_o          = !empty_i && !age[GUARD] && age_after[TOP];
  assign allowed_step_o = cut_o ? ~age[TOP-1:0] : step_i;
endmodule

`default_nettype wire
