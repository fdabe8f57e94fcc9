`default_nettype none

// Set if A > B, or if either override is. On an iCE40 the overrides cost nothing; define EDF_ICE40 to
// get that form. B comes inverted, as a carry chain needs it.
module edf_compare_or #(
    parameter WIDTH = 15
) (
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    input  wire [      1:0] overrides_i,
    output wire             result_o
);
`ifdef EDF_ICE40
  edf_compare_or_ice40 #(.WIDTH(WIDTH)) cells (
      .a_i(a_i), .b_n_i(b_n_i), .overrides_i(overrides_i), .result_o(result_o)
  );
`else
  assign result_o = a_i > ~b_n_i || overrides_i != 2'b00;
`endif
endmodule

`default_nettype wire
