// Part of dispatcher_proof: the watched task, by the rules of docs/dispatcher.md.
reg [TOP-2:0] budget, period, deadline, left, staged_budget, staged_deadline;
reg [TOP:0] period_ends, job_is_due, sleep_ends;
reg [`EDF_KEPT_BITS-1:0] notices;
reg exists, sporadic, keeps_phase, reclaims, background;
reg in_period, has_job, blocked, sleeps, waits, overran, missed, held, runs, stays_in_line;

wire at_work = has_job && !blocked;
wire in_time = has_job && !missed;
wire ready = at_work && !overran && !missed;
wire in_line = reclaims && at_work && (!ready || stays_in_line);
wire charged = ready && runs;
wire [TOP:0] to_period_end = period_ends - now, to_deadline = job_is_due - now, to_sleep_end = sleep_ends - now;

function in_order(input [TOP-2:0] a, b, c);
  in_order = 0 < a && a <= b && b <= c;
endfunction

function [TOP-2:0] share_of(input [TOP-2:0] span);
  share_of = {{TOP{1'b0}}, span} * budget / deadline;
endfunction

wire is_request = !period_timer && !alarm;
wire says_what_runs = asked_action == `EDF_ACTION_RUN || asked_action == `EDF_ACTION_IDLE;
wire its_turn = decides && id == watched;
wire [3:0] action = decides && is_request && asked_id == watched ? asked_action : 4'd0;
wire [3:0] any_call = decides && is_request ? asked_call : 4'd0, call = asked_id == watched ? any_call : 4'd0;
wire deadline_comes = its_turn && period_timer && in_time;
wire period_is_over = its_turn && period_timer && !in_time;
wire sleep_is_over = its_turn && alarm && blocked;
wire budget_is_used = its_turn && alarm && !blocked;

wire may_set = !exists && operand_fits;
wire may_change = exists && !background && operand_fits && in_order(staged_budget, staged_deadline, operand);
wire wakes = sleep_is_over || (action == `EDF_ACTION_WAKE && blocked) || (call == `EDF_CALL_NOTIFY && waits);
wire is_past_its_share = wakes && !overran && !missed && left > share_of(to_deadline);
wire released = action == `EDF_ACTION_RELEASE && sporadic;
wire period_begins = (period_is_over && (has_job ? !blocked || keeps_phase : !sporadic || held))
                     || (released && !in_period && !has_job)
                     || (wakes && !in_period && !background) || (is_past_its_share && !keeps_phase);

// As it was before its last event, and whether that passed its turn on.
reg ready_before, in_line_before, passes;

always @(posedge clk) begin
  stays_in_line <= in_line;
  if (its_turn) {ready_before, in_line_before} <= {ready, in_line};
  if (its_turn) passes <= call == `EDF_CALL_PASS_TURN || (action == `EDF_ACTION_END && background);
  if (moves && charged) left <= left - step;
  // A `run` first stops the task that ran, and that is an event of its own.
  if (decides && is_request && says_what_runs) runs <= starts_a_task && asked_id == watched;
  if (deadline_comes) missed <= 1'b1;
  if (budget_is_used) overran <= 1'b1;
  if (period_is_over) in_period <= 1'b0;
  if (wakes) {blocked, sleeps, waits} <= 3'b000;
  if (is_past_its_share) {left, overran} <= {share_of(to_deadline), share_of(to_deadline) == 0};
  if (released && !period_begins) held <= 1'b1;
  if (any_call == `EDF_CALL_STAGE_BUDGET && operand_fits) staged_budget <= operand;
  if (any_call == `EDF_CALL_STAGE_DEADLINE && operand_fits) staged_deadline <= operand;
  case (action)
    `EDF_ACTION_SET_BUDGET:   if (may_set) budget <= operand;
    `EDF_ACTION_SET_PERIOD:   if (may_set) period <= operand;
    `EDF_ACTION_SET_DEADLINE: if (may_set) deadline <= operand;
    `EDF_ACTION_CREATE_PERIODIC, `EDF_ACTION_CREATE_SPORADIC:
    if (may_set && in_order(budget, deadline, period)) begin
      {exists, in_period, period_ends}  <= {2'b11, now + operand};
      {sporadic, keeps_phase, reclaims} <= {action == `EDF_ACTION_CREATE_SPORADIC, asked_keeps_phase, asked_reclaims};
    end
    `EDF_ACTION_END:   if (at_work && !background) has_job <= 1'b0;
    `EDF_ACTION_BLOCK: if (at_work) blocked <= 1'b1;
    `EDF_ACTION_SLEEP: if (at_work && operand_fits) {blocked, sleeps, sleep_ends} <= {2'b11, now + operand};
    default: ;
  endcase
  case (call)
    `EDF_CALL_CREATE_BACKGROUND: if (!exists) {exists, background, reclaims, has_job, missed} <= 5'b11111;
    `EDF_CALL_CHANGE:            if (may_change) {budget, deadline, period} <= {staged_budget, staged_deadline, operand};
    `EDF_CALL_NOTIFY:            if (exists && !waits && !(&notices)) notices <= notices + 1'b1;
    `EDF_CALL_WAIT, `EDF_CALL_WAIT_FOREVER:
    if (at_work && (operand_fits || call == `EDF_CALL_WAIT_FOREVER)) begin
      if (notices != 0) notices <= notices - 1'b1;
      else {blocked, waits, sleeps, sleep_ends} <= {2'b11, call == `EDF_CALL_WAIT, now + operand};
    end
    default: ;
  endcase
  if (period_begins) begin
    {in_period, has_job, overran, missed, held} <= {4'b1100, held && has_job};
    {period_ends, job_is_due, left}             <= {now + period, now + deadline, budget};
  end
  if (action == `EDF_ACTION_DESTROY || !works)
    {exists, sporadic, keeps_phase, reclaims, background, in_period, has_job, blocked, sleeps, waits, held, notices} <= 0;
  if (!works) {budget, period, deadline, staged_budget, staged_deadline, runs} <= 0;
end
