`default_nettype none
`include "edf_protocol.vh"

// `live` in block RAM. The sorted list is cut into groups of up to GROUP tasks. Tasks are linked within
// their group, and a directory holds a summary of each group, from which it can be judged as if it were
// one task. A command is one pass over the directory that opens only the group it concerns, and writes
// a new directory as it goes. An item, which is a task or a whole group, moves a stage in each cycle:
//
//   fetched  the RAMs show it         edf_compact_pass says which, from edf_compact_tasks or _directory
//   item     it is in registers       edf_compact_item
//   group    it has joined a group    edf_compact_group, and edf_compact_judge beside it
module edf_compact #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16,
    parameter ID_BITS   = SLOTS > 1 ? $clog2(SLOTS) : 1  // derived
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    output wire                 ready_o,           // low during a command, a look-up, and for a while after reset
    input  wire                 start_i,           // only while ready
    // These must be stable from the start until the end.
    input  wire [          3:0] opcode_i,
    input  wire [    ID_BITS:0] id_i,
    input  wire [TIME_BITS-1:0] deadline_i,
    input  wire [TIME_BITS-1:0] amount_i,          // remaining time, or the time that passes
    output wire                 busy_o,            // with a command
    // Valid while not busy.
    output reg  [          3:0] outcome_o,
    output wire                 overran_o,         // the last command flagged the running task
    output wire [TIME_BITS-1:0] now_n_o,           // inverted
    output reg  [    ID_BITS:0] listed_o,
    output reg                  has_next_o,
    output reg  [  ID_BITS-1:0] next_o,
    output reg                  feasible_o,
    // A position is looked up by a pass of its own. The answer stays until the next start or look-up.
    input  wire                 look_up_i,         // only while ready, and not with `start_i`
    input  wire [  ID_BITS-1:0] position_i,
    output wire [  ID_BITS-1:0] position_id_o,
    output wire                 position_late_o,
    output wire                 position_suspended_o,
    // A task is looked up while ready, a cycle after `task_i`.
    input  wire [  ID_BITS-1:0] task_i,
    output wire [TIME_BITS-1:0] task_deadline_o,
    output wire [TIME_BITS-2:0] task_remaining_o,
    output wire                 task_overrun_o
);
  localparam TOP = TIME_BITS - 1;
  // A pass meets one group's tasks and every group, so groups of about the root of SLOTS are best.
  localparam COUNT_BITS = ID_BITS < 3 ? 2 : (ID_BITS + 1) / 2;
  localparam GROUP = (1 << COUNT_BITS) - 1;
  // Two neighbours that would fit one group are joined, except on either side of a task that has just entered.
  localparam MOST_GROUPS = 2 * ((SLOTS - 1) / (GROUP + 1)) + 3;
  localparam INDEX_BITS = $clog2(MOST_GROUPS + 1);

  // What the pass is for, and whom it concerns; from cycle 1 until the next start or look-up.
  reg clearing, entering, admitting, changing, leaving, suspending, advancing, looking;
  reg [ID_BITS-1:0] key;
  reg key_exists;

  wire op_admit = opcode_i == `EDF_OPCODE_ADMIT;
  wire op_terminate = opcode_i == `EDF_OPCODE_TERMINATE;
  wire op_suspend = opcode_i == `EDF_OPCODE_SUSPEND;
  wire op_advance = opcode_i == `EDF_OPCODE_ADVANCE;

  always @(posedge clk_i)
    if (rst_i || look_up_i) begin
      clearing   <= 1'b0;
      entering   <= 1'b0;
      admitting  <= 1'b0;
      changing   <= 1'b0;
      leaving    <= 1'b0;
      suspending <= 1'b0;
      advancing  <= 1'b0;
      looking    <= 1'b1;
    end else if (start_i) begin
      clearing   <= opcode_i == `EDF_OPCODE_CLEAR;
      entering   <= opcode_i == `EDF_OPCODE_ACTIVATE || op_admit;
      admitting  <= op_admit;
      changing   <= op_terminate || op_suspend || opcode_i == `EDF_OPCODE_RESUME;
      leaving    <= op_terminate;
      suspending <= op_suspend;
      advancing  <= op_advance;
      looking    <= 1'b0;
    end

  always @(posedge clk_i)
    if (start_i) begin
      key        <= op_advance ? next_o : id_i[ID_BITS-1:0];
      key_exists <= op_advance ? has_next_o : id_i < SLOTS[ID_BITS:0];
    end

  assign busy_o = !ready_o && !looking;

  // What can be refused before the pass is, when the key's own record has been fetched.
  wire fetched_listed;
  wire full = listed_o == SLOTS[ID_BITS:0];
  wire empty = listed_o == 0;
  wire [3:0] first_outcome =
      changing                   ? (key_exists && fetched_listed ? `EDF_OUTCOME_OK : `EDF_OUTCOME_UNKNOWN_ID)
    : !entering && !advancing    ? `EDF_OUTCOME_BAD_COMMAND
    : entering && full           ? `EDF_OUTCOME_FULL
    : entering && !key_exists    ? `EDF_OUTCOME_UNKNOWN_ID
    : entering && fetched_listed ? `EDF_OUTCOME_DUPLICATE_ID
    : amount_i[TOP]              ? `EDF_OUTCOME_OUTSIDE_WINDOW
    :                              `EDF_OUTCOME_OK;
  // The same, spelt out for each command: `fetched_listed` comes late in its cycle, straight from RAM.
  wire may_enter = entering && !full && key_exists && !fetched_listed && !amount_i[TOP];
  wire may_advance = advancing && !amount_i[TOP];
  wire refused = !(may_enter || may_advance || (changing && key_exists && fetched_listed));

  reg [ID_BITS-1:0] first, last;  // the ends of the list; only while it is not empty
  wire [ID_BITS-1:0] address, fetched_id, link, entry_tail, item_head;
  wire [COUNT_BITS-1:0] entry_count, fetched_count;
  wire at_first, at_last, at_key, at_own, at_entry, for_spare, fetched, found, item_later, ends, sweeping, finishing, between;
  wire take_entry, mark_entry, go_to_spare, take_spare, has_entry;

  edf_compact_pass #(.ID_BITS(ID_BITS), .COUNT_BITS(COUNT_BITS)) pass (
      .clk_i(clk_i), .rst_i(rst_i), .start_i(start_i), .look_up_i(look_up_i), .ready_o(ready_o),
      .clearing_i(clearing), .entering_i(entering), .leaving_i(leaving), .advancing_i(advancing),
      .looking_i(looking), .key_i(key), .key_exists_i(key_exists), .position_i(position_i),
      .first_i(first), .last_i(last), .task_i(task_i), .refused_i(refused), .sweeping_i(sweeping),
      .has_entry_i(has_entry), .entry_tail_i(entry_tail), .entry_count_i(entry_count),
      .take_entry_o(take_entry), .mark_entry_o(mark_entry), .go_to_spare_o(go_to_spare), .take_spare_o(take_spare),
      .address_o(address), .id_o(fetched_id), .count_o(fetched_count),
      .listed_i(fetched_listed), .link_i(link), .ends_i(ends),
      .at_first_o(at_first), .at_last_o(at_last), .at_key_o(at_key), .at_own_o(at_own), .at_entry_o(at_entry),
      .for_spare_o(for_spare), .fetched_o(fetched),
      .item_head_i(item_head), .item_later_i(item_later), .found_o(found), .finishing_o(finishing),
      .between_o(between)
  );

  wire clear = at_first && clearing;
  // The rest is refused in the last cycle. The new task is then a group of its own that is not listed,
  // and the next pass leaves that out.
  wire outside_window, too_much_work, any_late;
  wire outside = entering && (outside_window || too_much_work);
  wire infeasible = admitting && any_late;
  wire ending = finishing && !looking;
  wire commit = ending && !outside && !infeasible;

  edf_bit_set #(.ID_BITS(ID_BITS)) listed_tasks (
      .clk_i(clk_i), .empty_i(rst_i || clear), .emptying_o(sweeping),
      .id_i(address), .member_o(fetched_listed), .flip_i(commit && (entering || leaving))
  );

  wire [TOP:0] due, item_deadline, group_deadline, entry_deadline;
  wire [TOP-1:0] new_remaining, item_work, group_work, entry_work;
  wire [ID_BITS-1:0] item_tail, item_next, group_head, group_tail, group_next, entry_head, entry_next;
  wire [COUNT_BITS-1:0] item_count, group_count;
  wire [INDEX_BITS-1:0] group_index;
  wire item_valid, item_first, item_last, item_own, item_for_spare, item_has_next, item_tail_suspended;
  wire group_valid, group_changed, group_is_spare, group_has_next, group_tail_suspended, joins, entry_has_next;
  wire suspended, charge, new_overrun, time_stopped;

  edf_compact_tasks #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) tasks (
      .clk_i(clk_i), .address_i(address), .deadline_o(task_deadline_o), .remaining_o(task_remaining_o),
      .overrun_o(task_overrun_o), .link_o(link), .ends_o(ends), .suspended_o(suspended),
      .key_i(key), .enter_i(at_key && may_enter), .charge_i(charge),
      .deadline_i(deadline_i), .remaining_i(new_remaining), .overrun_i(new_overrun),
      .relink_i(group_valid && !group_is_spare && !looking), .linked_i(group_tail),
      .link_i(item_head), .ends_i(!joins), .suspended_i(group_tail_suspended)
  );

  // The spare can still be the open group when it is read back, so it must not be written again then.
  edf_compact_directory #(
      .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .COUNT_BITS(COUNT_BITS), .INDEX_BITS(INDEX_BITS)
  ) directory (
      .clk_i(clk_i), .clear_i(rst_i || clear), .rewind_i(ready_o),
      .take_i(take_entry), .mark_i(mark_entry), .go_to_spare_i(go_to_spare), .take_spare_i(take_spare),
      .has_entry_o(has_entry), .tail_o(entry_tail), .count_o(entry_count),
      .deadline_o(entry_deadline), .work_o(entry_work), .head_o(entry_head),
      .has_next_o(entry_has_next), .next_o(entry_next),
      .write_i(group_changed), .index_i(group_index), .tail_i(group_tail), .count_i(group_count),
      .deadline_i(group_deadline), .work_i(group_work), .head_i(group_head),
      .has_next_i(group_has_next), .next_i(group_next), .replace_i(ending)
  );

  edf_compact_item #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .COUNT_BITS(COUNT_BITS)) item (
      .clk_i(clk_i), .fetched_i(fetched), .found_i(found), .at_entry_i(at_entry), .for_spare_i(for_spare),
      .at_first_i(at_first), .at_last_i(at_last), .at_own_i(at_own),
      .id_i(fetched_id), .count_i(fetched_count), .suspended_i(at_own && !looking ? suspending : suspended),
      .task_deadline_i(task_deadline_o), .task_remaining_i(task_remaining_o),
      .entry_deadline_i(entry_deadline), .entry_work_i(entry_work), .entry_head_i(entry_head),
      .entry_has_next_i(entry_has_next), .entry_next_i(entry_next), .new_deadline_i(deadline_i),
      .valid_o(item_valid), .first_o(item_first), .last_o(item_last), .own_o(item_own),
      .for_spare_o(item_for_spare), .later_o(item_later),
      .deadline_o(item_deadline), .work_o(item_work), .count_o(item_count), .head_o(item_head),
      .tail_o(item_tail), .tail_suspended_o(item_tail_suspended), .has_next_o(item_has_next), .next_o(item_next)
  );

  edf_compact_group #(
      .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .COUNT_BITS(COUNT_BITS), .INDEX_BITS(INDEX_BITS)
  ) group (
      .clk_i(clk_i), .restart_i(between), .rewind_i(ready_o),
      .valid_i(item_valid), .for_spare_i(item_for_spare), .alone_i(item_own && entering),
      .deadline_i(item_deadline), .work_i(item_work), .count_i(item_count), .head_i(item_head),
      .tail_i(item_tail), .tail_suspended_i(item_tail_suspended), .has_next_i(item_has_next), .next_i(item_next),
      .joins_o(joins), .valid_o(group_valid), .changed_o(group_changed), .is_spare_o(group_is_spare),
      .index_o(group_index), .deadline_o(group_deadline), .work_o(group_work), .count_o(group_count),
      .head_o(group_head), .tail_o(group_tail), .tail_suspended_o(group_tail_suspended),
      .has_next_o(group_has_next), .next_o(group_next)
  );

  wire [ID_BITS-1:0] new_first, new_next;
  wire new_has_next;

  edf_compact_judge #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) judge (
      .clk_i(clk_i), .restart_i(ready_o), .now_n_i(now_n_o),
      .valid_i(item_valid && !item_for_spare), .one_less_i(item_first),
      .deadline_i(item_deadline), .work_i(item_work), .head_i(item_head),
      .has_next_i(item_has_next), .next_i(item_next),
      .due_o(due), .late_o(position_late_o), .any_late_o(any_late), .too_much_work_o(too_much_work),
      .first_o(new_first), .has_next_o(new_has_next), .next_o(new_next)
  );

  edf_compact_window #(.TIME_BITS(TIME_BITS)) window (
      .clk_i(clk_i), .empty_i(empty), .first_i(item_first), .last_i(item_last), .own_i(item_own),
      .later_i(item_later), .due_i(due), .outside_o(outside_window)
  );

  edf_compact_clock #(.TIME_BITS(TIME_BITS)) clock (
      .clk_i(clk_i), .rst_i(rst_i), .set_i(clear), .time_i(deadline_i), .now_n_o(now_n_o),
      .start_i(start_i), .entering_i(entering), .amount_i(amount_i[TOP-1:0]),
      .limited_i(advancing && !empty), .first_due_i(due), .stopped_o(time_stopped),
      .advance_i(at_key && may_advance), .runs_i(key_exists),
      .remaining_i(task_remaining_o), .overrun_i(task_overrun_o),
      .charge_o(charge), .remaining_o(new_remaining), .overrun_o(new_overrun), .overran_o(overran_o)
  );

  assign position_id_o        = group_tail;
  assign position_suspended_o = group_tail_suspended;

  always @(posedge clk_i)
    if (rst_i || clear) outcome_o <= `EDF_OUTCOME_OK;
    else if (at_key) outcome_o <= may_advance && time_stopped ? `EDF_OUTCOME_TIME_STOPPED : first_outcome;
    else if (ending && outside) outcome_o <= `EDF_OUTCOME_OUTSIDE_WINDOW;
    else if (ending && infeasible) outcome_o <= `EDF_OUTCOME_INFEASIBLE;

  always @(posedge clk_i)
    if (rst_i || clear) begin
      listed_o   <= {ID_BITS + 1{1'b0}};
      has_next_o <= 1'b0;
      feasible_o <= 1'b1;
    end else if (commit) begin
      listed_o   <= listed_o + {{ID_BITS{leaving}}, entering || leaving};
      has_next_o <= new_has_next;
      feasible_o <= !any_late;
    end

  always @(posedge clk_i)
    if (commit) begin
      first  <= new_first;
      last   <= group_tail;
      next_o <= new_next;
    end

`ifdef FORMAL
  edf_compact_rules #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) rules (
      .clk_i(clk_i), .rst_i(rst_i), .ready_i(ready_o), .busy_i(busy_o), .start_i(start_i), .look_up_i(look_up_i),
      .operands_i({opcode_i, id_i, deadline_i, amount_i})
  );
`endif
endmodule

`default_nettype wire
