`default_nettype none
`include "edf_protocol.vh"

// The constant-time scheduler: a list that stays sorted as tasks come and go and time passes.
//
//   cycle      1              2                   3            4
//   activate   check          insert
//   admit      check          insert              judge, seek  remove, if a task is late
//   terminate  check, seek    remove
//   advance    pass time,     charge the
//              seek           running task
//   suspend, resume and clear end after cycle 1, and so does a command that fails the check.
module edf_live #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16,
    parameter ID_BITS   = SLOTS > 1 ? $clog2(SLOTS) : 1  // derived
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 start_i,           // only while idle
    // These must be stable from the start until the end. For an activation, `deadline_i` must be stable
    // and the list idle two edges earlier, because the check of the time window is made ahead, while idle.
    input  wire [          3:0] opcode_i,
    input  wire [    ID_BITS:0] id_i,
    input  wire [TIME_BITS-1:0] deadline_i,
    input  wire [TIME_BITS-1:0] amount_i,          // remaining time, or the time that passes
    output reg                  busy_o,
    // Valid while idle.
    output reg  [          3:0] outcome_o,
    output reg                  overran_o,         // the last command flagged the running task
    output wire [TIME_BITS-1:0] now_o,
    output reg  [    ID_BITS:0] listed_o,
    output wire                 has_next_o,
    output wire [  ID_BITS-1:0] next_o,
    output wire                 feasible_o,
    // Looked up while idle, a cycle after `position_i` or `task_i`.
    input  wire [  ID_BITS-1:0] position_i,
    output wire [  ID_BITS-1:0] position_id_o,
    output wire                 position_late_o,
    output wire                 position_suspended_o,
    input  wire [  ID_BITS-1:0] task_i,
    output wire [TIME_BITS-1:0] task_deadline_o,
    output wire [TIME_BITS-2:0] task_remaining_o,
    output wire                 task_overrun_o
);
  localparam TOP = TIME_BITS - 1;
  localparam GUARD = TIME_BITS;  // the bit by which listed times are wider than the clock; see edf_live_cell

  wire op_admit = opcode_i == `EDF_OPCODE_ADMIT;
  wire op_advance = opcode_i == `EDF_OPCODE_ADVANCE;
  wire id_exists = id_i < SLOTS[ID_BITS:0];
  wire amount_fits = !amount_i[TOP];

  // Cycle 1 follows the edge that takes `start_i`. At most one of these ten is high, and none while idle.
  reg clearing, entering, leaving, suspending, resuming, advancing;  // cycle 1, by opcode
  reg inserting;  // cycle 2 of an activate or admit that passed the check
  reg judging;  // cycle 3 of an admit: `feasible_o` counts the new task
  reg removing;  // cycle 2 of a terminate that found its task, or cycle 4 of an admit that is undone
  reg charging;  // cycle 2 of an advance

  reg [ID_BITS-1:0] key;  // the task concerned, or the running one; from cycle 1 until the next start
  reg [GUARD:0] now;  // true while idle and in cycle 1
  reg [GUARD:0] bus_deadline;  // the new deadline in the cycle after `entering`, and else last cycle's horizon
  reg [GUARD:0] addend;  // new work or time from cycle 1; minus some work while `removing` or `charging`
  reg [TOP:0] total;  // of the listed work; true while idle and in cycle 1
  reg key_exists;  // as long as `key`, which means nothing if this is low
  reg passing;  // cycle 1 of an advance whose amount fits
  reg move_finish;  // `passing` or `charging`, from a register of its own because every cell waits for it
  reg from_right;  // the cycle after a seek; the row heeds it only while `removing` or `charging`

  wire [GUARD:0] first_deadline_n, wide_deadline, horizon;
  wire [TOP-1:0] step;
  wire key_found, any_later, empty, full, too_far, cut;

  edf_live_window #(.TIME_BITS(TIME_BITS)) window (
      .now_i(now), .empty_i(empty), .first_deadline_n_i(first_deadline_n),
      .deadline_i(deadline_i), .wide_deadline_o(wide_deadline), .horizon_o(horizon), .too_far_o(too_far),
      .step_i(amount_i[TOP-1:0]), .cut_o(cut), .allowed_step_o(step)
  );

  edf_live_row #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) row (
      .clk_i(clk_i), .clear_i(rst_i || clearing), .insert_i(inserting), .remove_i(removing),
      .move_finish_i(move_finish), .from_right_i(from_right),
      .suspend_i(suspending && key_exists), .resume_i(resuming && key_exists),
      .seek_i(leaving || judging || passing),
      .key_i(key), .bus_deadline_i(bus_deadline), .addend_i(addend), .now_i(now),
      .key_found_o(key_found), .any_later_o(any_later), .empty_o(empty), .full_o(full),
      .first_deadline_n_o(first_deadline_n),
      .has_next_o(has_next_o), .next_o(next_o), .feasible_o(feasible_o),
      .position_i(position_i), .position_id_o(position_id_o), .position_late_o(position_late_o),
      .position_suspended_o(position_suspended_o)
  );

  // While idle the bus shows the horizon, so the cells' own comparators guard the window.
  // Trust these three in cycle 1 only.
  reg far_deadline;  // of `deadline_i` in the cycle of the start
  reg beyond_horizon;  // of `deadline_i` a cycle before that, since it went through `bus_deadline`
  reg step_was_cut;  // of `amount_i` in the cycle of the start
  wire [TOP:0] new_total = total + addend[TOP:0];
  wire listed = key_exists && key_found;
  wire outside = far_deadline || beyond_horizon || !amount_fits || new_total[TOP];
  wire insert = entering && !full && key_exists && !key_found && !outside;
  wire remove = (leaving && listed) || (judging && !feasible_o);
  wire pass = start_i && op_advance && amount_fits;

  always @(posedge clk_i) begin
    clearing    <= start_i && opcode_i == `EDF_OPCODE_CLEAR;
    entering    <= start_i && (opcode_i == `EDF_OPCODE_ACTIVATE || op_admit);
    leaving     <= start_i && opcode_i == `EDF_OPCODE_TERMINATE;
    suspending  <= start_i && opcode_i == `EDF_OPCODE_SUSPEND;
    resuming    <= start_i && opcode_i == `EDF_OPCODE_RESUME;
    advancing   <= start_i && op_advance;
    passing     <= pass;
    inserting   <= insert;
    judging     <= inserting && op_admit;
    removing    <= remove;
    charging    <= passing;
    move_finish <= pass || passing;
    from_right  <= leaving || judging || passing;
    busy_o      <= start_i || insert || (inserting && op_admit) || remove || passing;
    if (rst_i) begin
      {clearing, entering, leaving, suspending, resuming, advancing} <= 6'b0;
      {passing, inserting, judging, removing, charging, move_finish, busy_o} <= 7'b0;
    end
  end

`ifdef FORMAL
  reg [ID_BITS+TIME_BITS+4:0] command_before;
  reg [TOP:0] deadline_before;
  reg was_idle;

  always @(posedge clk_i) begin
    command_before  <= {opcode_i, id_i, amount_i};
    deadline_before <= deadline_i;
    was_idle        <= !rst_i && !start_i && !busy_o;
  end

  wire activates = start_i && (opcode_i == `EDF_OPCODE_ACTIVATE || op_admit);
  wire deadline_rests = deadline_i == deadline_before;
  wire [9:0] phases = {clearing, entering, leaving, suspending, resuming, advancing,
                       inserting, judging, removing, charging};

  always @*
    if (!rst_i) begin
      asks_start_when_idle: assert (!(start_i && busy_o));
      asks_operands_at_rest: assert (!busy_o || ({opcode_i, id_i, amount_i} == command_before && deadline_rests));
      asks_deadline_ahead: assert (!activates || (was_idle && deadline_rests));

      one_phase_at_a_time: assert ((phases & (phases - 1'b1)) == 0 && (busy_o || phases == 0)
                                   && (advancing || !passing) && move_finish == (passing || charging));

      a_full_list_refuses: cover (entering && full);
      an_admit_is_undone: cover (removing && op_admit && listed_o == SLOTS);
      a_task_overruns: cover (overran_o);
      time_stops: cover (passing && step_was_cut);
    end
`endif

  always @(posedge clk_i)
    if (rst_i || clearing) outcome_o <= `EDF_OUTCOME_OK;
    else if (start_i) outcome_o <= `EDF_OUTCOME_BAD_COMMAND;  // until a first cycle says otherwise
    else if (entering)
      outcome_o <= full        ? `EDF_OUTCOME_FULL
                 : !key_exists ? `EDF_OUTCOME_UNKNOWN_ID
                 : key_found   ? `EDF_OUTCOME_DUPLICATE_ID
                 : outside     ? `EDF_OUTCOME_OUTSIDE_WINDOW
                 :               `EDF_OUTCOME_OK;
    else if (leaving || suspending || resuming)
      outcome_o <= listed ? `EDF_OUTCOME_OK : `EDF_OUTCOME_UNKNOWN_ID;
    else if (advancing)
      outcome_o <= !passing     ? `EDF_OUTCOME_OUTSIDE_WINDOW
                 : step_was_cut ? `EDF_OUTCOME_TIME_STOPPED
                 :                `EDF_OUTCOME_OK;
    else if (removing && op_admit) outcome_o <= `EDF_OUTCOME_INFEASIBLE;

  // Remaining times are kept by id in block RAM, and looked up at the edge that takes a command:
  // in cycle 1, `task_remaining_o` and `task_overrun_o` are those of `key`.
  wire [ID_BITS-1:0] subject = op_advance ? next_o : id_i[ID_BITS-1:0];
  wire [TOP:0] work_left = {1'b0, task_remaining_o} - {1'b0, addend[TOP-1:0]};
  wire overruns = work_left[TOP];
  wire runs = passing && key_exists;

  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(TIME_BITS)) work (
      .clk_i(clk_i), .write_i(inserting || runs), .write_address_i(key),
      .write_data_i(inserting ? {1'b0, addend[TOP-1:0]}
                  : overruns  ? {1'b1, {TOP{1'b0}}}
                  :             {task_overrun_o, work_left[TOP-1:0]}),
      .read_address_i(start_i ? subject : task_i), .read_data_o({task_overrun_o, task_remaining_o})
  );
  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(TIME_BITS)) deadlines (
      .clk_i(clk_i), .write_i(inserting), .write_address_i(key), .write_data_i(deadline_i),
      .read_address_i(task_i), .read_data_o(task_deadline_o)
  );

  always @(posedge clk_i) begin
    if (start_i) begin
      key        <= subject;
      key_exists <= op_advance ? has_next_o : id_exists;
    end
    bus_deadline   <= entering ? wide_deadline : horizon;
    far_deadline   <= too_far;
    beyond_horizon <= any_later;
    step_was_cut   <= cut;
  end

  // A finish time can only be loaded from a neighbour, which saves a multiplexer a bit. So an advance
  // moves them all one cell right, adding the time, and back, taking off the work that was done.
  // Work is first added, and taken off in the cycle after a seek. ~(x - 1) is -x without inverters.
  wire [GUARD:0] less_remaining = ~({2'b00, task_remaining_o} - 1'b1);

  // With its own condition as the -1, an adder's logic cell has room for the multiplexer.
  wire negates = judging || passing;
  wire [GUARD:0] next_addend = negates ? ~(addend + {TIME_BITS + 1{negates}}) : {2'b00, op_advance ? step : amount_i[TOP-1:0]};

  always @(posedge clk_i)
    if (passing && !key_exists) addend <= {TIME_BITS + 1{1'b0}};
    else if (leaving || (passing && overruns)) addend <= less_remaining;
    else if (start_i || negates) addend <= next_addend;

  always @(posedge clk_i) begin
    if (rst_i) now <= {TIME_BITS + 1{1'b0}};
    else if (clearing) now <= {1'b0, deadline_i};
    else if (passing) now <= now + addend;

    if (rst_i || clearing) total <= {TIME_BITS{1'b0}};
    else if (inserting || removing || charging) total <= new_total;

    if (rst_i || clearing) listed_o <= {ID_BITS + 1{1'b0}};
    else listed_o <= listed_o + {{ID_BITS{removing}}, inserting || removing};

    if (rst_i || start_i) overran_o <= 1'b0;
    else if (runs) overran_o <= overruns && !task_overrun_o;
  end

  assign now_o = now[TOP:0];
endmodule

`default_nettype wire
