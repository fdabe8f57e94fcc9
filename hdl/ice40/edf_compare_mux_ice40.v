`default_nettype none

`ifdef EDF_ICE40
// edf_compare_mux in iCE40 primitives. nextpnr puts a LUT into the logic cell of a carry if its inputs
// 1, 2 and 3 are the carry's own three inputs, whatever its truth table does with them.
module edf_compare_mux_ice40 #(
    parameter WIDTH    = 16,
    parameter OR_EQUAL = 0
) (
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    output wire             above_o,
    input  wire             pick_b_i,
    output wire [WIDTH-1:0] picked_n_o
);
  // Truth tables of the LUT's inputs.
  localparam [15:0] PICK_B = 16'haaaa, A = 16'hcccc, B_N = 16'hf0f0;

  wire [WIDTH:0] carry;
  assign carry[0] = OR_EQUAL != 0;
  assign above_o  = carry[WIDTH];

  genvar i;
  generate
    for (i = 0; i < WIDTH; i = i + 1) begin : g_bit
      SB_CARRY compare (.I0(a_i[i]), .I1(b_n_i[i]), .CI(carry[i]), .CO(carry[i+1]));
      edf_fixed_lut #(.TABLE((PICK_B & B_N) | (~PICK_B & ~A))) pick (
          .inputs_i({carry[i], b_n_i[i], a_i[i], pick_b_i}), .result_o(picked_n_o[i])
      );
    end
  endgenerate
endmodule
`endif

`default_nettype wire
