`default_nettype none

// edf_dispatch_queues, with its trees, gives every task what queue_rules promises, and keeps the documented order among
// timers and among tasks. It assumes what those rules ask. Its tickets are cut to TICKET_BITS, so that they wrap.
module queues_proof #(
    parameter SLOTS       = 2,
    parameter TIME_BITS   = 5,
    parameter TICKET_BITS = 3,
    parameter ID_BITS     = $clog2(SLOTS)
) (
    input wire                 clk, reset, restarts, resting,
    input wire [TIME_BITS-1:0] now, value, stamp,
    input wire [  ID_BITS-1:0] id,
    input wire                 set_time, set_rank, set_ticket, for_line, climb,
    input wire [          2:0] tree,
    input wire [          1:0] part
);
  `include "edf_dispatch_trees.vh"
  localparam CLIMB_CYCLES = ID_BITS + 3;

  reg rst = 1'b1;
  reg [TIME_BITS-1:0] limit;
  always @(posedge clk) {rst, limit} <= {reset, stamp};
  wire restart = rst || restarts;

  wire [TIME_BITS-1:0] due_time;
  wire [ID_BITS-1:0] due_id, first;
  wire [1:0] first_part;
  wire may_climb, sorting, busy, due, due_of_period;

  edf_dispatch_queues #(TIME_BITS, ID_BITS, 1) queues (
      .clk_i(clk), .rst_i(rst), .off_i(restart), .lanes_i(1'b0), .isolates_i(1'b0), .resting_i(resting), .id_i(id), .value_i(value),
      .set_time_i(set_time), .set_rank_i(set_rank), .set_ticket_i(set_ticket), .for_line_i(for_line),
      .may_climb_o(may_climb), .climb_i(climb), .tree_i(tree), .part_i(part),
      .sorting_o(sorting), .first_part_o(first_part), .first_o(first),
      .busy_o(busy), .until_i(stamp), .due_o(due), .id_o(due_id), .of_period_o(due_of_period), .time_o(due_time)
  );

  // By tree, in the order of queue_rules, and then by task.
  wire [1:0] parts[0:3*SLOTS-1];
  wire [TIME_BITS-1:0] set_times[0:2*SLOTS-1];
  wire [3*SLOTS-1:0] stale, was_set, all_was_set[0:SLOTS-1], climbs;

  genvar slot, t;
  generate
    for (slot = 0; slot < SLOTS; slot = slot + 1) begin : g_task
      wire period_armed, alarm_armed;
      queue_rules #(TIME_BITS, ID_BITS) rules (
          clk, restart, slot[ID_BITS-1:0], now, resting, id, value, set_time, set_rank, set_ticket, for_line, may_climb, climb, tree, part,
          sorting, busy, limit, due, due_id, due_of_period, due_time,
          parts[slot], period_armed, alarm_armed, set_times[SLOTS+slot], set_times[slot],
          {stale[2*SLOTS+slot], stale[SLOTS+slot], stale[slot]}, , all_was_set[slot]
      );
      assign {parts[SLOTS+slot], parts[2*SLOTS+slot]} = {1'b0, period_armed, 1'b0, alarm_armed};
      for (t = 0; t < 3; t = t + 1) begin : g_tree
        assign was_set[t*SLOTS+slot] = all_was_set[0][3*slot+t];
        assign climbs[t*SLOTS+slot]  = climb && id == slot && tree == (t == 0 ? TASKS : t == 1 ? FIRST_LANE : ALARMS);
      end
    end
  endgenerate

  wire [TIME_BITS-1:0] times[0:2*SLOTS-1];
  wire [TICKET_BITS-1:0] ranks[0:4*SLOTS-1], ticket;
  wire [ID_BITS+1:0] nodes[0:8*SLOTS-1];
  wire [ID_BITS:0] reading;
  wire [2:0] asked_tree;
  wire any, reads, polls;
  `include "probes.vh"

  reg [3*SLOTS*CLIMB_CYCLES-1:0] past_climbs = 0;
  reg [3*SLOTS-1:0] under_way;
  integer i, k, width;

  always @(posedge clk) past_climbs <= {past_climbs, climbs};
  always @* begin
    under_way = 0;
    for (i = 0; i < CLIMB_CYCLES; i = i + 1) under_way = under_way | past_climbs[3*SLOTS*i+:3*SLOTS];
  end

  // The documented orders, the least first. Tasks: those that are ready, by deadline, and then the longest there.
  // Timers: by time, then the shorter relative deadline, then alarms, then the lower id.
  wire [TICKET_BITS-1:0] ages[0:SLOTS-1];  // how many tickets have been given out after that of the task
  wire [TIME_BITS+TICKET_BITS+ID_BITS+1:0] turns[0:3*SLOTS-1];

  generate
    for (slot = 0; slot < SLOTS; slot = slot + 1) begin : g_turn
      wire [TIME_BITS-1:0] to_period = times[SLOTS+slot] - now, to_alarm = times[slot] - now;
      wire is_spare = parts[slot] == SPARE;
      assign ages[slot]          = ticket + ~(is_spare ? ranks[SLOTS+slot] : ranks[3*SLOTS+slot]);
      assign turns[slot]         = {is_spare, is_spare ? {TIME_BITS{1'b0}} : to_period, ~ages[slot], 1'b0, slot[ID_BITS-1:0]};
      assign turns[SLOTS+slot]   = {1'b0, to_period, ranks[slot], 1'b1, slot[ID_BITS-1:0]};
      assign turns[2*SLOTS+slot] = {1'b0, to_alarm, ranks[slot], 1'b0, slot[ID_BITS-1:0]};
    end
  endgenerate

  // Whether this leaf, with this part, is the first of those. It need not be while one of them is changing.
  function is_first(input [1:0] its_part, input [ID_BITS+1:0] leaf, input [3*SLOTS-1:0] among);
    integer one, other;
    begin
      is_first = its_part == OUT;
      for (one = 0; one < 3 * SLOTS; one = one + 1) if (its_part == OUT && among[one] && parts[one] != OUT) is_first = 1'b0;
      for (one = 0; one < 3 * SLOTS; one = one + 1)
      if (its_part != OUT && among[one] && leaf == one) begin
        is_first = its_part == parts[one];
        for (other = 0; other < 3 * SLOTS; other = other + 1)
        if (among[other] && parts[other] != OUT && turns[other] < turns[one]) is_first = 1'b0;
      end
      if ((among & (stale | under_way | ~was_set)) != 0) is_first = 1'b1;
    end
  endfunction

  localparam [3*SLOTS-1:0] ALL_TASKS = (1 << SLOTS) - 1;
  reg stored, kept, nodes_right, tickets_recent;
  reg [TIME_BITS-1:0] distance;
  reg [ID_BITS+1:0] node;

  always @* begin
    {stored, kept, nodes_right, tickets_recent} = 4'b1111;
    for (k = 0; k < 3 * SLOTS; k = k + 1) begin
      distance = times[k < 2 * SLOTS ? SLOTS + k % SLOTS : k % SLOTS] - now;
      if (all_was_set[k%SLOTS] != all_was_set[0] || parts[k] == 3 || (parts[k] != OUT && !(&was_set))) kept = 1'b0;
      if (k < 2 * SLOTS && times[k] != set_times[k]) stored = 1'b0;
      if (parts[k] == READY && !stale[k] && distance[TIME_BITS-1-:2] != 0) kept = 1'b0;
      if (k < SLOTS && parts[k] != OUT && ages[k%SLOTS] >= 1 << (TICKET_BITS - 1)) tickets_recent = 1'b0;
      for (width = 1; width <= SLOTS; width = 2 * width) begin
        // See address_of in edf_dispatch_trees.
        node = nodes[width == 1 ? (k < SLOTS ? 7 : k < 2 * SLOTS ? 6 : 5) * SLOTS + k % SLOTS
                                : (k < SLOTS ? TASKS : k < 2 * SLOTS ? FIRST_LANE : ALARMS) * SLOTS + (SLOTS + k % SLOTS) / width];
        if (k % width == 0 && !is_first(node[ID_BITS+:2], k - k % SLOTS + node[ID_BITS-1:0], ~(~0 << width) << k)) nodes_right = 1'b0;
      end
    end
  end

  // The rules' copy of the times starts as the RAM does, which is anyhow.
  reg begun = 1'b0;
  always @(posedge clk) begun <= 1'b1;

  always @* begin
    if (!begun) starts_as_stored: assume (stored);
    climbs_end: assert (stored && (rst || ((!reads || (polls ? asked_tree <= FIRST_LANE : reading > 1)) && (!sorting || (under_way & ALL_TASKS) != 0))));
    if (!restart) begin
      tickets_are_recent: assume (tickets_recent);
      each_node_names_its_winner: assert (kept && nodes_right);
      tasks_come_in_turn: assert (is_first(first_part, first, ALL_TASKS) && (sorting || (under_way & ALL_TASKS) == 0 || !(&was_set)));
      if (resting && !busy) begin
        timers_come_in_turn: assert (is_first(any, (due_of_period ? SLOTS : 2 * SLOTS) + due_id, ~ALL_TASKS) && under_way == 0
                                     && (!any || due_time == times[{due_of_period, due_id}]));
        a_tie_is_broken: cover (first_part == READY && parts[0] == parts[1] && times[SLOTS] == times[SLOTS+1] && first == 1 && due);
      end
    end
  end
endmodule

`default_nettype wire
