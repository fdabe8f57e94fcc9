// Part of dispatcher_proof: how the sequencer's registers and RAMs stand for the watched task, in each of its
// states. This is what makes the properties inductive. It is proven with them, so a mistake here cannot hide one.
// The induction looks four cycles back, so what was worked out from these within that time is left out.
`include "edf_dispatch_states.vh"
`include "edf_dispatch_times.vh"

wire [TOP:0] words[0:8*SLOTS-1], its_now, sum;
wire [TOP-1:0] bits;
wire [TOP-2:0] share;
wire [23:0] records[0:SLOTS-1];
wire [12:0] flags;
wire [7:0] kept;
wire [5:0] state;
wire [4:0] rounds_left, coming_target;
wire [3:0] its_action, target, register;
wire [ID_BITS-1:0] running;
wire [1:0] lane;
wire wiping, was_ready, was_in_line, was_charged, was_watched, existed, slept, fills, some_task_runs, may_be_late;
wire creates, changes, backs, renews, its_passes, has_notice, has_room, owed, no_share, span_bit;
wire executes, writes, reduces, adds, list_busy, needs_deadline;
wire lanes, isolates, metered, overran_on_the_meter, borrowed, meter_holds, processors, asked_overrun, acknowledges;
`include "probes.vh"

wire isolation_rests = !(lanes || isolates || metered || overran_on_the_meter || borrowed || meter_holds);
wire asks_of_its_own = {asked_action, asked_call} == {`EDF_ACTION_RELEASE, 4'd0} || {asked_action, asked_call} == `EDF_CALL_PASS_TURN;
wire operand_rests = !(acknowledges && register == (`EDF_REG_OPERAND & 15));
wire asks_rightly = !asked || (!asked_overrun && (processors ? (asked_action == 0) != (asked_call == 0) && operand_rests : asks_of_its_own));

assign decides       = state == DECIDE;
assign queues        = state == QUEUE && !executes && may_climb && !wiping;
assign cuts          = state == CUT_LEFT;
assign starts_a_task = its_action == `EDF_ACTION_RUN;

// The result and the words, as they will be once the operations that have begun are through.
localparam QUARTER = 1 << (TOP - 1);
wire [TOP:0] value = executes && !(reduces && result[TOP]) && !(adds && !span_bit) ? sum : result;

function names(input [3:0] written, code);
  names = written[2:0] == code[2:0] && (code[2:0] != STAGED_BUDGET[2:0] || written[3] == code[3]);
endfunction

`define COMING(code, its_own, owner) \
  (its_own && executes && coming_target[IS_WORD] && names(coming_target, code) ? value \
   : its_own && writes && names(target, code) ? result : words[{owner, code[2:0]}])
wire in_hand = id == watched;
wire [ID_BITS-1:0] first_id = 0, second_id = 1;
wire [TOP:0] budget_word = `COMING(BUDGET, in_hand, watched), period_word = `COMING(PERIOD, in_hand, watched);
wire [TOP:0] deadline_word = `COMING(DEADLINE, in_hand, watched), left_word = `COMING(LEFT, in_hand, watched);
wire [TOP:0] due_word = `COMING(DUE, in_hand, watched), ends_word = `COMING(ENDS, in_hand, watched);
wire [1:0] is_staged = {`COMING(STAGED_BUDGET, 1, first_id) == staged_budget, `COMING(STAGED_DEADLINE, 1, second_id) == staged_deadline};

wire [12:0] stored_flags;
wire [7:0] stored_notices;
wire [1:0] stored_lane;
wire stored_in_line;
assign {stored_notices, stored_lane, stored_in_line, stored_flags} = records[watched];

wire task_is_sound = (exists ? background || in_order(budget, deadline, period)
                             : {sporadic, keeps_phase, reclaims, background, in_period, has_job, held, notices} == 0)
                     && (!background || ({reclaims, has_job, missed} == 3'b111 && {sporadic, keeps_phase, in_period} == 0))
                     && (!sleeps || (blocked && to_sleep_end < QUARTER)) && (!waits || (blocked && notices == 0)) && (!blocked || has_job)
                     && (!held || (sporadic && (in_period || has_job)))
                     && (in_period ? to_period_end < QUARTER : background || !has_job || (blocked && !keeps_phase))
                     && (!in_time || (in_period && to_deadline <= to_period_end));

function shows_the_task(input [12:0] shown, input is_spent);
  shows_the_task = shown == {exists && !in_period, in_time, held, has_job ? is_spent : exists && shown[9], waits, sleeps, blocked,
                             has_job, background, reclaims, keeps_phase, sporadic, exists};
endfunction

wire spent = overran || missed;
wire is_stored = shows_the_task(stored_flags, spent) && stored_notices == notices && stored_in_line == in_line
                 && (!exists || stored_lane == FIRST_LANE);

// The list, as it will be once edf_dispatch_list is through. These are that module's states.
wire list_clears = list_state >= 1 && list_state <= 4, leaps = list_state == 5 || list_state == 6;
wire list_enters = needs_deadline || list_state == 9, list_leaves = list_state == 10;
wire will_be_listed = in_hand && list_enters ? 1'b1 : in_hand && list_leaves ? 1'b0 : listed;
wire [TOP:0] listed_with = !(in_hand && list_enters) ? listed_deadline : needs_deadline ? result : list_deadline;
wire is_past_queue = state >= FILL_PART && state <= FINISH;
wire sets_up = state == SETUP_BUDGET || state == SETUP_DEADLINE;
wire only_when_wiping = sets_up || state == WIPE_BUDGET || state == WIPE_PERIOD || state == WIPE_DEADLINE;
wire list_rests = (wiping || !only_when_wiping) && (!list_busy || is_past_queue || (wiping && state >= SETUP_DEADLINE));

// Its time stays at the start of a quarter turn, and behind every listed deadline.
wire [TOP:0] list_lag = now - list_now;
wire list_in_step = LEAN != 0 || state == SETUP_BUDGET
                    || (list_clears ? wiping && id == 0 && (list_state < 3 || list_deadline == 0)
                                      && (list_state < 4 || {listed, list_now, list_epoch} == 0)
                        : list_now == {list_epoch, {TOP - 1{1'b0}}} && !(wiping && (listed || list_busy || list_epoch != 0))
                          && (!listed || (!in_the_window[TOP] && list_lag <= in_the_window))
                          && (list_state == 7 || list_amount == (list_state == 6 ? QUARTER : 0))
                          && (!leaps || list_lag >= QUARTER) && (!(list_state == 8 || list_state == 9) || list_lag < QUARTER)
                          && !(needs_deadline && executes) && !(in_hand && list_enters && listed));

// Each of these holds between two events, and an event restores them one by one.
wire [TOP:0] period_timer_time = in_time ? job_is_due : period_ends;
wire [TOP:0] alarm_timer_time = sleeps ? sleep_ends : now + left;
wire [2:0] is_set = {budget_word == budget, period_word == period, deadline_word == deadline};
wire due_kept = !in_time || due_word == job_is_due, ends_kept = !in_period || ends_word == period_ends;
wire left_kept = !has_job || background || left_word == left;
wire left_or_end_kept = charged ? left_word == alarm_timer_time : left_kept;
wire period_time_set = !in_period || period_time == period_timer_time;
wire period_timer_set = period_armed == in_period && period_time_set && !stale[1];
wire alarm_set = alarm_armed == (charged || sleeps) && (!alarm_armed || alarm_time == alarm_timer_time) && !stale[2];
wire queued = as_task == right_part && !stale[0] && (LEAN != 0 || (will_be_listed == ready && (!ready || listed_with == job_is_due)));
wire told_to_others = period_timer_set && alarm_set && queued;
wire words_kept = &is_set && due_kept && ends_kept;
wire settled = words_kept && left_or_end_kept && told_to_others;

// Before the decision: the event is really due.
wire has_operand = is_request && processors;  // it rests only for the processor's own request
wire leaves_first = some_task_runs && says_what_runs;
wire is_as_asked = {its_action, id} == (leaves_first ? {`EDF_ACTION_IDLE, running} : {asked_action, asked_id});
wire is_due = !(period_timer && alarm) && (!period_timer || (period_armed && period_time == now))
              && (!alarm || (alarm_armed && alarm_time == now));
