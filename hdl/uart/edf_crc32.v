`default_nettype none

// The CRC-32 of zlib, a bit at a time. After the message it gives up the checksum in the same way.
module edf_crc32 (
    input  wire clk_i,
    input  wire clear_i,
    input  wire shift_i,
    input  wire in_message_i,
    input  wire bit_i,
    output wire checksum_bit_o
);
  localparam [31:0] POLYNOMIAL = 32'hedb88320;

  reg [31:0] remainder;
  wire feedback = in_message_i && remainder[0] != bit_i;

  always @(posedge clk_i)
    if (clear_i) remainder <= 32'hffffffff;
    else if (shift_i) remainder <= (remainder >> 1) ^ (feedback ? POLYNOMIAL : 32'h0);

  assign checksum_bit_o = !remainder[0];
endmodule

`default_nettype wire
