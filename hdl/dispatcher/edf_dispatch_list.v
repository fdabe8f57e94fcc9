`default_nettype none
`include "edf_protocol.vh"

// What each state of edf_dispatch_sequencer asks of the list, as its Wishbone master. Tasks enter it with no
// work, because the dispatcher keeps their budgets.
module edf_dispatch_list #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    // See edf_dispatch_sequencer.
    input  wire [          5:0] state_i,
    input  wire [  ID_BITS-1:0] id_i,
    input  wire [TIME_BITS-1:0] deadline_i,  // from DUE until the task has entered
    input  wire [          1:0] epoch_i,     // the quarter of the clock's turn that the event is in
    output wire                 waits_o,     // the state's access has not ended
    output wire                 lags_o,      // the list's time has to be moved on before a task enters
    // The ready task with the earliest deadline.
    output reg                  has_next_o,
    output reg  [  ID_BITS-1:0] next_o,
    // To the list.
    output reg                  stb_o,
    output wire                 we_o,
    output reg  [         11:0] adr_o,
    output reg  [         31:0] dat_o,
    input  wire [         31:0] dat_i,
    input  wire                 ack_i
);
  `include "edf_dispatch_states.vh"
  localparam TOP = TIME_BITS - 1;

  assign we_o    = state_i != FINISH_READ_NEXT;
  assign waits_o = stb_o && !ack_i;

  always @* begin
    stb_o = 1'b1;
    adr_o = `EDF_REG_COMMAND;
    dat_o = 32'b0;
    case (state_i)
      SETUP_STOP_TICKS: adr_o = `EDF_REG_PRESCALE;
      SETUP_ORIGIN:     adr_o = `EDF_REG_DEADLINE;
      SETUP_CLEAR:      dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_CLEAR;
      LEAVE: begin
        dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_TERMINATE;
        dat_o[ID_BITS-1:0]         = id_i;
      end
      ENTER_SET_LEAP: begin
        adr_o        = `EDF_REG_AMOUNT;
        dat_o[TOP-1] = 1'b1;  // a quarter turn
      end
      ENTER_LEAP:    dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_ADVANCE;
      ENTER_NO_WORK: adr_o = `EDF_REG_AMOUNT;
      ENTER_DEADLINE: begin
        adr_o        = `EDF_REG_DEADLINE;
        dat_o[TOP:0] = deadline_i;
      end
      ENTER_ACTIVATE: begin
        dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_ACTIVATE;
        dat_o[ID_BITS-1:0]         = id_i;
      end
      FINISH_READ_NEXT: adr_o = `EDF_REG_STATUS;
      default:          stb_o = 1'b0;
    endcase
  end

  // The list's time only has to keep every deadline inside its window. So it stays at the start of the
  // quarter turn that the clock is in, and is moved on when a task is about to enter.
  reg [1:0] epoch;
  assign lags_o = epoch != epoch_i;

  wire [9:0] next = dat_i[`EDF_STATUS_NEXT];

  always @(posedge clk_i)
    if (!rst_i) begin
      if (state_i == OFF) begin
        epoch      <= 2'd0;
        has_next_o <= 1'b0;
      end
      if (state_i == ENTER_LEAP && ack_i) epoch <= epoch + 2'd1;
      if (state_i == FINISH_READ_NEXT && ack_i) begin
        has_next_o <= dat_i[`EDF_STATUS_HAS_NEXT];
        next_o     <= next[ID_BITS-1:0];
      end
    end

  wire unused_bits = &{dat_i, next};
endmodule

`default_nettype wire
