`default_nettype none
`include "edf_protocol.vh"
`include "edf_soc.vh"

// Follows the kernel's switch on the bus. It begins with a fetch from the lowest addresses, and ends with the fetch after
// a `retirq`. Its last load is the one that picks the bank, and so names the thread.
module edf_soc_switch #(
    parameter ID_BITS = 6
) (
    input  wire               clk_i,
    input  wire               runs_i,
    // An access. A load may wait, and its word is that of its last cycle.
    input  wire               fetches_i,
    input  wire               loads_i,
    input  wire               is_low_i,       // below EDF_MAP_SWITCH_END
    input  wire [        7:0] address_i,
    input  wire [       31:0] instruction_i,
    input  wire [ID_BITS-1:0] loaded_i,
    input  wire               asleep_i,
    output reg                inside_o,
    output wire               enters_o,       // it is inside from the next cycle on
    output wire               interrupted_o,  // likewise, but the thread lost the processor three cycles ago
    output reg                job_ended_o,    // that is how it came in
    output wire               leaves_o,
    output reg  [ID_BITS-1:0] thread_o        // all ones for idling
);
  localparam [31:0] INTERRUPT = `EDF_MAP_INTERRUPT, JOB_END = `EDF_MAP_JOB_END;
  localparam [6:0] RETIRQ_FUNCTION = 7'd2, RETIRQ_OPCODE = 7'b0001011;

  reg returns;
  reg [ID_BITS-1:0] picked;

  assign enters_o      = fetches_i && is_low_i && !inside_o;
  assign interrupted_o = enters_o && address_i == INTERRUPT[7:0];
  assign leaves_o      = fetches_i && returns;

  always @(posedge clk_i) begin
    if (loads_i) picked <= loaded_i;
    if (enters_o) job_ended_o <= address_i == JOB_END[7:0];
    if (!runs_i || asleep_i) thread_o <= {ID_BITS{1'b1}};
    else if (leaves_o) thread_o <= picked;
    if (!runs_i) begin
      inside_o <= 1'b1;
      returns  <= 1'b0;
    end else begin
      inside_o <= enters_o || (inside_o && !leaves_o);
      if (fetches_i) returns <= is_low_i && instruction_i[31:25] == RETIRQ_FUNCTION && instruction_i[6:0] == RETIRQ_OPCODE;
    end
  end

  wire unused_bits = &instruction_i;
endmodule

`default_nettype wire
