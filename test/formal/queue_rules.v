`default_nettype none

// What edf_dispatch_queues asks of the sequencer and gives in return, for one task and without lanes.
// The proof of each side asserts its own half and assumes the other.
module queue_rules #(
    parameter TIME_BITS = 4,
    parameter ID_BITS   = 1
) (
    input  wire                    clk,
    input  wire                    restart,     // every task has to climb each tree again
    input  wire [     ID_BITS-1:0] watched,
    input  wire [   TIME_BITS-1:0] now,         // all that was due before it has been done
    // The ports.
    input  wire                    resting,
    input  wire [     ID_BITS-1:0] id,
    input  wire [   TIME_BITS-1:0] value,
    input  wire                    set_time, set_rank, set_ticket, for_line, may_climb, climb,
    input  wire [             2:0] tree,
    input  wire [             1:0] part,
    input  wire                    sorting, busy,
    input  wire [   TIME_BITS-1:0] limit,       // a cycle old
    input  wire                    due,
    input  wire [     ID_BITS-1:0] due_id,
    input  wire                    due_of_period,
    input  wire [   TIME_BITS-1:0] due_time,
    // The task's part in each tree, and its keys.
    output reg  [             1:0] as_task,
    output reg                     period_armed, alarm_armed,
    output reg  [   TIME_BITS-1:0] period_time, alarm_time,
    // A bit for each tree, in the order in which an event climbs them: tasks, period timers, alarms.
    output reg  [             2:0] stale,       // the task takes part, and its key has changed since it climbed
    output wire [             2:0] passed,      // this event has climbed it, or a later one
    output reg  [(3<<ID_BITS)-1:0] was_set = 0  // of each task
);
  `include "edf_dispatch_trees.vh"
  localparam QUARTER = 1 << (TIME_BITS - 2);

  wire [2:0] climbs = climb ? {tree == ALARMS, tree == FIRST_LANE, tree == TASKS} : 3'b000;
  wire [2:0] it_climbs = id == watched ? climbs : 3'b000;
  wire sets_alarm = set_time && tree == ALARMS, sets_period = set_time && tree != ALARMS;
  wire [TIME_BITS-1:0] new_period_time = sets_period && id == watched ? value : period_time;
  wire [TIME_BITS-1:0] new_alarm_time = sets_alarm && id == watched ? value : alarm_time;
  wire reranks = set_rank && id == watched, retimes = new_period_time != period_time;
  wire retickets = set_ticket && id == watched && as_task == (for_line ? SPARE : READY);
  wire [2:0] changes = {alarm_armed && (reranks || new_alarm_time != alarm_time), period_armed && (reranks || retimes),
                        retickets || (as_task == READY && retimes)};

  reg [ID_BITS-1:0] id_before;
  reg [2:0] passed_before;
  reg rested, was_free, was_sorting, climbed, climbed_before, restarted = 1'b1;
  assign passed = restarted || rested || id != id_before ? 3'b000 : passed_before;

  always @(posedge clk) begin
    {id_before, rested, was_free, climbed, restarted} <= {id, resting, !busy, climb && !restart, restart};
    {was_sorting, climbed_before} <= {sorting, climbed};
    passed_before             <= passed | climbs | climbs >> 1 | climbs >> 2;
    {period_time, alarm_time} <= {new_period_time, new_alarm_time};
    stale                     <= (stale | changes) & ~it_climbs;
    was_set                   <= was_set | climbs << 3 * id;
    if (it_climbs[0]) as_task <= part;
    if (it_climbs[1]) period_armed <= part != OUT;
    if (it_climbs[2]) alarm_armed <= part != OUT;
    if (restart) {was_set, as_task, period_armed, alarm_armed, stale} <= 0;
  end

  wire [TIME_BITS-1:0] to_limit = limit - now, to_due = due_time - now;
  wire [TIME_BITS-1:0] to_alarm = alarm_time - now, to_period = period_time - now;
  wire [TIME_BITS-1:0] to_new_alarm = new_alarm_time - now, to_new_period = new_period_time - now;

  // Time may move on, while all is at rest, to the timer that is due or else to the limit.
  reg [TIME_BITS-1:0] now_before, next_stop;
  reg may_move;
  always @(posedge clk) {may_move, now_before, next_stop} <= {&was_set && resting && !busy, now, due ? due_time : limit};

  wire sets_other_keys = sets_period || set_rank || set_ticket;
  wire may_change_task = &was_set ? rested : !was_sorting && !climbed && !climbed_before && passed_before[2];

  always @* if (climb) asks_to_wait_its_turn: assert (may_climb && !resting);

  always @*
    if (!restart) begin
      asks_time_to_stop_at_each: assert (restarted || now == now_before || (may_move && now == next_stop));
      asks_limit_within_half_a_turn: assert (!to_limit[TIME_BITS-1]);
      if (id == watched)
        asks_trees_in_order: assert ((!climb || (climbs != 0 && (&was_set ? (climbs & passed) == 0 : climbs == passed + 3'd1)
                                                && part <= (climbs[0] ? SPARE : ARMED)))
                                     && !(sets_other_keys && passed[0]) && !(sets_alarm && passed[2]) && !(set_rank && set_ticket));
      asks_one_task_at_a_time: assert ((restarted || id == id_before || may_change_task) && (!rested || resting || was_free || restarted)
                                       && (!resting || (&was_set && !climbed && (rested || !was_sorting) && !climb && !set_time && !sets_other_keys)));
      asks_to_climb_after_a_change: assert ((stale == 0 || (id == watched && !resting)) && (!resting || as_task != READY || period_armed));
      if (it_climbs != 0 && part != OUT)
        asks_times_ahead: assert (&was_set && ((climbs[0] && part == SPARE) || (climbs[2] ? to_new_alarm : to_new_period) < QUARTER));

      gives_a_climb_its_time: assert (!(climbed && may_climb));
      if (resting && !busy) begin
        if (due) gives_nothing_early: assert (to_due <= to_limit);
        if (due && due_id == watched)
          gives_what_was_set: assert (due_of_period ? period_armed && due_time == period_time : alarm_armed && due_time == alarm_time);
        gives_the_first: assert ((!alarm_armed || to_alarm > to_limit || (due && to_due <= to_alarm))
                                 && (!period_armed || to_period > to_limit || (due && to_due <= to_period)));
      end
    end
endmodule

`default_nettype wire
