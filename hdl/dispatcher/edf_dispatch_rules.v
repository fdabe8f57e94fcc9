`default_nettype none
`include "edf_protocol.vh"

// What one event does to one task, but for the arithmetic. A task is ready while it has a job and is neither
// blocked nor spent.
module edf_dispatch_rules (
    input  wire        clk_i,
    // The event, from a cycle ahead: one of the task's timers, word that its budget is gone, or else a request.
    input  wire        period_timer_i,
    input  wire        alarm_i,
    input  wire        overrun_i,
    input  wire [ 3:0] action_i,
    input  wire [ 3:0] call_i,
    input  wire        keeps_phase_i,   // these two of a task that is created
    input  wire        reclaims_i,
    input  wire        operand_fits_i,
    // The task; see edf_dispatch_flags.vh.
    input  wire [12:0] flags_i,
    input  wire        has_notice_i,
    input  wire        has_room_i,      // for another
    // What comes of it.
    output reg  [12:0] flags_o,
    output wire        destroys_o,      // then all its flags are 0 instead
    output wire [ 2:0] notice_o,
    output wire        sets_o,          // a time, for a later `create` or `change`
    output wire        creates_o,       // these two if its times are in order
    output wire        changes_o,
    output wire        backs_o,         // it is created as a background task
    output wire        renews_o,        // a period begins now, with a whole budget
    output wire        tests_o,         // the budget that is left has to fit the task's share
    output wire        passes_o,        // its turn of spare time, if it is in line
    output reg         steps_o,
    output wire        keeps_notice_o,
    output wire        uses_notice_o
);
  `include "edf_dispatch_flags.vh"

  // What is asked. A request whose operand is too long asks for nothing.
  reg to_set, to_stage, to_create, to_back, to_change, to_destroy, to_release, to_end, to_block, to_wait, has_timeout;
  reg to_wake, to_notify, to_pass, to_say;

  wire is_request = !period_timer_i && !alarm_i && !overrun_i;
  wire fits = is_request && operand_fits_i;

  always @(posedge clk_i) begin
    to_set      <= fits && (action_i == `EDF_ACTION_SET_BUDGET || action_i == `EDF_ACTION_SET_PERIOD
                            || action_i == `EDF_ACTION_SET_DEADLINE);
    to_stage    <= fits && (call_i == `EDF_CALL_STAGE_BUDGET || call_i == `EDF_CALL_STAGE_DEADLINE);
    to_create   <= fits && (action_i == `EDF_ACTION_CREATE_PERIODIC || action_i == `EDF_ACTION_CREATE_SPORADIC);
    to_back     <= is_request && call_i == `EDF_CALL_CREATE_BACKGROUND;
    to_change   <= fits && call_i == `EDF_CALL_CHANGE;
    to_destroy  <= is_request && action_i == `EDF_ACTION_DESTROY;
    to_release  <= is_request && action_i == `EDF_ACTION_RELEASE;
    to_end      <= is_request && action_i == `EDF_ACTION_END;
    to_block    <= (is_request && action_i == `EDF_ACTION_BLOCK) || (fits && action_i == `EDF_ACTION_SLEEP);
    to_wait     <= (is_request && call_i == `EDF_CALL_WAIT_FOREVER) || (fits && call_i == `EDF_CALL_WAIT);
    has_timeout <= action_i == `EDF_ACTION_SLEEP || call_i == `EDF_CALL_WAIT;
    to_wake     <= is_request && action_i == `EDF_ACTION_WAKE;
    to_notify   <= is_request && call_i == `EDF_CALL_NOTIFY;
    to_pass     <= is_request && call_i == `EDF_CALL_PASS_TURN;
    to_say      <= is_request && (action_i == `EDF_ACTION_RUN || action_i == `EDF_ACTION_IDLE);
    steps_o     <= fits && action_i == `EDF_ACTION_STEP;
  end

  wire exists = flags_i[EXISTS];
  wire sporadic = flags_i[SPORADIC];
  wire background = flags_i[BACKGROUND];
  wire has_job = flags_i[HAS_JOB];
  wire blocked = flags_i[BLOCKED];
  wire waits = flags_i[WAITS];
  wire spent = flags_i[SPENT];
  wire held = flags_i[HELD];
  wire watched = flags_i[WATCHED];
  wire free = flags_i[FREE];
  wire at_work = has_job && !blocked;

  // What happens.
  wire ends = to_end && at_work;
  wire blocks = at_work && (to_block || (to_wait && !has_notice_i));
  wire wakes = blocked && (alarm_i || to_wake || (to_notify && waits));
  wire overruns = ((alarm_i && !blocked) || overrun_i) && has_job && !spent;
  wire misses = period_timer_i && watched;
  wire period_ends = period_timer_i && !watched;
  wire release_waits = to_release && sporadic && (has_job || !free);

  assign sets_o         = (to_set && !exists) || to_stage;
  assign creates_o      = to_create && !exists;
  assign backs_o        = to_back && !exists;
  assign changes_o      = to_change && exists && !background;
  assign destroys_o     = to_destroy;
  assign tests_o        = wakes && watched && !spent;
  assign passes_o       = to_pass || (to_end && background);
  assign keeps_notice_o = to_notify && !waits && has_room_i;
  assign uses_notice_o  = to_wait && at_work && has_notice_i;
  assign renews_o       = (period_ends && (!blocked || flags_i[KEEPS_PHASE]) && (has_job || !sporadic || held))
                          || (to_release && sporadic && free && !has_job)
                          || (wakes && free && !background);

  wire is_taken = to_stage || to_pass || to_say || steps_o || (to_release && sporadic)
                  || (at_work && (to_end || to_block || to_wait))
                  || (exists ? to_destroy || to_wake || (to_notify && has_room_i) || (to_change && !background)
                             : to_set || to_create || to_back);

  assign notice_o = (misses ? `EDF_NOTICE_MISS : 3'd0)
                  | (overruns ? `EDF_NOTICE_OVERRUN : 3'd0)
                  | (release_waits && held ? `EDF_NOTICE_DROPPED_RELEASE : 3'd0)
                  | (is_request && !is_taken ? `EDF_NOTICE_REFUSED : 3'd0);

  always @* begin
    flags_o[EXISTS]      = exists || to_create || to_back;
    flags_o[SPORADIC]    = sporadic || (creates_o && action_i == `EDF_ACTION_CREATE_SPORADIC);
    flags_o[KEEPS_PHASE] = flags_i[KEEPS_PHASE] || (creates_o && keeps_phase_i);
    flags_o[RECLAIMS]    = flags_i[RECLAIMS] || (creates_o && reclaims_i) || backs_o;
    flags_o[BACKGROUND]  = background || backs_o;
    flags_o[HAS_JOB]     = renews_o || backs_o || (has_job && (background || !ends));
    flags_o[BLOCKED]     = blocks || (blocked && !wakes);
    flags_o[SLEEPS]      = (blocks && has_timeout) || (flags_i[SLEEPS] && !wakes);
    flags_o[WAITS]       = (blocks && to_wait) || (waits && !wakes);
    flags_o[SPENT]       = !renews_o && (spent || overruns || misses || backs_o);
    flags_o[HELD]        = release_waits || (held && (has_job || !period_ends));
    flags_o[WATCHED]     = renews_o || (watched && !period_timer_i && !ends);
    flags_o[FREE]        = !renews_o && (free || period_ends || backs_o);
  end
endmodule

`default_nettype wire