wire fetched = is_due && shows_the_task(flags, spent) && lane == FIRST_LANE && kept == notices && was_charged == charged
               && {has_notice, has_room} == {notices != 0, !(&notices)}
               && {was_ready, was_in_line, slept, was_watched, existed} == {ready, in_line, sleeps, in_time, exists};

// After it: what has to change will be changed.
wire falls_asleep = sleeps && !slept;
wire alarm_planned = charged ? !sleeps
                   : falls_asleep ? has_operand && sleep_ends == now + operand
                   : sleeps ? !was_charged && alarm_time == sleep_ends && (changes || alarm_set)
                   : was_charged || slept || alarm_set;
wire knows_the_past = {was_ready, was_in_line, its_passes} == {ready_before, in_line_before, passes} && lane == FIRST_LANE
                      && in_line == (reclaims && at_work && (spent || was_in_line)) && (kept == notices || state == ROUTE);
wire decided = shows_the_task(flags, spent) && knows_the_past && alarm_planned;
wire as_it_was_queued = as_task == (LEAN != 0 && was_ready ? READY : was_in_line ? SPARE : OUT) && (LEAN != 0 || listed == was_ready)
                        && (!stale[0] || (LEAN != 0 && state == QUEUE && was_ready && !ready))
                        && !(was_ready && ready && (LEAN != 0 ? period_time : listed_deadline) != job_is_due)
                        && !(ready && !was_ready && in_line && !was_in_line) && !(passes && ready != was_ready);
