`default_nettype none

// A match of edf_dispatch_trees: a contender's key against the winner's so far, which this holds. The earlier time
// wins, by the sign of their difference, and then the lower rank. The two are compared side by side, for speed.
module edf_dispatch_match #(
    parameter TIME_BITS = 16,
    parameter RANK_BITS = 14
) (
    input  wire                 clk_i,
    input  wire [TIME_BITS-1:0] time_i,
    input  wire [RANK_BITS-1:0] rank_i,
    // How it can win. With none of the first three, it loses.
    input  wire                 walks_over_i,
    input  wire                 by_time_i,     // or by rank, at equal times
    input  wire                 by_rank_i,     // whatever the times
    input  wire                 wins_tie_i,
    output wire                 wins_o,
    output wire [TIME_BITS-1:0] time_o
);
  localparam TOP = TIME_BITS - 1;

  // A bit below each key breaks a tie.
  reg sign;
  wire [TOP:0] time_n;
  wire [RANK_BITS:0] rank_n;
  wire signs_differ = sign != time_i[TOP];
  wire wins_on_time, wins_on_rank;

  // Synthesis does not know how soon the verdicts are needed. Left to itself, it makes these deeper.
  (* keep *) wire walks_over;
  (* keep *) wire [15:0] same_pairs;
  (* keep *) wire [3:0] same_bytes;
  wire [TIME_BITS+31:0] differences = {32'b0, time_i ^ time_o};

  genvar i;
  generate
    for (i = 0; i < 16; i = i + 1) begin : g_pair
      assign same_pairs[i] = differences[2*i+:2] == 2'b00;
    end
    for (i = 0; i < 4; i = i + 1) begin : g_byte
      assign same_bytes[i] = &same_pairs[4*i+:4];
    end
  endgenerate

  assign walks_over = walks_over_i;

  assign time_o = {sign, ~time_n[TOP:1]};
  assign wins_o = wins_on_time || wins_on_rank;

  always @(posedge clk_i) if (wins_o) sign <= time_i[TOP];

  // The sign of the difference is that of the highest bits, unless the rest borrows.
  edf_compare_load #(.WIDTH(TIME_BITS)) times (
      .clk_i(clk_i), .a_i({time_i[TOP-1:0], 1'b1}), .b_n_i({time_n[TOP:1], 1'b1}),
      .if_above_i(walks_over || (by_time_i && signs_differ)), .otherwise_i(walks_over || (by_time_i && !signs_differ)),
      .verdict_o(wins_on_time), .load_i(wins_o), .zero_i(1'b0), .pick_b_i(1'b0), .other_n_i({TIME_BITS{1'b0}}), .held_n_o(time_n)
  );

  edf_compare_load #(.WIDTH(RANK_BITS + 1)) ranks (
      .clk_i(clk_i), .a_i({rank_i, !wins_tie_i}), .b_n_i({rank_n[RANK_BITS:1], 1'b1}),
      .if_above_i(1'b0), .otherwise_i(by_rank_i || (by_time_i && &same_bytes)),
      .verdict_o(wins_on_rank), .load_i(wins_o), .zero_i(1'b0), .pick_b_i(1'b0), .other_n_i({RANK_BITS + 1{1'b0}}), .held_n_o(rank_n)
  );

  wire unused_bits = &{time_n[0], rank_n[0], differences};
endmodule

`default_nettype wire
