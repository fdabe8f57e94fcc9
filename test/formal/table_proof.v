`default_nettype none

// edf_chain (CHAIN = 1) or edf_selection against the definition, for every table inside the window.
// The solver picks one task and one position to watch, so what holds for them holds for all.
module table_proof #(
    parameter CHAIN     = 1,
    parameter SLOTS     = 4,
    parameter TIME_BITS = 4,
    parameter ID_BITS   = $clog2(SLOTS)
) (
    input wire                 clk,
    input wire                 write_deadline,
    input wire                 write_work,
    input wire [  ID_BITS-1:0] id,
    input wire [TIME_BITS-1:0] deadline,
    input wire [TIME_BITS-2:0] remaining,
    input wire                 active,
    input wire [    ID_BITS:0] count,
    input wire [TIME_BITS-1:0] now,
    input wire                 start
);
  localparam LONGEST = (1 << (TIME_BITS - 1)) - 1;
  localparam WIDE = TIME_BITS + ID_BITS + 1;

  (* anyconst *) wire [ID_BITS-1:0] watched, position;
  reg rst = 1'b1;
  always @(posedge clk) rst <= 1'b0;

  wire [ID_BITS:0] listed;
  wire [ID_BITS-1:0] next, shown_id;
  wire busy, feasible, shown_late;

  generate
    if (CHAIN) begin : g
      edf_chain #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) core (
          clk, rst, write_deadline, write_work, id, deadline, remaining, active, count, ~now, start,
          busy, listed, next, feasible, position, shown_id, shown_late
      );
    end else begin : g
      wire [ID_BITS-1:0] shown_id_n;
      assign shown_id = ~shown_id_n;
      edf_selection #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) core (
          clk, rst, write_deadline, write_work, id, deadline, remaining, active, count, ~now, start,
          busy, listed, next, feasible, position, shown_id_n, shown_late
      );
    end
  endgenerate

  // What was written, and the core's own copy of it. They start alike, with any contents.
  reg [TIME_BITS-1:0] deadlines[0:SLOTS-1];
  reg [TIME_BITS-2:0] work[0:SLOTS-1];
  reg [SLOTS-1:0] flags;
  wire [TIME_BITS-1:0] held_deadlines[0:SLOTS-1];
  wire [TIME_BITS-2:0] held_work[0:SLOTS-1];
  wire held_flags[0:SLOTS-1];
  `include "probes.vh"

  integer i, j;

  always @(posedge clk) begin
    if (write_deadline) deadlines[id] <= deadline;
    if (write_work) flags[id] <= active;
    if (write_work) work[id] <= remaining;
  end

  // `age` counts the edges since the start. The result is judged in the cycle after it became valid,
  // when the read port shows it too.
  reg [7:0] age = 0;
  reg running = 1'b0, judging = 1'b0, disturbed = 1'b1;
  reg [ID_BITS:0] count_before;
  reg [TIME_BITS-1:0] now_before;
  wire changes = write_deadline || write_work || count != count_before || now != now_before;

  always @(posedge clk) begin
    {count_before, now_before} <= {count, now};
    disturbed <= rst || changes;
    running   <= start || (running && busy);
    judging   <= running && !busy;
    age       <= start ? 0 : age + running;
  end

  // The definition, on times relative to now.
  reg signed [WIDE-1:0] due[0:SLOTS-1], finish;
  reg [SLOTS-1:0] takes_part, late;
  reg [ID_BITS:0] rank[0:SLOTS-1], total;
  reg in_window;

  always @* begin
    {total, in_window} = 1;
    for (i = 0; i < SLOTS; i = i + 1) begin
      due[i]        = $signed(deadlines[i] - now);
      takes_part[i] = flags[i] && i < count;
      total         = total + takes_part[i];
    end
    for (i = 0; i < SLOTS; i = i + 1) begin
      rank[i] = 0;
      finish  = work[i];
      for (j = 0; j < SLOTS; j = j + 1)
        if (takes_part[j] && (due[j] < due[i] || (due[j] == due[i] && j < i))) begin
          rank[i] = rank[i] + 1;
          finish  = finish + work[j];
        end
      late[i] = takes_part[i] && finish > due[i];
      if (takes_part[i] && due[i] < -LONGEST) in_window = 1'b0;
    end
  end

  wire [7:0] n = count == 0 ? 1 : count;
  wire [7:0] bound = CHAIN ? n + 3 : n * (n + 1) / 2 + 2 * n;

  always @* begin
    // The rules of the core's ports.
    assume (id < SLOTS && watched < SLOTS && count <= SLOTS);
    if (start) assume (!rst && !disturbed && !running && !judging && in_window);
    if (start || running || judging) assume (!changes);

    for (i = 0; i < SLOTS; i = i + 1)
      if (rst) assume ({held_deadlines[i], held_work[i], held_flags[i]} == {deadlines[i], work[i], flags[i]});
      else assert ({held_deadlines[i], held_work[i], held_flags[i]} == {deadlines[i], work[i], flags[i]});
    if (rst) assert (!running && !judging);
    else if (!running) assert (!busy);
    if (running) assert (age <= bound && age <= (CHAIN ? SLOTS + 1 : SLOTS * (SLOTS - 1) / 2 + 4));

    if (judging) begin
      // Each task stands at its rank and the list is just that long: sorted, none lost, none doubled.
      assert (listed == total);
      if (takes_part[watched] && position == rank[watched]) assert (shown_id == watched && shown_late == late[watched]);
      if (takes_part[watched] && rank[watched] == 0) assert (next == watched);
      assert (feasible == (late == 0));
    end
  end
endmodule

`default_nettype wire