wire timer_planned = period_timer || in_time != was_watched || exists != existed || period_timer_set;
wire unqueued = decided && as_it_was_queued;
wire renewed = in_time && !overran && left == budget && period_ends == now + period && job_is_due == now + deadline && !was_ready;
wire only_alarm_left = decided && due_kept && ends_kept && left_kept && period_timer_set && queued;

wire times_hold = in_order(budget, deadline, period);
wire creating = has_operand && flags[0] && flags[12:4] == 0 && exists == times_hold && !has_job && &is_set && !changes
                && (!exists || (shows_the_task(flags, 1'b0) && in_period && period_ends == now + operand))
                && {as_task, period_armed, alarm_armed, stale, was_ready, was_in_line, was_charged, slept, existed, kept, notices} == 0
                && (LEAN != 0 || !listed) && knows_the_past;
wire takes_new_times = {budget, deadline, period} == {staged_budget, staged_deadline, operand};
wire changing = has_operand && !creates && only_alarm_left && exists && !background;
wire checking = creates ? creating
              : changes && changing && (in_order(staged_budget, staged_deadline, operand) ? takes_new_times : &is_set);
wire [TOP:0] new_budget = changes ? staged_budget : budget, new_deadline = changes ? staged_deadline : deadline;
wire [TOP:0] new_period = changes ? operand : period;

// A job that wakes: the task has taken the outcome already, while its words are still as they were.
wire [TOP:0] span = due_word - now;
wire over_share = left_word > share_of(span);
wire waking = shows_the_task(flags, 1'b0) && knows_the_past && alarm_planned && as_it_was_queued && &is_set && at_work && in_time
              && !was_ready && !renews && !fills && left_word < QUARTER && span < QUARTER && !writes && !(executes && coming_target[IS_WORD]);
wire cut = due_kept && ends_kept && left == share_of(span) && overran == (left == 0) && timer_planned;
wire sharing = waking && (!over_share ? due_kept && ends_kept && left_kept && !overran && timer_planned : keeps_phase ? cut : renewed);

// The rounds that are through have divided so many of the highest bits; see edf_dispatch_share.
wire [4:0] rounds = TOP - 1 - rounds_left;
wire [2*TOP-1:0] shifted = {span[TOP-2:0], 1'b0} << rounds;
wire [TOP-1:0] quotient = bits & ~(~0 << rounds);
wire signed [2*TOP+1:0] remainder = $signed(value), divisor = deadline;
wire signed [2*TOP+1:0] product = shifted[2*TOP-1:TOP] * budget, taken_out = (quotient + 1) * deadline;
wire dividing = sharing && rounds_left <= TOP - 1 && (bits ^ quotient) == shifted[TOP-1:0] && no_share == (quotient >> 1 == 0)
                && product == taken_out + remainder && remainder >= -divisor && remainder < divisor;
wire divided = sharing && share == share_of(span) && no_share == (share == 0);

wire filling = decided && renewed && queued && period_time_set && &is_set && due_kept;
reg in_its_event;

always @*
  case (state)
    FETCH:       in_its_event = is_due && settled && is_stored;
    CHARGE_LEFT: in_its_event = fetched && settled && charged;
    CHARGE_NOW:  in_its_event = fetched && settled && charged && value == left_word;
    DECIDE:      in_its_event = fetched && words_kept && left_kept && told_to_others;
    ROUTE:       in_its_event = 1'b1;
    SET_WORD:    in_its_event = 1'b1;
    SET_RANK:    in_its_event = &is_set && (changes ? changing : backs ? unqueued && background && !stale && !period_armed && !alarm_armed
                                                            : only_alarm_left && !exists && alarm_set);

    CHECK_BUDGET:        in_its_event = checking;
    CHECK_DEADLINE:      in_its_event = checking && value == -new_budget;
    CHECK_LESS_DEADLINE: in_its_event = checking && new_budget != 0 && value == new_deadline - new_budget;
    CHECK_PERIOD:        in_its_event = checking && new_budget != 0 && new_budget <= new_deadline && value == -new_deadline;
    CHECK_JUDGE:         in_its_event = checking && new_budget != 0 && new_budget <= new_deadline && value == new_period - new_deadline;
    CHECK_REFUSE:        in_its_event = checking && &is_set && !(creates && exists);
    CREATE:              in_its_event = creates && creating && exists && value == now;
    CHANGE_BUDGET:       in_its_event = changes && changing && takes_new_times;
    CHANGE_PERIOD:       in_its_event = changes && changing && takes_new_times && is_set[2];
    CHANGE_DEADLINE:     in_its_event = changes && changing && takes_new_times && &is_set[2:1];

    SHARE_SPAN:                          in_its_event = sharing && value == due_word;
    SHARE_LOAD:                          in_its_event = sharing && value == span;
    SHARE_SKIP:                          in_its_event = dividing && !owed && quotient == 0 && remainder == -divisor;
    SHARE_DOUBLE:                        in_its_event = dividing;
    SHARE_REDUCE, SHARE_ADD, SHARE_TAKE: in_its_event = sharing;
    SHARE_LESS_LEFT:                     in_its_event = divided && value == share;
    SHARE_JUDGE:                         in_its_event = divided && value == share - left_word;
    CUT_PART:                            in_its_event = divided && over_share && keeps_phase;
    CUT_LEFT:                            in_its_event = unqueued && words_kept && timer_planned && !fills && in_time && share == left;
    SHARE_KEEP:                          in_its_event = unqueued && words_kept && timer_planned && !fills && in_time && left_kept;

    RENEW_NOW: in_its_event = unqueued && renewed && &is_set;
    RENEW_DUE: in_its_event = unqueued && renewed && &is_set && value == now;
    QUEUE:     in_its_event = unqueued && &is_set && due_kept && (fills ? renewed : ends_kept && left_kept && timer_planned)
                              && (!in_period || value == period_timer_time);

    FILL_PART, FILL_LEFT: in_its_event = filling;
    FILL_NOW:             in_its_event = filling && left_kept;
    FILL_ENDS:            in_its_event = filling && left_kept && value == now;

    TIMER_PERIOD:     in_its_event = decided && words_kept && left_kept && queued && period_time_set;
    TIMER_ALARM_NOW:  in_its_event = only_alarm_left && &is_set && (charged || falls_asleep);
    TIMER_ALARM_TIME: in_its_event = only_alarm_left && &is_set && (charged || falls_asleep) && value == now;
    TIMER_ALARM:      in_its_event = decided && words_kept && left_or_end_kept && period_timer_set && queued
                                     && (!(charged || falls_asleep) || value == alarm_timer_time);
    FINISH:           in_its_event = settled && shows_the_task(flags, spent) && knows_the_past;
    default:          in_its_event = 1'b0;
  endcase

// The trees that an event can have climbed by now.
wire [2:0] may_have_passed = state == FINISH || resting ? 3'b111 : state >= TIMER_ALARM_NOW ? 3'b011 : is_past_queue ? 3'b001 : 3'b000;

// After it is switched on: which of the task's three times, three trees and flags have been wiped.
reg [6:0] wiped;
always @*
  case (state)
    WIPE_PERIOD:   wiped = 7'b0000100;
    WIPE_DEADLINE: wiped = 7'b0000110;
    QUEUE:         wiped = 7'b0000111;
    TIMER_PERIOD:  wiped = 7'b0001111;
    TIMER_ALARM:   wiped = 7'b0011111;
    FINISH:        wiped = 7'b0111111;
    default:       wiped = 7'b0000000;
  endcase

wire [6:0] wiped_of_it = watched < id ? 7'b1111111 : in_hand ? wiped : 7'b0000000;
wire wipes = {budget, period, deadline, staged_budget, staged_deadline, exists, some_task_runs, was_charged, fills} == 0
             && {as_task, period_armed, alarm_armed, stale} == 0 && passed == wiped[5:3]
             && (wiped != 0 ? {flags, lane, was_ready, was_in_line, slept, existed} == 6'b010111 && (kept == 0 || state == WIPE_PERIOD)
                            : state == WIPE_BUDGET || (sets_up && id == 0))
             && was_set == (~(~0 << 3 * id) | wiped[5:3] << 3 * id)
             && &(is_set | ~wiped_of_it[2:0]) && (!wiped_of_it[6] || is_stored)
             && (state == SETUP_BUDGET || is_staged[1]) && (sets_up || is_staged[0]);

wire undecided = state == FETCH || state == CHARGE_LEFT || state == CHARGE_NOW || state == DECIDE;
wire looks_at_the_deadline = state == LATE_NOW || state == LATE_DUE || state == LATE_JUDGE;
wire runs_as_asked = its_action != asked_action || !says_what_runs || runs == (starts_a_task && asked_id == watched);
wire request_in_hand = asked && (undecided ? is_as_asked : runs_as_asked && (its_action == asked_action || says_what_runs));
wire event_in_hand = its_now == now && !may_be_late && !looks_at_the_deadline && (!is_request || request_in_hand)
                     && (!fills || state >= QUEUE);

wire invariant = task_is_sound && runs == (some_task_runs && running == watched) && list_in_step
                 && (wiping && !resting ? wipes
                     : &was_set && !(in_hand && (passed & ~may_have_passed) != 0) && (resting || event_in_hand)
                       && !((resting || state == FETCH) && (executes || writes))
                       && (&is_staged || state == ROUTE || state == SET_WORD)
                       && (resting || !in_hand ? settled && is_stored : in_its_event));
