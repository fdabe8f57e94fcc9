`default_nettype none

// Gathers items into groups, each as full as it can be, and keeps the summary of the one that is open.
//
// A group's deadline is the latest time at which its last task may finish with none of its tasks late:
// the least, over its tasks, of the deadline plus the work behind it in the group. That lies between
// the deadlines of its first and last task, so it needs no more bits than they do.
module edf_compact_group #(
    parameter TIME_BITS  = 16,
    parameter ID_BITS    = 5,
    parameter COUNT_BITS = 3,
    parameter INDEX_BITS = 4
) (
    input  wire                  clk_i,
    input  wire                  restart_i,     // closes the group; the rest of its summary stays
    input  wire                  rewind_i,
    // See edf_compact_item. Items for the spare come before all others.
    input  wire                  valid_i,
    input  wire                  for_spare_i,
    input  wire                  alone_i,       // it shares its group with no other
    input  wire [ TIME_BITS-1:0] deadline_i,
    input  wire [ TIME_BITS-2:0] work_i,
    input  wire [COUNT_BITS-1:0] count_i,
    input  wire [   ID_BITS-1:0] head_i,
    input  wire [   ID_BITS-1:0] tail_i,
    input  wire                  tail_suspended_i,
    input  wire                  has_next_i,
    input  wire [   ID_BITS-1:0] next_i,
    output wire                  joins_o,       // an item joins the open group at this edge
    output reg                   valid_o,       // a group is open
    output reg                   changed_o,     // an item joined or opened it at the last edge
    output reg                   is_spare_o,
    output reg  [INDEX_BITS-1:0] index_o,       // all ones for the spare, and before the first group
    output reg  [ TIME_BITS-1:0] deadline_o,
    output reg  [ TIME_BITS-2:0] work_o,
    output reg  [COUNT_BITS-1:0] count_o,
    output reg  [   ID_BITS-1:0] head_o,
    output reg  [   ID_BITS-1:0] tail_o,
    output reg                   tail_suspended_o,
    output reg                   has_next_o,    // some task is not suspended,
    output reg  [   ID_BITS-1:0] next_o         // and this is the first
);
  localparam TOP = TIME_BITS - 1;

  reg alone;
  wire [COUNT_BITS:0] count = count_o + count_i;
  wire opens = !valid_o || alone || alone_i || is_spare_o != for_spare_i || count[COUNT_BITS];
  assign joins_o = valid_i && !opens;

  wire [TOP:0] pushed = deadline_o + {1'b0, work_i};
  wire [TOP:0] room = deadline_i + ~pushed;

  always @(posedge clk_i) begin
    valid_o   <= !restart_i && (valid_o || valid_i);
    changed_o <= valid_i;
    if (rewind_i) index_o <= {INDEX_BITS{1'b1}};
    else if (valid_i && opens && !for_spare_i) index_o <= index_o + 1'b1;
  end

  always @(posedge clk_i)
    if (valid_i) begin
      deadline_o       <= opens || room[TOP] ? deadline_i : pushed;
      work_o           <= opens ? work_i : work_o + work_i;
      count_o          <= opens ? count_i : count[COUNT_BITS-1:0];
      tail_o           <= tail_i;
      tail_suspended_o <= tail_suspended_i;
      is_spare_o       <= for_spare_i;
      alone            <= alone_i;
      if (opens) head_o <= head_i;
      if (opens || !has_next_o) begin
        has_next_o <= has_next_i;
        next_o     <= next_i;
      end
    end

  wire unused_bits = &room;
endmodule

`default_nettype wire
