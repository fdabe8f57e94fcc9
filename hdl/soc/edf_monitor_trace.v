`default_nettype none
`include "edf_soc.vh"

// Stamps what happens and keeps it in a ring, for the host to take. It has the monitor's RAM before anyone else.
module edf_monitor_trace #(
    parameter ID_BITS   = 6,
    parameter RING_BITS = 13
) (
    input  wire                 clk_i,
    input  wire                 runs_i,
    input  wire                 open_i,       // if not, nothing is recorded
    input  wire [         18:0] time_i,
    // Record codes, for one cycle. That of the switch is stamped at once, and the dispatcher's within three cycles.
    input  wire [          3:0] switch_i,
    input  wire [  ID_BITS-1:0] thread_i,
    input  wire [          3:0] dealt_i,
    input  wire [  ID_BITS-1:0] task_i,
    // A byte rests until it is taken.
    input  wire                 prints_i,
    input  wire [          7:0] byte_i,
    output wire                 printed_o,
    // The RAM.
    output wire                 writes_o,
    output wire [RING_BITS-1:0] tail_o,
    output reg  [         31:0] record_o,
    output wire [RING_BITS-1:0] head_o,
    output wire                 is_empty_o,
    input  wire                 take_i,
    output reg                  lost_o
);
  reg [3:0] dealt;
  reg [ID_BITS-1:0] dealt_task;
  reg lap;
  reg [RING_BITS:0] head, tail;

  wire of_switch = switch_i != `EDF_RECORD_NONE;
  wire of_dispatcher = dealt != `EDF_RECORD_NONE;
  wire is_taken = of_switch || of_dispatcher;
  wire records = open_i && (is_taken || prints_i || lap != time_i[18]);
  wire meet = head[RING_BITS-1:0] == tail[RING_BITS-1:0];
  wire is_full = meet && head[RING_BITS] != tail[RING_BITS];
  wire [ID_BITS+7:0] id = {8'b0, of_switch ? thread_i : dealt_task};

  assign printed_o  = prints_i && !is_taken;
  assign writes_o   = records && !is_full;
  assign is_empty_o = meet && !is_full;
  assign head_o     = head[RING_BITS-1:0];
  assign tail_o     = tail[RING_BITS-1:0];

  always @* begin
    record_o[`EDF_SOC_TRACE_TIME] = time_i;
    record_o[`EDF_SOC_TRACE_ID]   = is_taken ? id[7:0] : byte_i;
    record_o[`EDF_SOC_TRACE_KIND] = of_switch ? switch_i : of_dispatcher ? dealt : prints_i ? `EDF_RECORD_CONSOLE : `EDF_RECORD_LAP;
    record_o[`EDF_SOC_TRACE_LOST] = lost_o;
  end

  // The dispatcher's events are much further apart than a record waits.
  always @(posedge clk_i) begin
    if (!of_dispatcher) dealt_task <= task_i;
    if (!of_dispatcher || !of_switch) dealt <= dealt_i;
    if (!runs_i) begin
      head   <= {RING_BITS + 1{1'b0}};
      tail   <= {RING_BITS + 1{1'b0}};
      lap    <= 1'b0;
      lost_o <= 1'b0;
    end else begin
      if (take_i) head <= head + 1'b1;
      if (writes_o) tail <= tail + 1'b1;
      if (records) lost_o <= is_full;
      if (!is_taken && !prints_i) lap <= time_i[18];
    end
  end

  wire unused_bits = &id;
endmodule

`default_nettype wire
