`default_nettype none
`include "edf_protocol.vh"

// The Wishbone side of a design that keeps a list. An access waits out a command or tick that is under
// way, so a processor never sees the list half changed and never has to poll.
module edf_list_port #(
    parameter [3:0] DESIGN       = `EDF_DESIGN_LIVE,
    parameter       SLOTS        = 32,
    parameter       TIME_BITS    = 16,
    parameter       ID_BITS      = 5,
    parameter       LONGEST_WAIT = 31,  // the most cycles from one taking of the ticks to the next
    parameter       FASTEST_TICK = 1    // a PRESCALE below this is reported
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 request_i,  // CYC and STB
    input  wire                 we_i,
    input  wire [         11:0] adr_i,
    input  wire [         31:0] dat_i,
    output wire [         31:0] dat_o,
    output wire                 ack_o,
    output wire                 irq_o,
    // To the core. It looks up the task at `adr_i`.
    output reg                  start_o,    // the second cycle of a write to COMMAND, or the cycle after ticks were taken
    output reg  [          3:0] opcode_o,   // from the start to `finished`; while idle it follows DAT_I
    output reg  [    ID_BITS:0] id_o,       // likewise, but meaningless for a tick
    output reg  [TIME_BITS-1:0] deadline_o,
    output wire [TIME_BITS-1:0] amount_o,
    input  wire                 busy_i,     // with a command
    input  wire                 ready_i,    // if low, it is taken up with something else too
    input  wire [          3:0] outcome_i,
    input  wire                 overran_i,
    input  wire [TIME_BITS-1:0] now_i,
    input  wire [    ID_BITS:0] listed_i,
    input  wire                 has_next_i,
    input  wire [  ID_BITS-1:0] next_i,
    input  wire                 feasible_i,
    output wire                 look_up_o,
    output wire [  ID_BITS-1:0] position_o,
    input  wire [  ID_BITS-1:0] position_id_i,
    input  wire                 position_late_i,
    input  wire                 position_suspended_i,
    input  wire [TIME_BITS-1:0] task_deadline_i,
    input  wire [TIME_BITS-2:0] task_remaining_i,
    input  wire                 task_overrun_i
);
  localparam TOP = TIME_BITS - 1;
  // Ticks that have queued up go to the core as one advance, so there must be no more than one can hold.
  localparam TICK_BITS = $clog2(LONGEST_WAIT + 1) < TOP ? $clog2(LONGEST_WAIT + 1) : TOP;
  localparam LEAST_PRESCALE = (LONGEST_WAIT - 1) / ((1 << TICK_BITS) - 1) + 1;

  wire at_command = adr_i == `EDF_REG_COMMAND;
  wire at_deadline = adr_i == `EDF_REG_DEADLINE;
  wire at_amount = adr_i == `EDF_REG_AMOUNT;
  wire at_prescale = adr_i == `EDF_REG_PRESCALE;

  wire write, engaged, ticks_waiting;
  reg was_busy;  // a cycle behind `busy_i`, which gives edf_list_status a cycle to copy the result
  reg by_tick;  // who started the core; from `start_o` to `finished`, and meaningless while idle
  reg bus_has_turn;  // from the cycle after ticks were taken to the second cycle of the next access

  // Ticks and accesses take turns, so that neither can starve the other.
  wire idle = !start_o && !busy_i && !was_busy && ready_i;
  wire take_ticks = ticks_waiting && idle && !engaged && !(bus_has_turn && request_i);
  wire command = write && at_command;
  wire finished = was_busy && !busy_i;

  always @(posedge clk_i) begin
    start_o        <= !rst_i && (command || take_ticks);
    was_busy     <= !rst_i && busy_i;
    bus_has_turn <= rst_i || take_ticks || (bus_has_turn && !engaged);
  end

`ifdef FORMAL
  // Only the write to COMMAND that starts the core is still on the bus when it does.
  always @*
    if (!rst_i) begin
      access_waits_for_the_core: assert (!engaged || idle || (!ready_i && !busy_i) || (start_o && !by_tick));
      a_tick_holds_up_an_access: cover (request_i && busy_i && by_tick);
    end
