`default_nettype none

// Keeps the time, and works out the remaining time of a task that enters or runs.
//
//   cycle of an advance  3               4                     5                 6
//                        cut the step    add it, take it off   stop the work     write the work
//                        to the window   the running task      at zero
module edf_compact_clock #(
    parameter TIME_BITS = 16
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 set_i,
    input  wire [TIME_BITS-1:0] time_i,
    output reg  [TIME_BITS-1:0] now_n_o,      // inverted, like the step, so that nothing needs an inverter
    input  wire                 start_i,
    input  wire                 entering_i,   // makes `remaining_o` the amount, two cycles later
    input  wire [TIME_BITS-2:0] amount_i,
    // Cycle 3.
    input  wire                 limited_i,    // by a first deadline,
    input  wire [TIME_BITS-1:0] first_due_i,  // which is this far off, less one
    // Cycle 4.
    output reg                  stopped_o,
    input  wire                 advance_i,
    input  wire                 runs_i,
    input  wire [TIME_BITS-2:0] remaining_i,
    input  wire                 overrun_i,
    // Cycle 6.
    output reg                  charge_o,
    output reg  [TIME_BITS-2:0] remaining_o,
    output reg                  overrun_o,
    output reg                  overran_o     // for the first time; stays until the next start
);
  localparam TOP = TIME_BITS - 1;

  // A deadline may fall 2^TOP - 1 behind. For one that has come, the time left until then is what the
  // lower bits of `first_due_i` say.
  wire [TOP-1:0] room_n = ~first_due_i[TOP-1:0];
  wire [TOP:0] excess = {1'b0, amount_i} + {1'b0, room_n};
  wire cut = limited_i && first_due_i[TOP] && excess[TOP];
  reg [TOP-1:0] step_n;

  always @(posedge clk_i) begin
    stopped_o <= cut;
    step_n    <= cut ? room_n : ~amount_i;
  end

  always @(posedge clk_i)
    if (rst_i) now_n_o <= {TIME_BITS{1'b1}};
    else if (set_i) now_n_o <= ~time_i;
    else if (advance_i) now_n_o <= now_n_o + {1'b1, step_n} + 1'b1;

  // Kept apart from the multiplexer after it: merged, they overfill an iCE40's tiles, which cuts the carry chain.
  (* keep *) wire [TOP:0] left;
  assign left = {1'b0, remaining_i} + {1'b1, step_n} + 1'b1;
  reg charging, ran_out;  // cycle 5

  always @(posedge clk_i) begin
    charging <= !rst_i && advance_i && runs_i;
    charge_o <= !rst_i && charging;
    ran_out  <= left[TOP];
  end

  always @(posedge clk_i)
    if (!charging) begin
      overrun_o   <= !entering_i && overrun_i;
      remaining_o <= entering_i ? ~step_n : left[TOP-1:0];
    end else if (ran_out) begin
      overrun_o   <= 1'b1;
      remaining_o <= {TOP{1'b0}};
    end

  always @(posedge clk_i)
    if (rst_i || start_i) overran_o <= 1'b0;
    else if (charging) overran_o <= ran_out && !overrun_o;

  wire unused_bits = &excess;
endmodule

`default_nettype wire
