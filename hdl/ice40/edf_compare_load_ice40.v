`default_nettype none

`ifdef EDF_ICE40
// edf_compare_load in whole logic cells, a primitive that only nextpnr takes. Made of separate ones,
// each LUT would spend an input on the carry, and eight such cells exceed the 32 inputs of a tile.
module edf_compare_load_ice40 #(
    parameter WIDTH     = 16,
    parameter USE_OTHER = 0
) (
    input  wire             clk_i,
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    input  wire             if_above_i,
    input  wire             otherwise_i,
    output wire             verdict_o,
    input  wire             load_i,
    input  wire             zero_i,
    input  wire             pick_b_i,
    input  wire [WIDTH-1:0] other_n_i,
    output wire [WIDTH-1:0] held_n_o
);
  // Truth tables of a LUT's inputs.
  localparam [15:0] I0 = 16'haaaa, I1 = 16'hcccc, I2 = 16'hf0f0, I3 = 16'hff00;
  localparam [15:0] PICK = (I0 & I2) | (~I0 & (USE_OTHER != 0 ? I3 : ~I1));

  wire [WIDTH-1:0] other_n = USE_OTHER != 0 ? other_n_i : {WIDTH{1'b0}};
  wire [WIDTH:0] carry;
  assign carry[0] = 1'b0;

  genvar i;
  generate
    for (i = 0; i < WIDTH; i = i + 1) begin : g_bit
      // A whole cell cannot start a chain for free, so nextpnr packs the first bit itself. With four
      // inputs to each LUT, one multiplexer in eight has to move out of the tile.
      if (i == 0 || (USE_OTHER != 0 && i % 8 == 0)) begin : g_parts
        wire picked_n;
        SB_CARRY compare (.I0(a_i[i]), .I1(b_n_i[i]), .CI(carry[i]), .CO(carry[i+1]));
        edf_fixed_lut #(.TABLE(PICK)) pick (
            .inputs_i({other_n[i], b_n_i[i], USE_OTHER == 0 && a_i[i], pick_b_i}), .result_o(picked_n)
        );
        SB_DFFESR hold (.C(clk_i), .E(load_i), .R(zero_i), .D(picked_n), .Q(held_n_o[i]));
      end else begin : g_whole
        ICESTORM_LC #(.LUT_INIT(PICK), .CARRY_ENABLE(1'b1), .DFF_ENABLE(1'b1)) whole (
            .I0(pick_b_i), .I1(a_i[i]), .I2(b_n_i[i]), .I3(other_n[i]), .CIN(carry[i]), .COUT(carry[i+1]),
            .CLK(clk_i), .CEN(load_i), .SR(zero_i), .O(held_n_o[i])
        );
      end
    end
  endgenerate

  // Only on input 3 can a LUT read the end of the chain directly.
  edf_fixed_lut #(.TABLE((I3 & I0) | (~I3 & I1))) verdict (
      .inputs_i({carry[WIDTH], 1'b0, otherwise_i, if_above_i}), .result_o(verdict_o)
  );
endmodule
`endif

`default_nettype wire
