`default_nettype none
`include "edf_protocol.vh"

// What each task is, but for its times, in block RAM, and that of the task in hand. It applies edf_dispatch_rules,
// and keeps what the later steps of the event have to know.
module edf_dispatch_task #(
    parameter ID_BITS = 5
) (
    input  wire               clk_i,
    // See edf_dispatch_sequencer. Each acts at the end of its cycle.
    input  wire [ID_BITS-1:0] coming_id_i,     // a cycle before `fetch_i`
    input  wire [ID_BITS-1:0] id_i,
    input  wire               fetch_i,
    input  wire               is_late_i,       // its deadline has passed, and is dealt with before the event
    input  wire               decide_i,
    input  wire               refuse_i,        // its times are not in order after all
    input  wire               cut_off_i,       // its budget has been cut to nothing
    input  wire               wipe_i,          // it does not exist, and all that it may have had is to be taken back
    input  wire               next_lane_i,
    input  wire               store_i,
    // See edf_dispatch_rules.
    input  wire               period_timer_i,
    input  wire               alarm_i,
    input  wire               overrun_i,
    input  wire [        3:0] action_i,
    input  wire [        3:0] call_i,
    input  wire [        1:0] urgency_i,
    input  wire               keeps_phase_i,
    input  wire               reclaims_i,
    input  wire               operand_fits_i,
    // During `fetch_i`.
    output wire               comes_ready_o,
    output wire               comes_watched_o,
    // The task as it now is.
    output wire               ready_o,
    output wire               watched_o,
    output wire               timed_o,         // its period timer is armed
    output wire               sleeps_o,
    output wire               keeps_phase_o,
    output reg  [        1:0] lane_o,          // its tree; see edf_dispatch_trees.vh
    // Likewise, a cycle later.
    output reg                in_line_o,       // for spare time
    output reg                retimes_o,       // its period timer has changed
    // As it was before the event.
    output reg                was_ready_o,
    output reg                was_in_line_o,
    output reg                slept_o,
    // What was decided. The first two last for a cycle.
    output reg  [        2:0] notice_o,
    output reg                steps_o,
    output reg                sets_o,
    output reg                creates_o,
    output reg                changes_o,
    output reg                backs_o,
    output reg                renews_o,
    output reg                tests_o,
    output reg                passes_o
);
  `include "edf_dispatch_flags.vh"
  `include "edf_dispatch_trees.vh"
  localparam KEPT_BITS = `EDF_KEPT_BITS;

  reg [12:0] flags;
  reg [KEPT_BITS-1:0] kept;  // notices
  reg has_notice, has_room;
  wire [12:0] stored_flags, new_flags;
  wire [KEPT_BITS-1:0] stored_kept;
  wire [1:0] stored_lane;
  wire stored_in_line;

  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(KEPT_BITS + 16)) records (
      .clk_i(clk_i), .write_i(store_i), .write_address_i(id_i), .write_data_i({kept, lane_o, in_line_o, flags}),
      .read_address_i(coming_id_i), .read_data_o({stored_kept, stored_lane, stored_in_line, stored_flags})
  );

  wire [2:0] notice;
  wire destroys, sets, creates, changes, backs, renews, tests, passes, steps, to_keep, to_use;

  edf_dispatch_rules rules (
      .clk_i(clk_i), .period_timer_i(period_timer_i), .alarm_i(alarm_i), .overrun_i(overrun_i),
      .action_i(action_i), .call_i(call_i), .keeps_phase_i(keeps_phase_i), .reclaims_i(reclaims_i),
      .operand_fits_i(operand_fits_i), .flags_i(flags), .has_notice_i(has_notice), .has_room_i(has_room),
      .flags_o(new_flags), .destroys_o(destroys), .notice_o(notice), .sets_o(sets), .creates_o(creates), .changes_o(changes),
      .backs_o(backs), .renews_o(renews), .tests_o(tests), .passes_o(passes), .steps_o(steps),
      .keeps_notice_o(to_keep), .uses_notice_o(to_use)
  );

  wire at_work = flags[HAS_JOB] && !flags[BLOCKED];

  assign comes_ready_o   = stored_flags[HAS_JOB] && !stored_flags[BLOCKED] && !stored_flags[SPENT];
  assign comes_watched_o = stored_flags[WATCHED];
  assign ready_o         = at_work && !flags[SPENT];
  assign watched_o       = flags[WATCHED];
  assign timed_o         = flags[EXISTS] && !flags[FREE];
  assign sleeps_o        = flags[SLEEPS];
  assign keeps_phase_o   = flags[KEEPS_PHASE];

  always @(posedge clk_i)
    if (wipe_i || (refuse_i && creates_o) || (decide_i && destroys)) flags <= 13'b0;
    else if (fetch_i) flags <= stored_flags;
    else if (decide_i) flags <= new_flags;
    else begin
      if (is_late_i) flags[WATCHED] <= 1'b0;
      if (is_late_i || cut_off_i) flags[SPENT] <= 1'b1;
    end

  always @(posedge clk_i)
    if (wipe_i) lane_o <= FIRST_LANE[1:0];
    else if (next_lane_i) lane_o <= lane_o + 2'd1;
    else if (fetch_i) lane_o <= stored_flags[EXISTS] ? stored_lane : {urgency_i != 2'd0, urgency_i != 2'd1};

  reg keeps_notice, uses_notice;
  wire [KEPT_BITS-1:0] recounted = kept + {{KEPT_BITS - 1{uses_notice}}, keeps_notice || uses_notice};

  always @(posedge clk_i) begin
    keeps_notice <= decide_i && to_keep;
    uses_notice  <= decide_i && to_use;
    kept         <= fetch_i ? stored_kept : flags[EXISTS] ? recounted : {KEPT_BITS{1'b0}};
    if (fetch_i) has_notice <= stored_kept != 0;
    if (fetch_i) has_room <= !(&stored_kept);
  end

  reg existed, was_watched;

  always @(posedge clk_i)
    if (wipe_i) begin
      existed       <= 1'b1;
      was_watched   <= 1'b1;
      was_ready_o   <= 1'b0;
      was_in_line_o <= 1'b1;
      slept_o       <= 1'b1;
    end else if (fetch_i) begin
      existed       <= stored_flags[EXISTS];
      was_watched   <= stored_flags[WATCHED];
      was_ready_o   <= comes_ready_o;
      was_in_line_o <= stored_in_line;
      slept_o       <= stored_flags[SLEEPS];
    end

  always @(posedge clk_i) begin
    // It keeps its place in line through new periods, or a short period would lose it the place again and again.
    in_line_o <= flags[RECLAIMS] && at_work && (flags[SPENT] || was_in_line_o);
    retimes_o <= period_timer_i || watched_o != was_watched || flags[EXISTS] != existed;
    steps_o   <= decide_i && steps;
    notice_o  <= (decide_i ? notice : 3'd0) | (is_late_i ? `EDF_NOTICE_MISS : 3'd0)
                 | (cut_off_i ? `EDF_NOTICE_OVERRUN : 3'd0) | (refuse_i ? `EDF_NOTICE_REFUSED : 3'd0);
    if (decide_i) begin
      sets_o    <= sets;
      creates_o <= creates;
      changes_o <= changes;
      backs_o   <= backs;
      renews_o  <= renews;
      tests_o   <= tests;
      passes_o  <= passes;
    end
  end
endmodule

`default_nettype wire
