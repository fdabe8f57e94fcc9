`default_nettype none
`include "edf_protocol.vh"

// Runs a periodic task set on a list, as an RTOS would, and logs what happens for the host.
module edf_release #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16
) (
    input  wire        clk_i,
    input  wire        rst_i,
    // From the host.
    input  wire        write_i,
    input  wire        read_i,
    input  wire [13:0] adr_i,
    input  wire [31:0] dat_i,
    output wire [31:0] dat_o,
    // To the scheduler.
    output wire        running_o,
    output wire        scheduler_stb_o,
    output wire        scheduler_we_o,
    output wire [11:0] scheduler_adr_o,
    output wire [31:0] scheduler_dat_o,
    input  wire [31:0] scheduler_dat_i,
    input  wire        scheduler_ack_i
);
  localparam ID_BITS = SLOTS > 1 ? $clog2(SLOTS) : 1;

  wire [10:0] asked_rows = dat_i[`EDF_RUN_CONTROL_ROWS];
  wire control = write_i && adr_i == `EDF_REG_RUN_CONTROL;
  wire at_log = adr_i == `EDF_REG_RUN_LOG;

  reg [ID_BITS:0] rows;
  reg abort, start, stop;

  always @(posedge clk_i) begin
    start <= !rst_i && control && !running_o && asked_rows != 0 && asked_rows <= SLOTS[10:0];
    stop  <= !rst_i && running_o && (stop || (control && asked_rows == 0));
    if (control && !running_o) begin
      abort <= dat_i[`EDF_RUN_CONTROL_ABORT];
      rows  <= asked_rows[ID_BITS:0];
    end
  end

  wire [TIME_BITS-2:0] wcet, period, deadline;
  wire [ID_BITS-1:0] row;
  wire write_offset, once, follows, flag, open, blocked, now_open, now_blocked;

  edf_release_table #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) periodic_table (
      .clk_i(clk_i), .write_i(write_i && !running_o), .adr_i(adr_i), .dat_i(dat_i), .write_offset_o(write_offset),
      .row_i(row), .wcet_o(wcet), .period_o(period), .once_o(once), .deadline_o(deadline), .follows_o(follows),
      .flag_i(flag), .open_i(now_open), .blocked_i(now_blocked), .open_o(open), .blocked_o(blocked)
  );

  wire [TIME_BITS-1:0] now, new_time, timer_time, distance, step;
  wire [ID_BITS-1:0] next_row;
  wire timers_busy, set, of_release, armed, any_timer, next_of_release, pass;

  // A timer's index is its row, with a top bit that is set for the release. So deadlines win a tie.
  edf_release_timers #(.TIME_BITS(TIME_BITS), .INDEX_BITS(ID_BITS + 1)) timers (
      .clk_i(clk_i), .rst_i(rst_i), .now_i(now), .busy_o(timers_busy), .refresh_i(pass),
      .load_i(write_offset), .set_i(set),
      .index_i(running_o ? {of_release, row} : {1'b1, adr_i[ID_BITS-1:0]}),
      .armed_i(armed), .time_i(running_o ? new_time : {1'b0, dat_i[TIME_BITS-2:0]}), .time_o(timer_time),
      .any_o(any_timer), .next_o({next_of_release, next_row}), .distance_o(distance)
  );

  wire [31:0] new_event, oldest_event;
  wire [2:0] kind;
  wire to_log, logged, push, log_full;

  edf_release_sequencer #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) sequencer (
      .clk_i(clk_i), .rst_i(rst_i), .start_i(start), .stop_i(stop), .running_o(running_o),
      .rows_i(rows), .abort_i(abort),
      .row_o(row), .wcet_i(wcet), .period_i(period), .once_i(once), .deadline_i(deadline), .follows_i(follows),
      .open_i(open), .blocked_i(blocked), .flag_o(flag), .open_o(now_open), .blocked_o(now_blocked),
      .now_o(now), .timers_busy_i(timers_busy), .set_o(set), .of_release_o(of_release), .armed_o(armed),
      .time_o(new_time), .time_i(timer_time), .any_timer_i(any_timer),
      .next_row_i(next_row), .next_of_release_i(next_of_release), .distance_i(distance),
      .pass_o(pass), .step_o(step), .log_o(to_log), .kind_o(kind), .logged_i(logged),
      .stb_o(scheduler_stb_o), .we_o(scheduler_we_o), .adr_o(scheduler_adr_o), .dat_o(scheduler_dat_o),
      .dat_i(scheduler_dat_i), .ack_i(scheduler_ack_i)
  );

  edf_event_writer #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) writer (
      .clk_i(clk_i), .start_i(start), .pass_i(pass), .step_i(step), .write_i(to_log), .kind_i(kind), .row_i(row),
      .written_o(logged), .full_i(log_full), .push_o(push), .word_o(new_event)
  );

  edf_event_log log (
      .clk_i(clk_i), .clear_i(rst_i || start), .push_i(push), .event_i(new_event), .full_o(log_full),
      .pop_i(read_i && at_log), .oldest_o(oldest_event)
  );

  assign dat_o = at_log ? oldest_event : 32'b0;
endmodule

`default_nettype wire
