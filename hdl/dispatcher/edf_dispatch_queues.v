`default_nettype none

// Which timer is next, and which task is first. It keeps the keys that edf_dispatch_trees sorts by.
//
// Each task has two timers. One is for its deadline or the end of its period. The other, its alarm, is for the end of
// its budget while it runs, or of its sleep. Of timers that are due together, those of the shortest relative deadline,
// their rank, come first. So when many jobs are released at once, the one that has to run is known after the first.
// They are polled after every event. Under isolation the first lane with a timer that is due wins, the alarms last.
//
// A task that is ready has its deadline in its period timer, and a ticket for its rank. One that is in line for
// spare time has only a ticket. Unless this is LEAN, the ready tasks are in a list instead.
module edf_dispatch_queues #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5,
    parameter LEAN      = 0
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 off_i,
    input  wire                 lanes_i,
    input  wire                 isolates_i,
    input  wire                 resting_i,     // the sequencer is between two events
    // The task in hand. It has to climb each tree in which one of these has changed its key.
    input  wire [  ID_BITS-1:0] id_i,
    input  wire [TIME_BITS-1:0] value_i,
    input  wire                 set_time_i,    // of its alarm if that is the tree, or else of its period timer
    input  wire                 set_rank_i,
    input  wire                 set_ticket_i,
    input  wire                 for_line_i,    // or else as a ready task
    output wire                 may_climb_o,
    input  wire                 climb_i,
    input  wire [          2:0] tree_i,
    input  wire [          1:0] part_i,
    // The first of the tasks, unless it is sorting.
    output reg                  sorting_o,
    output reg  [          1:0] first_part_o,
    output reg  [  ID_BITS-1:0] first_o,
    // The next timer, while the sequencer rests and this is not busy. The first two follow `until_i` by a cycle.
    output wire                 busy_o,
    input  wire [TIME_BITS-1:0] until_i,
    output reg                  due_o,
    output reg                  behind_o,      // it is overdue by a quarter turn of the clock
    output wire [  ID_BITS-1:0] id_o,
    output wire                 of_period_o,
    output wire [TIME_BITS-1:0] time_o
);
  `include "edf_dispatch_trees.vh"
  localparam TICKET_BITS = LEAN != 0 && TIME_BITS > 22 ? TIME_BITS - 2 : 20;  // far fewer are given out for the line alone
  localparam RANK_BITS = TICKET_BITS > TIME_BITS - 2 ? TICKET_BITS : TIME_BITS - 2;
  localparam KIND_BITS = LEAN != 0 ? 2 : 1;

  wire [ID_BITS-1:0] asked_id;
  wire [2:0] asked_tree;
  wire [1:0] asked_part, part;
  wire may_poll, of_tasks, walks_over, by_time, by_rank, wins_tie, wins, any, is_alarm, sorted, is_due;

  reg unpolled, was_quiet;
  assign busy_o      = unpolled || !may_poll || !was_quiet;
  assign of_period_o = !is_alarm;

  always @(posedge clk_i) begin
    unpolled  <= !resting_i || (unpolled && !may_poll);
    was_quiet <= may_poll;
    sorting_o <= !rst_i && (sorting_o ? !sorted : climb_i && tree_i == TASKS);
    if (sorted) first_part_o <= part;
    if (sorted) first_o <= id_o;
  end

  edf_dispatch_trees #(.ID_BITS(ID_BITS)) trees (
      .clk_i(clk_i), .rst_i(rst_i), .may_climb_o(may_climb_o), .climb_i(climb_i), .tree_i(tree_i), .part_i(part_i), .id_i(id_i),
      .may_poll_o(may_poll), .poll_i(resting_i && unpolled && may_poll), .lanes_i(lanes_i), .stays_i(isolates_i && is_due),
      .asked_tree_o(asked_tree), .asked_part_o(asked_part), .asked_id_o(asked_id),
      .of_tasks_o(of_tasks), .walks_over_o(walks_over), .by_time_o(by_time), .by_rank_o(by_rank), .wins_tie_o(wins_tie),
      .wins_i(wins), .any_o(any), .part_o(part), .winner_o(id_o), .is_alarm_o(is_alarm), .sorted_o(sorted)
  );

  reg [TICKET_BITS-1:0] ticket;  // the next one
  always @(posedge clk_i)
    if (off_i) ticket <= {TICKET_BITS{1'b0}};
    else if (set_ticket_i) ticket <= ticket + 1'b1;

  wire [TIME_BITS-1:0] asked_time;
  wire [RANK_BITS-1:0] asked_rank;
  wire [TIME_BITS+RANK_BITS-1:0] value = {{RANK_BITS{1'b0}}, value_i};
  wire [TICKET_BITS+RANK_BITS-1:0] wide_ticket = {{RANK_BITS{1'b0}}, ticket};
  wire [1:0] set_kind = {set_ticket_i && !for_line_i, !set_rank_i};
  wire [1:0] asked_kind = {asked_tree[2] && asked_part == READY, asked_tree[2]};

  edf_ram #(.ADDRESS_BITS(ID_BITS + 1), .WIDTH(TIME_BITS)) times (
      .clk_i(clk_i), .write_i(set_time_i), .write_address_i({tree_i != ALARMS, id_i}), .write_data_i(value_i),
      .read_address_i({asked_tree != ALARMS, asked_id}), .read_data_o(asked_time)
  );
  edf_ram #(.ADDRESS_BITS(ID_BITS + KIND_BITS), .WIDTH(RANK_BITS)) ranks (
      .clk_i(clk_i), .write_i(set_rank_i || set_ticket_i), .write_address_i({set_kind[KIND_BITS-1:0], id_i}),
      .write_data_i(set_rank_i ? value[RANK_BITS-1:0] : wide_ticket[RANK_BITS-1:0]),
      .read_address_i({asked_kind[KIND_BITS-1:0], asked_id}), .read_data_o(asked_rank)
  );

  // Tickets wrap. Those of the half that is being given out count as the higher ones.
  reg [RANK_BITS-1:0] rank;
  always @* begin
    rank                = asked_rank;
    rank[TICKET_BITS-1] = asked_rank[TICKET_BITS-1] ^ (of_tasks && !ticket[TICKET_BITS-1]);
  end

  edf_dispatch_match #(.TIME_BITS(TIME_BITS), .RANK_BITS(RANK_BITS)) match (
      .clk_i(clk_i), .time_i(asked_time), .rank_i(rank),
      .walks_over_i(walks_over), .by_time_i(by_time), .by_rank_i(by_rank), .wins_tie_i(wins_tie), .wins_o(wins), .time_o(time_o)
  );

  wire [TIME_BITS-1:0] overdue = until_i - time_o;
  assign is_due = any && !overdue[TIME_BITS-1];

  always @(posedge clk_i) begin
    due_o    <= is_due;
    behind_o <= is_due && overdue[TIME_BITS-2];
  end

  wire unused_bits = &{overdue, value, wide_ticket, set_kind, asked_kind};
endmodule

`default_nettype wire
