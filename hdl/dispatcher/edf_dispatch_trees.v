`default_nettype none

// Five knock-out tournaments in one block RAM, with a leaf for each task; edf_dispatch_trees.vh names them. Each node
// names the winner below it, so a task whose key or part changes replays only the matches on its way to the root, one
// a cycle: it climbs. A poll has the roots of the timers' trees play, from the most urgent lane down to the alarms.
// The keys are elsewhere, and so is the comparing. Of two equal ones, the lower id or tree wins.
//
// Nothing is reset. A tree is right once each task has climbed it.
module edf_dispatch_trees #(
    parameter ID_BITS = 5
) (
    input  wire               clk_i,
    input  wire               rst_i,
    // A climb can begin while the last matches of one in another tree are still being played.
    output wire               may_climb_o,
    input  wire               climb_i,      // only if it may
    input  wire [        2:0] tree_i,
    input  wire [        1:0] part_i,
    input  wire [ID_BITS-1:0] id_i,         // rests for two more cycles
    output wire               may_poll_o,
    input  wire               poll_i,
    input  wire               lanes_i,      // if low, it begins at the first lane
    input  wire               stays_i,      // in a poll, the cycle after a match: its winner keeps the place
    // The contender whose key is wanted in the next cycle.
    output reg  [        2:0] asked_tree_o,
    output wire [        1:0] asked_part_o,
    output wire [ID_BITS-1:0] asked_id_o,
    // Its match, in that cycle; see edf_dispatch_match.
    output wire               of_tasks_o,
    output wire               walks_over_o,
    output reg                by_time_o,
    output wire               by_rank_o,
    output reg                wins_tie_o,
    input  wire               wins_i,
    // The winner so far. That of a poll stays.
    output wire               any_o,
    output wire [        1:0] part_o,
    output reg  [ID_BITS-1:0] winner_o,
    output reg                is_alarm_o,
    output wire               sorted_o      // it is that of all TASKS
);
  `include "edf_dispatch_trees.vh"
  // Node 1 is a root, the children of n are 2n and 2n + 1, and task i is node 2^ID_BITS + i.
  localparam [ID_BITS:0] ROOT = 1;

  // A task is in one lane at most, so the lanes share their leaves, and five trees fit the room of four.
  function [ID_BITS+2:0] address_of(input [2:0] tree, input [ID_BITS:0] node);
    address_of = {node[ID_BITS] ? {1'b1, tree != ALARMS, tree[2] || tree == ALARMS} : tree, node[ID_BITS-1:0]};
  endfunction

  // The first contender of a climb is its task, and the others are the siblings on its way. Each takes a cycle in each
  // stage: read the node, ask for its key, play, record. A poll leaves a cycle between two.
  reg reads, asks, plays, plays_poll, records;
  reg polls, opens_poll, asks_first, plays_first;
  reg [ID_BITS:0] reading, recording;  // the node on the way
  reg [2:0] playing_tree, recording_tree;
  reg [1:0] own_part;
  reg [ID_BITS-1:0] playing;
  reg from_left;

  wire polls_another = polls && asks && asked_tree_o != ALARMS;

  assign may_climb_o = !reads && !(polls && asks);
  assign may_poll_o  = !reads && !asks && !plays;

  always @(posedge clk_i) begin
    reads      <= !rst_i && (climb_i || poll_i || polls_another || (reads && !polls && reading >> 1 != ROOT));
    asks       <= !rst_i && (climb_i || reads);
    plays      <= !rst_i && asks;
    records    <= !rst_i && plays && !plays_poll;
    asks_first <= climb_i || opens_poll;
    opens_poll <= poll_i;
    own_part   <= part_i;
    from_left  <= reading[0] || polls;
    reading    <= climb_i ? {1'b1, id_i} : reading >> 1;
    if (climb_i || poll_i) polls <= poll_i;
    if (climb_i) asked_tree_o <= tree_i;
    else if (poll_i) asked_tree_o <= lanes_i ? LAST_LANE : FIRST_LANE;
    else if (polls_another) asked_tree_o <= {1'b0, asked_tree_o[1:0] - 2'd1};
  end

  // Once a climb has left it, `reading` is empty, and so its sibling is the root.
  wire [ID_BITS+1:0] node;

  edf_ram #(.ADDRESS_BITS(ID_BITS + 3), .WIDTH(ID_BITS + 2)) nodes (
      .clk_i(clk_i), .write_i(records), .write_address_i(address_of(recording_tree, recording)),
      .write_data_i({part_o, winner_o}),
      .read_address_i(address_of(asked_tree_o, reading ^ ROOT)), .read_data_o(node)
  );

  wire asks_its_own = asks_first && !polls;
  assign asked_part_o = asks_its_own ? own_part : node[ID_BITS+:2];
  assign asked_id_o   = asks_its_own ? id_i : node[ID_BITS-1:0];

  wire is_lane = asked_tree_o[1:0] != 2'd0;
  wire takes_part = is_lane ? asked_part_o == asked_tree_o[1:0] : asked_part_o != OUT;
  wire contends = asks && takes_part && !(polls && !asks_first && stays_i);
  wire is_spare = asked_tree_o[2] && asked_part_o == SPARE;
  reg plays_spare, holds_timed, holds_spare;

  always @(posedge clk_i) begin
    plays_first    <= asks_first;
    plays_poll     <= polls;
    playing_tree   <= asked_tree_o;
    playing        <= asked_id_o;
    by_time_o      <= contends && !is_spare;
    plays_spare    <= contends && is_spare;
    wins_tie_o     <= from_left;
    recording_tree <= playing_tree;
    recording      <= plays_first ? {1'b1, id_i} : recording >> 1;
  end

  assign of_tasks_o   = playing_tree[2];
  assign walks_over_o = plays_first || (!holds_timed && (by_time_o || (plays_spare && !holds_spare)));
  assign by_rank_o    = plays_spare && holds_spare;
  assign part_o       = holds_spare ? SPARE : !holds_timed ? OUT : recording_tree[1:0] != 2'd0 ? recording_tree[1:0] : READY;
  assign any_o        = holds_timed;
  assign sorted_o     = records && recording_tree[2] && recording == ROOT;

  always @(posedge clk_i)
    if (wins_i) begin
      holds_timed <= by_time_o;
      holds_spare <= plays_spare;
      winner_o    <= playing;
      is_alarm_o  <= playing_tree == ALARMS;
    end
endmodule

`default_nettype wire
