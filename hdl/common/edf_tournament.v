`default_nettype none

// Finds the least of many keys that are kept elsewhere, in block RAM. They are the leaves of a knock-out
// tournament: each node names the winner below it, so a key that changes replays only the matches on its
// way to the root, one a cycle. Keys are compared by the sign of their difference, so they may wrap.
// Of two equal ones the lower index wins.
//
// Nothing is reset. Every index has to be set once, and the answer is right when the last has been.
module edf_tournament #(
    parameter KEY_BITS   = 16,
    parameter INDEX_BITS = 6
) (
    input  wire                  clk_i,
    input  wire                  rst_i,
    output wire                  busy_o,       // for 5 cycles, and one more for each match
    // Only while not busy, and one at a time.
    input  wire                  set_i,        // the key of `index_i` is new from the next cycle
    input  wire [INDEX_BITS-1:0] index_i,
    input  wire                  plays_i,      // if low, it takes no part
    input  wire                  refresh_i,    // all keys change at this edge, but not their order
    // It asks for keys while it is busy.
    output wire                  asking_o,
    output wire [INDEX_BITS-1:0] asked_o,
    input  wire [  KEY_BITS-1:0] key_i,        // two cycles later
    // Valid while not busy.
    output reg                   any_o,
    output reg  [INDEX_BITS-1:0] winner_o,
    output wire [  KEY_BITS-1:0] key_o
);
  // Node 1 is the root, the children of n are 2n and 2n + 1, and index i is node 2^INDEX_BITS + i.
  localparam [INDEX_BITS:0] ROOT = 1;

  // The first contender is the node where a climb starts, and the others are the siblings on its way.
  // Each takes a cycle in each stage: 0 read the node, 1 and 2 ask for its key, 3 play, 4 record.
  reg [4:0] in_stage;
  reg [3:0] first;
  reg [INDEX_BITS:0] reading, recording;  // the node on the way, in stages 0 and 4
  reg [3:1] from_left;
  reg [3:2] plays;
  reg [INDEX_BITS-1:0] keyed, playing;  // the contender in stages 2 and 3

  wire begins = set_i || refresh_i;
  wire [INDEX_BITS:0] start = set_i ? {1'b1, index_i} : ROOT;
  wire [INDEX_BITS:0] above = first[0] ? reading : reading >> 1;
  wire [INDEX_BITS:0] contender = {reading[INDEX_BITS:1], reading[0] == first[0]};
  wire asked_plays;

  assign busy_o   = in_stage != 0;
  assign asking_o = in_stage[1];

  always @(posedge clk_i) begin
    in_stage  <= rst_i ? 5'b0 : {in_stage[3:0], begins || (in_stage[0] && above != ROOT)};
    first     <= {first[2:0], begins};
    reading   <= begins ? start : above;
    recording <= begins ? start : in_stage[4] ? recording >> 1 : recording;
  end

  edf_ram #(.ADDRESS_BITS(INDEX_BITS + 1), .WIDTH(INDEX_BITS + 1)) nodes (
      .clk_i(clk_i), .write_i(set_i || in_stage[4]), .write_address_i(in_stage[4] ? recording : {1'b1, index_i}),
      .write_data_i(in_stage[4] ? {any_o, winner_o} : {plays_i, index_i}),
      .read_address_i(contender), .read_data_o({asked_plays, asked_o})
  );

  always @(posedge clk_i) begin
    from_left <= {from_left[2:1], reading[0]};
    plays     <= {plays[2], asked_plays};
    keyed     <= asked_o;
    playing   <= keyed;
  end

  // The sign of the difference is that of the highest bits, unless the rest borrows. A bit below them breaks a tie.
  reg sign;
  wire [KEY_BITS-1:0] held_n;
  wire signs_differ = sign != key_i[KEY_BITS-1];
  wire contends = in_stage[3] && plays[3];
  wire walks_over = (in_stage[3] && first[3]) || (contends && !any_o);
  wire wins;

  edf_compare_load #(.WIDTH(KEY_BITS)) match (
      .clk_i(clk_i), .a_i({key_i[KEY_BITS-2:0], !from_left[3]}), .b_n_i({held_n[KEY_BITS-1:1], 1'b1}),
      .if_above_i(walks_over || (contends && signs_differ)), .otherwise_i(walks_over || (contends && !signs_differ)),
      .verdict_o(wins), .load_i(wins), .zero_i(1'b0), .pick_b_i(1'b0), .other_n_i({KEY_BITS{1'b0}}), .held_n_o(held_n)
  );

  assign key_o = {sign, ~held_n[KEY_BITS-1:1]};

  always @(posedge clk_i)
    if (wins) begin
      any_o    <= plays[3];
      winner_o <= playing;
      sign     <= key_i[KEY_BITS-1];
    end

  wire unused_bit = held_n[0];

`ifdef FORMAL
  always @* if (!rst_i) asks_one_thing_at_a_time: assert (!(set_i && refresh_i) && !(busy_o && begins));
`endif
endmodule

`default_nettype wire
