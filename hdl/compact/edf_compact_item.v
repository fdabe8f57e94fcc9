`default_nettype none

// Takes what was fetched, and gives it one form a cycle later: a task is a group of one.
module edf_compact_item #(
    parameter TIME_BITS  = 16,
    parameter ID_BITS    = 5,
    parameter COUNT_BITS = 3
) (
    input  wire                  clk_i,
    // See edf_compact_pass.
    input  wire                  fetched_i,
    input  wire                  found_i,
    input  wire                  at_entry_i,
    input  wire                  for_spare_i,
    input  wire                  at_first_i,
    input  wire                  at_last_i,
    input  wire                  at_own_i,
    // The task, or the group's last one.
    input  wire [   ID_BITS-1:0] id_i,
    input  wire [COUNT_BITS-1:0] count_i,
    input  wire                  suspended_i,
    input  wire [ TIME_BITS-1:0] task_deadline_i,
    input  wire [ TIME_BITS-2:0] task_remaining_i,
    // The group.
    input  wire [ TIME_BITS-1:0] entry_deadline_i,
    input  wire [ TIME_BITS-2:0] entry_work_i,
    input  wire [   ID_BITS-1:0] entry_head_i,
    input  wire                  entry_has_next_i,
    input  wire [   ID_BITS-1:0] entry_next_i,
    input  wire [ TIME_BITS-1:0] new_deadline_i,
    output wire                  valid_o,
    output reg                   first_o,
    output reg                   last_o,
    output reg                   own_o,
    output reg                   for_spare_o,
    output reg                   later_o,      // that task's deadline is after the new one; with `last_o`, or equal
    output reg  [ TIME_BITS-1:0] deadline_o,
    output reg  [ TIME_BITS-2:0] work_o,
    output reg  [COUNT_BITS-1:0] count_o,
    output reg  [   ID_BITS-1:0] head_o,       // stays a second cycle for an item that was found
    output reg  [   ID_BITS-1:0] tail_o,
    output reg                   tail_suspended_o,
    output reg                   has_next_o,
    output reg  [   ID_BITS-1:0] next_o
);
  localparam TOP = TIME_BITS - 1;

  // Times wrap, so "after" is the sign of a difference.
  wire [TOP:0] gap = task_deadline_i + ~new_deadline_i + {{TOP{1'b0}}, at_last_i};
  reg was_fetched;
  assign valid_o = was_fetched && !found_i;

  always @(posedge clk_i) begin
    was_fetched <= fetched_i;
    for_spare_o <= for_spare_i;
    first_o     <= at_first_i;
    last_o      <= at_last_i;
    own_o       <= at_own_i;
    later_o     <= !gap[TOP];
  end

  always @(posedge clk_i) begin
    deadline_o       <= at_entry_i ? entry_deadline_i : task_deadline_i;
    work_o           <= at_entry_i ? entry_work_i : task_remaining_i;
    has_next_o       <= at_entry_i ? entry_has_next_i : !suspended_i;
    next_o           <= at_entry_i ? entry_next_i : id_i;
    count_o          <= count_i;
    tail_o           <= id_i;
    tail_suspended_o <= suspended_i;
    if (!found_i) head_o <= at_entry_i ? entry_head_i : id_i;
  end

  wire unused_bits = &gap;
endmodule

`default_nettype wire
