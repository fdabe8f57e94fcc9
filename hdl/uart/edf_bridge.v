`default_nettype none
`include "edf_protocol.vh"

// Turns each request on the UART into one Wishbone access, at most once. The data of the last
// replies is kept, so a request that comes again is answered without touching the bus.
// A burst is so many reads, each with its own place among those kept, whose words share one reply.
module edf_bridge #(
    parameter CLOCKS_PER_BIT = 12,
    parameter BURSTS         = 0,  // if 0, a burst is taken for one read
    parameter NARROW         = 0   // keeps the replies in one block RAM of an iCE40, for some more cells
) (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire        rx_i,
    output wire        tx_o,
    output wire        request_seen_o,
    output reg         stb_o,
    output wire        we_o,
    output wire [13:0] adr_o,
    output wire [31:0] dat_o,
    input  wire [31:0] dat_i,
    input  wire        ack_i
);
  wire [`EDF_REQUEST_BITS-1:0] request;
  wire [7:0] number = request[`EDF_REQUEST_SEQUENCE];
  wire hello = request[`EDF_REQUEST_KIND] == `EDF_KIND_HELLO;
  wire burst = BURSTS != 0 && request[`EDF_REQUEST_KIND] == `EDF_KIND_BURST;
  assign we_o  = request[`EDF_REQUEST_KIND] == `EDF_KIND_WRITE;
  assign adr_o = request[`EDF_REQUEST_ADDRESS];
  assign dat_o = request[`EDF_REQUEST_DATA];

  reg occupied, recalling, replying, opened;
  reg [7:0] expected, lead, status;
  wire tx_busy;

  edf_frame_rx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) receiver (
      .clk_i(clk_i), .rst_i(rst_i), .rx_i(rx_i), .hold_i(occupied),
      .valid_o(request_seen_o), .request_o(request)
  );

  // The number is in long before the checksum, so `lead` has settled when a request is seen.
  always @(posedge clk_i) lead <= number - expected;
  wire is_next = lead == 8'd0;
  wire is_repeat = lead[7];
  wire carry_out = opened && !hello && is_next;
  wire answered = stb_o && ack_i;

  reg [`EDF_BURST_BITS-1:0] words_sent;
  reg carrying_out;  // from the cycle after a request is seen
  wire [7:0] word = burst ? {{8 - `EDF_BURST_BITS{1'b0}}, words_sent} : 8'd0;
  wire last_word = !burst || &words_sent;
  wire handed_over = replying && !tx_busy;
  wire begin_word = request_seen_o || (handed_over && !last_word);
  wire uses_bus = request_seen_o ? carry_out : carrying_out;

  always @(posedge clk_i)
    if (request_seen_o) {words_sent, carrying_out} <= {{`EDF_BURST_BITS{1'b0}}, carry_out};
    else if (handed_over) words_sent <= words_sent + 1'b1;

  always @(posedge clk_i)
    if (rst_i) {occupied, stb_o, recalling, replying, opened} <= 5'b0;
    else begin
      occupied  <= request_seen_o || (occupied && !(handed_over && last_word));
      stb_o     <= (begin_word && uses_bus) || (stb_o && !ack_i);
      recalling <= (begin_word && !uses_bus) || answered;
      replying  <= recalling || (replying && tx_busy);
      opened    <= opened || (request_seen_o && hello);
    end

  always @(posedge clk_i)
    if (request_seen_o) begin
      if (hello || carry_out) expected <= number + (burst ? 8'd1 << `EDF_BURST_BITS : 8'd1);
      status <= hello                ? `EDF_ANSWER_OPENED
              : !opened              ? `EDF_ANSWER_RESET
              : is_next || is_repeat ? `EDF_ANSWER_DONE
              :                        `EDF_ANSWER_OUT_OF_ORDER;
    end

  // The narrow RAM is slow, so it needs the place of a request's first word before that is seen.
  wire [7:0] place = number + (NARROW != 0 && !occupied ? 8'd0 : word);
  wire [31:0] kept;

  generate
    if (NARROW != 0) begin : g_narrow
      edf_narrow_ram #(.ADDRESS_BITS(`EDF_WINDOW_BITS)) replies (
          .clk_i(clk_i), .address_i(place[`EDF_WINDOW_BITS-1:0]), .write_i(answered), .write_data_i(dat_i), .read_data_o(kept)
      );
    end else begin : g_wide
      edf_ram #(.ADDRESS_BITS(`EDF_WINDOW_BITS), .WIDTH(32)) replies (
          .clk_i(clk_i), .write_i(answered), .write_address_i(place[`EDF_WINDOW_BITS-1:0]),
          .write_data_i(dat_i), .read_address_i(place[`EDF_WINDOW_BITS-1:0]), .read_data_o(kept)
      );
    end
  endgenerate

  reg [`EDF_REPLY_BITS-1:0] reply;
  always @* begin
    reply[`EDF_REPLY_SEQUENCE] = number;
    reply[`EDF_REPLY_STATUS]   = status;
    reply[`EDF_REPLY_DATA]     = hello ? dat_o : status == `EDF_ANSWER_DONE && !we_o ? kept : 32'b0;
  end

  edf_frame_tx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) transmitter (
      .clk_i(clk_i), .rst_i(rst_i), .send_i(replying), .reply_i(reply),
      .burst_i(burst), .first_i(word == 0), .last_i(last_word), .busy_o(tx_busy), .tx_o(tx_o)
  );

  wire unused_bits = &place;
endmodule

`default_nettype wire
