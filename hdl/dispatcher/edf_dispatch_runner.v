`default_nettype none
`include "edf_protocol.vh"

// What the processor last said that it runs, whether the meter charges that task, and whether the processor
// has to ask again.
module edf_dispatch_runner #(
    parameter ID_BITS = 5
) (
    input  wire               clk_i,
    input  wire               on_i,
    input  wire               isolates_i,
    // The processor's request, in the cycle in which it is acknowledged.
    input  wire               says_i,       // a `run` or an `idle`
    input  wire               says_run_i,
    input  wire               ends_i,
    input  wire               pauses_i,     // a `block`, a `sleep` or a wait
    input  wire [ID_BITS-1:0] id_i,
    input  wire [ID_BITS-1:0] written_id_i,  // of a write, from a cycle ahead
    output reg                runs_o,
    output reg                works_o,      // and its job has not ended
    output reg  [ID_BITS-1:0] running_o,
    // See edf_dispatch_meter.
    output reg                metered_o,
    output reg                changed_o,    // that, or the task, may be other than in the last cycle
    input  wire               exhausts_i,
    output reg                overran_o,    // until the sequencer has dealt with that
    input  wire               dealt_with_i,
    // The sequencer gives a task a new budget.
    input  wire               renews_i,
    input  wire [ID_BITS-1:0] renewed_i,
    // The task that should run.
    input  wire               has_next_i,
    input  wire [ID_BITS-1:0] next_i,
    input  wire               is_spare_i,
    output wire               follows_o,    // it is what the processor said
    output wire               switches_o    // the interrupt, a cycle ahead
);
  reg must_ask;
  reg runs_spare;  // nothing is charged for spare time, so it is a switch to go into that or out of it

  // If the task gives up the processor, the interrupt need not wait for the request to be carried out: the
  // processor can save its registers meanwhile.
  reg concerns_it;
  always @(posedge clk_i) concerns_it <= runs_o && written_id_i == running_o;

  wire gives_up = concerns_it && (ends_i || pauses_i);
  // A job that blocks pays for the switch, as it can do so at any rate. For the same reason it cannot stop
  // the meter with an `end` after that.
  wire is_done = concerns_it && ends_i && !must_ask;
  wire begins_anew = isolates_i && renews_i && runs_o && renewed_i == running_o;

  assign follows_o  = has_next_i == runs_o && (!runs_o || (next_i == running_o && is_spare_i == runs_spare));
  assign switches_o = gives_up || (!says_i && (must_ask || overran_o || !follows_o));

  always @(posedge clk_i) changed_o <= says_i || (metered_o && (ends_i || renews_i || exhausts_i || !on_i));

  always @(posedge clk_i)
    if (!on_i) begin
      runs_o    <= 1'b0;
      works_o   <= 1'b0;
      metered_o <= 1'b0;
      overran_o <= 1'b0;
      must_ask  <= 1'b0;
    end else if (says_i) begin
      runs_o     <= says_run_i;
      works_o    <= says_run_i;
      running_o  <= id_i;
      runs_spare <= is_spare_i;
      metered_o  <= says_run_i && isolates_i && !is_spare_i;
      overran_o  <= 1'b0;
      must_ask   <= 1'b0;
    end else begin
      works_o   <= works_o && !is_done;
      metered_o <= metered_o && !is_done && !begins_anew && !exhausts_i;
      overran_o <= (overran_o || exhausts_i) && !is_done && !begins_anew && !dealt_with_i;
      must_ask  <= must_ask || gives_up || begins_anew;
    end
endmodule

`default_nettype wire
