`default_nettype none

`ifdef EDF_ICE40
// edf_pick_later in iCE40 primitives. nextpnr puts a LUT into the logic cell of a carry if its inputs
// 1, 2 and 3 are the carry's own three inputs, whatever its truth table does with them.
module edf_pick_later_ice40 #(
    parameter WIDTH = 17
) (
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    input  wire             b_valid_i,
    output wire             b_later_o,
    output wire [WIDTH-1:0] picked_n_o
);
  localparam SIGN = WIDTH - 1;
  // Truth tables of a LUT's inputs.
  localparam [15:0] I0 = 16'haaaa, I1 = 16'hcccc, I2 = 16'hf0f0, I3 = 16'hff00;

  wire [SIGN:0] carry;
  assign carry[0] = 1'b1;

  genvar i;
  generate
    for (i = 0; i < SIGN; i = i + 1) begin : g_bit
      SB_CARRY subtract (.I0(a_i[i]), .I1(b_n_i[i]), .CI(carry[i]), .CO(carry[i+1]));
      edf_fixed_lut #(.TABLE((I0 & I2) | (~I0 & ~I1))) pick (
          .inputs_i({carry[i], b_n_i[i], a_i[i], b_later_o}), .result_o(picked_n_o[i])
      );
    end
  endgenerate

  edf_fixed_lut #(.TABLE(~I0 | (I1 ^ I2 ^ I3))) sign (
      .inputs_i({carry[SIGN], b_n_i[SIGN], a_i[SIGN], b_valid_i}), .result_o(b_later_o)
  );
  assign picked_n_o[SIGN] = b_later_o ? b_n_i[SIGN] : !a_i[SIGN];
endmodule
`endif

`default_nettype wire
