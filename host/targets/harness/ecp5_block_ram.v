`default_nettype none

// The ECP5's block RAM without output registers, for the simulation of a bitstream. Yosys has no model of it.
// With WIDTH_A at 36, port A writes the data pins of both ports. A word that one port reads while the other
// writes it comes out as it was; on the chip that is undefined.
module ecp5_block_ram #(
    parameter           WIDTH_A     = 18,
    parameter           WIDTH_B     = 18,
    parameter [  127:0] WRITEMODE_A = "NORMAL",
    parameter [  127:0] WRITEMODE_B = "NORMAL",
    parameter [  127:0] RESETMODE   = "SYNC",
    parameter [18431:0] CONTENTS    = 0
) (
    input  wire        a_clk_i, a_enable_i, a_reset_i, a_write_i,
    input  wire [13:0] a_address_i,
    input  wire [17:0] a_data_i,
    input  wire        b_clk_i, b_enable_i, b_reset_i, b_write_i,
    input  wire [13:0] b_address_i,
    input  wire [17:0] b_data_i,
    output wire [35:0] data_o  // port B's pins above port A's
);
  // Both ports write it, as on the chip.
  /* verilator lint_off MULTIDRIVEN */
  reg [35:0] rows[0:511];
  /* verilator lint_on MULTIDRIVEN */

  integer i;
  initial for (i = 0; i < 512; i = i + 1) rows[i] = CONTENTS[36*i+:36];

  // A row is four lanes of 9 bits. An address counts 8 bits to a lane, and words narrower than a lane skip its ninth.
  function [5:0] start_of(input integer width, input [4:0] address);
    reg [4:0] first;
    begin
      first    = address & (5'h1f << ($clog2(width + 1) - 1));
      start_of = 6'd9 * {4'd0, first[4:3]} + {3'd0, first[2:0]};
    end
  endfunction

  // In words of several lanes, the lowest address bits enable the lanes.
  function [35:0] mask_of(input integer width, input [3:0] lanes);
    mask_of = ~({36{1'b1}} << width)
        & (width < 18 ? {36{1'b1}} : {{9{lanes[3]}}, {9{lanes[2]}}, {9{lanes[1]}}, {9{lanes[0]}}});
  endfunction

  function [35:0] written(input integer width, input [4:0] address, input [35:0] row, input [35:0] data);
    written = row ^ ((((row >> start_of(width, address)) ^ data) & mask_of(width, address[3:0])) << start_of(width, address));
  endfunction

  function [35:0] read(input integer width, input [4:0] address, input [35:0] row);
    read = (row >> start_of(width, address)) & mask_of(width, 4'hf);
  endfunction

  wire [35:0] a_row = rows[a_address_i[13:5]], b_row = rows[b_address_i[13:5]];
  wire [35:0] a_new = written(WIDTH_A, a_address_i[4:0], a_row, {b_data_i, a_data_i});
  wire [35:0] b_new = written(WIDTH_B, b_address_i[4:0], b_row, {18'd0, b_data_i});
  reg  [35:0] a_word = 36'd0, b_word = 36'd0;

  always @(posedge a_clk_i) begin
    if (a_enable_i && a_write_i) rows[a_address_i[13:5]] <= a_new;
    if (a_reset_i) a_word <= 36'd0;
    else if (a_enable_i && !(a_write_i && WRITEMODE_A == "NORMAL"))
      a_word <= read(WIDTH_A, a_address_i[4:0], a_write_i && WRITEMODE_A == "WRITETHROUGH" ? a_new : a_row);
  end

  always @(posedge b_clk_i) begin
    if (b_enable_i && b_write_i) rows[b_address_i[13:5]] <= b_new;
    if (b_reset_i) b_word <= 36'd0;
    else if (b_enable_i && !(b_write_i && WRITEMODE_B == "NORMAL"))
      b_word <= read(WIDTH_B, b_address_i[4:0], b_write_i && WRITEMODE_B == "WRITETHROUGH" ? b_new : b_row);
  end

  wire [35:0] a_out = RESETMODE == "ASYNC" && a_reset_i ? 36'd0 : a_word;
  wire [35:0] b_out = RESETMODE == "ASYNC" && b_reset_i ? 36'd0 : b_word;
  wire unused_a_out = |a_out[35:18];
  assign data_o = WIDTH_B == 36 ? b_out : {b_out[17:0], a_out[17:0]};
endmodule

`default_nettype wire
