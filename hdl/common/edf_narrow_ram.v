`default_nettype none

// Words of 32 bits in a block RAM of 16, with one address. Data follows a new address within three cycles.
// A word that is written shows in the next, and its address must rest for that one too.
module edf_narrow_ram #(
    parameter ADDRESS_BITS = 7
) (
    input  wire                    clk_i,
    input  wire [ADDRESS_BITS-1:0] address_i,
    input  wire                    write_i,
    input  wire [            31:0] write_data_i,
    output reg  [            31:0] read_data_o
);
  reg reads_high = 1'b0, writes_high = 1'b0, has_written = 1'b0;
  wire [15:0] half;
  wire refreshes = !writes_high && !has_written;

  edf_ram #(.ADDRESS_BITS(ADDRESS_BITS + 1), .WIDTH(16)) halves (
      .clk_i(clk_i), .write_i(write_i || writes_high), .write_address_i({address_i, writes_high}),
      .write_data_i(writes_high ? read_data_o[31:16] : write_data_i[15:0]),
      .read_address_i({address_i, reads_high}), .read_data_o(half)
  );

  always @(posedge clk_i) begin
    reads_high  <= !reads_high;
    writes_high <= write_i;
    has_written <= writes_high;
    if (write_i) read_data_o <= write_data_i;
    else if (refreshes && reads_high) read_data_o[15:0] <= half;
    else if (refreshes) read_data_o[31:16] <= half;
  end
endmodule

`default_nettype wire
