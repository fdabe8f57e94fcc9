`default_nettype none
`include "edf_protocol.vh"

// What each state of edf_dispatch_sequencer computes: one operation on the last result and a term, and the word
// that gets the result too. The result stays until a state computes another.
module edf_dispatch_arithmetic (
    // See edf_dispatch_sequencer and edf_dispatch_task.
    input  wire [5:0] state_i,
    input  wire [3:0] action_i,
    input  wire [3:0] call_i,
    input  wire       changes_i,
    input  wire       renews_i,
    input  wire       watched_i,
    input  wire       timed_i,
    input  wire       sleeps_i,
    // See edf_dispatch_times.
    output wire [5:0] operation_o,
    output wire [7:0] term_o,
    output wire [4:0] target_o
);
  `include "edf_dispatch_states.vh"
  `include "edf_dispatch_times.vh"

  wire [7:0] to_set = call_i == `EDF_CALL_STAGE_BUDGET   ? STAGED_BUDGET
                    : call_i == `EDF_CALL_STAGE_DEADLINE ? STAGED_DEADLINE
                    : action_i == `EDF_ACTION_SET_BUDGET ? BUDGET
                    : action_i == `EDF_ACTION_SET_PERIOD ? PERIOD
                    :                                      DEADLINE;
  wire [7:0] new_budget = changes_i ? STAGED_BUDGET : BUDGET;
  wire [7:0] new_deadline = changes_i ? STAGED_DEADLINE : DEADLINE;
  wire [7:0] new_period = changes_i ? OPERAND : PERIOD;
  // QUEUE takes the result as the time of the period timer. A background task has none, and takes 0 as its rank.
  wire [7:0] at_first = renews_i ? NOW : watched_i ? DUE : timed_i ? ENDS : NONE;

  reg [21:0] row;
  assign operation_o = row[21:16];
  assign term_o      = row[15:8];
  assign target_o    = row[4:0];
  wire unused_bits = &row[7:5];

  always @*
    case (state_i)
      SETUP_BUDGET:        row = {LOAD, NONE, STAGED_BUDGET};
      SETUP_DEADLINE:      row = {LOAD, NONE, STAGED_DEADLINE};
      WIPE_BUDGET:         row = {LOAD, NONE, BUDGET};
      WIPE_PERIOD:         row = {LOAD, NONE, PERIOD};
      WIPE_DEADLINE:       row = {LOAD, NONE, DEADLINE};

      // LEFT turns from the time at which the budget ends into what is left of it.
      CHARGE_LEFT:         row = {LOAD, LEFT, NONE};
      CHARGE_NOW:          row = {MINUS, NOW, LEFT};

      LATE_NOW:            row = {LOAD, NOW, NONE};
      LATE_DUE:            row = {MINUS, DUE, NONE};

      ROUTE:               row = {LOAD, at_first, NONE};
      SET_WORD:            row = {LOAD, OPERAND, to_set};

      // The signs of -budget, deadline - budget and period - deadline tell whether the times are in order.
      CHECK_BUDGET:        row = {NEGATE, new_budget, NONE};
      CHECK_DEADLINE:      row = {PLUS, new_deadline, NONE};
      CHECK_LESS_DEADLINE: row = {NEGATE, new_deadline, NONE};
      CHECK_PERIOD:        row = {PLUS, new_period, NONE};

      // Its first period begins when one before it would end.
      CHECK_JUDGE:         row = {LOAD, NOW, NONE};
      CREATE:              row = {PLUS, OPERAND, ENDS};

      // The present period goes by DUE, ENDS and LEFT, and so is as it was.
      CHANGE_BUDGET:       row = {LOAD, STAGED_BUDGET, BUDGET};
      CHANGE_PERIOD:       row = {LOAD, OPERAND, PERIOD};
      CHANGE_DEADLINE:     row = {LOAD, STAGED_DEADLINE, DEADLINE};

      // See edf_dispatch_share. Then the sign of share - left.
      SHARE_SPAN:          row = {MINUS, NOW, NONE};
      SHARE_LOAD:          row = {NEGATE, DEADLINE, NONE};
      SHARE_DOUBLE:        row = {DOUBLE, DEADLINE, NONE};
      SHARE_REDUCE:        row = {REDUCE, DEADLINE, NONE};
      SHARE_ADD:           row = {ADD, BUDGET, NONE};
      SHARE_TAKE:          row = {LOAD, SHARE, NONE};
      SHARE_LESS_LEFT:     row = {MINUS, LEFT, NONE};
      SHARE_KEEP:          row = {LOAD, DUE, NONE};

      CUT_PART:            row = {LOAD, NONE, PART};
      CUT_LEFT:            row = {LOAD, SHARE, LEFT};

      RENEW_NOW:           row = {LOAD, NOW, NONE};
      RENEW_DUE:           row = {PLUS, DEADLINE, DUE};

      FILL_PART:           row = {LOAD, NONE, PART};
      FILL_LEFT:           row = {LOAD, BUDGET, LEFT};
      FILL_NOW:            row = {LOAD, NOW, NONE};
      FILL_ENDS:           row = {PLUS, PERIOD, ENDS};

      // The end of its sleep, or else of its budget, which LEFT then keeps.
      TIMER_ALARM_NOW:     row = {LOAD, NOW, NONE};
      TIMER_ALARM_TIME:    row = {PLUS, sleeps_i ? {OPERAND, NONE} : {LEFT, LEFT}};

      default:             row = {REST, NONE, NONE};
    endcase
endmodule

`default_nettype wire
