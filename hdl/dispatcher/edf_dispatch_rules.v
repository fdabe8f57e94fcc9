`default_nettype none
`include "edf_protocol.vh"

// What one event does to one task, but for the arithmetic. A task is ready while it has a job and is neither
// blocked nor spent.
module edf_dispatch_rules (
    // The event: one of the task's timers, word that its budget is gone, or else a request.
    input  wire        period_timer_i,
    input  wire        alarm_i,
    input  wire        overrun_i,
    input  wire [ 3:0] action_i,
    input  wire [ 3:0] call_i,
    input  wire        keeps_phase_i,   // these two of a task that is created
    input  wire        reclaims_i,
    input  wire        operand_fits_i,
    // The task; see edf_dispatch_flags.vh.
    input  wire [13:0] flags_i,
    input  wire        has_notice_i,
    input  wire        has_room_i,      // for another
    // What comes of it.
    output reg  [13:0] flags_o,
    output reg  [ 2:0] notice_o,
    output reg         takes_o,         // the request is carried out
    output reg         renews_o,        // a period begins now, with a whole budget
    output reg         tests_o,         // the budget that is left has to fit the task's share
    output wire        retimes_o,       // its period timer changes
    output wire        lines_up_o,      // it goes to the back of the line for spare time
    output wire        keeps_notice_o,
    output wire        uses_notice_o
);
  `include "edf_dispatch_flags.vh"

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

  wire is_request = !period_timer_i && !alarm_i && !overrun_i;
  wire asks_to_wait = call_i == `EDF_CALL_WAIT || call_i == `EDF_CALL_WAIT_FOREVER;
  wire asks_to_wake = action_i == `EDF_ACTION_WAKE || (call_i == `EDF_CALL_NOTIFY && waits);
  wire asks_to_pass = call_i == `EDF_CALL_PASS_TURN || (action_i == `EDF_ACTION_END && background);
  wire wakes = blocked && (alarm_i || (is_request && asks_to_wake));

  always @* begin
    case (action_i)
      `EDF_ACTION_SET_BUDGET, `EDF_ACTION_SET_PERIOD, `EDF_ACTION_SET_DEADLINE,
      `EDF_ACTION_CREATE_PERIODIC, `EDF_ACTION_CREATE_SPORADIC:
                                             takes_o = !exists && operand_fits_i;
      `EDF_ACTION_DESTROY, `EDF_ACTION_WAKE: takes_o = exists;
      `EDF_ACTION_RELEASE:                   takes_o = sporadic;
      `EDF_ACTION_END, `EDF_ACTION_BLOCK:    takes_o = at_work;
      `EDF_ACTION_SLEEP:                     takes_o = at_work && operand_fits_i;
      `EDF_ACTION_STEP:                      takes_o = operand_fits_i;
      default:                               takes_o = 1'b1;
    endcase
    case (call_i)
      `EDF_CALL_CREATE_BACKGROUND:                      takes_o = !exists;
      `EDF_CALL_STAGE_BUDGET, `EDF_CALL_STAGE_DEADLINE: takes_o = operand_fits_i;
      `EDF_CALL_CHANGE:                                 takes_o = exists && !background && operand_fits_i;
      `EDF_CALL_WAIT:                                   takes_o = at_work && operand_fits_i;
      `EDF_CALL_WAIT_FOREVER:                           takes_o = at_work;
      `EDF_CALL_NOTIFY:                                 takes_o = exists && has_room_i;
      default: ;
    endcase
    takes_o = takes_o && is_request;
  end

  always @* begin
    flags_o  = flags_i;
    notice_o = `EDF_NOTICE_NONE;
    renews_o = 1'b0;
    tests_o  = 1'b0;

    if (wakes) begin
      flags_o[BLOCKED] = 1'b0;
      flags_o[SLEEPS]  = 1'b0;
      flags_o[WAITS]   = 1'b0;
      renews_o         = free && !background;
      tests_o          = watched && !spent;
    end else if (alarm_i || overrun_i) begin  // the end of its budget
      if (has_job && !spent) begin
        flags_o[SPENT] = 1'b1;
        notice_o       = `EDF_NOTICE_OVERRUN;
      end
    end else if (period_timer_i && watched) begin  // its deadline
      flags_o[WATCHED] = 1'b0;
      flags_o[SPENT]   = 1'b1;
      notice_o         = `EDF_NOTICE_MISS;
    end else if (period_timer_i) begin  // the end of its period
      renews_o      = (!blocked || flags_i[KEEPS_PHASE]) && (has_job || !sporadic || held);
      flags_o[FREE] = 1'b1;
    end else if (!takes_o) notice_o = `EDF_NOTICE_REFUSED;
    else begin
      case (action_i)
        `EDF_ACTION_CREATE_PERIODIC, `EDF_ACTION_CREATE_SPORADIC: begin
          flags_o[EXISTS]      = 1'b1;
          flags_o[SPORADIC]    = action_i == `EDF_ACTION_CREATE_SPORADIC;
          flags_o[KEEPS_PHASE] = keeps_phase_i;
          flags_o[RECLAIMS]    = reclaims_i;
        end
        `EDF_ACTION_DESTROY: flags_o = 14'b0;
        `EDF_ACTION_RELEASE:
        if (free && !has_job) renews_o = 1'b1;
        else if (held) notice_o = `EDF_NOTICE_DROPPED_RELEASE;
        else flags_o[HELD] = 1'b1;
        `EDF_ACTION_END: begin
          flags_o[HAS_JOB] = background;
          flags_o[WATCHED] = 1'b0;
        end
        `EDF_ACTION_BLOCK, `EDF_ACTION_SLEEP: begin
          flags_o[BLOCKED] = 1'b1;
          flags_o[SLEEPS]  = action_i == `EDF_ACTION_SLEEP;
        end
        default: ;
      endcase
      if (call_i == `EDF_CALL_CREATE_BACKGROUND) begin
        flags_o[EXISTS]     = 1'b1;
        flags_o[RECLAIMS]   = 1'b1;
        flags_o[BACKGROUND] = 1'b1;
        flags_o[HAS_JOB]    = 1'b1;
        flags_o[SPENT]      = 1'b1;
        flags_o[FREE]       = 1'b1;
      end
      if (asks_to_wait && !has_notice_i) begin
        flags_o[BLOCKED] = 1'b1;
        flags_o[WAITS]   = 1'b1;
        flags_o[SLEEPS]  = call_i == `EDF_CALL_WAIT;
      end
    end

    if (renews_o) begin
      flags_o[HAS_JOB] = 1'b1;
      flags_o[SPENT]   = 1'b0;
      flags_o[HELD]    = held && has_job;
      flags_o[WATCHED] = 1'b1;
      flags_o[FREE]    = 1'b0;
    end

    // It keeps its place in line through new periods, or a short period would lose it the place again and again.
    flags_o[IN_LINE] = flags_o[RECLAIMS] && flags_o[HAS_JOB] && !flags_o[BLOCKED] && (flags_o[SPENT] || flags_i[IN_LINE]);
  end

  assign retimes_o      = period_timer_i || renews_o || flags_o[WATCHED] != watched || flags_o[EXISTS] != exists;
  assign lines_up_o     = flags_i[IN_LINE] ? is_request && asks_to_pass : flags_o[IN_LINE];
  assign keeps_notice_o = takes_o && call_i == `EDF_CALL_NOTIFY && !waits;
  assign uses_notice_o  = takes_o && asks_to_wait && has_notice_i;
endmodule

`default_nettype wire
