`default_nettype none

// The first of the words that are wanted. A tree, so its depth grows with the logarithm of WORDS.
module edf_first_word #(
    parameter WORDS = 32,
    parameter WIDTH = 5
) (
    input  wire [      WORDS-1:0] wanted_i,
    input  wire [WORDS*WIDTH-1:0] words_i,
    output wire                   found_o,
    output wire [      WIDTH-1:0] word_o
);
  reg [WORDS*WIDTH-1:0] words;
  reg [WORDS-1:0] found;
  integer stride, at;

  // Each level leaves its picks in the first word of each pair.
  always @* begin
    words = words_i;
    found = wanted_i;
    at    = 0;
    for (stride = 1; stride < WORDS; stride = 2 * stride)
      for (at = 0; at + stride < WORDS; at = at + 2 * stride) begin
        words[at*WIDTH+:WIDTH] = found[at] ? words[at*WIDTH+:WIDTH] : words[(at+stride)*WIDTH+:WIDTH];
        found[at]              = found[at] || found[at+stride];
      end
  end

  assign found_o = found[0];
  assign word_o  = words[WIDTH-1:0];
endmodule

`default_nettype wire
