`default_nettype none

// Timers in block RAM, and which of them is next; see edf_tournament. They can lie almost a whole turn
// of the clock ahead, so they are compared by their distance from now. Time must not pass an armed one.
module edf_release_timers #(
    parameter TIME_BITS  = 16,
    parameter INDEX_BITS = 6
) (
    input  wire                  clk_i,
    input  wire                  rst_i,
    input  wire [ TIME_BITS-1:0] now_i,       // rests while busy
    output wire                  busy_o,
    input  wire                  load_i,      // writes a time and no more; that timer has to be set afterwards
    // Only while not busy.
    input  wire                  refresh_i,   // `now_i` changes at this edge
    input  wire                  set_i,
    input  wire [INDEX_BITS-1:0] index_i,
    input  wire                  armed_i,
    input  wire [ TIME_BITS-1:0] time_i,
    output wire [ TIME_BITS-1:0] time_o,      // of `index_i`, armed or not, a cycle after one that was not busy
    // Valid while not busy.
    output wire                  any_o,
    output wire [INDEX_BITS-1:0] next_o,
    output wire [ TIME_BITS-1:0] distance_o
);
  wire [INDEX_BITS-1:0] asked;
  wire asking, unused_sign;

  edf_ram #(.ADDRESS_BITS(INDEX_BITS), .WIDTH(TIME_BITS)) times (
      .clk_i(clk_i), .write_i(set_i || load_i), .write_address_i(index_i), .write_data_i(time_i),
      .read_address_i(asking ? asked : index_i), .read_data_o(time_o)
  );

  reg [TIME_BITS-1:0] asked_distance;
  always @(posedge clk_i) asked_distance <= time_o - now_i;

  edf_tournament #(.KEY_BITS(TIME_BITS + 1), .INDEX_BITS(INDEX_BITS)) tournament (
      .clk_i(clk_i), .rst_i(rst_i), .busy_o(busy_o),
      .set_i(set_i), .index_i(index_i), .plays_i(armed_i), .refresh_i(refresh_i),
      .asking_o(asking), .asked_o(asked), .key_i({1'b0, asked_distance}),
      .any_o(any_o), .winner_o(next_o), .key_o({unused_sign, distance_o})
  );

`ifdef FORMAL
  always @* if (!rst_i) asks_no_load_in_a_run: assert (!(load_i && (set_i || refresh_i)));
`endif
endmodule

`default_nettype wire
