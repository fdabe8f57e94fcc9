`default_nettype none
`include "edf_protocol.vh"

// What each state of edf_dispatch_sequencer computes: one operation on the last result and a term. The result
// stays until a state computes another.
module edf_dispatch_arithmetic (
    // See edf_dispatch_sequencer.
    input  wire [5:0] state_i,
    input  wire [3:0] action_i,
    input  wire [3:0] call_i,
    input  wire       renews_i,
    input  wire       watched_i,
    input  wire       timed_i,
    input  wire       sleeps_i,
    // See edf_dispatch_times.
    output reg        computes_o,
    output reg  [2:0] operation_o,
    output reg  [3:0] term_o,
    output reg  [3:0] target_o
);
  `include "edf_dispatch_states.vh"
  `include "edf_dispatch_times.vh"

  wire changes = call_i == `EDF_CALL_CHANGE;

  always @* begin
    computes_o  = 1'b1;
    operation_o = LOAD;
    term_o      = NONE;
    target_o    = NONE;
    case (state_i)
      SETUP_BUDGET:   target_o = STAGED_BUDGET;
      SETUP_DEADLINE: target_o = STAGED_DEADLINE;
      WIPE_BUDGET:    target_o = BUDGET;
      WIPE_PERIOD:    target_o = PERIOD;
      WIPE_DEADLINE:  target_o = DEADLINE;

      // LEFT turns from the time at which the budget ends into what is left of it.
      CHARGE_LEFT: term_o = LEFT;
      CHARGE_NOW: begin
        operation_o = MINUS;
        term_o      = NOW;
        target_o    = LEFT;
      end

      LATE_NOW: term_o = NOW;
      LATE_DUE: begin
        operation_o = MINUS;
        term_o      = DUE;
      end

      // QUEUE takes the result as the time of the period timer. A background task has none, and takes 0 as its rank.
      ROUTE:      term_o = renews_i ? NOW : watched_i ? DUE : timed_i ? ENDS : NONE;
      SHARE_KEEP: term_o = DUE;

      SET_WORD: begin
        term_o   = OPERAND;
        target_o = call_i == `EDF_CALL_STAGE_BUDGET     ? STAGED_BUDGET
                 : call_i == `EDF_CALL_STAGE_DEADLINE   ? STAGED_DEADLINE
                 : action_i == `EDF_ACTION_SET_BUDGET   ? BUDGET
                 : action_i == `EDF_ACTION_SET_PERIOD   ? PERIOD
                 :                                        DEADLINE;
      end

      // The signs of -budget, deadline - budget and period - deadline tell whether the times are in order.
      CHECK_BUDGET: begin
        operation_o = NEGATE;
        term_o      = changes ? STAGED_BUDGET : BUDGET;
      end
      CHECK_DEADLINE: begin
        operation_o = PLUS;
        term_o      = changes ? STAGED_DEADLINE : DEADLINE;
      end
      CHECK_LESS_DEADLINE: begin
        operation_o = NEGATE;
        term_o      = changes ? STAGED_DEADLINE : DEADLINE;
      end
      CHECK_PERIOD: begin
        operation_o = PLUS;
        term_o      = changes ? OPERAND : PERIOD;
      end

      // Its first period begins when one before it would end.
      CHECK_JUDGE: term_o = NOW;
      CREATE: begin
        operation_o = PLUS;
        term_o      = OPERAND;
        target_o    = ENDS;
      end

      // The present period goes by DUE, ENDS and LEFT, and so is as it was.
      CHANGE_BUDGET: begin
        term_o   = STAGED_BUDGET;
        target_o = BUDGET;
      end
      CHANGE_PERIOD: begin
        term_o   = OPERAND;
        target_o = PERIOD;
      end
      CHANGE_DEADLINE: begin
        term_o   = STAGED_DEADLINE;
        target_o = DEADLINE;
      end

      // See edf_dispatch_share. Then the sign of share - left.
      SHARE_SPAN: begin
        operation_o = MINUS;
        term_o      = NOW;
      end
      SHARE_LOAD: begin
        operation_o = NEGATE;
        term_o      = DEADLINE;
      end
      SHARE_DOUBLE: begin
        operation_o = DOUBLE;
        term_o      = DEADLINE;
      end
      SHARE_REDUCE: begin
        operation_o = REDUCE;
        term_o      = DEADLINE;
      end
      SHARE_ADD: begin
        operation_o = ADD;
        term_o      = BUDGET;
      end
      SHARE_TAKE: term_o = SHARE;
      SHARE_LESS_LEFT: begin
        operation_o = MINUS;
        term_o      = LEFT;
      end

      CUT_PART, FILL_PART: target_o = PART;
      CUT_LEFT: begin
        term_o   = SHARE;
        target_o = LEFT;
      end

      RENEW_NOW, FILL_NOW, TIMER_ALARM_NOW: term_o = NOW;
      RENEW_DUE: begin
        operation_o = PLUS;
        term_o      = DEADLINE;
        target_o    = DUE;
      end
      FILL_LEFT: begin
        term_o   = BUDGET;
        target_o = LEFT;
      end
      FILL_ENDS: begin
        operation_o = PLUS;
        term_o      = PERIOD;
        target_o    = ENDS;
      end

      // The end of its sleep, or else of its budget, which LEFT then keeps.
      TIMER_ALARM_TIME: begin
        operation_o = PLUS;
        term_o      = sleeps_i ? OPERAND : LEFT;
        target_o    = sleeps_i ? NONE : LEFT;
      end

      default: computes_o = 1'b0;
    endcase
  end
endmodule

`default_nettype wire
