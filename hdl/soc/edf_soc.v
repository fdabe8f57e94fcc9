`default_nettype none
`include "edf_protocol.vh"
`include "edf_soc.vh"

// The system on a chip: a processor with a bank of registers for each thread, its memory, the lean dispatcher, a timer
// and a monitor. The host's port is never held up by the program. docs/soc-internals.md has the way through it.
module edf_soc #(
    parameter SLOTS        = 63,  // threads; the last bank is the kernel's
    parameter MEMORY_BITS  = 16,
    parameter MONITOR_BITS = 14,
    parameter ID_BITS      = $clog2(SLOTS + 1)
) (
    input  wire                         clk_i,
    input  wire                         rst_i,
    // See edf_soc_port.
    input  wire                         stb_i,
    input  wire                         we_i,
    input  wire [                 13:0] adr_i,
    input  wire [                 31:0] dat_i,
    output wire [                 31:0] dat_o,
    output wire                         ack_o,
    // The pins.
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,
    output reg                          kernel_o,  // neither a thread works nor the processor sleeps
    output wire [          ID_BITS-1:0] thread_o
);
  localparam TASK_BITS = SLOTS > 1 ? $clog2(SLOTS) : 1;

  wire [31:0] coming_address, address, write_data, read_data, word, written, dispatcher_dat, now, monitor_dat;
  wire [27:0] work, idle;
  wire [15:0] host_address;
  wire [11:0] adr;
  wire [TASK_BITS-1:0] dealt_task;
  wire [`EDF_EVENT_INPUTS-1:0] edges;
  wire [3:0] writes, record;
  wire [2:0] dealt;
  wire runs, watches, stops, set_stop, host_writes, writes_monitor, takes, taken, has_record;
  wire trap, valid, fetches, ready, is_low, strays, asleep, request, we, has_next, dispatcher_ack, dispatcher_irq;
  wire start, set_alarm, clear_edges, again, prints, printed;
  wire in_switch, enters, interrupted, job_ended, leaves, works, idles, rings, started, over, lost, overtaken;

  // After the run the processor is let go as far as its next switch, which shows that it was not stuck.
  reg halted, trapped, strayed, asks_again;
  reg [MEMORY_BITS-3:0] fetched;
  wire has_fetched = valid && fetches && !halted;

  always @(posedge clk_i) begin
    halted     <= runs && (halted || trap || strays || (over && (enters || leaves || asleep)));
    trapped    <= runs && (trapped || (trap && !over));
    strayed    <= runs && (strayed || (strays && !over));
    asks_again <= !in_switch && (asks_again || again);
    kernel_o   <= runs && !works && !idles;
    if (has_fetched && !strays) fetched <= address[MEMORY_BITS-1:2];
  end

  // The switch is not interrupted, however it began.
  wire interrupt = dispatcher_irq || rings || asks_again || over;
  wire has_edges = edges != 0;
  wire is_open = !in_switch && !enters;
  wire [`EDF_EVENT_INPUTS-1:0] events = watches ? {`EDF_EVENT_INPUTS{1'b0}} : event_i;

  edf_soc_processor processor (
      .clk_i(clk_i), .runs_i(runs && !halted), .trap_o(trap), .interrupt_i(interrupt && is_open), .edges_i(has_edges && is_open),
      .coming_address_o(coming_address), .valid_o(valid), .fetches_o(fetches), .address_o(address),
      .writes_o(writes), .write_data_o(write_data), .read_data_i(read_data), .ready_i(ready)
  );

  edf_soc_bus #(.MEMORY_BITS(MEMORY_BITS)) bus (
      .clk_i(clk_i), .runs_i(runs), .halted_i(halted),
      .coming_address_i(coming_address), .valid_i(valid), .fetches_i(fetches), .address_i(address), .writes_i(writes),
      .write_data_i(write_data), .ready_o(ready), .read_data_o(read_data), .word_o(word), .is_low_o(is_low), .strays_o(strays),
      .interrupt_i(interrupt || has_edges), .asleep_o(asleep),
      .host_address_i(host_address[MEMORY_BITS-3:0]), .host_writes_i(host_writes), .host_dat_i(dat_i), .written_o(written),
      .request_o(request), .we_o(we), .adr_o(adr), .dat_i(dispatcher_dat), .ack_i(dispatcher_ack), .has_next_i(has_next),
      .time_i(now), .edges_i(edges), .start_o(start), .set_alarm_o(set_alarm), .clear_edges_o(clear_edges), .again_o(again),
      .prints_o(prints), .printed_i(printed)
  );

  edf_soc_switch #(.ID_BITS(ID_BITS)) switch (
      .clk_i(clk_i), .runs_i(runs), .fetches_i(has_fetched), .loads_i(valid && !fetches), .is_low_i(is_low),
      .address_i(address[7:0]), .instruction_i(word), .loaded_i(read_data[ID_BITS-1:0]), .asleep_i(asleep),
      .inside_o(in_switch), .enters_o(enters), .interrupted_o(interrupted), .job_ended_o(job_ended), .leaves_o(leaves),
      .thread_o(thread_o)
  );

  // The kernel's unit of time is a cycle, and a UP5K has no room for another.
  edf_lean_dispatcher #(.SLOTS(SLOTS), .TIME_BITS(32), .UNIT_BITS(1)) dispatcher (
      .clk_i(clk_i), .rst_i(!runs), .request_i(request), .we_i(we), .adr_i(adr), .dat_i(write_data), .dat_o(dispatcher_dat),
      .ack_o(dispatcher_ack), .irq_o(dispatcher_irq), .event_i(events),
      .has_next_o(has_next), .dealt_o(dealt), .id_o(dealt_task)
  );

  edf_soc_timer timer (
      .clk_i(clk_i), .runs_i(runs), .time_i(now), .event_i(events),
      .start_i(start), .set_alarm_i(set_alarm), .clear_edges_i(clear_edges), .dat_i(write_data), .rings_o(rings), .edges_o(edges)
  );

  edf_monitor_phases phases (
      .clk_i(clk_i), .inside_i(in_switch), .interrupted_i(interrupted), .job_ended_i(job_ended), .asleep_i(asleep),
      .works_o(works), .idles_o(idles), .record_o(record)
  );

  edf_monitor_counters counters (
      .clk_i(clk_i), .runs_i(runs), .halted_i(halted), .start_i(start || (dispatcher_ack && we && adr == `EDF_REG_TICK)),
      .stops_i(stops), .set_stop_i(set_stop), .dat_i(dat_i), .started_o(started), .over_o(over), .time_o(now),
      .works_i(works), .idles_i(idles), .work_o(work), .idle_o(idle)
  );

  wire [ID_BITS+TASK_BITS-1:0] wide_task = {{ID_BITS{1'b0}}, dealt_task};

  edf_monitor #(.ID_BITS(ID_BITS), .MONITOR_BITS(MONITOR_BITS)) monitor (
      .clk_i(clk_i), .runs_i(runs), .watches_i(watches), .time_i(now), .over_i(over), .record_i(record), .thread_i(thread_o),
      .dealt_i(dealt), .task_i(wide_task[ID_BITS-1:0]), .prints_i(prints), .printed_o(printed),
      .takes_i(takes), .writes_i(writes_monitor), .address_i(host_address[MONITOR_BITS-1:0]), .dat_i(written),
      .taken_o(taken), .has_record_o(has_record), .dat_o(monitor_dat), .lost_o(lost), .overtaken_o(overtaken)
  );

  reg [31:0] status;
  wire [MEMORY_BITS+13:0] wide_fetched = {16'b0, fetched};

  always @* begin
    status[`EDF_SOC_STATUS_STARTED]      = started;
    status[`EDF_SOC_STATUS_OVER]         = over;
    status[`EDF_SOC_STATUS_HALTED]       = halted;
    status[`EDF_SOC_STATUS_TRAPPED]      = trapped;
    status[`EDF_SOC_STATUS_STRAYED]      = strayed;
    status[`EDF_SOC_STATUS_LOST]         = lost;
    status[`EDF_SOC_STATUS_OVERTAKEN]    = overtaken;
    status[`EDF_SOC_STATUS_FETCHING]     = fetches;
    status[`EDF_SOC_STATUS_FETCHED]      = wide_fetched[14:0];
    status[`EDF_SOC_STATUS_MEMORY_BITS]  = MEMORY_BITS[4:0];
    status[`EDF_SOC_STATUS_MONITOR_BITS] = MONITOR_BITS[3:0];
  end

  edf_soc_port #(.SLOTS(SLOTS)) port (
      .clk_i(clk_i), .rst_i(rst_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i), .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o),
      .runs_o(runs), .watches_o(watches), .stops_o(stops), .set_stop_o(set_stop),
      .figures_i({4'b0, idle, 4'b0, work, now, status}),
      .address_o(host_address), .writes_memory_o(host_writes), .memory_dat_i(word),
      .writes_monitor_o(writes_monitor), .takes_o(takes), .taken_i(taken), .has_record_i(has_record), .monitor_dat_i(monitor_dat)
  );

  wire unused_bits = &{host_address, wide_task, wide_fetched};
endmodule

`default_nettype wire
