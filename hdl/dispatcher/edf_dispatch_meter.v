`default_nettype none

// Charges the running task for each clock cycle, whatever the sequencer is at. It holds two of that task's words:
// LEFT, the units that it has not used up, and PART, the cycles that it has used of the first of those. At a switch
// it borrows the RAM of edf_dispatch_times for three cycles, to swap them. No cycle goes uncharged in between.
module edf_dispatch_meter #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5,
    parameter WORD_BITS = 24,
    parameter UNIT_BITS = 24
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire [         23:0] unit_i,           // in cycles; at 0 nothing is charged
    output wire                 counts_o,         // it is not 0
    // The task to charge. It may be another only while the meter is not behind.
    input  wire                 metered_i,
    input  wire [  ID_BITS-1:0] running_i,
    input  wire                 changed_i,        // in any cycle in which one of those has
    output wire                 behind_o,
    output wire                 exhausts_o,       // its budget is gone
    // The task that the sequencer is at.
    input  wire [  ID_BITS-1:0] id_i,
    output wire                 holds_it_o,       // so its words in the RAM are out of date
    input  wire                 renews_i,         // they are written, so the meter must forget its own
    // See edf_dispatch_times.
    output wire                 borrows_o,
    output wire                 reads_o,
    output wire [  ID_BITS+2:0] read_address_o,
    input  wire [WORD_BITS-1:0] word_i,
    output wire                 writes_o,
    output wire [  ID_BITS+2:0] write_address_o,
    output reg  [WORD_BITS-1:0] word_o
);
  `include "edf_dispatch_times.vh"
  localparam TOP = TIME_BITS - 1;
  // `part` counts from 1 up to a unit. In the RAM its lowest bit is inverted, so that a word of 0 is a fresh unit.
  localparam [23:0] FIRST = 1;
  localparam [23:0] IN_USE = ~(~24'd0 << UNIT_BITS);

  reg fetches, swaps_part, swaps_left_n;  // the three cycles
  reg owes;  // a unit was used up while `left` was being loaded
  reg holds;
  reg [ID_BITS-1:0] held;

  wire swaps_left = !swaps_left_n;
  wire differs = metered_i != holds || (holds && running_i != held);

  assign behind_o   = changed_i || borrows_o || owes;
  assign holds_it_o = holds && held == id_i;
  assign borrows_o  = fetches || swaps_part || swaps_left;

  always @(posedge clk_i) begin
    fetches      <= !rst_i && differs && !borrows_o;
    swaps_part   <= !rst_i && fetches;
    swaps_left_n <= rst_i || !swaps_part;
    holds        <= !rst_i && (swaps_left ? metered_i : holds && !(renews_i && holds_it_o));
    if (swaps_left) held <= running_i;
  end

  reg [23:0] part;
  reg [TOP-1:0] left;  // it can count on for a cycle or two, and stops once it is negative
  reg used_a_unit;

  assign counts_o = unit_i != 0;

  wire [23:0] its_part = (swaps_part ? word_i[23:0] ^ FIRST : part) & IN_USE;
  wire fills_a_unit = counts_o && its_part == unit_i;
  // Less one, or two. Being the addend too, `swaps_left_n` lets the multiplexer share the adder's LUTs.
  wire [TOP-1:0] less = left + {{TOP - 1{swaps_left_n}}, !(used_a_unit && owes)};
  wire is_negative = left[TOP-1];

  assign exhausts_o = holds && (is_negative || left == 0) && !behind_o;

  always @(posedge clk_i) begin
    part        <= (fills_a_unit ? FIRST : its_part + {23'b0, counts_o}) & IN_USE;
    used_a_unit <= fills_a_unit;
    owes        <= !rst_i && swaps_left && used_a_unit;
    if (swaps_left || ((used_a_unit || owes) && !is_negative)) left <= swaps_left_n ? less : word_i[TOP-1:0];
  end

  assign reads_o         = fetches || swaps_part;
  assign read_address_o  = {running_i, fetches ? PART[2:0] : LEFT[2:0]};
  assign writes_o        = holds && (swaps_part || swaps_left);
  assign write_address_o = {held, swaps_part ? PART[2:0] : LEFT[2:0]};

  always @* begin
    word_o        = {WORD_BITS{1'b0}};
    word_o[TOP:0] = {is_negative, left};
    if (swaps_part) word_o[23:0] = part ^ FIRST;
  end

  wire unused_bits = &word_i;
endmodule

`default_nettype wire
