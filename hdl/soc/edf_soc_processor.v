`default_nettype none
`include "edf_soc.vh"

// PicoRV32 as the system on a chip has it: RV32E, with edf_soc_banks for its registers. Any fault is a trap.
// `edf setup soc` installs its Verilog.
module edf_soc_processor (
    input  wire        clk_i,
    input  wire        runs_i,          // if not, it is held in reset
    output wire        trap_o,
    input  wire        interrupt_i,     // both are levels
    input  wire        edges_i,
    // An access lasts until it is ready.
    output wire [31:0] coming_address_o,  // from a cycle before it
    output wire        valid_o,
    output wire        fetches_o,
    output wire [31:0] address_o,
    output wire [ 3:0] writes_o,
    output wire [31:0] write_data_o,
    input  wire [31:0] read_data_i,
    input  wire        ready_i
);
  // The edges have the cause's sign, which one instruction tests.
  localparam [31:0] INTERRUPT = 32'h0000_0008, EDGES = 32'h8000_0000;

  wire [35:0] unused_trace;
  wire [31:0] unused_data, unused_instruction, unused_first, unused_second, unused_cause;
  wire [3:0] unused_strobes;
  wire unused_read, unused_write, unused_request, unused_traces;

  // x16 to x31 are there only so that the banks can tell x16 from x0. The memory follows the coming address, so it holds
  // an instruction for as long as the processor needs it.
  picorv32 #(
      .ENABLE_COUNTERS(0), .ENABLE_COUNTERS64(0), .ENABLE_REGS_16_31(1), .TWO_STAGE_SHIFT(0), .LATCHED_MEM_RDATA(1),
      .ENABLE_IRQ(1), .ENABLE_IRQ_QREGS(0), .ENABLE_IRQ_TIMER(0),
      .MASKED_IRQ(~(INTERRUPT | EDGES)), .LATCHED_IRQ(0), .PROGADDR_IRQ(`EDF_MAP_INTERRUPT)
  ) core (
      .clk(clk_i), .resetn(runs_i), .trap(trap_o),
      .mem_valid(valid_o), .mem_instr(fetches_o), .mem_ready(ready_i), .mem_addr(address_o),
      .mem_wdata(write_data_o), .mem_wstrb(writes_o), .mem_rdata(read_data_i),
      .mem_la_read(unused_read), .mem_la_write(unused_write), .mem_la_addr(coming_address_o),
      .mem_la_wdata(unused_data), .mem_la_wstrb(unused_strobes),
      .pcpi_valid(unused_request), .pcpi_insn(unused_instruction), .pcpi_rs1(unused_first), .pcpi_rs2(unused_second),
      .pcpi_wr(1'b0), .pcpi_rd(32'b0), .pcpi_wait(1'b0), .pcpi_ready(1'b0),
      .irq(({32{interrupt_i}} & INTERRUPT) | ({32{edges_i}} & EDGES)), .eoi(unused_cause),
      .trace_valid(unused_traces), .trace_data(unused_trace)
  );
endmodule

`default_nettype wire
