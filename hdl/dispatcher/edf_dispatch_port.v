`default_nettype none
`include "edf_protocol.vh"

// The dispatcher's registers. A request is answered on the bus at once and carried out later, as of the
// time at which it came. There is room for one, and an access that needs that room waits for it.
module edf_dispatch_port #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 request_i,
    input  wire                 we_i,
    input  wire [         11:0] adr_i,
    input  wire [         31:0] dat_i,
    output wire                 own_o,           // if low, the list gets the access, and drops a write that was for here
    output reg  [         31:0] dat_o,
    output wire                 ack_o,
    output reg                  irq_o,
    // The sequencer follows `on_o` when it is between two events.
    output reg                  on_o,
    input  wire                 off_i,
    input  wire                 busy_i,
    input  wire                 behind_i,
    input  wire                 has_next_i,
    input  wire [  ID_BITS-1:0] next_i,
    // The request that waits. These rest until it is answered.
    output reg                  asked_o,
    output reg  [          3:0] action_o,
    output reg  [  ID_BITS-1:0] id_o,
    output reg  [TIME_BITS-3:0] operand_o,
    output reg                  operand_fits_o,
    input  wire                 answered_i,
    // See edf_dispatch_events and edf_dispatch_clock.
    input  wire                 has_event_i,
    input  wire [  ID_BITS-1:0] event_id_i,
    output wire                 take_event_o,
    output wire                 write_tick_o,
    input  wire [         23:0] tick_clocks_i,
    input  wire [TIME_BITS-1:0] clock_i,
    // The oldest report.
    input  wire [          2:0] report_kind_i,
    input  wire [  ID_BITS-1:0] report_id_i,
    output wire                 pop_report_o,
    input  wire                 lost_i
);
  wire at_control = adr_i == `EDF_REG_CONTROL;
  wire at_tick = adr_i == `EDF_REG_TICK;
  wire at_operand = adr_i == `EDF_REG_OPERAND;
  wire at_request = adr_i == `EDF_REG_REQUEST;
  wire at_dispatch = adr_i == `EDF_REG_DISPATCH;
  wire at_report = adr_i == `EDF_REG_REPORT;
  wire at_clock = adr_i == `EDF_REG_CLOCK;

  wire [3:0] action = dat_i[`EDF_REQUEST_ACTION];
  wire [15:0] id = dat_i[`EDF_REQUEST_TASK];
  wire is_request = action != 0 && action <= `EDF_ACTION_STEP && id < SLOTS[15:0];
  wire takes_write = at_control || (on_o && (at_operand || (at_request && is_request) || (at_tick && dat_i[31:24] == 0)));
  assign own_o = we_i ? takes_write : at_control || at_tick || at_dispatch || at_report || at_clock;

  // To be switched on it must have come to a stop.
  wire needs_room = we_i ? at_operand || at_request : at_dispatch;
  wire waits = (needs_room && (asked_o || has_event_i)) || (we_i && at_control && !on_o && !off_i);
  reg ack;
  always @(posedge clk_i) ack <= !rst_i && request_i && own_o && !waits && !ack;

  assign ack_o        = ack && request_i;
  assign take_event_o = has_event_i && !asked_o && !ack;
  assign write_tick_o = ack_o && we_i && at_tick;
  assign pop_report_o = ack_o && at_report;

  wire requests = ack_o && at_request;
  wire dispatches = ack_o && at_dispatch;
  wire [3:0] new_action = take_event_o ? `EDF_ACTION_RELEASE
                        : we_i         ? action
                        : has_next_i   ? `EDF_ACTION_RUN
                        :                `EDF_ACTION_IDLE;
  wire [ID_BITS-1:0] new_id = take_event_o ? event_id_i : we_i ? id[ID_BITS-1:0] : next_i;

  always @(posedge clk_i) begin
    asked_o <= on_o && (asked_o ? !answered_i : take_event_o || requests || dispatches);
    if (!asked_o) begin
      action_o <= new_action;
      id_o     <= new_id;
    end
  end

  always @(posedge clk_i)
    if (!on_o) begin
      operand_o      <= {TIME_BITS - 2{1'b0}};
      operand_fits_o <= 1'b1;
    end else if (ack_o && at_operand) begin
      operand_o      <= dat_i[TIME_BITS-3:0];
      operand_fits_o <= dat_i[31:TIME_BITS-2] == 0;
    end

  // What the processor last said that it runs. If that task gives up the processor, the interrupt need
  // not wait for the request to be carried out: the processor can save its registers meanwhile.
  reg runs, must_ask;
  reg [ID_BITS-1:0] running;
  wire says = dispatches || (requests && (action == `EDF_ACTION_RUN || action == `EDF_ACTION_IDLE));
  wire gives_up = requests && runs && new_id == running
                  && (action == `EDF_ACTION_END || action == `EDF_ACTION_BLOCK || action == `EDF_ACTION_SLEEP);
  wire switches = must_ask || has_next_i != runs || (runs && next_i != running);

  always @(posedge clk_i) begin
    if (!on_o) runs <= 1'b0;
    else if (says) begin
      runs    <= new_action == `EDF_ACTION_RUN;
      running <= new_id;
    end
    must_ask <= on_o && !says && (must_ask || gives_up);
  end

  reg on_reports, lost, was_behind;

  always @(posedge clk_i)
    if (rst_i) begin
      on_o       <= 1'b0;
      on_reports <= 1'b0;
    end else if (ack_o && we_i && at_control) begin
      on_o       <= dat_i[`EDF_CONTROL_ON];
      on_reports <= dat_i[`EDF_CONTROL_ON_REPORTS];
    end

  always @(posedge clk_i) begin
    lost       <= on_o && (lost_i || (lost && !pop_report_o));
    was_behind <= on_o && (was_behind || behind_i);
    irq_o      <= on_o && (gives_up || (switches && !says) || (on_reports && (report_kind_i != `EDF_NOTICE_NONE || lost)));
  end

  wire [ID_BITS+9:0] wide_next = {10'b0, next_i};
  wire [ID_BITS+9:0] wide_reported = {10'b0, report_id_i};

  always @* begin
    dat_o = 32'b0;
    if (at_control) begin
      dat_o[`EDF_CONTROL_ON]         = on_o;
      dat_o[`EDF_CONTROL_ON_REPORTS] = on_reports;
      dat_o[`EDF_CONTROL_PRESENT]    = 1'b1;
      dat_o[`EDF_CONTROL_BUSY]       = busy_i || has_event_i;
      dat_o[`EDF_CONTROL_BEHIND]     = was_behind;
    end
    if (at_tick) dat_o[`EDF_TICK_CLOCKS] = tick_clocks_i;
    if (at_clock) dat_o[TIME_BITS-1:0] = clock_i;
    if (at_dispatch && has_next_i) begin
      dat_o[`EDF_DISPATCH_HAS_NEXT] = 1'b1;
      dat_o[`EDF_DISPATCH_NEXT]     = wide_next[9:0];
    end
    if (at_report) begin
      dat_o[`EDF_REPORT_LOST]   = lost;
      dat_o[`EDF_REPORT_NOTICE] = report_kind_i;
      dat_o[`EDF_REPORT_TASK]   = wide_reported[9:0];
    end
  end

  wire unused_bits = &{wide_next, wide_reported};
endmodule

`default_nettype wire
