// Generated from firmware-protocol/ by `npm run generate`. Do not edit.
`default_nettype none
`include "edf_protocol.vh"

// The lean dispatcher as a Wishbone coprocessor. This is only wiring: the logic is in edf_lean_dispatcher.
module edf_lean_dispatcher_wb #(
    parameter SLOTS     = 32,
    parameter TIME_BITS = 16,
    parameter DESIGN    = 3  // only for CONFIG to show
) (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire        cyc_i,
    input  wire        stb_i,
    input  wire        we_i,
    input  wire [11:0] adr_i,
    input  wire [31:0] dat_i,
    output wire [31:0] dat_o,
    output wire        ack_o,
    output wire        irq_o,
    input  wire [ 3:0] event_i
);
  wire [(SLOTS > 1 ? $clog2(SLOTS) : 1)-1:0] unused_id;
  wire [2:0] unused_dealt;
  wire unused_has_next;

  edf_lean_dispatcher #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .DESIGN(DESIGN)) dispatcher (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(cyc_i && stb_i), .we_i(we_i), .adr_i(adr_i),
      .dat_i(dat_i), .dat_o(dat_o), .ack_o(ack_o), .irq_o(irq_o), .event_i(event_i),
      .has_next_o(unused_has_next), .dealt_o(unused_dealt), .id_o(unused_id)
  );
endmodule

`default_nettype wire
