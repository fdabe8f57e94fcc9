`default_nettype none

// Holds the best entry so far and meets it with one candidate a cycle. One of the two stays and the
// other leaves: normally the loser, but at the end of a pass the winner. The loser then opens the
// next pass, so no cycle is spent between passes.
module edf_selection_compare #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire                 running_i,
    input  wire                 compare_i,
    input  wire                 last_of_pass_i,
    input  wire                 flush_i,
    input  wire [  ID_BITS-1:0] id_i,
    input  wire                 active_i,
    input  wire [TIME_BITS-1:0] due_i,           // deadline less the time, signed
    input  wire [TIME_BITS-2:0] remaining_i,     // a cycle after the rest
    // The entry that leaves, two cycles later.
    output reg                  loser_o,
    output reg                  winner_o,
    output reg                  last_o,
    output wire [  ID_BITS-1:0] id_n_o,
    output wire                 active_o,
    output wire [TIME_BITS-1:0] due_n_o,
    output reg  [TIME_BITS-2:0] remaining_o
);
  // Inactive entries sort last, and the id settles ties, so the order of a scan does not matter.
  // Flipping the sign bit makes signed times compare as unsigned ones.
  localparam KEY_BITS = 1 + TIME_BITS + ID_BITS;
  localparam [TIME_BITS-1:0] SIGN = {1'b1, {TIME_BITS - 1{1'b0}}};

  reg [KEY_BITS-1:0] candidate, best_n;
  reg [TIME_BITS-2:0] best_remaining;
  reg swap_if_earlier, swap_if_later, flushing;

  // Both are set to load the first entry and to let out the last, and neither during a stall.
  always @(posedge clk_i) begin
    candidate       <= {!active_i, due_i ^ SIGN, id_i};
    swap_if_earlier <= !running_i || flush_i || (compare_i && !last_of_pass_i);
    swap_if_later   <= !running_i || flush_i || (compare_i && last_of_pass_i);
    flushing        <= running_i && flush_i;
  end

  wire swap;
  wire [KEY_BITS-1:0] leaving_n;

  edf_compare_load #(.WIDTH(KEY_BITS)) leaving (
      .clk_i(clk_i), .a_i(candidate), .b_n_i(best_n),
      .if_above_i(swap_if_later), .otherwise_i(swap_if_earlier), .verdict_o(swap),
      .load_i(1'b1), .zero_i(1'b0), .pick_b_i(swap), .other_n_i({KEY_BITS{1'b0}}), .held_n_o(leaving_n)
  );

  always @(posedge clk_i)
    if (swap) begin
      best_n         <= ~candidate;
      best_remaining <= remaining_i;
    end

  always @(posedge clk_i) begin
    remaining_o <= swap ? best_remaining : remaining_i;
    loser_o     <= swap_if_earlier && !swap_if_later;
    winner_o    <= running_i && !last_o && (flushing || (swap_if_later && !swap_if_earlier));
    last_o      <= running_i && flushing;
  end

  assign active_o = leaving_n[KEY_BITS-1];
  assign due_n_o  = leaving_n[ID_BITS+:TIME_BITS] ^ SIGN;
  assign id_n_o   = leaving_n[ID_BITS-1:0];
endmodule

`default_nettype wire
