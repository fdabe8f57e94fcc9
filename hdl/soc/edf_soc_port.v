`default_nettype none
`include "edf_protocol.vh"
`include "edf_soc.vh"

// The host's side of the system on a chip. It answers every access, with 0 where it has nothing.
module edf_soc_port #(
    parameter SLOTS = 63
) (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         stb_i,
    input  wire         we_i,
    input  wire [ 13:0] adr_i,     // the bridge has it long before the access, so it is decoded ahead
    input  wire [ 31:0] dat_i,
    output wire [ 31:0] dat_o,
    output wire         ack_o,
    output reg          runs_o,
    output reg          watches_o,
    output reg          stops_o,
    output wire         set_stop_o,
    input  wire [127:0] figures_i,  // the registers from SOC_STATUS on
    // See edf_soc_bus.
    output wire [ 15:0] address_o,
    output wire         writes_memory_o,
    input  wire [ 31:0] memory_dat_i,
    // See edf_monitor.
    output wire         writes_monitor_o,
    output wire         takes_o,
    input  wire         taken_i,
    input  wire         has_record_i,
    input  wire [ 31:0] monitor_dat_i
);
  localparam [13:0] WINDOW = `EDF_REG_SOC_WINDOW, BLOCK = `EDF_REG_SOC_CONTROL, FIGURES = `EDF_REG_SOC_STATUS;

  reg [3:0] page;
  reg of_monitor;
  reg at_start, at_window, in_block, answers;
  wire [13:0] at = in_block ? {BLOCK[13:4], adr_i[3:0]} : 14'b0;
  wire at_trace = at == `EDF_REG_SOC_TRACE && !we_i;
  wire writes = answers && we_i;

  always @(posedge clk_i) begin
    at_start  <= adr_i[13:1] == 13'b0;
    at_window <= !runs_o && adr_i[13:12] == WINDOW[13:12];
    in_block  <= adr_i[13:4] == BLOCK[13:4];
    answers   <= stb_i && !answers && !at_trace;

    if (rst_i) begin
      runs_o    <= 1'b0;
      watches_o <= 1'b0;
      stops_o   <= 1'b0;
    end else if (writes && at == `EDF_REG_SOC_CONTROL) begin
      runs_o    <= dat_i[`EDF_SOC_CONTROL_RUNS];
      watches_o <= dat_i[`EDF_SOC_CONTROL_WATCHES];
      stops_o   <= dat_i[`EDF_SOC_CONTROL_STOPS];
    end

    if (writes && at == `EDF_REG_SOC_PAGE) begin
      page       <= dat_i[`EDF_SOC_PAGE_PAGE];
      of_monitor <= dat_i[`EDF_SOC_PAGE_OF_MONITOR];
    end
  end

  assign set_stop_o       = writes && at == `EDF_REG_SOC_STOP;
  assign address_o        = {page, adr_i[11:0]};
  assign writes_memory_o  = writes && at_window && !of_monitor;
  assign writes_monitor_o = writes && at_window && of_monitor;
  assign takes_o          = stb_i && at_trace;
  assign ack_o            = answers || taken_i;

  wire [31:0] figure;
  edf_word_mux #(.WORDS(4), .WIDTH(32), .INDEX_BITS(2)) figures (
      .clk_i(clk_i), .words_i(figures_i), .index_i(adr_i[1:0]), .word_o(figure)
  );

  // The dispatcher is the processor's alone, but a host begins by reading these two of its registers.
  reg [31:0] id, configuration;

  always @* begin
    id[`EDF_ID_VERSION]                  = `EDF_VERSION;
    id[`EDF_ID_MAGIC]                    = `EDF_MAGIC;
    configuration                        = 32'b0;
    configuration[`EDF_CONFIG_SLOTS]     = SLOTS[10:0];
    configuration[`EDF_CONFIG_TIME_BITS] = 6'd32;
    configuration[`EDF_CONFIG_DESIGN]    = `EDF_DESIGN_COMPACT;
    configuration[`EDF_CONFIG_LEAN]      = 1'b1;
  end

  assign dat_o = (!at_start ? 32'b0 : {11'b0, adr_i[0]} == `EDF_REG_CONFIG ? configuration : id)
               | (at_window && !of_monitor ? memory_dat_i : 32'b0)
               | (has_record_i || (at_window && of_monitor) ? monitor_dat_i : 32'b0)
               | (at[13:2] == FIGURES[13:2] ? figure : 32'b0);

  wire unused_bits = &dat_i;
endmodule

`default_nettype wire
