`default_nettype none
`include "edf_protocol.vh"

// Each task's flags, lane and kept notices in block RAM, and those of the task in hand. It applies
// edf_dispatch_rules to them, and keeps what the later steps of the event have to know.
module edf_dispatch_task #(
    parameter ID_BITS = 5
) (
    input  wire               clk_i,
    // See edf_dispatch_sequencer. Each acts at the end of its cycle.
    input  wire [ID_BITS-1:0] coming_id_i,     // a cycle before `fetch_i`
    input  wire [ID_BITS-1:0] id_i,
    input  wire               fetch_i,
    input  wire               decide_i,
    input  wire               forget_i,        // it does not exist
    input  wire               wipe_i,          // likewise, and all that it may have had is to be taken back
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
    output wire               in_line_o,
    output wire               watched_o,
    output wire               timed_o,         // its period timer is armed
    output wire               sleeps_o,
    output wire               keeps_phase_o,
    output reg  [        1:0] lane_o,          // its tree; see edf_dispatch_trees.vh
    // As it was before the event.
    output reg                was_ready_o,
    output reg                was_in_line_o,
    output reg                slept_o,
    // Of the last decision; the last two of any in this event.
    output reg  [        2:0] notice_o,        // for one cycle
    output reg                takes_o,
    output reg                renews_o,
    output reg                tests_o,
    output reg                retimes_o,
    output reg                lines_up_o
);
  `include "edf_dispatch_flags.vh"
  `include "edf_dispatch_trees.vh"
  localparam KEPT_BITS = `EDF_KEPT_BITS;

  reg [13:0] flags;
  reg [KEPT_BITS-1:0] kept;
  wire [13:0] stored_flags, new_flags;
  wire [KEPT_BITS-1:0] stored_kept;
  wire [1:0] stored_lane;

  reg keeps_notice, uses_notice, has_notice, has_room;

  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(KEPT_BITS + 16)) records (
      .clk_i(clk_i), .write_i(store_i), .write_address_i(id_i), .write_data_i({kept, lane_o, flags}),
      .read_address_i(coming_id_i), .read_data_o({stored_kept, stored_lane, stored_flags})
  );

  wire [2:0] notice;
  wire takes, renews, tests, retimes, lines_up, to_keep, to_use;

  edf_dispatch_rules rules (
      .period_timer_i(period_timer_i), .alarm_i(alarm_i), .overrun_i(overrun_i), .action_i(action_i), .call_i(call_i),
      .keeps_phase_i(keeps_phase_i), .reclaims_i(reclaims_i), .operand_fits_i(operand_fits_i),
      .flags_i(flags), .has_notice_i(has_notice), .has_room_i(has_room),
      .flags_o(new_flags), .notice_o(notice), .takes_o(takes), .renews_o(renews), .tests_o(tests),
      .retimes_o(retimes), .lines_up_o(lines_up), .keeps_notice_o(to_keep), .uses_notice_o(to_use)
  );

  assign comes_ready_o   = stored_flags[HAS_JOB] && !stored_flags[BLOCKED] && !stored_flags[SPENT];
  assign comes_watched_o = stored_flags[WATCHED];
  assign ready_o         = flags[HAS_JOB] && !flags[BLOCKED] && !flags[SPENT];
  assign in_line_o       = flags[IN_LINE];
  assign watched_o       = flags[WATCHED];
  assign timed_o         = flags[EXISTS] && !flags[FREE];
  assign sleeps_o        = flags[SLEEPS];
  assign keeps_phase_o   = flags[KEEPS_PHASE];

  always @(posedge clk_i)
    if (forget_i || wipe_i) flags <= 14'b0;
    else if (fetch_i) flags <= stored_flags;
    else if (decide_i) flags <= new_flags;

  always @(posedge clk_i)
    if (wipe_i) lane_o <= FIRST_LANE[1:0];
    else if (next_lane_i) lane_o <= lane_o + 2'd1;
    else if (fetch_i) lane_o <= stored_flags[EXISTS] ? stored_lane : {urgency_i != 2'd0, urgency_i != 2'd1};

  always @(posedge clk_i) begin
    keeps_notice <= decide_i && to_keep;
    uses_notice  <= decide_i && to_use;
    if (fetch_i) begin
      kept       <= stored_kept;
      has_notice <= stored_kept != 0;
      has_room   <= !(&stored_kept);
    end else if (!flags[EXISTS]) kept <= {KEPT_BITS{1'b0}};
    else kept <= kept + {{KEPT_BITS - 1{uses_notice}}, keeps_notice || uses_notice};
  end

  always @(posedge clk_i) begin
    notice_o <= decide_i ? notice : `EDF_NOTICE_NONE;
    if (decide_i) begin
      takes_o  <= takes;
      renews_o <= renews;
      tests_o  <= tests;
    end
    if (wipe_i) begin
      was_ready_o   <= 1'b0;
      was_in_line_o <= 1'b1;
      slept_o       <= 1'b1;
      retimes_o     <= 1'b1;
      lines_up_o    <= 1'b0;
    end else if (fetch_i) begin
      was_ready_o   <= comes_ready_o;
      was_in_line_o <= stored_flags[IN_LINE];
      slept_o       <= stored_flags[SLEEPS];
      retimes_o     <= 1'b0;
      lines_up_o    <= 1'b0;
    end else if (decide_i) begin
      retimes_o  <= retimes_o || retimes;
      lines_up_o <= lines_up_o || lines_up;
    end
  end
endmodule

`default_nettype wire
