`default_nettype none
`include "edf_protocol.vh"

// PicoRV32's register file, with a bank of 16 registers for each thread. The macro PICORV32_REGS names this module
// and its parameters, and the processor fixes its ports. Three registers do more than hold a word:
//   x4   picks the bank, and is kept in the new one. It is a word as DISPATCH gives it; without a task, the last bank.
//        An interrupt leaves its return address in x3 and then its cause in x4, so it goes to that bank too.
//   x16  is the lowest that the bank's stack may reach. It is kept in the place of x0, and takes effect once an
//        instruction has x0 as its second source, as `retirq` does.
//   x2   gets bit 31 set if it is below that, so that the next access to the stack is a fault.
module edf_soc_banks #(
    parameter BANK_BITS   = 6,
    parameter MEMORY_BITS = 16
) (
    input  wire        clk,
    input  wire        wen,
    input  wire [ 5:0] waddr,
    input  wire [ 5:0] raddr1,  // these two come a cycle before their words are used
    input  wire [ 5:0] raddr2,
    input  wire [31:0] wdata,
    output wire [31:0] rdata1,
    output wire [31:0] rdata2
);
  localparam [3:0] LIMIT = 0, STACK = 2, PICK = 4;

  reg [BANK_BITS-1:0] bank;
  wire [BANK_BITS-1:0] picked = wdata[`EDF_DISPATCH_HAS_NEXT] ? wdata[BANK_BITS-1:0] : {BANK_BITS{1'b1}};
  wire [BANK_BITS-1:0] coming_bank = wen && waddr[3:0] == PICK ? picked : bank;

  // The last word that was written goes into the RAM a cycle later, and is read from here until the next.
  reg [31:0] last;
  reg [3:0] last_place;
  reg is_new;

  always @(posedge clk) begin
    bank   <= coming_bank;
    is_new <= wen;
    if (wen) last <= wdata;
    if (wen) last_place <= waddr[3:0];
  end

  reg [MEMORY_BITS:2] limit_n;
  reg reads_limit;
  wire [MEMORY_BITS+1:2] room = {1'b0, last[MEMORY_BITS:2]} + {1'b0, limit_n} + 1'b1;
  wire overflows = last_place == STACK && !room[MEMORY_BITS+1];
  wire [31:0] kept = {last[31] || overflows, last[30:0]};
  wire [31:0] first, second;

  edf_ram #(.ADDRESS_BITS(BANK_BITS + 4), .WIDTH(32)) for_first (
      .clk_i(clk), .write_i(is_new), .write_address_i({bank, last_place}), .write_data_i(kept),
      .read_address_i({coming_bank, raddr1[3:0]}), .read_data_o(first)
  );
  edf_ram #(.ADDRESS_BITS(BANK_BITS + 4), .WIDTH(32)) for_second (
      .clk_i(clk), .write_i(is_new), .write_address_i({bank, last_place}), .write_data_i(kept),
      .read_address_i({coming_bank, raddr2[3:0]}), .read_data_o(second)
  );

  always @(posedge clk) begin
    reads_limit <= raddr2[3:0] == LIMIT;
    if (reads_limit) limit_n <= ~second[MEMORY_BITS:2];
  end

  assign rdata1 = raddr1[3:0] == last_place ? kept : first;
  assign rdata2 = raddr2[3:0] == last_place ? kept : second;

  wire unused_bits = &{waddr[5:4], raddr1[5:4], raddr2[5:4], room};
endmodule

`default_nettype wire