`endif

  // A value too wide for its register keeps the top bit set, which the core refuses.
  wire [15:0] wide_id = dat_i[`EDF_COMMAND_ID];
  reg [TOP:0] amount;  // like `deadline_o`, from the end of its write until the next; a tick leaves both alone
  reg write_deadline, write_amount, write_prescale;  // the second cycle of that write

  // Operands are free to change while idle, which keeps the address decoder out of their enables.
  always @(posedge clk_i)
    if (idle) begin
      by_tick <= take_ticks;
      opcode_o  <= take_ticks ? `EDF_OPCODE_ADVANCE : dat_i[`EDF_COMMAND_OPCODE];
      id_o      <= {wide_id[15:ID_BITS] != 0, wide_id[ID_BITS-1:0]};
    end

  // No command follows PRESCALE to refuse it, so there the write itself is dropped.
  wire [23:0] clocks = dat_i[`EDF_PRESCALE_CLOCKS];
  wire too_quick = LEAST_PRESCALE > 1 && clocks != 0 && clocks < LEAST_PRESCALE[23:0];
  wire too_wide = at_prescale && (dat_i != {8'b0, clocks} || too_quick);

  always @(posedge clk_i) begin
    write_deadline <= write && at_deadline;
    write_amount   <= write && at_amount;
    write_prescale <= write && at_prescale && !too_wide;
    if (rst_i) deadline_o <= {TIME_BITS{1'b0}};
    else if (write_deadline && request_i) deadline_o <= dat_i[TOP:0];
    if (rst_i) amount <= {TIME_BITS{1'b0}};
    else if (write_amount && request_i) amount <= {dat_i[31:TOP] != 0, dat_i[TOP-1:0]};
  end

  wire [23:0] prescale;
  wire [TICK_BITS-1:0] ticks;  // from `start_o` to `finished`, if `by_tick`

  edf_ticker #(.TICK_BITS(TICK_BITS)) ticker (
      .clk_i(clk_i), .rst_i(rst_i), .write_i(write_prescale && request_i),
      .clocks_i(clocks), .clocks_o(prescale),
      .waiting_o(ticks_waiting), .take_i(take_ticks), .taken_o(ticks)
  );

  assign amount_o = by_tick ? {{TIME_BITS - TICK_BITS{1'b0}}, ticks} : amount;

  // In two parts, or synthesis spends a carry chain of 24 cells on it.
  localparam FAST_BITS = $clog2(FASTEST_TICK + 1);
  wire [FAST_BITS-1:0] low_bits = prescale[FAST_BITS-1:0];
  wire ticks_queue = FASTEST_TICK > 1 && prescale[23:FAST_BITS] == 0 && low_bits != 0 && low_bits < FASTEST_TICK[FAST_BITS-1:0];

  wire [3:0] outcome;
  wire [ID_BITS-1:0] shown_next;
  wire [4:0] causes;
  wire shown_has_next, shown_feasible, time_stopped;

  edf_list_status #(.ID_BITS(ID_BITS)) status (
      .clk_i(clk_i), .rst_i(rst_i), .finished_i(finished), .by_tick_i(by_tick), .opcode_i(opcode_o),
      .outcome_i(outcome_i), .overran_i(overran_i),
      .has_next_i(has_next_i), .next_i(next_i), .feasible_i(feasible_i),
      .outcome_o(outcome), .time_stopped_o(time_stopped),
      .has_next_o(shown_has_next), .next_o(shown_next), .feasible_o(shown_feasible), .causes_o(causes)
  );

  localparam PACKED_BITS = TIME_BITS < 16 ? TIME_BITS : 16;
  wire id_exists = {1'b0, adr_i[9:0]} < SLOTS[10:0];
  reg [14:0] packed_remaining;
  reg [31:0] own_dat;

  always @* begin
    own_dat                           = 32'b0;
    packed_remaining                  = 15'b0;
    packed_remaining[PACKED_BITS-2:0] = task_remaining_i[PACKED_BITS-2:0];
    casez (adr_i)
      `EDF_REG_STATUS:        own_dat[`EDF_STATUS_TICKS_QUEUE] = ticks_queue;
      `EDF_REG_NOW:           own_dat[TOP:0] = now_i;
      `EDF_REG_PRESCALE:      own_dat[`EDF_PRESCALE_CLOCKS] = prescale;
      `EDF_ANY_TASK_DEADLINE: if (id_exists) own_dat[TOP:0] = task_deadline_i;
      `EDF_ANY_TASK_WORK:
      if (id_exists) begin
        own_dat[TOP-1:0]             = task_remaining_i;
        own_dat[`EDF_TASK_WORK_FLAG] = task_overrun_i;
      end
      `EDF_ANY_TASK_PACKED:
      if (id_exists && TIME_BITS <= 16) begin
        own_dat[TOP:0]                      = task_deadline_i;
        own_dat[`EDF_TASK_PACKED_REMAINING] = packed_remaining;
        own_dat[`EDF_TASK_PACKED_FLAG]      = task_overrun_i;
      end
      default: ;
    endcase
  end

  edf_registers #(
      .DESIGN(DESIGN), .SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)
  ) registers (
      .clk_i(clk_i), .rst_i(rst_i),
      .request_i(request_i), .we_i(we_i), .adr_i(adr_i), .low_dat_i(dat_i[4:0]),
      .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o),
      .ready_i(idle && (bus_has_turn || !ticks_waiting)), .engaged_o(engaged), .write_o(write),
      .own_dat_i(own_dat), .writable_i(at_command || at_deadline || at_amount || at_prescale),
      .too_busy_i(1'b0), .too_wide_i(too_wide),
      .command_i(start_o && !by_tick), .counting_i(busy_i && !by_tick), .busy_i(1'b0),
      .outcome_i(outcome), .time_stopped_i(time_stopped), .listed_i(listed_i),
      .has_next_i(shown_has_next), .next_i(shown_next), .feasible_i(shown_feasible), .causes_i(causes),
      .look_up_o(look_up_o), .looking_i(!ready_i),
      .position_o(position_o), .position_id_i(position_id_i), .position_late_i(position_late_i),
      .position_suspended_i(position_suspended_i)
  );

`ifdef FORMAL
  edf_wishbone_rules rules (clk_i, rst_i, request_i, we_i, adr_i, dat_i, ack_o);
`endif
endmodule

`default_nettype wire
