`default_nettype none
`include "edf_protocol.vh"

// Takes one event at a time, a timer or a request. Each concerns one task, and walks the steps of
// edf_dispatch_states.vh, less those that it does not need. What a state computes is in edf_dispatch_arithmetic.
module edf_dispatch_sequencer #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5,
    parameter LEAN      = 0
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 on_i,
    input  wire                 lanes_i,
    input  wire                 isolates_i,
    output wire                 off_o,
    output wire                 resting_o,          // between two events
    input  wire                 yield_i,            // keeps it there, or off
    output wire                 busy_o,
    output wire                 shows_o,            // who is next has been settled
    // The event in hand, from the state after IDLE.
    output reg  [TIME_BITS-1:0] now_o,
    output reg  [  ID_BITS-1:0] id_o,
    // See edf_dispatch_slot, edf_dispatch_port and edf_dispatch_clock.
    input  wire                 asked_i,
    input  wire [          3:0] action_i,
    input  wire [          3:0] call_i,
    input  wire [  ID_BITS-1:0] id_i,
    input  wire [          1:0] urgency_i,
    input  wire                 keeps_phase_i,
    input  wire                 reclaims_i,
    input  wire                 overrun_i,
    input  wire                 of_input_i,
    input  wire                 operand_fits_i,
    input  wire [TIME_BITS-1:0] stamp_i,
    output wire                 answered_o,
    output reg                  step_o,
    output wire [          2:0] report_o,           // a notice code, for one cycle
    // See edf_dispatch_queues.
    input  wire                 timers_busy_i,
    input  wire                 due_i,
    input  wire [  ID_BITS-1:0] timer_id_i,
    input  wire                 timer_of_period_i,
    input  wire [TIME_BITS-1:0] timer_time_i,
    input  wire                 may_climb_i,
    input  wire                 sorting_i,
    output wire                 climb_o,
    output wire [          2:0] tree_o,
    output wire [          1:0] part_o,
    output wire                 set_time_o,
    output wire                 set_rank_o,
    output wire                 set_ticket_o,
    output wire                 for_line_o,
    // See edf_dispatch_times, edf_dispatch_share and edf_dispatch_meter.
    input  wire                 may_compute_i,
    output wire                 compute_o,
    output wire [          2:0] operation_o,
    output wire [          3:0] term_o,
    output wire [          3:0] target_o,
    input  wire                 executes_i,
    input  wire                 writes_i,
    input  wire                 negative_i,         // the result is
    output wire                 load_share_o,
    input  wire                 may_skip_i,
    output wire                 skip_o,
    output wire                 next_round_o,
    input  wire                 last_round_i,
    input  wire                 no_share_i,
    input  wire                 on_the_meter_i,
    // See edf_dispatch_list.
    output wire                 clear_o,
    output wire                 enter_o,
    output wire                 leave_o,
    input  wire                 list_needs_result_i,
    input  wire                 list_busy_i
);
  `include "edf_dispatch_states.vh"
  `include "edf_dispatch_trees.vh"

  // Only `state` is reset. The rest change at the edge that ends a state, and hold from the next one on.
  (* fsm_encoding = "one-hot" *) reg [5:0] state;
  reg wiping;  // after it is switched on, it destroys every task
  reg is_request;
  reg period_timer, alarm, overrun;  // what the next DECIDE is about, if not the request
  reg [3:0] action;
  reg may_be_late;  // it has overtaken timers, and would come out otherwise after the task's deadline
  reg is_late;  // so that is decided first
  reg was_charged;  // before the event
  reg fills;  // a period has begun
  reg runs;  // a task runs, as of the time of the event, and the meter is not in use
  reg [ID_BITS-1:0] running;  // that task

  wire [ID_BITS-1:0] coming_id;
  wire [2:0] notice;
  wire [1:0] lane;
  wire proceed, computes, comes_ready, comes_watched, ready, in_line, watched, timed, sleeps, keeps_phase;
  wire was_ready, was_in_line, slept, takes, renews, tests, retimes, lines_up;

  wire changes = call_i == `EDF_CALL_CHANGE;
  wire stages = call_i == `EDF_CALL_STAGE_BUDGET || call_i == `EDF_CALL_STAGE_DEADLINE;
  wire wipes_another_lane = wiping && lanes_i && lane != LAST_LANE[1:0];
  wire wipes_another_task = wiping && !(&id_o);

  edf_dispatch_task #(.ID_BITS(ID_BITS)) in_hand (
      .clk_i(clk_i), .coming_id_i(coming_id), .id_i(id_o), .fetch_i(state == FETCH), .decide_i(state == DECIDE),
      .forget_i(state == CHECK_REFUSE && !changes), .wipe_i(state == WIPE_BUDGET),
      .next_lane_i(state == TIMER_PERIOD && may_climb_i && wipes_another_lane), .store_i(state == FINISH),
      .period_timer_i(period_timer || is_late), .alarm_i(alarm && !is_late), .overrun_i(overrun && !is_late),
      .action_i(action), .call_i(call_i), .urgency_i(lanes_i ? urgency_i : 2'd0),
      .keeps_phase_i(keeps_phase_i), .reclaims_i(reclaims_i), .operand_fits_i(operand_fits_i),
      .comes_ready_o(comes_ready), .comes_watched_o(comes_watched),
      .ready_o(ready), .in_line_o(in_line), .watched_o(watched), .timed_o(timed), .sleeps_o(sleeps),
      .keeps_phase_o(keeps_phase), .lane_o(lane),
      .was_ready_o(was_ready), .was_in_line_o(was_in_line), .slept_o(slept),
      .notice_o(notice), .takes_o(takes), .renews_o(renews), .tests_o(tests), .retimes_o(retimes), .lines_up_o(lines_up)
  );

  edf_dispatch_arithmetic arithmetic (
      .state_i(state), .action_i(action), .call_i(call_i), .renews_i(renews), .watched_i(watched), .timed_i(timed),
      .sleeps_i(sleeps), .computes_o(computes), .operation_o(operation_o), .term_o(term_o), .target_o(target_o)
  );

  // Which is next. Timers that are due come first, so a request waits a cycle until they have seen its stamp. Under
  // isolation they take turns instead, and an event input takes half a turn, so that it keeps the processor waiting
  // for no further timer.
  reg was_asked;
  reg [1:0] halves_left;  // of the requests' turn, a bit for each
  wire takes_event = resting_o && on_i && (due_i || (asked_i && (isolates_i || was_asked))) && !timers_busy_i && !yield_i;
  wire takes_timer = due_i && !(isolates_i && asked_i && halves_left[0]);
  wire takes_alarm = takes_timer && !timer_of_period_i;
  // A `run` is two events if another task ran: first that one's `idle`.
  wire leaves_first = runs && (action_i == `EDF_ACTION_RUN || action_i == `EDF_ACTION_IDLE);

  assign coming_id = takes_timer ? timer_id_i : leaves_first ? running : id_i;

  always @(posedge clk_i) was_asked <= asked_i;

  always @(posedge clk_i)
    if (off_o) halves_left <= 2'b00;
    else if (takes_event) halves_left <= takes_timer ? 2'b11 : of_input_i ? halves_left >> 1 : 2'b00;

  // Under isolation a sleep may end late, and must not be made up for at the others' cost.
  always @(posedge clk_i) if (resting_o) now_o <= takes_timer && !(isolates_i && takes_alarm) ? timer_time_i : stamp_i;

  // What the event has to do, once it is decided.
  wire switches = action == `EDF_ACTION_RUN || action == `EDF_ACTION_IDLE;
  wire sets = action == `EDF_ACTION_SET_BUDGET || action == `EDF_ACTION_SET_PERIOD || action == `EDF_ACTION_SET_DEADLINE || stages;
  wire checks = action == `EDF_ACTION_CREATE_PERIODIC || action == `EDF_ACTION_CREATE_SPORADIC || changes;
  wire is_running = runs && running == id_o;
  wire enters = ready && !was_ready;
  wire leaves = was_ready && !ready;

  // These follow a cycle after the decision, and are not asked sooner.
  reg charged, sorts, times_alarm, moves_alarm;
  always @(posedge clk_i) begin
    charged     <= ready && is_running;
    sorts       <= lines_up || in_line != was_in_line || (LEAN != 0 && ready != was_ready);
    times_alarm <= (ready && is_running) || (sleeps && !slept);
    moves_alarm <= was_charged || sleeps != slept || (sleeps && takes && changes);
  end

  // When a state ends.
  wire needs_result = state == LATE_JUDGE || state == SET_RANK || state == CHECK_DEADLINE || state == CHECK_LESS_DEADLINE
                      || state == CHECK_JUDGE || state == SHARE_LOAD || state == SHARE_JUDGE || state == QUEUE
                      || state == TIMER_ALARM;
  wire climbs = (state == QUEUE && sorts) || state == TIMER_PERIOD || state == TIMER_ALARM;
  wire may_compute = may_compute_i && !list_needs_result_i;
  wire is_settled = !executes_i && !writes_i && !sorting_i && !list_busy_i && (may_climb_i || !wiping);

  assign proceed = !(needs_result && executes_i) && !(computes && !may_compute) && !(climbs && !may_climb_i)
                   && !(state == FINISH && !is_settled);

  // The way through the steps.
  wire [5:0] to_alarm = times_alarm ? TIMER_ALARM_NOW : moves_alarm ? TIMER_ALARM : FINISH;

  always @(posedge clk_i)
    if (rst_i) state <= OFF;
    else if (proceed)
      case (state)
        OFF: if (on_i && !yield_i) state <= SETUP_BUDGET;
        IDLE:
        if (takes_event) state <= FETCH;
        else if (!on_i && !yield_i) state <= OFF;

        SETUP_BUDGET:   state <= SETUP_DEADLINE;
        SETUP_DEADLINE: state <= WIPE_BUDGET;
        WIPE_BUDGET:    state <= WIPE_PERIOD;
        WIPE_PERIOD:    state <= WIPE_DEADLINE;
        WIPE_DEADLINE:  state <= QUEUE;

        FETCH: state <= comes_ready && is_running ? CHARGE_LEFT : comes_watched && may_be_late ? LATE_NOW : DECIDE;

        CHARGE_LEFT: state <= CHARGE_NOW;
        CHARGE_NOW:  state <= DECIDE;

        LATE_NOW:   state <= LATE_DUE;
        LATE_DUE:   state <= LATE_JUDGE;
        LATE_JUDGE: state <= DECIDE;

        DECIDE: if (!is_late) state <= ROUTE;
        ROUTE:
        if (renews) state <= RENEW_DUE;
        else if (tests && !on_the_meter_i) state <= SHARE_SPAN;
        else if (takes && sets) state <= SET_WORD;
        else if (takes && checks) state <= CHECK_BUDGET;
        else if (takes && call_i == `EDF_CALL_CREATE_BACKGROUND) state <= SET_RANK;
        else state <= QUEUE;

        SET_WORD: state <= action == `EDF_ACTION_SET_DEADLINE ? SET_RANK : to_alarm;
        SET_RANK: state <= changes ? TIMER_PERIOD : in_line ? QUEUE : FINISH;

        // A state sees the sign of what the one before it has computed.
        CHECK_BUDGET:        state <= CHECK_DEADLINE;
        CHECK_DEADLINE:      state <= negative_i ? CHECK_LESS_DEADLINE : CHECK_REFUSE;
        CHECK_LESS_DEADLINE: state <= negative_i ? CHECK_REFUSE : CHECK_PERIOD;
        CHECK_PERIOD:        state <= CHECK_JUDGE;
        CHECK_JUDGE:         state <= negative_i ? CHECK_REFUSE : changes ? CHANGE_BUDGET : CREATE;
        CHECK_REFUSE:        state <= to_alarm;
        CREATE:              state <= QUEUE;
        CHANGE_BUDGET:       state <= CHANGE_PERIOD;
        CHANGE_PERIOD:       state <= CHANGE_DEADLINE;
        CHANGE_DEADLINE:     state <= SET_RANK;

        SHARE_SPAN:      state <= SHARE_LOAD;
        SHARE_LOAD:      state <= SHARE_SKIP;
        SHARE_SKIP:      if (!may_skip_i) state <= SHARE_DOUBLE;
        SHARE_DOUBLE:    state <= SHARE_REDUCE;
        SHARE_REDUCE:    state <= last_round_i ? SHARE_TAKE : SHARE_ADD;
        SHARE_ADD:       state <= SHARE_DOUBLE;
        SHARE_TAKE:      state <= SHARE_LESS_LEFT;
        SHARE_LESS_LEFT: state <= SHARE_JUDGE;
        SHARE_JUDGE:     state <= !negative_i ? SHARE_KEEP : keeps_phase ? CUT_PART : RENEW_NOW;
        SHARE_KEEP:      state <= QUEUE;

        // A budget that is cut to nothing is used up.
        CUT_PART: state <= CUT_LEFT;
        CUT_LEFT: state <= no_share_i ? DECIDE : SHARE_KEEP;

        RENEW_NOW: state <= RENEW_DUE;
        RENEW_DUE: state <= QUEUE;

        QUEUE: state <= fills ? (renews ? FILL_PART : FILL_LEFT) : retimes ? TIMER_PERIOD : to_alarm;

        FILL_PART: state <= FILL_LEFT;
        FILL_LEFT: state <= FILL_NOW;
        FILL_NOW:  state <= FILL_ENDS;
        FILL_ENDS: state <= TIMER_PERIOD;

        TIMER_PERIOD:     if (!wipes_another_lane) state <= to_alarm;
        TIMER_ALARM_NOW:  state <= TIMER_ALARM_TIME;
        TIMER_ALARM_TIME: state <= TIMER_ALARM;
        TIMER_ALARM:      state <= FINISH;

        FINISH:  state <= wipes_another_task ? WIPE_BUDGET : IDLE;
        default: ;
      endcase

  // What a state leaves for the later ones. None of these has to wait, or it does the same again while it does.
  always @(posedge clk_i)
    case (state)
      OFF: begin
        wiping      <= 1'b1;
        id_o        <= {ID_BITS{1'b0}};
        is_request  <= 1'b0;
        was_charged <= 1'b0;
        fills       <= 1'b0;
        runs        <= 1'b0;
      end
      IDLE: begin
        wiping       <= 1'b0;
        id_o         <= coming_id;
        is_request   <= !takes_timer;
        period_timer <= takes_timer && timer_of_period_i;
        alarm        <= takes_alarm;
        overrun      <= !takes_timer && overrun_i;
        action       <= leaves_first ? `EDF_ACTION_IDLE : action_i;
        may_be_late  <= isolates_i && (takes_timer ? takes_alarm : due_i && action_i != `EDF_ACTION_RELEASE && !changes && !stages);
        is_late      <= 1'b0;
        fills        <= 1'b0;
      end
      FETCH:      was_charged <= comes_ready && is_running;
      LATE_JUDGE: is_late <= !negative_i;
      DECIDE: begin
        is_late <= 1'b0;
        if (is_request && switches) begin
          runs    <= action == `EDF_ACTION_RUN;
          running <= id_o;
        end
      end
      CUT_LEFT:  overrun <= 1'b1;
      RENEW_DUE: fills <= 1'b1;
      FINISH:    if (is_settled && wipes_another_task) id_o <= id_o + 1'b1;
      default: ;
    endcase

  // What a state tells the port.
  wire finishes = state == FINISH && is_settled;
  always @(posedge clk_i) step_o <= state == ROUTE && may_compute && takes && action == `EDF_ACTION_STEP;

  assign off_o      = state == OFF;
  assign resting_o  = state == IDLE;
  assign busy_o     = on_i ? !resting_o || timers_busy_i || due_i || asked_i : !off_o;
  assign shows_o    = finishes && !wiping;
  assign answered_o = finishes && is_request && action == action_i;
  assign report_o   = state == CHECK_REFUSE ? `EDF_NOTICE_REFUSED : notice;

  // The arithmetic.
  assign compute_o    = computes && may_compute && !(needs_result && executes_i);
  assign load_share_o = state == SHARE_LOAD;
  assign skip_o       = state == SHARE_SKIP && may_skip_i;
  assign next_round_o = state == SHARE_ADD && may_compute;

  // The queues, and the list.
  wire queues = state == QUEUE && !executes_i && !wiping;
  wire [1:0] as_task = LEAN != 0 && ready ? READY : in_line ? SPARE : OUT;

  assign climb_o      = climbs && may_climb_i && !(needs_result && executes_i);
  assign tree_o       = state == QUEUE ? TASKS : state == TIMER_PERIOD ? {1'b0, lane} : ALARMS;
  assign part_o       = state == QUEUE ? as_task : state == TIMER_PERIOD ? (timed ? lane : OUT) : charged || sleeps ? ARMED : OUT;
  assign set_time_o   = queues || (state == TIMER_ALARM && times_alarm);
  assign set_rank_o   = state == SET_RANK;
  assign set_ticket_o = queues && (lines_up || (LEAN != 0 && enters));
  assign for_line_o   = lines_up;
  assign clear_o      = state == SETUP_DEADLINE && may_compute;
  assign enter_o      = queues && enters;
  assign leave_o      = queues && leaves;
endmodule

`default_nettype wire
