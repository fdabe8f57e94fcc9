`default_nettype none

// 8N1 transmitter that fetches each data bit as it needs it.
module edf_uart_tx #(
    parameter CLOCKS_PER_BIT = 12
) (
    input  wire clk_i,
    input  wire rst_i,
    input  wire send_i,  // another byte is ready
    input  wire bit_i,
    output wire take_o,  // `bit_i` is taken at this edge
    output reg  tx_o = 1'b1
);
  localparam TO_NEXT_BIT = CLOCKS_PER_BIT - 1;
  localparam TIMER_BITS = $clog2(TO_NEXT_BIT + 2);

  reg [TIMER_BITS-1:0] timer;
  reg [2:0] index;
  reg bit_ends, in_data, at_stop;
  wire idle = !in_data && !at_stop;

  assign take_o = bit_ends && in_data;

  always @(posedge clk_i) begin
    timer    <= rst_i || timer == 0 ? TO_NEXT_BIT[TIMER_BITS-1:0] : timer - 1'b1;
    bit_ends <= timer == 0;
  end

  always @(posedge clk_i)
    if (rst_i) {tx_o, in_data, at_stop, index} <= 6'b100_000;
    else if (bit_ends) begin
      tx_o    <= in_data ? bit_i : !(idle && send_i);
      in_data <= in_data ? index != 3'd7 : idle && send_i;
      at_stop <= in_data && index == 3'd7;
      index   <= index + {2'd0, in_data};
    end
endmodule

`default_nettype wire
