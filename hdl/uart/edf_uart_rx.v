`default_nettype none

// 8N1 receiver that hands on each data bit as it comes, sampled once in its middle.
module edf_uart_rx #(
    parameter CLOCKS_PER_BIT = 12
) (
    input  wire       clk_i,
    input  wire       rst_i,
    input  wire       rx_i,
    output reg        valid_o,
    output reg        bit_o,
    output reg  [2:0] index_o   // of the bit in its byte
);
  localparam TO_FIRST_BIT = CLOCKS_PER_BIT + (CLOCKS_PER_BIT - 1) / 2 - 1;
  localparam TO_NEXT_BIT = CLOCKS_PER_BIT - 1;
  localparam TIMER_BITS = $clog2(TO_FIRST_BIT + 2);

  // The pin is not in step with the clock; nothing but these two flip-flops sees it.
  reg rx_unsettled, rx;
  always @(posedge clk_i) {rx, rx_unsettled} <= {rx_unsettled, rx_i};

  reg [TIMER_BITS-1:0] timer;
  reg [3:0] bits;  // 8 is the stop bit
  reg receiving;
  wire sample = receiving && timer == 0;

  always @(posedge clk_i) begin
    receiving <= !rst_i && (receiving ? !(sample && bits[3]) : !rx);
    timer     <= !receiving ? TO_FIRST_BIT[TIMER_BITS-1:0]
               : sample     ? TO_NEXT_BIT[TIMER_BITS-1:0]
               :              timer - 1'b1;
    bits      <= !receiving ? 4'd0 : bits + {3'd0, sample};
  end

  always @(posedge clk_i) begin
    valid_o <= sample && !bits[3];
    bit_o   <= rx;
    index_o <= bits[2:0];
  end
endmodule

`default_nettype wire
