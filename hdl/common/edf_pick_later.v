`default_nettype none

// Picks the later of two readings of a wrapping clock, and A if they are equal. On an iCE40 comparing
// and picking share one logic cell a bit; define EDF_ICE40 to get that form. B comes inverted, as a
// carry chain needs it.
module edf_pick_later #(
    parameter WIDTH = 17
) (
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    input  wire             b_valid_i,  // if low, B counts as later
    output wire             b_later_o,
    output wire [WIDTH-1:0] picked_n_o  // inverted, like B
);
`ifdef EDF_ICE40
  edf_pick_later_ice40 #(.WIDTH(WIDTH)) cells (
      .a_i(a_i), .b_n_i(b_n_i), .b_valid_i(b_valid_i), .b_later_o(b_later_o), .picked_n_o(picked_n_o)
  );
`else
  wire signed [WIDTH-1:0] a_after_b = a_i - ~b_n_i;
  assign b_later_o  = !b_valid_i || a_after_b < 0;
  assign picked_n_o = b_later_o ? b_n_i : ~a_i;
`endif
endmodule

`default_nettype wire
