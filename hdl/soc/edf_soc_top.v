`default_nettype none
`include "edf_protocol.vh"

// What edf_top is to a scheduler, for the system on a chip.
module edf_soc_top #(
    parameter         SLOTS          = 63,
    parameter         MEMORY_BITS    = 16,
    parameter         MONITOR_BITS   = 14,
    parameter         CLOCK_HZ       = 12_000_000,
    parameter         CLOCKS_PER_BIT = 12,
    parameter [ 31:0] SOURCE_HASH    = 0,
    parameter [ 31:0] BUILD_ID       = 0,
    parameter [255:0] BOARD_NAME     = 0
) (
    input  wire                         clk_i,
`ifdef EDF_PLL
    input  wire                         locked_i,
`endif
    input  wire                         rx_i,
    output wire                         tx_o,
    output wire                         led_o,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,
    output wire [                  8:0] watch_o  // whether the kernel runs, and above that the thread
);
  localparam ID_BITS = $clog2(SLOTS + 1);

  wire [31:0] unused_uptime;
  wire rst, request_seen;

`ifndef EDF_PLL
  wire locked_i = 1'b1;
`endif

  edf_heartbeat #(.CLOCK_HZ(CLOCK_HZ), .CLOCKS_PER_BIT(CLOCKS_PER_BIT)) heartbeat (
      .clk_i(clk_i), .locked_i(locked_i), .activity_i(request_seen), .uptime_o(unused_uptime), .rst_o(rst), .led_o(led_o)
  );

  wire [31:0] dat, soc_dat, identity_dat;
  wire [13:0] adr;
  wire stb, we, ack, kernel;
  wire [ID_BITS-1:0] thread;
  reg [`EDF_EVENT_INPUTS-1:0] event_levels;

  // With 63 threads, a UP5K has one block RAM left.
  edf_bridge #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT), .BURSTS(1), .NARROW(1)) bridge (
      .clk_i(clk_i), .rst_i(rst), .rx_i(rx_i), .tx_o(tx_o), .request_seen_o(request_seen),
      .stb_o(stb), .we_o(we), .adr_o(adr), .dat_o(dat), .dat_i(soc_dat | identity_dat), .ack_i(ack)
  );

  edf_soc #(.SLOTS(SLOTS), .MEMORY_BITS(MEMORY_BITS), .MONITOR_BITS(MONITOR_BITS)) soc (
      .clk_i(clk_i), .rst_i(rst), .stb_i(stb), .we_i(we), .adr_i(adr), .dat_i(dat), .dat_o(soc_dat), .ack_o(ack),
      .event_i(event_i | event_levels), .kernel_o(kernel), .thread_o(thread)
  );

  wire [ID_BITS+7:0] wide_thread = {8'b0, thread};
  assign watch_o = {wide_thread[7:0], kernel};

  always @(posedge clk_i)
    if (rst) event_levels <= {`EDF_EVENT_INPUTS{1'b0}};
    else if (stb && we && adr == `EDF_REG_EVENT_LEVELS) event_levels <= dat[`EDF_EVENT_INPUTS-1:0];

  edf_identity #(
      .SOC(1), .CLOCK_HZ(CLOCK_HZ), .CLOCKS_PER_BIT(CLOCKS_PER_BIT),
      .SOURCE_HASH(SOURCE_HASH), .BUILD_ID(BUILD_ID), .BOARD_NAME(BOARD_NAME)
  ) identity (
      .clk_i(clk_i), .adr_i(adr), .dat_o(identity_dat)
  );

  wire unused_bits = &wide_thread;
endmodule

`default_nettype wire
