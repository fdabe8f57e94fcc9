`default_nettype none

// A task's share of a span of time: span * budget / deadline, rounded down. It is a long division whose dividend is
// made on the way, a bit of the span in each round, from the highest down. The span leaves this register at the top
// as the quotient comes in below. edf_dispatch_times keeps the remainder, or that less the deadline if it is negative.
// A round doubles the remainder and may add the budget, and each of the two can put 1 into the quotient.
module edf_dispatch_share #(
    parameter TIME_BITS = 16
) (
    input  wire                 clk_i,
    // See edf_dispatch_sequencer.
    input  wire                 load_i,
    input  wire [TIME_BITS-3:0] span_i,
    output wire                 may_skip_o,    // a leading zero needs no round
    input  wire                 skip_i,
    input  wire                 next_round_i,
    output wire                 last_round_o,
    // See edf_dispatch_times: the operation that is being executed, and the sign before it.
    input  wire                 doubles_i,
    input  wire                 reduces_i,
    input  wire                 negative_i,
    output reg                  bit_o,         // of the span, after `reduces_i`
    // After the last round.
    output wire [TIME_BITS-3:0] share_o,
    output reg                  is_zero_o
);
  localparam BITS = TIME_BITS - 2;  // of a span

  // What a round's budget has put into the quotient is known only in the next, so there is one round more, for a bit of 0.
  reg [BITS:0] bits;
  reg [4:0] rounds_left;
  reg owed;

  assign may_skip_o   = !bits[BITS] && !last_round_o;
  assign last_round_o = rounds_left == 5'd0;
  assign share_o      = bits[BITS:1];

  always @(posedge clk_i)
    if (load_i) rounds_left <= BITS[4:0];
    else if (skip_i || next_round_i) rounds_left <= rounds_left - 5'd1;

  always @(posedge clk_i)
    if (load_i) owed <= 1'b0;
    else if (doubles_i) owed <= !negative_i;

  // Being an addend too, `load_i` lets the multiplexer share the adder's LUTs.
  wire [BITS-1:0] paid = bits[BITS-1:0] + {{BITS - 1{load_i}}, owed};

  always @(posedge clk_i)
    if (load_i) begin
      bits      <= {span_i, 1'b0};
      is_zero_o <= 1'b1;
    end else if (skip_i || reduces_i) begin
      bits      <= {paid, reduces_i && !negative_i};
      bit_o     <= bits[BITS];
      is_zero_o <= is_zero_o && !owed && !bits[0];
    end
endmodule

`default_nettype wire
