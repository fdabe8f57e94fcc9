`default_nettype none

// A coprocessor answers every access within LATEST cycles and never without one, whatever is written
// to it, and whether or not the master sees its accesses through.
module bus_proof #(
    parameter DESIGN = 1,
    parameter LATEST = 3
) (
    input wire        clk,
    input wire        request,
    input wire        we,
    input wire [11:0] adr,
    input wire [31:0] dat
);
  reg rst = 1'b1;
  always @(posedge clk) rst <= 1'b0;

  wire ack;
  edf_scheduler #(.DESIGN(DESIGN), .SLOTS(2), .TIME_BITS(8)) scheduler (
      .clk_i(clk), .rst_i(rst), .stb_i(request), .we_i(we), .adr_i(adr), .dat_i(dat), .ack_o(ack)
  );

  reg [4:0] waited = 0;
  reg [44:0] access_before;

  always @(posedge clk) begin
    waited        <= request && !ack ? waited + 1 : 0;
    access_before <= {we, adr, dat};
  end

  always @* begin
    if (rst) assume (!request);
    if (request && waited != 0) assume ({we, adr, dat} == access_before);
    assert (waited <= LATEST);
    if (ack) assert (request);
  end
endmodule

`default_nettype wire
