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
    output wire                 step_o,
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
    output wire [          5:0] operation_o,
    output wire [          7:0] term_o,
    output wire [          4:0] target_o,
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
  reg period_timer, alarm;  // the event, unless it is a request
  reg [3:0] action;
  reg may_be_late;  // it has overtaken timers, and would come out otherwise after the task's deadline
  reg was_charged;  // before the event
  reg fills;  // a period has begun
  reg runs;  // a task runs, as of the time of the event, and the meter is not in use
  reg [ID_BITS-1:0] running;  // that task
  reg climbed;  // in the last cycle, so `id_o` has to rest for another

  // What a state can have to wait for.
  wire computes = may_compute_i && !list_needs_result_i;
  wire has_result = !executes_i;
  wire judges = computes && has_result;
  wire climbs = may_climb_i && has_result;
  wire is_settled = has_result && !writes_i && !sorting_i && !list_busy_i && !(wiping && climbed);

  wire [ID_BITS-1:0] coming_id;
  wire [1:0] lane;
  wire comes_ready, comes_watched, ready, watched, timed, sleeps, keeps_phase, in_line, retimes;
  wire was_ready, was_in_line, slept, sets, creates, changes, backs, renews, tests, passes;

  wire is_request = !period_timer && !alarm;
  wire wipes_another_lane = wiping && lanes_i && lane != LAST_LANE[1:0];
  wire wipes_another_task = wiping && !(&id_o);

  edf_dispatch_task #(.ID_BITS(ID_BITS)) in_hand (
      .clk_i(clk_i), .coming_id_i(coming_id), .id_i(id_o), .fetch_i(state == FETCH),
      .is_late_i(state == LATE_JUDGE && has_result && !negative_i), .decide_i(state == DECIDE),
      .refuse_i(state == CHECK_REFUSE), .cut_off_i(state == CUT_PART && computes && no_share_i), .wipe_i(state == WIPE_BUDGET),
      .next_lane_i(state == TIMER_PERIOD && may_climb_i && wipes_another_lane), .store_i(state == FINISH),
      .period_timer_i(period_timer), .alarm_i(alarm), .overrun_i(is_request && overrun_i),
      .action_i(action), .call_i(call_i), .urgency_i(lanes_i ? urgency_i : 2'd0),
      .keeps_phase_i(keeps_phase_i), .reclaims_i(reclaims_i), .operand_fits_i(operand_fits_i),
      .comes_ready_o(comes_ready), .comes_watched_o(comes_watched),
      .ready_o(ready), .watched_o(watched), .timed_o(timed), .sleeps_o(sleeps), .keeps_phase_o(keeps_phase), .lane_o(lane),
      .in_line_o(in_line), .retimes_o(retimes), .was_ready_o(was_ready), .was_in_line_o(was_in_line), .slept_o(slept),
      .notice_o(report_o), .steps_o(step_o), .sets_o(sets), .creates_o(creates), .changes_o(changes), .backs_o(backs),
      .renews_o(renews), .tests_o(tests), .passes_o(passes)
  );

  edf_dispatch_arithmetic arithmetic (
      .state_i(state), .action_i(action), .call_i(call_i), .changes_i(changes), .renews_i(renews),
      .watched_i(watched), .timed_i(timed), .sleeps_i(sleeps), .operation_o(operation_o), .term_o(term_o), .target_o(target_o)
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
  always @(posedge clk_i) climbed <= climb_o;

  always @(posedge clk_i)
    if (off_o) halves_left <= 2'b00;
    else if (takes_event) halves_left <= takes_timer ? 2'b11 : of_input_i ? halves_left >> 1 : 2'b00;

  // Under isolation a sleep may end late, and must not be made up for at the others' cost.
  always @(posedge clk_i) if (resting_o) now_o <= takes_timer && !(isolates_i && takes_alarm) ? timer_time_i : stamp_i;

  // What the event has to do. The first three follow the task's flags by a cycle, and the others by two.
  wire is_running = runs && running == id_o;
  reg charged, times_alarm, moves_alarm, lines_up, sorts;

  always @(posedge clk_i) begin
    charged     <= ready && is_running;
    times_alarm <= (ready && is_running) || (sleeps && !slept);
    moves_alarm <= was_charged || sleeps != slept || (sleeps && changes);
    lines_up    <= in_line && (passes || !was_in_line);
    sorts       <= (in_line && passes) || in_line != was_in_line || (LEAN != 0 && ready != was_ready);
  end

  // The way through the steps.
  wire [5:0] to_alarm = times_alarm ? TIMER_ALARM_NOW : moves_alarm ? TIMER_ALARM : FINISH;

  always @(posedge clk_i)
    if (rst_i) state <= OFF;
    else
      case (state)
        OFF: if (on_i && !yield_i) state <= SETUP_BUDGET;
        IDLE:
        if (takes_event) state <= FETCH;
        else if (!on_i && !yield_i) state <= OFF;

        SETUP_BUDGET:   if (computes) state <= SETUP_DEADLINE;
        SETUP_DEADLINE: if (computes) state <= WIPE_BUDGET;
        WIPE_BUDGET:    if (computes) state <= WIPE_PERIOD;
        WIPE_PERIOD:    if (computes) state <= WIPE_DEADLINE;
        WIPE_DEADLINE:  if (computes) state <= QUEUE;

        FETCH: state <= comes_ready && is_running ? CHARGE_LEFT : comes_watched && may_be_late ? LATE_NOW : DECIDE;

        CHARGE_LEFT: if (computes) state <= CHARGE_NOW;
        CHARGE_NOW:  if (computes) state <= DECIDE;

        LATE_NOW:   if (computes) state <= LATE_DUE;
        LATE_DUE:   if (computes) state <= LATE_JUDGE;
        LATE_JUDGE: if (has_result) state <= DECIDE;

        DECIDE: state <= ROUTE;
        ROUTE:
        if (!computes) state <= ROUTE;
        else if (renews) state <= RENEW_DUE;
        else if (tests && !on_the_meter_i) state <= SHARE_SPAN;
        else if (sets) state <= SET_WORD;
        else if (creates || changes) state <= CHECK_BUDGET;
        else if (backs) state <= SET_RANK;
        else state <= QUEUE;

        SET_WORD: if (computes) state <= action == `EDF_ACTION_SET_DEADLINE ? SET_RANK : to_alarm;
        SET_RANK: if (has_result) state <= changes ? TIMER_PERIOD : backs ? QUEUE : FINISH;

        // A state sees the sign of what the one before it has computed.
        CHECK_BUDGET:        if (computes) state <= CHECK_DEADLINE;
        CHECK_DEADLINE:      if (judges) state <= negative_i ? CHECK_LESS_DEADLINE : CHECK_REFUSE;
        CHECK_LESS_DEADLINE: if (judges) state <= negative_i ? CHECK_REFUSE : CHECK_PERIOD;
        CHECK_PERIOD:        if (computes) state <= CHECK_JUDGE;
        CHECK_JUDGE:         if (judges) state <= negative_i ? CHECK_REFUSE : changes ? CHANGE_BUDGET : CREATE;
        CHECK_REFUSE:        state <= to_alarm;
        CREATE:              if (computes) state <= QUEUE;
        CHANGE_BUDGET:       if (computes) state <= CHANGE_PERIOD;
        CHANGE_PERIOD:       if (computes) state <= CHANGE_DEADLINE;
        CHANGE_DEADLINE:     if (computes) state <= SET_RANK;

        SHARE_SPAN:      if (computes) state <= SHARE_LOAD;
        SHARE_LOAD:      if (judges) state <= SHARE_SKIP;
        SHARE_SKIP:      if (!may_skip_i) state <= SHARE_DOUBLE;
        SHARE_DOUBLE:    if (computes) state <= SHARE_REDUCE;
        SHARE_REDUCE:    if (computes) state <= last_round_i ? SHARE_TAKE : SHARE_ADD;
        SHARE_ADD:       if (computes) state <= SHARE_DOUBLE;
        SHARE_TAKE:      if (computes) state <= SHARE_LESS_LEFT;
        SHARE_LESS_LEFT: if (computes) state <= SHARE_JUDGE;
        SHARE_JUDGE:     if (has_result) state <= !negative_i ? SHARE_KEEP : keeps_phase ? CUT_PART : RENEW_NOW;
        SHARE_KEEP:      if (computes) state <= QUEUE;

        CUT_PART: if (computes) state <= CUT_LEFT;
        CUT_LEFT: if (computes) state <= SHARE_KEEP;

        RENEW_NOW: if (computes) state <= RENEW_DUE;
        RENEW_DUE: if (computes) state <= QUEUE;

        QUEUE: if (climbs) state <= fills ? (renews ? FILL_PART : FILL_LEFT) : retimes ? TIMER_PERIOD : to_alarm;

        FILL_PART: if (computes) state <= FILL_LEFT;
        FILL_LEFT: if (computes) state <= FILL_NOW;
        FILL_NOW:  if (computes) state <= FILL_ENDS;
        FILL_ENDS: if (computes) state <= TIMER_PERIOD;

        TIMER_PERIOD:     if (may_climb_i && !wipes_another_lane) state <= to_alarm;
        TIMER_ALARM_NOW:  if (computes) state <= TIMER_ALARM_TIME;
        TIMER_ALARM_TIME: if (computes) state <= TIMER_ALARM;
        TIMER_ALARM:      if (climbs) state <= FINISH;

        FINISH:  if (is_settled) state <= wipes_another_task ? WIPE_BUDGET : IDLE;
        default: ;
      endcase

  // What a state leaves for the later ones.
  wire only_times = call_i == `EDF_CALL_STAGE_BUDGET || call_i == `EDF_CALL_STAGE_DEADLINE || call_i == `EDF_CALL_CHANGE;

  always @(posedge clk_i)
    case (state)
      OFF: begin
        wiping      <= 1'b1;
        id_o        <= {ID_BITS{1'b0}};
        was_charged <= 1'b0;
        fills       <= 1'b0;
        runs        <= 1'b0;
      end
      IDLE: begin
        wiping       <= 1'b0;
        id_o         <= coming_id;
        period_timer <= takes_timer && timer_of_period_i;
        alarm        <= takes_alarm;
        action       <= leaves_first ? `EDF_ACTION_IDLE : action_i;
        may_be_late  <= isolates_i && (takes_timer ? takes_alarm : due_i && action_i != `EDF_ACTION_RELEASE && !only_times);
        fills        <= 1'b0;
      end
      FETCH: was_charged <= comes_ready && is_running;
      DECIDE:
      if (is_request && (action == `EDF_ACTION_RUN || action == `EDF_ACTION_IDLE)) begin
        runs    <= action == `EDF_ACTION_RUN;
        running <= id_o;
      end
      RENEW_DUE: fills <= 1'b1;
      FINISH:    if (is_settled && wipes_another_task) id_o <= id_o + 1'b1;
      default: ;
    endcase

  // What a state tells the port.
  reg answers;  // from the state after FETCH
  always @(posedge clk_i) answers <= is_request && action == action_i;

  assign off_o      = state == OFF;
  assign resting_o  = state == IDLE;
  assign busy_o     = on_i ? !resting_o || timers_busy_i || due_i || asked_i : !off_o;
  assign shows_o    = state == FINISH && is_settled && !wiping;
  assign answered_o = shows_o && answers;

  // The arithmetic.
  wire needs_result = state == CHECK_DEADLINE || state == CHECK_LESS_DEADLINE || state == CHECK_JUDGE || state == SHARE_LOAD;

  assign compute_o    = needs_result ? judges : computes;
  assign load_share_o = state == SHARE_LOAD;
  assign skip_o       = state == SHARE_SKIP && may_skip_i;
  assign next_round_o = state == SHARE_ADD && computes;

  // The queues, and the list.
  wire queues = state == QUEUE && climbs && !wiping;
  wire enters = ready && !was_ready;
  wire [1:0] as_task = LEAN != 0 && ready ? READY : in_line ? SPARE : OUT;

  assign climb_o      = (state == TIMER_PERIOD && may_climb_i) || (climbs && (state == TIMER_ALARM || (state == QUEUE && sorts)));
  assign tree_o       = state == QUEUE ? TASKS : state == TIMER_PERIOD ? {1'b0, lane} : ALARMS;
  assign part_o       = state == QUEUE ? as_task : state == TIMER_PERIOD ? (timed ? lane : OUT) : charged || sleeps ? ARMED : OUT;
  assign set_time_o   = has_result && (state == QUEUE || (state == TIMER_ALARM && times_alarm));
  assign set_rank_o   = has_result && state == SET_RANK;
  assign set_ticket_o = queues && (lines_up || (LEAN != 0 && enters));
  assign for_line_o   = lines_up;
  assign clear_o      = state == SETUP_BUDGET && computes;
  assign enter_o      = queues && enters;
  assign leave_o      = queues && was_ready && !ready;
endmodule

`default_nettype wire
