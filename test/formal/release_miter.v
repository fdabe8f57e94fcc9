`default_nettype none

// Two release units start as on an FPGA, and get the same from the host and the scheduler, whatever that is.
// They must make the same accesses, write the same to the log's RAM, and read it alike.
module miter (
    input wire        clk,
    input wire [15:0] mutant,
    input wire        asks, we, answers,
    input wire [13:0] adr,
    input wire [31:0] dat, answer, stored,
    output wire       differs
);
  reg [2:0] age = 0;
  reg asked = 1'b0;
  wire rst = !age[2];
  wire request = !rst && asks && !asked;
  always @(posedge clk) {age, asked} <= {age + {2'b0, rst}, request};

  genvar i;
  for (i = 0; i < 2; i = i + 1) begin : g
    wire running, push, strobe, writes;
    wire [11:0] address;
    wire [31:0] word, written, pushed;
    wire [7:0] tail, head;
    part unit (
        .mutant(i ? mutant : 16'd0), .clk_i(clk), .rst_i(rst), .write_i(request && we), .read_i(request && !we),
        .adr_i(adr), .dat_i(dat), .dat_o(word), .running_o(running),
        .scheduler_stb_o(strobe), .scheduler_we_o(writes), .scheduler_adr_o(address), .scheduler_dat_o(written),
        .scheduler_dat_i(answer), .scheduler_ack_i(answers && g[0].strobe),
        .ram_write_i(push), .ram_write_address_i(tail), .ram_write_data_i(pushed),
        .ram_read_address_i(head), .ram_read_data_o(stored)
    );
    wire [127:0] seen = {
      running, strobe ? {strobe, writes, address, writes ? written : 32'b0} : 46'b0,
      request && !we ? word : 32'b0, push ? {push, tail, pushed} : 41'b0, head
    };
  end

  assign differs = !rst && g[0].seen != g[1].seen;
endmodule

`default_nettype wire
