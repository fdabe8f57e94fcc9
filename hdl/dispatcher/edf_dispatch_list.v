`default_nettype none
`include "edf_protocol.vh"

// Uses a list as the queue of ready tasks, as its Wishbone master. Tasks enter it with no work, because the
// dispatcher keeps their budgets.
module edf_dispatch_list #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    // Only while not busy, and one at a time.
    input  wire                 clear_i,
    input  wire                 enter_i,
    input  wire                 leave_i,
    output wire                 busy_o,
    input  wire [  ID_BITS-1:0] id_i,              // rests while busy
    input  wire [TIME_BITS-1:0] deadline_i,
    output wire                 needs_deadline_o,  // which has to rest until this falls
    input  wire [          1:0] epoch_i,           // the quarter of the clock's turn that the event is in
    // The ready task with the earliest deadline, while not busy.
    output reg                  has_next_o,
    output reg  [  ID_BITS-1:0] next_o,
    // To the list, while busy.
    output wire                 we_o,
    output reg  [         11:0] adr_o,
    output reg  [         31:0] dat_o,
    input  wire [         31:0] dat_i,
    input  wire                 ack_i
);
  localparam TOP = TIME_BITS - 1;

  // Each state but the first is one access.
  localparam [3:0] AT_REST    = 0;
  localparam [3:0] STOP_TICKS = 1;
  localparam [3:0] ORIGIN     = 2;
  localparam [3:0] CLEAR      = 3;
  localparam [3:0] CLEARED    = 4;
  localparam [3:0] SET_LEAP   = 5;  // this and the next two move the list's time on
  localparam [3:0] LEAP       = 6;
  localparam [3:0] LEAPT      = 7;
  localparam [3:0] DEADLINE   = 8;
  localparam [3:0] ACTIVATE   = 9;
  localparam [3:0] TERMINATE  = 10;
  localparam [3:0] READ_NEXT  = 11;

  (* fsm_encoding = "one-hot" *) reg [3:0] state;

  // The list's time only has to keep every deadline inside its window. So it stays at the start of the
  // quarter turn that the clock is in, and is moved on when a task is about to enter.
  reg [1:0] epoch;
  wire [3:0] to_enter = epoch != epoch_i ? SET_LEAP : DEADLINE;

  assign busy_o           = state != AT_REST;
  assign needs_deadline_o = state == SET_LEAP || state == LEAP || state == LEAPT || state == DEADLINE;
  assign we_o             = state != READ_NEXT;

  always @(posedge clk_i)
    if (rst_i) state <= AT_REST;
    else if (!busy_o || ack_i)
      case (state)
        AT_REST:             state <= clear_i ? STOP_TICKS : enter_i ? to_enter : leave_i ? TERMINATE : AT_REST;
        STOP_TICKS:          state <= ORIGIN;
        ORIGIN:              state <= CLEAR;
        CLEAR:               state <= CLEARED;
        SET_LEAP:            state <= LEAP;
        LEAP:                state <= LEAPT;
        LEAPT:               state <= to_enter;
        DEADLINE:            state <= ACTIVATE;
        ACTIVATE, TERMINATE: state <= READ_NEXT;
        CLEARED, READ_NEXT:  state <= AT_REST;
        default: ;
      endcase

  always @* begin
    adr_o = `EDF_REG_COMMAND;
    dat_o = 32'b0;
    case (state)
      STOP_TICKS:     adr_o = `EDF_REG_PRESCALE;
      ORIGIN:         adr_o = `EDF_REG_DEADLINE;
      CLEAR:          dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_CLEAR;
      CLEARED, LEAPT: adr_o = `EDF_REG_AMOUNT;
      SET_LEAP: begin
        adr_o        = `EDF_REG_AMOUNT;
        dat_o[TOP-1] = 1'b1;  // a quarter turn
      end
      LEAP: dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_ADVANCE;
      DEADLINE: begin
        adr_o        = `EDF_REG_DEADLINE;
        dat_o[TOP:0] = deadline_i;
      end
      ACTIVATE: begin
        dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_ACTIVATE;
        dat_o[ID_BITS-1:0]         = id_i;
      end
      TERMINATE: begin
        dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_TERMINATE;
        dat_o[ID_BITS-1:0]         = id_i;
      end
      READ_NEXT: adr_o = `EDF_REG_STATUS;
      default: ;
    endcase
  end

  wire [9:0] next = dat_i[`EDF_STATUS_NEXT];

  always @(posedge clk_i) begin
    if (state == CLEAR) begin
      epoch      <= 2'd0;
      has_next_o <= 1'b0;
    end
    if (state == LEAP && ack_i) epoch <= epoch + 2'd1;
    if (state == READ_NEXT) begin
      has_next_o <= dat_i[`EDF_STATUS_HAS_NEXT];
      next_o     <= next[ID_BITS-1:0];
    end
  end

  wire unused_bits = &{dat_i, next};
endmodule

`default_nettype wire
