`default_nettype none
`include "edf_protocol.vh"

// edf_live against the definition, for every sequence of commands. The solver picks one task to watch,
// so what holds for it holds for all.
module live_proof #(
    parameter SLOTS     = 3,
    parameter TIME_BITS = 4,
    parameter ID_BITS   = $clog2(SLOTS)
) (
    input wire                 clk,
    input wire                 start,
    input wire [          3:0] opcode,
    input wire [    ID_BITS:0] id,
    input wire [TIME_BITS-1:0] deadline,
    input wire [TIME_BITS-1:0] amount,
    input wire [  ID_BITS-1:0] looked_up
);
  localparam LONGEST = (1 << (TIME_BITS - 1)) - 1;
  localparam WIDE = TIME_BITS + ID_BITS + 2;
  localparam TASK_BITS = 2 + ID_BITS + TIME_BITS + 1 + TIME_BITS;

  (* anyconst *) wire [ID_BITS-1:0] watched;
  reg rst = 1'b1;
  always @(posedge clk) rst <= 1'b0;

  wire [3:0] outcome;
  wire [ID_BITS:0] listed;
  wire [ID_BITS-1:0] next;
  wire busy, has_next, feasible;

  edf_live #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) core (
      .clk_i(clk), .rst_i(rst), .start_i(start), .opcode_i(opcode), .id_i(id), .deadline_i(deadline),
      .amount_i(amount), .busy_o(busy), .outcome_o(outcome), .listed_o(listed), .has_next_o(has_next),
      .next_o(next), .feasible_o(feasible), .position_i(looked_up), .task_i(looked_up)
  );

  // The cells by position, and the RAM by id.
  wire valid[0:SLOTS-1], suspended[0:SLOTS-1];
  wire [SLOTS:0] late_flags;
  wire [ID_BITS-1:0] ids[0:SLOTS-1];
  wire [TIME_BITS:0] deadlines_n[0:SLOTS-1], finishes[0:SLOTS-1], now;
  wire [TIME_BITS-1:0] work[0:SLOTS-1], total_n;
  wire [10:0] phases = {clearing, entering, leaving, suspending, resuming, advancing, passing, inserting, judging, removing, charging};
  wire clearing, entering, leaving, suspending, resuming, advancing, passing, inserting, judging, removing, charging, move_finish;
  `include "probes.vh"

  reg [2:0] age = 0;  // edges since the start, while a command is under way
  reg running = 1'b0, settled = 1'b0;
  reg [ID_BITS+TIME_BITS+4:0] command_before;
  reg [TIME_BITS-1:0] deadline_before;
  wire ended = running && !busy;

  always @(posedge clk) begin
    {command_before, deadline_before} <= {opcode, id, amount, deadline};
    running <= start || (running && busy);
    age     <= start ? 0 : age + busy;
    settled <= !rst && !busy && !start;
  end

  // The definition, on times relative to now.
  reg signed [WIDE-1:0] due[0:SLOTS-1], finish[0:SLOTS-1], sum, new_due, new_finish;
  reg [SLOTS*TASK_BITS-1:0] tasks;
  reg [TASK_BITS-1:0] watched_task;
  reg [ID_BITS:0] count;
  reg [ID_BITS-1:0] first_ready;
  reg any_ready, all_punctual, would_be_late, is_listed, outside;
  integer i, j;

  always @* begin
    {sum, count, tasks, watched_task, first_ready, any_ready, would_be_late, is_listed} = 0;
    all_punctual = 1'b1;
    new_due      = $signed(deadline - now[TIME_BITS-1:0]);
    new_finish   = amount;
    outside      = new_due < -LONGEST;
    for (i = 0; i < SLOTS; i = i + 1) begin
      due[i] = $signed(~deadlines_n[i] - now);
      if (valid[i]) sum = sum + work[ids[i]][TIME_BITS-2:0];
      finish[i] = sum;
      if (valid[i]) begin
        count = count + 1;
        tasks[i*TASK_BITS+:TASK_BITS] = {1'b1, suspended[i], ids[i], ~deadlines_n[i], work[ids[i]]};
        if (ids[i] == watched) watched_task = tasks[i*TASK_BITS+:TASK_BITS];
        if (!any_ready && !suspended[i]) {any_ready, first_ready} = {1'b1, ids[i]};
        if (sum > due[i]) all_punctual = 1'b0;
        // What entering the task on the inputs would do.
        if (ids[i] == id) is_listed = 1'b1;
        if (due[i] <= new_due) new_finish = sum + amount;
        else if (sum + $signed({1'b0, amount}) > due[i]) would_be_late = 1'b1;
        if (due[i] - new_due > LONGEST || new_due - due[i] > LONGEST) outside = 1'b1;
      end
    end
    would_be_late = would_be_late || !all_punctual || new_finish > new_due;
    outside       = outside || sum + amount > LONGEST;
  end

  wire enters = opcode == `EDF_OPCODE_ACTIVATE || opcode == `EDF_OPCODE_ADMIT;
  wire names_task = opcode == `EDF_OPCODE_TERMINATE || opcode == `EDF_OPCODE_SUSPEND || opcode == `EDF_OPCODE_RESUME;
  wire signed [WIDE-1:0] room = due[0] + LONGEST;
  wire stops = valid[0] && $signed({1'b0, amount}) > room;
  wire [TIME_BITS-1:0] passed = stops ? room : amount;

  reg [3:0] right_outcome;
  reg [TASK_BITS-1:0] right_task;
  reg [TIME_BITS:0] right_now;

  always @* begin
    {right_outcome, right_task, right_now} = {`EDF_OUTCOME_OK, watched_task, now};
    if (opcode == `EDF_OPCODE_CLEAR) {right_task, right_now} = deadline;
    else if (enters) begin
      if (count == SLOTS) right_outcome = `EDF_OUTCOME_FULL;
      else if (id >= SLOTS) right_outcome = `EDF_OUTCOME_UNKNOWN_ID;
      else if (is_listed) right_outcome = `EDF_OUTCOME_DUPLICATE_ID;
      else if (outside) right_outcome = `EDF_OUTCOME_OUTSIDE_WINDOW;
      else if (opcode == `EDF_OPCODE_ADMIT && would_be_late) right_outcome = `EDF_OUTCOME_INFEASIBLE;
      else if (id == watched) right_task = {2'b10, watched, now + new_due[TIME_BITS:0], amount};
    end else if (names_task) begin
      if (!is_listed) right_outcome = `EDF_OUTCOME_UNKNOWN_ID;
      else if (id == watched && opcode == `EDF_OPCODE_TERMINATE) right_task = 0;
      else if (id == watched) right_task[TASK_BITS-2] = opcode == `EDF_OPCODE_SUSPEND;
    end else if (opcode != `EDF_OPCODE_ADVANCE) right_outcome = `EDF_OUTCOME_BAD_COMMAND;
    else if (amount > LONGEST) right_outcome = `EDF_OUTCOME_OUTSIDE_WINDOW;
    else begin
      if (stops) right_outcome = `EDF_OUTCOME_TIME_STOPPED;
      right_now = now + passed;
      // The top bit of a task's work is its overrun flag.
      if (any_ready && first_ready == watched)
        right_task[TIME_BITS-1:0] = passed > watched_task[TIME_BITS-2:0] ? LONGEST + 1 : watched_task[TIME_BITS-1:0] - passed;
    end
  end

  reg [SLOTS*TASK_BITS-1:0] tasks_before;
  reg [TASK_BITS+TIME_BITS+4:0] expected;
  always @(posedge clk) if (!busy) {tasks_before, expected} <= {tasks, right_outcome, right_task, right_now};

  wire refused = outcome != `EDF_OUTCOME_OK && outcome != `EDF_OUTCOME_TIME_STOPPED;

  always @* begin
    // The rules of the core's ports.
    if (start) assume (settled && !busy && deadline == deadline_before);
    if (busy) assume ({opcode, id, amount} == command_before && deadline == deadline_before);

    if (rst) assert (!running && !settled);
    else if (busy) assert (running && age < (opcode == `EDF_OPCODE_ADMIT ? 4 : 2));
    else begin
      assert (phases == 0 && !move_finish);
      assert (listed == count && sum <= LONGEST && total_n == ~sum[TIME_BITS-1:0]);
      assert (feasible == all_punctual && has_next == any_ready && (!any_ready || next == first_ready));
      for (i = 0; i < SLOTS; i = i + 1) begin
        assert (late_flags[i] == (valid[i] && finish[i] > due[i]));
        if (valid[i]) begin
          assert (ids[i] < SLOTS && finishes[i] == now + finish[i][TIME_BITS:0]);
          assert (due[i] >= -LONGEST && due[i] <= LONGEST && due[i] - due[0] <= LONGEST);
          // No gap, sorted, and no task doubled.
          for (j = 0; j < i; j = j + 1) assert (valid[j] && due[j] <= due[i] && ids[j] != ids[i]);
        end
      end
      // Each task is just as the command should leave it, so none is lost. A refusal changes nothing.
      if (ended) assert ({outcome, watched_task, now} == expected);
      if (ended ? refused : settled) assert (tasks == tasks_before);
    end
  end
endmodule

`default_nettype wire
