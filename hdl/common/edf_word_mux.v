`default_nettype none

// Picks one of WORDS words; the result follows the index by a cycle. Past the last word it is arbitrary.
module edf_word_mux #(
    parameter WORDS      = 32,
    parameter WIDTH      = 6,
    parameter INDEX_BITS = 5
) (
    input  wire                   clk_i,
    input  wire [WORDS*WIDTH-1:0] words_i,
    input  wire [ INDEX_BITS-1:0] index_i,
    output reg  [      WIDTH-1:0] word_o
);
  localparam LEVELS = INDEX_BITS / 2;

  // Each level picks one word in four; an odd index bit is left for the end.
  genvar level, i;
  generate
    for (level = 0; level <= LEVELS; level = level + 1) begin : g_level
      for (i = 0; i < (1 << (INDEX_BITS - 2 * level)); i = i + 1) begin : g_node
        wire [WIDTH-1:0] word;
        if (level == 0) begin : g_leaf
          assign word = words_i[(i%WORDS)*WIDTH+:WIDTH];
        end else begin : g_pick
          wire [WIDTH-1:0] halfway;
          edf_mux_stage #(.WIDTH(WIDTH)) lower_pair (
              .hand_on_i(index_i[2*level-1]), .select_i({WIDTH{index_i[2*level-2]}}), .result_o(halfway),
              .low_i(g_level[level-1].g_node[4*i].word), .high_i(g_level[level-1].g_node[4*i+1].word)
          );
          edf_mux_stage #(.WIDTH(WIDTH)) upper_pair (
              .hand_on_i(!index_i[2*level-1]), .select_i(halfway), .result_o(word),
              .low_i(g_level[level-1].g_node[4*i+2].word), .high_i(g_level[level-1].g_node[4*i+3].word)
          );
        end
      end
    end
  endgenerate

  always @(posedge clk_i)
    word_o <= index_i[INDEX_BITS-1] ? g_level[LEVELS].g_node[INDEX_BITS%2].word
                                    : g_level[LEVELS].g_node[0].word;
endmodule

`default_nettype wire
