// Yosys has no model of the ECP5's DP16KD. This one covers how the netlists here use it: port A writes
// and port B reads, on one clock and without an output register.
module ecp5_ram #(
    parameter WIDTH = 18
) (
    input             clk,
    input             write,
    input      [13:0] write_address,
    input      [35:0] write_data,
    input      [13:0] read_address,
    output reg [35:0] read_data
);
  localparam SHIFT = $clog2(WIDTH + 1) - 1;
  reg [35:0] words[0:(1<<(14-SHIFT))-1];

  // In the wide modes, the low address bits enable the 9-bit lanes.
  wire [3:0] lanes = WIDTH >= 18 ? write_address[3:0] : 4'hf;
  wire [35:0] mask = {{9{lanes[3]}}, {9{lanes[2]}}, {9{lanes[1]}}, {9{lanes[0]}}};

  always @(posedge clk) begin
    if (write) words[write_address>>SHIFT] <= (write_data & mask) | (words[write_address>>SHIFT] & ~mask);
    read_data <= words[read_address>>SHIFT];
  end
endmodule
