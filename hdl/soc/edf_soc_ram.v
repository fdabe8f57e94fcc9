`default_nettype none

// RAM with one port, as a UP5K's large ones are. Data follows its address by a cycle, unless that cycle writes.
module edf_soc_ram #(
    parameter ADDRESS_BITS = 14
) (
    input  wire                    clk_i,
    input  wire [ADDRESS_BITS-1:0] address_i,
    input  wire [             3:0] write_i,  // a bit for each byte
    input  wire [            31:0] write_data_i,
    output reg  [            31:0] read_data_o
);
  reg [31:0] words[0:(1<<ADDRESS_BITS)-1];

  integer i;
  always @(posedge clk_i) begin
    for (i = 0; i < 4; i = i + 1) if (write_i[i]) words[address_i][8*i+:8] <= write_data_i[8*i+:8];
    if (write_i == 4'b0) read_data_o <= words[address_i];
  end
endmodule

`default_nettype wire
