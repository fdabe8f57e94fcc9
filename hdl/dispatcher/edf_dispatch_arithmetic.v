`default_nettype none
`include "edf_protocol.vh"

// What each state of edf_dispatch_sequencer computes: one operation on the last result and a term. The result
// is there in the next state, and stays until a state computes another.
module edf_dispatch_arithmetic #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    // See edf_dispatch_sequencer.
    input  wire [          5:0] state_i,
    input  wire                 proceed_i,
    input  wire [  ID_BITS-1:0] id_i,
    input  wire [          3:0] action_i,
    input  wire                 watched_i,
    input  wire                 sleeps_i,
    input  wire [TIME_BITS-1:0] now_i,
    input  wire [TIME_BITS-3:0] operand_i,
    output wire                 reads_ram_o,   // the state needs a cycle for that, before it may proceed
    output wire                 last_place_o,  // the loop of SHARE is in its last round
    output wire [TIME_BITS-1:0] result_o
);
  `include "edf_dispatch_states.vh"
  `include "edf_dispatch_times.vh"
  localparam LAST_PLACE = TIME_BITS - 3;

  reg [4:0] place;  // the bit that the loop of SHARE is at
  reg multiplies;  // that bit, of the word that the state before has read
  wire picked_bit;

  assign last_place_o = place == LAST_PLACE[4:0];

  always @(posedge clk_i)
    if (proceed_i && !rst_i)
      case (state_i)
        SHARE_SPAN:                     place <= 5'd0;
        SHARE_TAKE_DEADLINE:            place <= place + 5'd1;
        SHARE_SPAN_BIT, SHARE_LEFT_BIT: multiplies <= picked_bit;
        default: ;
      endcase

  reg [2:0] operation;
  reg [3:0] term, target;
  reg computes;

  always @* begin
    computes  = 1'b1;
    operation = LOAD;
    term      = NONE;
    target    = NONE;
    case (state_i)
      WIPE_BUDGET:   target = BUDGET;
      WIPE_PERIOD:   target = PERIOD;
      WIPE_DEADLINE: target = DEADLINE;

      // LEFT turns from the time at which the budget ends into what is left of it.
      FETCH_LEFT: term = LEFT;
      FETCH_CHARGE: begin
        operation = MINUS;
        term      = NOW;
        target    = LEFT;
      end

      SET_WORD: begin
        term   = OPERAND;
        target = action_i == `EDF_ACTION_SET_BUDGET ? BUDGET : action_i == `EDF_ACTION_SET_PERIOD ? PERIOD : DEADLINE;
      end

      // The signs of -budget, deadline - budget and period - deadline tell whether the times are in order.
      CREATE_LESS_BUDGET: begin
        operation = NEGATE;
        term      = BUDGET;
      end
      CREATE_PLUS_DEADLINE: begin
        operation = PLUS;
        term      = DEADLINE;
      end
      CREATE_LESS_DEADLINE: begin
        operation = NEGATE;
        term      = DEADLINE;
      end
      CREATE_PLUS_PERIOD: begin
        operation = PLUS;
        term      = PERIOD;
      end
      // START = now + offset - period: the first period begins when one before it would end.
      CREATE_NOW: term = NOW;
      CREATE_PLUS_OFFSET: begin
        operation = PLUS;
        term      = OPERAND;
      end
      CREATE_START: begin
        operation = MINUS;
        term      = PERIOD;
        target    = START;
      end

      // SPAN = start + deadline - now.
      SHARE_START: term = START;
      SHARE_DEADLINE: begin
        operation = PLUS;
        term      = DEADLINE;
      end
      SHARE_SPAN: begin
        operation = MINUS;
        term      = NOW;
        target    = SPAN;
      end
      // The sign of budget * span - deadline * left. Both products are made together, from their lowest
      // bit up; halving drops a bit but keeps the sign.
      SHARE_SPAN_BIT: begin
        computes = 1'b0;
        term     = SPAN;
      end
      SHARE_ADD_BUDGET: begin
        operation = place == 0 ? LOAD : HALF_PLUS;
        term      = multiplies ? BUDGET : NONE;
      end
      SHARE_LEFT_BIT: begin
        computes = 1'b0;
        term     = LEFT;
      end
      SHARE_TAKE_DEADLINE: begin
        operation = MINUS;
        term      = multiplies ? DEADLINE : NONE;
      end

      RENEW_BUDGET: begin
        term   = BUDGET;
        target = LEFT;
      end
      RENEW_START: begin
        term   = NOW;
        target = START;
      end

      // CREATE and RENEW end with START as their result, and so skip the first of these.
      DUE_START: term = START;
      DUE_TIME: begin
        operation = PLUS;
        term      = watched_i ? DEADLINE : PERIOD;
      end

      // The end of its sleep, or else of its budget, which LEFT then keeps.
      TIMER_ALARM_NOW: term = NOW;
      TIMER_ALARM_TIME: begin
        operation = PLUS;
        term      = sleeps_i ? OPERAND : LEFT;
        target    = sleeps_i ? NONE : LEFT;
      end

      default: computes = 1'b0;
    endcase
  end

  edf_dispatch_times #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) times (
      .clk_i(clk_i), .now_i(now_i), .operand_i(operand_i), .id_i(id_i), .term_i(term), .from_ram_o(reads_ram_o),
      .place_i(place), .bit_o(picked_bit),
      .compute_i(proceed_i && computes), .operation_i(operation), .target_i(target), .result_o(result_o)
  );
endmodule

`default_nettype wire
