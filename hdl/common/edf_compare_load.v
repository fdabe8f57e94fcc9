`default_nettype none

// Compares A with B, and holds a register that loads one of them. On an iCE40 all of that takes one
// logic cell a bit; define EDF_ICE40 to get that form. B comes inverted, as a carry chain needs it.
module edf_compare_load #(
    parameter WIDTH     = 16,
    parameter USE_OTHER = 0    // 1: the register picks between B and `other_n_i`
) (
    input  wire             clk_i,
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_n_i,
    input  wire             if_above_i,
    input  wire             otherwise_i,
    output wire             verdict_o,
    input  wire             load_i,
    input  wire             zero_i,     // load all zeros instead
    input  wire             pick_b_i,
    input  wire [WIDTH-1:0] other_n_i,
    output wire [WIDTH-1:0] held_n_o    // inverted, like B
);
`ifdef EDF_ICE40
  edf_compare_load_ice40 #(.WIDTH(WIDTH), .USE_OTHER(USE_OTHER)) cells (
      .clk_i(clk_i), .a_i(a_i), .b_n_i(b_n_i),
      .if_above_i(if_above_i), .otherwise_i(otherwise_i), .verdict_o(verdict_o),
      .load_i(load_i), .zero_i(zero_i), .pick_b_i(pick_b_i), .other_n_i(other_n_i), .held_n_o(held_n_o)
  );
`else
  assign verdict_o = a_i > ~b_n_i ? if_above_i : otherwise_i;

  reg [WIDTH-1:0] held_n;
  always @(posedge clk_i)
    if (load_i) held_n <= zero_i ? {WIDTH{1'b0}} : pick_b_i ? b_n_i : USE_OTHER != 0 ? other_n_i : ~a_i;

  assign held_n_o = held_n;
`endif
endmodule

`default_nettype wire
