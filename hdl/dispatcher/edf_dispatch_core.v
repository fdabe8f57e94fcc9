`default_nettype none
`include "edf_protocol.vh"

// Real-time task management. It keeps each task's budget, period and deadline, releases jobs as time passes, and says
// which task should run. If it is LEAN it sorts the ready tasks itself, and otherwise it has a list do that.
// docs/dispatcher.md has the rules, and docs/dispatcher-internals.md the way through these modules.
module edf_dispatch_core #(
    parameter SLOTS       = 32,
    parameter TIME_BITS   = 16,
    parameter ID_BITS     = 5,
    parameter REPORT_BITS = `EDF_REPORTS_BITS,
    parameter LEAN        = 0,
    parameter UNIT_BITS   = 24  // of TICK; a larger value is dropped
) (
    input  wire                         clk_i,
    input  wire                         rst_i,
    // From the processor; see edf_dispatch_port.
    input  wire                         request_i,
    input  wire                         we_i,
    input  wire [                 11:0] adr_i,
    input  wire [                 31:0] dat_i,
    output wire                         own_o,
    input  wire [                 31:0] other_dat_i,
    output wire [                 31:0] dat_o,
    output wire                         ack_o,
    output wire                         irq_o,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,
    // For a system around it. `dealt_o` says that an event of task `id_o` ends: from bit 0 up, a timer, the processor's
    // request or an overrun.
    output wire                         has_next_o,
    output wire [                  2:0] dealt_o,
    // See edf_dispatch_sequencer.
    output wire                         on_o,
    output wire                         off_o,
    output wire                         resting_o,
    output wire                         busy_o,
    input  wire                         yield_i,
    // See edf_dispatch_list.
    output wire                         clear_o,
    output wire                         enter_o,
    output wire                         leave_o,
    input  wire                         list_busy_i,
    output wire [          ID_BITS-1:0] id_o,
    output wire [        TIME_BITS-1:0] deadline_o,
    input  wire                         needs_deadline_i,
    output wire [                  1:0] epoch_o,
    input  wire                         has_listed_i,
    input  wire [          ID_BITS-1:0] listed_i
);
  `include "edf_dispatch_trees.vh"
  localparam TOP = TIME_BITS - 1;
  localparam WORD_BITS = TIME_BITS < 24 ? 24 : TIME_BITS;  // a task's word holds a time, or the cycles in a unit

  // The task that should run. It changes only as an event ends, so nobody sees one half done.
  reg has_next, is_spare;
  reg [ID_BITS-1:0] next;
  wire [ID_BITS-1:0] first;
  wire [1:0] first_part;
  wire shows;

  always @(posedge clk_i)
    if (!on_o) begin
      has_next <= 1'b0;
      is_spare <= 1'b0;
    end else if (shows) begin
      has_next <= has_listed_i || first_part != OUT;
      is_spare <= !has_listed_i && first_part == SPARE;
      next     <= has_listed_i ? listed_i : first;
    end

  // The processor's side.
  wire [31:0] used;
  wire [TOP:0] clock, stamp;
  wire [TOP-2:0] operand;
  wire [23:0] tick_clocks;
  wire [ID_BITS-1:0] requested_id, asked_id, event_id, oldest_id, running;
  wire [3:0] requested_action, requested_call, asked_action, asked_call;
  wire [2:0] report, oldest_kind;
  wire [1:0] asked_urgency;
  wire lanes, isolates, operand_fits, write_tick, step, counts, behind, timers_busy;
  wire wants_slot, slot_open, acknowledges, puts, processors, asked, answered;
  wire asked_keeps_phase, asked_reclaims, asked_overrun, ends_turn, asked_of_input;
  wire says, says_run, ends, pauses, runs, works, follows, switches;
  wire metered, changed, meter_behind, exhausts, overran, renews;
  wire usage_behind, clearing, pick, wants_used, wants_high, used_comes, turn_over;
  wire has_event, take_event, event_lost, pop_report, reports_full;
  wire reports = report != `EDF_NOTICE_NONE;

  edf_dispatch_port #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .UNIT_BITS(UNIT_BITS)) port (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(request_i), .we_i(we_i), .adr_i(adr_i), .dat_i(dat_i),
      .own_o(own_o), .other_dat_i(other_dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o),
      .on_o(on_o), .lanes_o(lanes), .isolates_o(isolates), .off_i(off_o), .busy_i(busy_o || has_event || overran || turn_over),
      .behind_i(behind && resting_o && !timers_busy), .has_next_i(has_next), .next_i(next), .is_spare_i(is_spare),
      .action_o(requested_action), .call_o(requested_call), .id_o(requested_id), .operand_o(operand), .operand_fits_o(operand_fits),
      .wants_slot_o(wants_slot), .slot_open_i(slot_open), .acknowledges_o(acknowledges), .puts_o(puts), .processors_i(processors),
      .says_o(says), .says_run_o(says_run), .ends_o(ends), .pauses_o(pauses),
      .runs_i(runs), .switches_i(switches), .overruns_i(exhausts || overran), .meter_behind_i(meter_behind),
      .write_tick_o(write_tick), .tick_clocks_i(tick_clocks), .clock_i(clock),
      .usage_behind_i(usage_behind), .clearing_i(clearing), .pick_o(pick),
      .wants_used_o(wants_used), .wants_high_o(wants_high), .used_comes_i(used_comes), .used_i(used),
      .report_kind_i(oldest_kind), .report_id_i(oldest_id), .pop_report_o(pop_report),
      .lost_i(event_lost || (reports && reports_full))
  );

  edf_dispatch_runner #(.ID_BITS(ID_BITS)) runner (
      .clk_i(clk_i), .on_i(on_o && !rst_i), .isolates_i(isolates),
      .says_i(says), .says_run_i(says_run), .ends_i(ends), .pauses_i(pauses), .id_i(requested_id),
      .written_id_i(dat_i[ID_BITS-1:0]), .runs_o(runs), .works_o(works), .running_o(running),
      .metered_o(metered), .changed_o(changed), .exhausts_i(exhausts), .overran_o(overran), .dealt_with_i(answered && asked_overrun),
      .renews_i(renews), .renewed_i(id_o), .has_next_i(has_next), .next_i(next), .is_spare_i(is_spare),
      .follows_o(follows), .switches_o(switches)
  );

  edf_dispatch_usage #(.ID_BITS(ID_BITS)) usage (
      .clk_i(clk_i), .rst_i(rst_i), .counts_i(works && counts), .says_i(says), .running_i(running), .behind_o(usage_behind),
      .clearing_o(clearing), .pick_i(pick), .id_i(dat_i[ID_BITS-1:0]), .clear_i(dat_i[`EDF_USAGE_CLEAR]),
      .wanted_i(wants_used), .high_i(wants_high), .comes_o(used_comes), .half_o(used)
  );

  edf_dispatch_turn #(.ID_BITS(ID_BITS)) turn (
      .clk_i(clk_i), .on_i(on_o), .is_spare_i(is_spare), .next_i(next), .follows_i(follows), .says_i(says),
      .counts_i(counts), .over_o(turn_over), .passed_i(answered && ends_turn)
  );

  edf_dispatch_slot #(.ID_BITS(ID_BITS)) slot (
      .clk_i(clk_i), .on_i(on_o), .wants_i(wants_slot), .open_o(slot_open), .acknowledges_i(acknowledges),
      .puts_i(puts), .action_i(requested_action), .call_i(requested_call), .id_i(requested_id),
      .traits_i({dat_i[`EDF_REQUEST_RECLAIMS], dat_i[`EDF_REQUEST_KEEPS_PHASE], dat_i[`EDF_REQUEST_URGENCY]}),
      .processors_o(processors), .overran_i(overran), .turn_over_i(turn_over), .running_i(running),
      .has_event_i(has_event), .event_id_i(event_id), .take_event_o(take_event),
      .asked_o(asked), .action_o(asked_action), .call_o(asked_call), .id_o(asked_id),
      .traits_o({asked_reclaims, asked_keeps_phase, asked_urgency}), .overrun_o(asked_overrun), .ends_turn_o(ends_turn),
      .of_input_o(asked_of_input), .answered_i(answered)
  );

  edf_dispatch_events #(.SLOTS(SLOTS), .ID_BITS(ID_BITS)) events (
      .clk_i(clk_i), .clear_i(!on_o), .event_i(event_i),
      .any_o(has_event), .id_o(event_id), .take_i(take_event), .lost_o(event_lost)
  );

  edf_dispatch_clock #(.TIME_BITS(TIME_BITS), .UNIT_BITS(UNIT_BITS)) timebase (
      .clk_i(clk_i), .clear_i(!on_o), .write_i(write_tick), .clocks_i(dat_i[`EDF_TICK_CLOCKS]), .clocks_o(tick_clocks),
      .step_i(step), .length_i(operand), .hold_i(asked && !answered), .clock_o(clock), .stamp_o(stamp)
  );

  edf_event_log #(.ADDRESS_BITS(REPORT_BITS), .WIDTH(ID_BITS + 3)) log (
      .clk_i(clk_i), .clear_i(!on_o), .push_i(reports && !reports_full), .event_i({report, id_o}),
      .full_o(reports_full), .pop_i(pop_report), .oldest_o({oldest_kind, oldest_id})
  );

  // The sequencer, and what it works with.
  wire [TOP:0] now, result, timer_time;
  wire [ID_BITS-1:0] timer_id;
  wire [7:0] term;
  wire [5:0] operation;
  wire [4:0] target;
  wire [2:0] tree;
  wire [1:0] part;
  wire due, timer_of_period, may_climb, sorting, climb, set_time, set_rank, set_ticket, for_line;
  wire may_compute, compute, executes, writes, load_share, may_skip, skip, next_round, last_round, no_share, on_the_meter;

  assign has_next_o = has_next;
  assign dealt_o    = {answered && asked_overrun, answered && processors, shows && !answered};
  assign deadline_o = result;
  // Under isolation, events are not taken in the order of their times.
  assign epoch_o = isolates ? stamp[TOP-:2] : now[TOP-:2];

  edf_dispatch_sequencer #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .LEAN(LEAN)) sequencer (
      .clk_i(clk_i), .rst_i(rst_i), .on_i(on_o), .lanes_i(lanes), .isolates_i(isolates),
      .off_o(off_o), .resting_o(resting_o), .yield_i(yield_i), .busy_o(busy_o), .shows_o(shows), .now_o(now), .id_o(id_o),
      .asked_i(asked), .action_i(asked_action), .call_i(asked_call), .id_i(asked_id), .urgency_i(asked_urgency),
      .keeps_phase_i(asked_keeps_phase), .reclaims_i(asked_reclaims),
      .overrun_i(asked_overrun), .of_input_i(asked_of_input), .operand_fits_i(operand_fits), .stamp_i(stamp),
      .answered_o(answered), .step_o(step), .report_o(report),
      .timers_busy_i(timers_busy), .due_i(due), .timer_id_i(timer_id), .timer_of_period_i(timer_of_period),
      .timer_time_i(timer_time), .may_climb_i(may_climb), .sorting_i(sorting), .climb_o(climb), .tree_o(tree), .part_o(part),
      .set_time_o(set_time), .set_rank_o(set_rank), .set_ticket_o(set_ticket), .for_line_o(for_line),
      .may_compute_i(may_compute), .compute_o(compute), .operation_o(operation), .term_o(term), .target_o(target),
      .executes_i(executes), .writes_i(writes), .negative_i(result[TOP]),
      .load_share_o(load_share), .may_skip_i(may_skip), .skip_o(skip), .next_round_o(next_round), .last_round_i(last_round),
      .no_share_i(no_share), .on_the_meter_i(on_the_meter),
      .clear_o(clear_o), .enter_o(enter_o), .leave_o(leave_o), .list_needs_result_i(needs_deadline_i), .list_busy_i(list_busy_i)
  );

  edf_dispatch_queues #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .LEAN(LEAN)) queues (
      .clk_i(clk_i), .rst_i(rst_i), .off_i(off_o), .lanes_i(lanes), .isolates_i(isolates), .resting_i(resting_o),
      .id_i(id_o), .value_i(result), .set_time_i(set_time), .set_rank_i(set_rank), .set_ticket_i(set_ticket), .for_line_i(for_line),
      .may_climb_o(may_climb), .climb_i(climb), .tree_i(tree), .part_i(part),
      .sorting_o(sorting), .first_part_o(first_part), .first_o(first),
      .busy_o(timers_busy), .until_i(stamp), .due_o(due), .behind_o(behind),
      .id_o(timer_id), .of_period_o(timer_of_period), .time_o(timer_time)
  );

  wire [WORD_BITS-1:0] word, meter_word;
  wire [TOP-2:0] share;
  wire [ID_BITS+2:0] meter_read_address, meter_write_address;
  wire doubles, reduces, span_bit, borrowed, meter_reads, meter_writes;

  edf_dispatch_times #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .WORD_BITS(WORD_BITS)) times (
      .clk_i(clk_i), .rst_i(rst_i), .now_i(now), .operand_i(operand), .id_i(id_o),
      .open_o(may_compute), .compute_i(compute), .operation_i(operation), .term_i(term), .target_i(target),
      .executes_o(executes), .writes_o(writes), .result_o(result),
      .doubles_o(doubles), .reduces_o(reduces), .bit_i(span_bit), .share_i(share),
      .borrowed_i(borrowed), .meter_reads_i(meter_reads), .meter_read_address_i(meter_read_address), .word_o(word),
      .meter_writes_i(meter_writes), .meter_write_address_i(meter_write_address), .meter_word_i(meter_word), .rebudgets_o(renews)
  );

  edf_dispatch_share #(.TIME_BITS(TIME_BITS)) divider (
      .clk_i(clk_i), .load_i(load_share), .span_i(result[TOP-2:0]), .may_skip_o(may_skip), .skip_i(skip),
      .next_round_i(next_round), .last_round_o(last_round),
      .doubles_i(doubles), .reduces_i(reduces), .negative_i(result[TOP]), .bit_o(span_bit), .share_o(share), .is_zero_o(no_share)
  );

  edf_dispatch_meter #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .WORD_BITS(WORD_BITS), .UNIT_BITS(UNIT_BITS)) meter (
      .clk_i(clk_i), .rst_i(rst_i), .unit_i(tick_clocks), .counts_o(counts),
      .metered_i(metered), .running_i(running), .changed_i(changed), .behind_o(meter_behind), .exhausts_o(exhausts),
      .id_i(id_o), .holds_it_o(on_the_meter), .renews_i(renews),
      .borrows_o(borrowed), .reads_o(meter_reads), .read_address_o(meter_read_address), .word_i(word),
      .writes_o(meter_writes), .write_address_o(meter_write_address), .word_o(meter_word)
  );
endmodule

`default_nettype wire
