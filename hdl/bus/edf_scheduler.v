`default_nettype none
`include "edf_protocol.vh"

// The coprocessor that DESIGN names. A further design adds a code and a branch here.
module edf_scheduler #(
    parameter DESIGN     = 1,
    parameter SLOTS      = 32,
    parameter TIME_BITS  = 16,
    parameter DISPATCHER = 0,
    parameter LEAN       = 0
) (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire        stb_i,
    input  wire        we_i,
    input  wire [11:0] adr_i,
    input  wire [31:0] dat_i,
    output wire [31:0] dat_o,
    output wire        ack_o,
    output wire        irq_o,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i
);
  wire unused_without_dispatcher = &event_i;

  generate
    if (LEAN != 0) begin : g_design
      edf_lean_dispatcher_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .DESIGN(DESIGN)) wb (
          .clk_i(clk_i), .rst_i(rst_i), .cyc_i(stb_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i),
          .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o), .event_i(event_i)
      );
    end else if (DESIGN[3:0] == `EDF_DESIGN_SELECTION) begin : g_design
      edf_selection_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) wb (
          .clk_i(clk_i), .rst_i(rst_i), .cyc_i(stb_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i),
          .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o)
      );
    end else if (DESIGN[3:0] == `EDF_DESIGN_CHAIN) begin : g_design
      edf_chain_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) wb (
          .clk_i(clk_i), .rst_i(rst_i), .cyc_i(stb_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i),
          .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o)
      );
    end else if (DESIGN[3:0] == `EDF_DESIGN_COMPACT && DISPATCHER != 0) begin : g_design
      edf_compact_dispatcher_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) wb (
          .clk_i(clk_i), .rst_i(rst_i), .cyc_i(stb_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i),
          .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o), .event_i(event_i)
      );
    end else if (DISPATCHER != 0) begin : g_design
      edf_live_dispatcher_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) wb (
          .clk_i(clk_i), .rst_i(rst_i), .cyc_i(stb_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i),
          .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o), .event_i(event_i)
      );
    end else if (DESIGN[3:0] == `EDF_DESIGN_COMPACT) begin : g_design
      edf_compact_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) wb (
          .clk_i(clk_i), .rst_i(rst_i), .cyc_i(stb_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i),
          .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o)
      );
    end else begin : g_design
      edf_live_wb #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS)) wb (
          .clk_i(clk_i), .rst_i(rst_i), .cyc_i(stb_i), .stb_i(stb_i), .we_i(we_i), .adr_i(adr_i),
          .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o)
      );
    end
  endgenerate
endmodule

`default_nettype wire
