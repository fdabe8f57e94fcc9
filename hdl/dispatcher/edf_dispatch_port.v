`default_nettype none
`include "edf_protocol.vh"

// The dispatcher's registers. A request is answered on the bus at once and carried out later, as of the
// time at which it came. There is room for one, and an access that needs that room waits for it.
module edf_dispatch_port #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5,
    parameter UNIT_BITS = 24
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 request_i,
    input  wire                 we_i,
    input  wire [         11:0] adr_i,
    input  wire [         31:0] dat_i,
    output wire                 own_o,           // if low, another answers the access, and drops a write that was for here
    input  wire [         31:0] other_dat_i,     // its answer
    output wire [         31:0] dat_o,
    output wire                 ack_o,
    output reg                  irq_o,
    // The sequencer follows `on_o` when it is between two events.
    output reg                  on_o,
    output reg                  lanes_o,
    output reg                  isolates_o,
    input  wire                 off_i,
    input  wire                 busy_i,
    input  wire                 behind_i,
    input  wire                 has_next_i,
    input  wire [  ID_BITS-1:0] next_i,
    input  wire                 is_spare_i,
    // A request, in the cycle in which it is acknowledged. A read of DISPATCH is a `run` or an `idle`.
    output wire [          3:0] action_o,
    output wire [          3:0] call_o,
    output wire [  ID_BITS-1:0] id_o,
    output reg  [TIME_BITS-3:0] operand_o,       // these two rest until the request is answered
    output reg                  operand_fits_o,
    // See edf_dispatch_slot.
    output wire                 wants_slot_o,
    input  wire                 slot_open_i,
    output reg                  acknowledges_o,
    output wire                 puts_o,
    input  wire                 processors_i,
    // See edf_dispatch_runner, edf_dispatch_meter and edf_dispatch_clock.
    output wire                 says_o,
    output wire                 says_run_o,
    output wire                 ends_o,
    output wire                 pauses_o,
    input  wire                 runs_i,
    input  wire                 switches_i,
    input  wire                 overruns_i,      // the running task's budget is gone, and that is yet to be dealt with
    input  wire                 meter_behind_i,
    output wire                 write_tick_o,
    input  wire [         23:0] tick_clocks_i,
    input  wire [TIME_BITS-1:0] clock_i,
    // See edf_dispatch_usage.
    input  wire                 usage_behind_i,
    input  wire                 clearing_i,
    output wire                 pick_o,
    output wire                 wants_used_o,
    output wire                 wants_high_o,
    input  wire                 used_comes_i,
    input  wire [         31:0] used_i,
    // The oldest report.
    input  wire [          2:0] report_kind_i,
    input  wire [  ID_BITS-1:0] report_id_i,
    output wire                 pop_report_o,
    input  wire                 lost_i
);
  wire at_control = adr_i == `EDF_REG_CONTROL;
  wire at_tick = adr_i == `EDF_REG_TICK;
  wire at_clock = adr_i == `EDF_REG_CLOCK;
  wire at_operand = adr_i == `EDF_REG_OPERAND;
  wire at_request = adr_i == `EDF_REG_REQUEST;
  wire at_dispatch = adr_i == `EDF_REG_DISPATCH;
  wire at_report = adr_i == `EDF_REG_REPORT;
  wire at_peek = adr_i == `EDF_REG_PEEK;
  wire at_used = adr_i == `EDF_REG_USED_LOW || adr_i == `EDF_REG_USED_HIGH;
  wire at_usage = adr_i == `EDF_REG_USAGE;

  wire [3:0] action = dat_i[`EDF_REQUEST_ACTION];
  wire [3:0] call = action == 4'd0 ? dat_i[`EDF_REQUEST_CALL] : 4'd0;
  wire [15:0] id = dat_i[`EDF_REQUEST_TASK];  // USAGE has it in the same place
  wire is_known = action == 4'd0 ? call != 4'd0 && call <= `EDF_CALL_PASS_TURN : action <= `EDF_ACTION_STEP;
  wire has_slot = id[15:ID_BITS] == 0 && {1'b0, id[ID_BITS-1:0]} < SLOTS[ID_BITS:0];
  wire names_task = ((at_request && is_known) || at_usage) && has_slot;
  wire takes_write = at_control || (on_o && (at_operand || names_task || (at_tick && dat_i[31:UNIT_BITS] == 0)));
  wire takes_read = at_control || at_tick || at_clock || at_dispatch || at_report || at_peek || (on_o && at_used);
  assign own_o = we_i ? takes_write : takes_read;

  // Under isolation a switch is the meter's business, and DISPATCH waits only for what can change its answer by
  // the processor's own doing. To be switched on, the dispatcher must have come to a stop.
  wire is_a_request = we_i ? at_request : at_dispatch;
  wire is_a_say = !we_i || action == `EDF_ACTION_RUN || action == `EDF_ACTION_IDLE;
  wire needs_slot = we_i ? at_request : at_dispatch && !isolates_o;
  reg was_foreign;  // so it claims no slot
  wire waits = (needs_slot && (!slot_open_i || was_foreign))
               || (is_a_request && (meter_behind_i || (is_a_say && (usage_behind_i || clearing_i))))
               || ((we_i ? at_operand : at_dispatch) && processors_i)
               || (at_dispatch && overruns_i)
               || (at_usage && clearing_i)
               || (at_used && !used_comes_i)
               || (we_i && at_control && !on_o && !off_i);

  always @(posedge clk_i) begin
    acknowledges_o <= !rst_i && request_i && own_o && !waits && !acknowledges_o;
    was_foreign    <= request_i && we_i && at_request && !own_o;
  end

  // An access rests until it is acknowledged, so what it is has been decoded by then.
  reg was_say, was_end, was_pause, was_time, was_used;
  reg [3:0] register;
  always @(posedge clk_i) begin
    register  <= adr_i[3:0];
    was_time  <= at_tick || at_clock;
    was_used  <= at_used;
    was_say   <= is_a_request && is_a_say;
    was_end   <= we_i && at_request && action == `EDF_ACTION_END;
    was_pause <= we_i && at_request && (action == `EDF_ACTION_BLOCK || action == `EDF_ACTION_SLEEP
                                        || call == `EDF_CALL_WAIT || call == `EDF_CALL_WAIT_FOREVER);
  end

  localparam [11:0] FIRST = `EDF_REG_CONTROL;
  wire [11:0] at = {FIRST[11:4], register};

  assign ack_o        = acknowledges_o && request_i;
  assign wants_slot_o = request_i && needs_slot && !was_foreign;
  assign puts_o       = ack_o && (was_say ? !isolates_o : at == `EDF_REG_REQUEST);
  assign says_o       = ack_o && was_say;
  assign ends_o       = ack_o && was_end;
  assign pauses_o     = ack_o && was_pause;
  assign says_run_o   = action_o == `EDF_ACTION_RUN;
  assign action_o     = we_i ? action : has_next_i ? `EDF_ACTION_RUN : `EDF_ACTION_IDLE;
  assign call_o       = we_i ? call : 4'd0;
  assign id_o         = we_i ? id[ID_BITS-1:0] : next_i;
  assign write_tick_o = ack_o && we_i && at == `EDF_REG_TICK;
  assign pop_report_o = ack_o && at == `EDF_REG_REPORT;
  assign pick_o       = ack_o && at == `EDF_REG_USAGE;
  assign wants_used_o = request_i && !we_i && at_used && !acknowledges_o;
  assign wants_high_o = at == `EDF_REG_USED_HIGH;

  always @(posedge clk_i)
    if (!on_o) begin
      operand_o      <= {TIME_BITS - 2{1'b0}};
      operand_fits_o <= 1'b1;
    end else if (ack_o && at == `EDF_REG_OPERAND) begin
      operand_o      <= dat_i[TIME_BITS-3:0];
      operand_fits_o <= dat_i[31:TIME_BITS-2] == 0;
    end

  reg on_reports, lost, was_busy, was_behind;
  wire has_lanes = on_o ? lanes_o : dat_i[`EDF_CONTROL_LANES];
  wire may_isolate = has_lanes && !runs_i && !processors_i;

  // The last two outlast `on_o`, as an event may be under way.
  always @(posedge clk_i)
    if (rst_i) begin
      on_o       <= 1'b0;
      on_reports <= 1'b0;
      lanes_o    <= 1'b0;
      isolates_o <= 1'b0;
    end else if (ack_o && we_i && at == `EDF_REG_CONTROL) begin
      on_o       <= dat_i[`EDF_CONTROL_ON];
      on_reports <= dat_i[`EDF_CONTROL_ON_REPORTS];
      lanes_o    <= has_lanes;
      isolates_o <= (on_o && isolates_o) || (dat_i[`EDF_CONTROL_ISOLATES] && may_isolate);
    end

  always @(posedge clk_i) begin
    lost       <= on_o && (lost_i || (lost && !pop_report_o));
    was_busy   <= busy_i;
    was_behind <= on_o && (was_behind || behind_i);
    irq_o      <= on_o && (switches_i || (on_reports && (report_kind_i != `EDF_NOTICE_NONE || lost)));
  end

  wire [ID_BITS+9:0] wide_next = {10'b0, next_i};
  wire [ID_BITS+9:0] wide_reported = {10'b0, report_id_i};

  // The registers that have few bits.
  reg [31:0] fields;

  always @* begin
    fields = 32'b0;
    if (acknowledges_o)
      case (at)
        `EDF_REG_CONTROL: begin
          fields[`EDF_CONTROL_ON]         = on_o;
          fields[`EDF_CONTROL_ON_REPORTS] = on_reports;
          fields[`EDF_CONTROL_LANES]      = on_o && lanes_o;
          fields[`EDF_CONTROL_ISOLATES]   = on_o && isolates_o;
          fields[`EDF_CONTROL_PRESENT]    = 1'b1;
          fields[`EDF_CONTROL_BUSY]       = was_busy;
          fields[`EDF_CONTROL_BEHIND]     = was_behind;
        end
        `EDF_REG_DISPATCH, `EDF_REG_PEEK:
        if (has_next_i) begin
          fields[`EDF_DISPATCH_HAS_NEXT] = 1'b1;
          fields[`EDF_DISPATCH_NEXT]     = wide_next[9:0];
          fields[`EDF_PEEK_SPARE]        = is_spare_i && at == `EDF_REG_PEEK;
        end
        `EDF_REG_REPORT: begin
          fields[`EDF_REPORT_LOST]   = lost;
          fields[`EDF_REPORT_NOTICE] = report_kind_i;
          fields[`EDF_REPORT_TASK]   = wide_reported[9:0];
        end
        default: ;
      endcase
  end

  // The others. If both stages hand a select of 0 on, that is the word.
  wire [TIME_BITS+31:0] wide_clock = {32'b0, clock_i};
  wire [31:0] of_time, word;
  wire shows_tick = at == `EDF_REG_TICK;

  edf_mux_stage #(.WIDTH(32)) first_stage (
      .hand_on_i(!(acknowledges_o && was_time)), .select_i({32{!acknowledges_o || shows_tick}}),
      .low_i(wide_clock[31:0]), .high_i({8'b0, tick_clocks_i}), .result_o(of_time)
  );
  edf_mux_stage #(.WIDTH(32)) second_stage (
      .hand_on_i(acknowledges_o && !was_used), .select_i(of_time),
      .low_i(used_i), .high_i(other_dat_i), .result_o(word)
  );

  assign dat_o = word | fields;

  wire unused_bits = &{wide_next, wide_reported, wide_clock};
endmodule

`default_nettype wire
