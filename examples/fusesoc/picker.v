`timescale 1ns / 1ns
`default_nettype none

// After each reset, gives the scheduler three jobs and asks which should run. Job 2's deadline is an input.
module picker (
    input  wire       clk_i,
    input  wire       rst_i,
    input  wire [7:0] deadline_i,
    output wire       done_o,
    output reg  [1:0] next_o,
    output reg        feasible_o
);
  // Byte offsets and codes, as in the export's edf.h.
  localparam [13:0] STATUS = 14'h8, COMMAND = 14'h18, NOW = 14'h1c, COUNT = 14'h2c, TASK_PACKED = 14'h3000;
  localparam [31:0] SCHEDULE = 32'h10000;
  localparam FEASIBLE_BIT = 11, BUSY_BIT = 12;
  localparam [2:0] POLL = 3'd6, DONE = 3'd7;

  reg  [ 2:0] step;
  reg  [13:0] offset;
  reg  [31:0] word;
  wire [31:0] status;
  wire        ack;

  // A packed job is {active, remaining time, deadline}.
  always @*
    case (step)
      3'd0: {offset, word} = {TASK_PACKED + 14'd0, 1'b1, 15'd20, 16'd90};
      3'd1: {offset, word} = {TASK_PACKED + 14'd4, 1'b1, 15'd10, 16'd30};
      3'd2: {offset, word} = {TASK_PACKED + 14'd8, 1'b1, 15'd25, 8'd0, deadline_i};
      3'd3: {offset, word} = {NOW, 32'd0};
      3'd4: {offset, word} = {COUNT, 32'd3};
      3'd5: {offset, word} = {COMMAND, SCHEDULE};
      default: {offset, word} = {STATUS, 32'd0};
    endcase

  always @(posedge clk_i)
    if (rst_i) step <= 3'd0;
    else if (ack && !(step == POLL && status[BUSY_BIT])) begin
      step <= step + 3'd1;
      {next_o, feasible_o} <= {status[1:0], status[FEASIBLE_BIT]};
    end

  assign done_o = step == DONE;

  edf_chain_wb #(.SLOTS(4), .TIME_BITS(16)) scheduler (
      .clk_i(clk_i), .rst_i(rst_i), .cyc_i(!done_o), .stb_i(!done_o), .we_i(step < POLL),
      .adr_i(offset[13:2]), .dat_i(word), .dat_o(status), .ack_o(ack), .irq_o()
  );
endmodule

`default_nettype wire
