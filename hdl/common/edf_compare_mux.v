`default_nettype none

// Compares A with B, and picks one of them. On an iCE40 the two jobs share one logic cell a bit;
// define EDF_ICE40 to get that form. B comes inverted, which is what a carry chain needs.
module edf_compare_mux #(
    parameter WIDTH    = 16,
    parameter OR_EQUAL = 0    // 1: `above_o` is also set when A equals B
) (
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    output wire             above_o,    // A > B
    input  wire             pick_b_i,
    output wire [WIDTH-1:0] picked_n_o  // inverted, like B
);
`ifdef EDF_ICE40
  edf_compare_mux_ice40 #(.WIDTH(WIDTH), .OR_EQUAL(OR_EQUAL)) cells (
      .a_i(a_i), .b_n_i(b_n_i), .above_o(above_o), .pick_b_i(pick_b_i), .picked_n_o(picked_n_o)
  );
`else
  assign above_o    = OR_EQUAL != 0 ? a_i >= ~b_n_i : a_i > ~b_n_i;
  assign picked_n_o = pick_b_i ? b_n_i : ~a_i;
`endif
endmodule

`default_nettype wire
