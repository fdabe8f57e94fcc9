`default_nettype none
`include "edf_protocol.vh"

// Either form of the dispatcher against the rules of docs/dispatcher.md, without lanes. The solver picks one task to
// watch, so what holds for it holds for all. The list takes any time to answer, and the queues keep queue_rules.
module dispatcher_proof #(
    parameter SLOTS     = 2,
    parameter TIME_BITS = 4,
    parameter LEAN      = 0,
    parameter ID_BITS   = $clog2(SLOTS)
) (
    input wire                         clk,
    input wire                         reset,
    input wire                         request,
    input wire                         we,
    input wire [                 11:0] adr,
    input wire [                 31:0] dat,
    input wire [`EDF_EVENT_INPUTS-1:0] events,
    input wire [                 31:0] list_answer,
    input wire                         list_answers
);
  `include "edf_dispatch_trees.vh"
  localparam TOP = TIME_BITS - 1;

  reg rst = 1'b1;
  always @(posedge clk) rst <= reset;

  wire [31:0] no_lanes = adr == `EDF_REG_CONTROL ? dat & ~(1 << `EDF_CONTROL_LANES) : dat;
  wire [31:0] list_dat;
  wire [11:0] list_adr;
  wire [3:0] list_state;
  wire [1:0] list_epoch;
  wire list_request, list_we;
  wire list_ack = list_request && list_answers;

  generate
    if (LEAN != 0) begin : form
      edf_lean_dispatcher #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .REPORT_BITS(1)) dispatcher (
          .clk_i(clk), .rst_i(rst), .request_i(request), .we_i(we), .adr_i(adr), .dat_i(no_lanes), .event_i(events)
      );
      assign {list_request, list_we, list_adr, list_dat, list_state, list_epoch} = 0;
    end else begin : form
      edf_dispatcher #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .REPORT_BITS(1)) dispatcher (
          .clk_i(clk), .rst_i(rst), .request_i(request), .we_i(we), .adr_i(adr), .dat_i(no_lanes), .event_i(events),
          .list_request_o(list_request), .list_we_o(list_we), .list_adr_o(list_adr), .list_dat_o(list_dat),
          .list_dat_i(list_answer), .list_ack_i(list_ack), .list_irq_i(1'b0)
      );
    end
  endgenerate

  edf_wishbone_rules of_the_list (clk, rst, list_request, list_we, list_adr, list_dat, list_ack);

  // The wires between its modules, and the event that the sequencer is at.
  wire [TOP:0] clock, stamp, result, timer_time;
  wire [TOP-2:0] operand;
  wire [ID_BITS-1:0] asked_id, timer_id, id;
  wire [3:0] asked_action, asked_call;
  wire [2:0] report, tree;
  wire [1:0] part;
  wire on, off, resting, asked, asked_keeps_phase, asked_reclaims, answered, operand_fits;
  wire set_time, set_rank, set_ticket, for_line, may_climb, climb, sorting, timers_busy, due, timer_of_period;
  wire period_timer, alarm, decides, starts_a_task, queues, cuts;

  wire [ID_BITS-1:0] watched = $anyconst;
  wire works = !rst && on && !off;

  // Between two events, time moves on to the next timer, or else to the stamp that the timers have seen.
  reg [TOP:0] now, right_stamp, limit;
  wire moves = resting && !timers_busy;
  wire [TOP:0] then = due ? timer_time : limit;
  wire [TOP:0] step = then - now, lag = clock - now;
  wire [TOP:0] next_stamp = asked && !answered ? stamp : clock;

  always @(posedge clk) begin
    right_stamp <= next_stamp;
    limit       <= works ? stamp : next_stamp;
    if (!works) now <= next_stamp;
    else if (moves) now <= then;
  end

  wire [TOP:0] alarm_time, period_time;
  wire [3*SLOTS-1:0] was_set;
  wire [2:0] stale, passed;
  wire [1:0] as_task;
  wire alarm_armed, period_armed;

  queue_rules #(TIME_BITS, ID_BITS) queue (
      clk, !works, watched, now, resting, id, result, set_time, set_rank, set_ticket, for_line, may_climb, climb, tree, part,
      sorting, timers_busy, limit, due, timer_id, timer_of_period, timer_time,
      as_task, period_armed, alarm_armed, period_time, alarm_time, stale, passed, was_set
  );

  `include "dispatcher_task.vh"

  // What the list was told.
  reg [TOP:0] list_deadline, list_amount, list_now, listed_deadline;
  reg listed;
  wire writes_list = list_ack && list_we;
  wire [3:0] opcode = writes_list && list_adr == `EDF_REG_COMMAND ? list_dat[`EDF_COMMAND_OPCODE] : 4'd0;
  wire enters = opcode == `EDF_OPCODE_ACTIVATE && list_dat[`EDF_COMMAND_ID] == watched;
  wire leaves = opcode == `EDF_OPCODE_TERMINATE && list_dat[`EDF_COMMAND_ID] == watched;
  wire [TOP:0] in_the_window = listed_deadline - list_now;

  always @(posedge clk) begin
    if (writes_list && list_adr == `EDF_REG_DEADLINE) list_deadline <= list_dat;
    if (writes_list && list_adr == `EDF_REG_AMOUNT) list_amount <= list_dat;
    if (opcode == `EDF_OPCODE_CLEAR) {listed, list_now} <= {1'b0, list_deadline};
    if (opcode == `EDF_OPCODE_ADVANCE) list_now <= list_now + list_amount;
    if (enters) {listed, listed_deadline} <= {1'b1, list_deadline};
    if (leaves) listed <= 1'b0;
  end

  wire queued_while_ready = LEAN != 0 ? (as_task == READY) == ready && (!ready || period_time == job_is_due)
                                      : listed == ready && (!ready || listed_deadline == job_is_due);
  wire [1:0] right_part = LEAN != 0 && ready ? READY : in_line ? SPARE : OUT;
  `include "dispatcher_invariant.vh"

  // A timer may be taken when another is due too, but the stamp is reached only after all of them.
  function stops_at(input [TOP:0] distance);
    stops_at = due ? step <= distance : step < distance;
  endfunction

  reg [2:0] right_report;
  always @(posedge clk) right_report <= !works ? 3'd0 : deadline_comes ? `EDF_NOTICE_MISS : budget_is_used ? `EDF_NOTICE_OVERRUN : 3'd0;
  wire [2:0] its_report = id == watched && (report == `EDF_NOTICE_MISS || report == `EDF_NOTICE_OVERRUN) ? report : 3'd0;
  wire goes_to_the_back = in_line && (passes || !in_line_before);

  always @* if (!rst) state_stands_for_the_task: assert (isolation_rests && list_rests && (!on || (asks_rightly && (off || invariant))));

  always @*
    if (works) begin
      keeps_up_with_the_clock: assume (!lag[TOP]);
      follows_the_clock: assert (stamp == right_stamp && stamp - now <= lag && limit - now <= stamp - now);

      if (moves) begin
        no_release_is_late: assert (!in_period || stops_at(to_period_end));
        no_budget_is_exceeded: assert (!charged || stops_at(left));
        no_deadline_or_sleep_is_passed: assert ((!in_time || stops_at(to_deadline)) && (!sleeps || stops_at(to_sleep_end)));
        listed_while_ready: assert (queued_while_ready);
        in_line_while_it_wants_spare_time: assert (as_task == right_part);
        no_notice_is_lost: assert (stored_notices == notices && !(waits && notices != 0));
      end
      if (period_is_over) no_release_is_early: assert (in_period && to_period_end == 0);
      if (budget_is_used) no_budget_is_cut_short: assert (charged && left == 0);
      no_deadline_or_sleep_is_early: assert ((!deadline_comes || to_deadline == 0)
                                             && (!sleep_is_over || (sleeps && to_sleep_end == 0)));
      if (answered && says_what_runs)
        charges_what_was_said: assert (runs == (asked_action == `EDF_ACTION_RUN && asked_id == watched));
      reports_misses_and_overruns: assert (its_report == (cuts && id == watched && overran ? `EDF_NOTICE_OVERRUN : right_report));
      if (id == watched)
        takes_a_ticket_as_it_comes: assert (set_ticket == (queues && (goes_to_the_back || (LEAN != 0 && ready && !ready_before)))
                                            && (!set_ticket || for_line == goes_to_the_back));
      if (LEAN == 0 && (enters || (resting && listed)))
        the_list_can_hold_it: assert (enters ? !listed && list_amount == 0 : !in_the_window[TOP]);

      a_request_is_carried_out: cover (answered);
    end
endmodule

`default_nettype wire
