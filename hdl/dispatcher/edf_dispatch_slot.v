`default_nettype none
`include "edf_protocol.vh"

// The one request that waits for the sequencer. It is the processor's, or else the dispatcher's own: an overrun
// that the meter has seen, the end of a turn of spare time, or an edge on an event input. The two sides take turns,
// so neither can hold up the other for more than one request.
module edf_dispatch_slot #(
    parameter ID_BITS = 5
) (
    input  wire               clk_i,
    input  wire               on_i,
    // The processor.
    input  wire               wants_i,       // its access needs the slot
    output wire               open_o,        // and may be acknowledged in the next cycle
    input  wire               acknowledges_i,
    input  wire               puts_i,        // only then
    input  wire [        3:0] action_i,
    input  wire [        3:0] call_i,
    input  wire [ID_BITS-1:0] id_i,
    input  wire [        3:0] traits_i,      // of a task that is created
    output wire               processors_o,  // the request that waits is the processor's
    // The dispatcher's own.
    input  wire               overran_i,     // if it falls first, the request is withdrawn
    input  wire               turn_over_i,
    input  wire [ID_BITS-1:0] running_i,
    input  wire               has_event_i,
    input  wire [ID_BITS-1:0] event_id_i,
    output reg                take_event_o,  // it has been, in the last cycle
    // These rest until it is answered. An overrun comes as a `release`, since that has the same short way.
    output reg                asked_o,
    output reg  [        3:0] action_o,
    output reg  [        3:0] call_o,
    output reg  [ID_BITS-1:0] id_o,
    output reg  [        3:0] traits_o,
    output reg                overrun_o,
    output reg                ends_turn_o,
    output wire               of_input_o,
    input  wire               answered_i
);
  reg processor_was_last;
  wire of_running = overran_i || turn_over_i;
  wire ends_turn = turn_over_i && !overran_i;
  wire has_own = of_running || has_event_i;
  wire takes_own = has_own && !asked_o && !acknowledges_i && (processor_was_last || !wants_i);
  wire withdrawn = overrun_o && !overran_i;

  assign open_o       = !asked_o && !(has_own && processor_was_last);
  assign processors_o = asked_o && processor_was_last;
  assign of_input_o   = !processor_was_last && !overrun_o && !ends_turn_o;

  always @(posedge clk_i) begin
    asked_o            <= on_i && (asked_o ? !answered_i && !withdrawn : takes_own || puts_i);
    processor_was_last <= on_i && (puts_i || (processor_was_last && !takes_own));
    take_event_o       <= takes_own && !of_running;
    if (!asked_o) begin
      action_o    <= acknowledges_i ? action_i : ends_turn ? 4'd0 : `EDF_ACTION_RELEASE;
      call_o      <= acknowledges_i ? call_i : ends_turn ? `EDF_CALL_PASS_TURN : 4'd0;
      id_o        <= acknowledges_i ? id_i : of_running ? running_i : event_id_i;
      traits_o    <= traits_i;
      overrun_o   <= !acknowledges_i && overran_i;
      ends_turn_o <= !acknowledges_i && ends_turn;
    end
  end
endmodule

`default_nettype wire
