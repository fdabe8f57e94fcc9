`default_nettype none

// Two dispatchers start as on an FPGA, and get the same whole Wishbone accesses, events and answers from any list,
// whatever those are. They must answer and interrupt alike, ask the same of the list, and use the RAM of reports alike.
module miter (
    input  wire        clk,
    input  wire [15:0] mutant,
    input  wire        wants,
    input  wire [44:0] access,  // WE, ADR, DAT
    input  wire [ 3:0] events,
    input  wire        answers, list_irq,
    input  wire [31:0] answer,
    input  wire [ 5:0] stored,
    output wire        differs
);
  reg [2:0] age = 0;
  reg waiting = 1'b0, list_waiting = 1'b0;
  reg [44:0] held = 0;

  wire rst = !age[2];
  wire request = !rst && (waiting || wants);
  wire [44:0] shown = waiting ? held : access;
  wire list_ack = answers && list_waiting && g[0].asks;

  always @(posedge clk) begin
    {age, waiting, held} <= {age + {2'b0, rst}, request && !g[0].ack, shown};
    list_waiting         <= g[0].asks && !list_ack;
  end

  genvar i;
  for (i = 0; i < 2; i = i + 1) begin : g
    wire ack, irq, asks, we, push;
    wire [31:0] word, dat;
    wire [11:0] adr;
    wire [7:0] tail, head;
    wire [5:0] pushed;
    part dispatcher (
        .mutant(i ? mutant : 16'd0), .clk_i(clk), .rst_i(rst), .request_i(request), .we_i(shown[44]),
        .adr_i(shown[43:32]), .dat_i(shown[31:0]), .dat_o(word), .ack_o(ack), .irq_o(irq), .event_i(events),
`ifdef WITH_LIST
        .list_request_o(asks), .list_we_o(we), .list_adr_o(adr), .list_dat_o(dat),
        .list_dat_i(answer), .list_ack_i(list_ack), .list_irq_i(list_irq),
`endif
        .ram_write_i(push), .ram_write_address_i(tail), .ram_write_data_i(pushed),
        .ram_read_address_i(head), .ram_read_data_o(stored)
    );
`ifndef WITH_LIST
    assign {asks, we, adr, dat} = 0;
`endif
    wire [102:0] seen = {
      ack, irq, ack && !shown[44] ? word : 32'b0, asks ? {asks, we, adr, we ? dat : 32'b0} : 46'b0,
      push ? {push, tail, pushed} : 15'b0, head
    };
  end

  assign differs = !rst && g[0].seen != g[1].seen;
endmodule

`default_nettype wire
