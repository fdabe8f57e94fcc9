`default_nettype none
`include "edf_soc.vh"

// Keeps what the switch and the dispatcher do, and never holds up either. Its RAM has the trace in the lower half, and the
// tally in the upper. The trace comes first there, then the host, then the tally.
module edf_monitor #(
    parameter ID_BITS      = 6,
    parameter MONITOR_BITS = 14
) (
    input  wire                    clk_i,
    input  wire                    runs_i,
    input  wire                    watches_i,
    // See edf_monitor_counters.
    input  wire [            31:0] time_i,
    input  wire                    over_i,
    // See edf_monitor_phases and edf_soc_switch.
    input  wire [             3:0] record_i,
    input  wire [     ID_BITS-1:0] thread_i,
    // See edf_dispatch_core.
    input  wire [             2:0] dealt_i,
    input  wire [     ID_BITS-1:0] task_i,
    // The console, whose byte is in `dat_i`.
    input  wire                    prints_i,
    output wire                    printed_o,
    // The host takes a record or, while the processor does not run, has a word of the RAM.
    input  wire                    takes_i,
    input  wire                    writes_i,
    input  wire [MONITOR_BITS-1:0] address_i,
    input  wire [            31:0] dat_i,
    output reg                     taken_o,
    output reg                     has_record_o,  // with that
    output wire [            31:0] dat_o,
    output wire                    lost_o,
    output wire                    overtaken_o
);
  localparam RING_BITS = MONITOR_BITS - 1;
  localparam TIMER = 0, ANSWER = 1, OVERRUN = 2;

  reg open;  // for a cycle longer than the counters count, so that a job may end as the run does
  reg ending;  // a job has ended, and the dispatcher has yet to deal with that
  wire job_ends = record_i == `EDF_RECORD_END;

  always @(posedge clk_i) begin
    open   <= runs_i && !over_i;
    ending <= runs_i && (job_ends || (ending && !dealt_i[ANSWER]));
  end

  wire [3:0] dealt = !watches_i ? `EDF_RECORD_NONE
                   : dealt_i[OVERRUN] ? `EDF_RECORD_OVERRUN
                   : !dealt_i[TIMER] ? `EDF_RECORD_NONE
                   : ending ? `EDF_RECORD_TIMER_BEFORE_END : `EDF_RECORD_TIMER;

  wire [31:0] record, sum;
  wire [RING_BITS-1:0] head, tail;
  wire [ID_BITS+2:0] tally_address;
  wire records, is_empty, tallies;
  wire serves_host = takes_i && !taken_o && !records;

  edf_monitor_trace #(.ID_BITS(ID_BITS), .RING_BITS(RING_BITS)) trace (
      .clk_i(clk_i), .runs_i(runs_i), .open_i(open), .time_i(time_i[18:0]),
      .switch_i(watches_i ? record_i : `EDF_RECORD_NONE), .thread_i(thread_i), .dealt_i(dealt), .task_i(task_i),
      .prints_i(prints_i), .byte_i(dat_i[7:0]), .printed_o(printed_o),
      .writes_o(records), .tail_o(tail), .record_o(record), .head_o(head), .is_empty_o(is_empty),
      .take_i(has_record_o), .lost_o(lost_o)
  );

  edf_monitor_tally #(.ID_BITS(ID_BITS)) tally (
      .clk_i(clk_i), .runs_i(runs_i), .time_i(time_i), .job_ends_i(open && watches_i && job_ends),
      .thread_i(thread_i), .overtaken_o(overtaken_o),
      .granted_i(!records && !takes_i), .address_o(tally_address), .writes_o(tallies), .sum_o(sum), .word_i(dat_o)
  );

  always @(posedge clk_i) begin
    taken_o      <= serves_host;
    has_record_o <= serves_host && !is_empty;
  end

  wire [RING_BITS+ID_BITS+2:0] wide_tally = {{RING_BITS{1'b0}}, tally_address};
  wire [MONITOR_BITS-1:0] address = records ? {1'b0, tail} : takes_i ? {1'b0, head}
                                  : runs_i ? {1'b1, wide_tally[RING_BITS-1:0]} : address_i;

  edf_soc_ram #(.ADDRESS_BITS(MONITOR_BITS)) ram (
      .clk_i(clk_i), .address_i(address), .write_i({4{records || tallies || writes_i}}),
      .write_data_i(records ? record : sum | (runs_i ? 32'b0 : dat_i)), .read_data_o(dat_o)
  );

  wire unused_bits = &wide_tally;
endmodule

`default_nettype wire
