`default_nettype none

// edf_dispatch_usage loses and adds no cycle, under any switches, reads and clearings of other tasks, and a read gives
// the count as it was when its round began. The solver picks the task.
module usage_proof #(
    parameter WORD_BITS = 4
) (
    input wire clk,
    input wire counts, wants_to_say, said_id, wants_to_pick, picked_id, clear, wanted, high
);
  wire watched = $anyconst;
  reg rst = 1'b1, running = 1'b0;
  wire [2*WORD_BITS-1:0] half;
  wire behind, clearing, comes;

  // No cycle counts before the first switch.
  reg has_said = 1'b0;
  wire says = !rst && wants_to_say && !behind;
  wire picks = !rst && wants_to_pick && !clearing && !wanted;

  always @(posedge clk) begin
    {rst, has_said} <= {1'b0, has_said || says};
    if (says) running <= said_id;
  end

  edf_dispatch_usage #(1, WORD_BITS) usage (
      .clk_i(clk), .rst_i(rst), .counts_i(counts && has_said), .says_i(says), .running_i(running), .behind_o(behind),
      .clearing_o(clearing), .pick_i(picks), .id_i(picked_id), .clear_i(clear && picked_id != watched),
      .wanted_i(wanted && !rst), .high_i(high), .comes_o(comes), .half_o(half)
  );

  wire [WORD_BITS-1:0] words[0:7];
  wire [3:0] ran, owed, addend;
  wire [2:0] phase;
  wire counted, said, owes, owner, picked, at, clears, took_ran;
  `include "probes.vh"

  // The counter works a cycle after the fact, and from whatever the RAM held after the reset.
  reg [4*WORD_BITS-1:0] used, at_the_start;
  wire [4*WORD_BITS-1:0] stored = {words[4*watched+3], words[4*watched+2], words[4*watched+1], words[4*watched]};
  reg was_reset = 1'b1, was_its, came, was_high;
  always @(posedge clk) begin
    was_its <= !rst && counts && has_said && running == watched;
    was_reset <= rst;
    used      <= was_reset ? stored : used + was_its;
    {came, was_high} <= {comes && wanted && !rst, high};
    if (phase == 0) at_the_start <= stored;
  end

  wire ran_is_its = (owes ? running : owner) == watched;
  wire [5:0] to_come = (at == watched ? addend : 0) + (owes && owner == watched ? owed : 0) + (ran_is_its ? ran : 0);

  always @*
    if (!rst) begin
      goes_in_rounds: assert (phase < 6 && !(said && owes) && !(clearing && picked == watched) && !(clears && at == watched)
                              && (said || owes || !has_said || owner == running) && (has_said || !(said || owes || counted))
                              && was_its == (counted && (said ? owner : running) == watched));
      if (phase == 0 && !was_reset)
        counts_every_cycle: assert (stored + to_come == used && ran <= (took_ran ? 1 : 7) && (has_said || {ran, addend} == 0));
      if (came && picked == watched) reads_a_whole_half: assert (half == at_the_start[2*WORD_BITS*was_high+:2*WORD_BITS]);
      a_count_is_read: cover (came && half != 0);
    end
endmodule

`default_nettype wire
