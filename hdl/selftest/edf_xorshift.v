`default_nettype none

// One step of Marsaglia's 32-bit xorshift generator. It visits every value but 0.
module edf_xorshift (
    input  wire [31:0] value_i,
    output wire [31:0] value_o
);
  wire [31:0] first = value_i ^ (value_i << 13);
  wire [31:0] second = first ^ (first >> 17);
  assign value_o = second ^ (second << 5);
endmodule

`default_nettype wire
