`default_nettype none
`include "edf_protocol.vh"

// The accesses of one on-chip case for `live`: a random operation, then the status, the time, the
// running task's work and the order. The host clears the list to time 0 beforehand.
module edf_live_cases #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16
) (
    input  wire        clk_i,
    input  wire        running_i,
    input  wire [31:0] random_i,
    input  wire        done_i,      // the access ends at this edge
    input  wire [31:0] answer_i,
    output reg         we_o,
    output reg  [11:0] adr_o,
    output reg  [31:0] dat_o,
    output wire        fold_o,
    output wire        case_ends_o
);
  localparam [2:0] SCALE = 0, DEADLINE = 1, AMOUNT = 2, COMMAND = 3, STATUS = 4, WORK = 5, NOW = 6, ORDER = 7;
  localparam ID_BITS = SLOTS > 1 ? $clog2(SLOTS) : 1;
  localparam LAST_WORD = (SLOTS - 1) / 2;

  reg [2:0] state;
  reg [9:0] index;
  reg [31:0] now;
  wire [31:0] due_mask, work_mask;

  edf_case_scale #(.TIME_BITS(TIME_BITS)) scale (
      .clk_i(clk_i), .draw_i(state == SCALE), .random_i(random_i[7:0]),
      .due_mask_o(due_mask), .work_mask_o(work_mask)
  );

  reg [3:0] opcode;
  always @*
    case (random_i[31:29])
      3'd0:       opcode = `EDF_OPCODE_ACTIVATE;
      3'd1, 3'd2: opcode = `EDF_OPCODE_ADMIT;
      3'd3, 3'd4: opcode = `EDF_OPCODE_TERMINATE;
      3'd5:       opcode = random_i[28] ? `EDF_OPCODE_SUSPEND : `EDF_OPCODE_RESUME;
      3'd6:       opcode = `EDF_OPCODE_ACTIVATE;
      default:    opcode = `EDF_OPCODE_ADVANCE;
    endcase

  always @* begin
    {we_o, dat_o} = {state <= COMMAND, 32'b0};
    case (state)
      // This write only spends the random number that set the scale.
      SCALE:    adr_o = `EDF_REG_DEADLINE;
      DEADLINE: {adr_o, dat_o} = {`EDF_REG_DEADLINE, now + (random_i & due_mask)};
      AMOUNT:   {adr_o, dat_o} = {`EDF_REG_AMOUNT, random_i & work_mask};
      COMMAND: begin
        adr_o                      = `EDF_REG_COMMAND;
        dat_o[`EDF_COMMAND_ID]     = {{16 - ID_BITS{1'b0}}, random_i[ID_BITS-1:0]};
        dat_o[`EDF_COMMAND_OPCODE] = opcode;
      end
      STATUS:   adr_o = `EDF_REG_STATUS;
      WORK:     adr_o = `EDF_REG_TASK_WORK | {2'b0, index};
      NOW:      adr_o = `EDF_REG_NOW;
      default:  adr_o = `EDF_REG_ORDER | {2'b0, index};
    endcase
  end

  assign case_ends_o = state == ORDER && index == LAST_WORD[9:0];
  assign fold_o      = !we_o;

  always @(posedge clk_i)
    if (!running_i) {state, now} <= {SCALE, 32'b0};
    else if (done_i)
      case (state)
        STATUS:  {state, index} <= {answer_i[`EDF_STATUS_HAS_NEXT] ? WORK : NOW, answer_i[`EDF_STATUS_NEXT]};
        NOW:     {state, index, now} <= {ORDER, 10'd0, answer_i};
        ORDER:   {state, index} <= {case_ends_o ? SCALE : ORDER, index + 10'd1};
        default: state <= state + 3'd1;
      endcase
endmodule

`default_nettype wire
