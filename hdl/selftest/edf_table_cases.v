`default_nettype none
`include "edf_protocol.vh"

// The accesses of one on-chip case for `selection` or `chain`: a full random table, then the result.
module edf_table_cases #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16
) (
    input  wire        clk_i,
    input  wire        running_i,
    input  wire [31:0] random_i,
    input  wire        done_i,      // the access ends at this edge
    input  wire        busy_i,      // from the STATUS word just read
    output reg         we_o,
    output reg  [11:0] adr_o,
    output reg  [31:0] dat_o,
    output wire        fold_o,
    output wire        case_ends_o
);
  localparam [2:0] COUNT = 0, NOW = 1, DEADLINE = 2, WORK = 3, PACKED = 4, START = 5, STATUS = 6, ORDER = 7;
  localparam [2:0] ENTRY = TIME_BITS <= 16 ? PACKED : DEADLINE;
  localparam LAST_ROW = SLOTS - 1;
  localparam LAST_WORD = LAST_ROW / 2;

  reg [2:0] state;
  reg [7:0] index;
  reg [31:0] earliest;  // the start of the window
  reg some_past, some_inactive;
  wire [31:0] due_mask, work_mask;

  edf_case_scale #(.TIME_BITS(TIME_BITS)) scale (
      .clk_i(clk_i), .draw_i(state == COUNT), .random_i(random_i[7:0]),
      .due_mask_o(due_mask), .work_mask_o(work_mask)
  );

  always @(posedge clk_i)
    if (state == COUNT) begin
      some_past     <= random_i[9:8] == 2'b00;
      some_inactive <= random_i[11:10] == 2'b00;
      earliest      <= {random_i[11:0], random_i[31:12]};
    end

  wire [31:0] instant = earliest + (state == NOW && !some_past ? 32'b0 : random_i & due_mask);
  wire active = !(some_inactive && random_i[31]);

  always @* begin
    {we_o, dat_o} = {1'b1, instant};
    case (state)
      COUNT:    {adr_o, dat_o} = {`EDF_REG_COUNT, SLOTS[31:0]};
      NOW:      adr_o = `EDF_REG_NOW;
      DEADLINE: adr_o = `EDF_REG_TASK_DEADLINE | {4'b0, index};
      WORK: begin
        adr_o                           = `EDF_REG_TASK_WORK | {4'b0, index};
        dat_o[`EDF_TASK_WORK_REMAINING] = random_i[30:0] & work_mask[30:0];
        dat_o[`EDF_TASK_WORK_FLAG]      = active;
      end
      PACKED: begin
        adr_o                             = `EDF_REG_TASK_PACKED | {4'b0, index};
        dat_o[`EDF_TASK_PACKED_REMAINING] = random_i[30:16] & work_mask[14:0];
        dat_o[`EDF_TASK_PACKED_FLAG]      = active;
      end
      START: begin
        adr_o                      = `EDF_REG_COMMAND;
        dat_o[`EDF_COMMAND_OPCODE] = `EDF_OPCODE_SCHEDULE;
      end
      STATUS:   {we_o, adr_o} = {1'b0, `EDF_REG_STATUS};
      default:  {we_o, adr_o} = {1'b0, `EDF_REG_ORDER | {4'b0, index}};
    endcase
  end

  wire unused_mask = work_mask[31];
  wire last_row = index == LAST_ROW[7:0];
  assign case_ends_o = state == ORDER && index == LAST_WORD[7:0];
  assign fold_o      = state == ORDER || (state == STATUS && !busy_i);

  always @(posedge clk_i)
    if (!running_i) state <= COUNT;
    else if (done_i)
      case (state)
        COUNT:        state <= NOW;
        NOW:          {state, index} <= {ENTRY, 8'd0};
        DEADLINE:     state <= WORK;
        WORK, PACKED: {state, index} <= {last_row ? START : ENTRY, index + 8'd1};
        START:        state <= STATUS;
        STATUS:       {state, index} <= {busy_i ? STATUS : ORDER, 8'd0};
        default:      {state, index} <= {case_ends_o ? COUNT : ORDER, index + 8'd1};
      endcase
endmodule

`default_nettype wire
