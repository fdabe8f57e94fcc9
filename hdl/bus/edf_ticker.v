`default_nettype none

// Divides the clock into units of time, and counts the ticks that the list has not taken yet.
module edf_ticker #(
    parameter TICK_BITS = 5,  // they must be taken before these overflow
    parameter UNIT_BITS = 24  // of `clocks_i`
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 write_i,
    input  wire [         23:0] clocks_i,
    output reg  [         23:0] clocks_o,   // in one unit; 0 is off
    output wire                 waiting_o,
    input  wire                 take_i,
    output reg  [TICK_BITS-1:0] taken_o
);
  localparam [TICK_BITS-1:0] NONE = 0;
  localparam [23:0] IN_USE = ~(~24'd0 << UNIT_BITS);

  reg [23:0] left;  // rests at 0 while off
  reg [TICK_BITS-1:0] waiting;
  reg tick, restart;
  // Being the addend too, it lets the multiplexer share the adder's LUTs.
  wire counts_down = !restart && left[23:1] != 0;

  always @(posedge clk_i) begin
    if (rst_i) clocks_o <= 24'd0;
    else if (write_i) clocks_o <= clocks_i & IN_USE;
    restart <= rst_i || write_i;
    left    <= (counts_down ? left + {24{counts_down}} : clocks_o) & IN_USE;
    tick    <= !rst_i && !restart && left == 24'd1;
  end

  always @(posedge clk_i) begin
    waiting <= rst_i ? NONE : (take_i ? NONE : waiting) + {NONE[TICK_BITS-1:1], tick};
    if (take_i) taken_o <= waiting;
  end

  assign waiting_o = waiting != 0;

`ifdef FORMAL
  always @* if (!rst_i) asks_ticks_taken_in_time: assert (take_i || !tick || waiting != ~NONE);
`endif
endmodule

`default_nettype wire
