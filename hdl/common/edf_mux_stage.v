`default_nettype none

// Half of a four-way multiplexer: each bit either picks from a pair or hands its select bit on.
// Two of these take two 4-input LUTs a bit, where synthesis by itself takes three, so it must not merge them.
(* keep_hierarchy *)
module edf_mux_stage #(
    parameter WIDTH = 6
) (
    input  wire             hand_on_i,
    input  wire [WIDTH-1:0] select_i,
    input  wire [WIDTH-1:0] low_i,
    input  wire [WIDTH-1:0] high_i,
    output wire [WIDTH-1:0] result_o
);
  assign result_o = hand_on_i ? select_i : (select_i & high_i) | (~select_i & low_i);
endmodule

`default_nettype wire
