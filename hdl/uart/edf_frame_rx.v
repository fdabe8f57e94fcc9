`default_nettype none
`include "edf_protocol.vh"

// Finds requests in the received bits. After a bad frame it simply looks for the next sync mark.
module edf_frame_rx #(
    parameter CLOCKS_PER_BIT = 12
) (
    input  wire                         clk_i,
    input  wire                         rst_i,
    input  wire                         rx_i,
    input  wire                         hold_i,     // `request_o` is in use: a frame that arrives is lost
    output reg                          valid_o,
    output reg  [`EDF_REQUEST_BITS-1:0] request_o
);
  localparam [7:0] SYNC = `EDF_REQUEST_SYNC;
  localparam LAST_OF_BODY = `EDF_REQUEST_BITS / 8 - 1;
  localparam LAST_OF_FRAME = LAST_OF_BODY + 4;

  wire received, value, checksum_bit;
  wire [2:0] index;

  edf_uart_rx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) uart (
      .clk_i(clk_i), .rst_i(rst_i), .rx_i(rx_i), .valid_o(received), .bit_o(value), .index_o(index)
  );

  reg in_body, in_checksum, was_sound;
  reg [3:0] bytes;  // since the sync mark
  wire hunting = !in_body && !in_checksum;
  wire byte_ends = received && index == 3'd7;
  wire frame_ends = byte_ends && bytes == LAST_OF_FRAME[3:0];

  // Whether the sync mark, or the frame after it, is as it should be up to and with this bit.
  wire sound = hunting ? (was_sound || index == 3'd0) && value == SYNC[index]
             : in_body ? was_sound && !hold_i
             :           was_sound && value == checksum_bit;

  edf_crc32 crc (
      .clk_i(clk_i), .clear_i(hunting), .shift_i(received), .in_message_i(in_body), .bit_i(value),
      .checksum_bit_o(checksum_bit)
  );

  always @(posedge clk_i) begin
    if (received) was_sound <= sound;
    if (received && in_body && !hold_i) request_o <= {value, request_o[`EDF_REQUEST_BITS-1:1]};
    valid_o <= !rst_i && in_checksum && frame_ends && sound;
  end

  always @(posedge clk_i)
    if (rst_i) {in_body, in_checksum} <= 2'b00;
    else if (byte_ends) begin
      bytes       <= hunting ? 4'd0 : bytes + 4'd1;
      in_body     <= hunting ? sound : in_body && bytes != LAST_OF_BODY[3:0];
      in_checksum <= in_body ? bytes == LAST_OF_BODY[3:0] : in_checksum && !frame_ends;
    end
endmodule

`default_nettype wire
