`default_nettype none

`ifdef EDF_ICE40
// edf_compare_or in iCE40 primitives. The LUT beside the first carry joins the overrides, and the LUT
// that ends the chain compares the top bit itself.
module edf_compare_or_ice40 #(
    parameter WIDTH = 15
) (
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    input  wire [      1:0] overrides_i,
    output wire             result_o
);
  // Truth tables of a LUT's inputs.
  localparam [15:0] I0 = 16'haaaa, I1 = 16'hcccc, I2 = 16'hf0f0, I3 = 16'hff00;

  wire [WIDTH-1:0] carry;
  wire overridden;
  assign carry[0] = 1'b0;

  genvar i;
  generate
    for (i = 0; i < WIDTH - 1; i = i + 1) begin : g_bit
      SB_CARRY compare (.I0(a_i[i]), .I1(b_n_i[i]), .CI(carry[i]), .CO(carry[i+1]));
    end
  endgenerate

  edf_fixed_lut #(.TABLE(I0 | I3)) either (
      .inputs_i({overrides_i[1], b_n_i[0], a_i[0], overrides_i[0]}), .result_o(overridden)
  );
  edf_fixed_lut #(.TABLE(I0 | (I1 & I2) | ((I1 | I2) & I3))) last (
      .inputs_i({carry[WIDTH-1], b_n_i[WIDTH-1], a_i[WIDTH-1], overridden}), .result_o(result_o)
  );
endmodule
`endif

`default_nettype wire
