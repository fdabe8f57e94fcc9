`default_nettype none
`include "edf_protocol.vh"

// The registers that say what was built, for which board, from which sources.
module edf_identity #(
    parameter         RELEASE_UNIT   = 0,
    parameter         SELF_TEST      = 0,
    parameter         DISPATCHER     = 0,
    parameter         SOC            = 0,
    parameter [ 31:0] CLOCK_HZ       = 12_000_000,
    parameter [ 31:0] CLOCKS_PER_BIT = 12,
    parameter [ 31:0] SOURCE_HASH    = 0,
    parameter [ 31:0] BUILD_ID       = 0,
    parameter [255:0] BOARD_NAME     = 0
) (
    input  wire        clk_i,
    input  wire [13:0] adr_i,
    output reg  [31:0] dat_o
);
  localparam [13:0] BLOCK = `EDF_REG_OPTIONS;

  // The bridge has the address long before the access, so its upper bits can be decoded a cycle ahead.
  reg in_block;
  always @(posedge clk_i) in_block <= adr_i[13:4] == BLOCK[13:4];

  always @* begin
    dat_o = 32'b0;
    casez (in_block ? {BLOCK[13:4], adr_i[3:0]} : 14'b0)
      `EDF_REG_OPTIONS: begin
        dat_o[`EDF_OPTIONS_RELEASE_UNIT] = RELEASE_UNIT != 0;
        dat_o[`EDF_OPTIONS_SELF_TEST]    = SELF_TEST != 0;
      end
      `EDF_REG_CLOCK_HZ:       dat_o = CLOCK_HZ;
      `EDF_REG_CLOCKS_PER_BIT: dat_o = CLOCKS_PER_BIT;
      `EDF_REG_SOURCE_HASH:    dat_o = SOURCE_HASH;
      `EDF_REG_BUILD_ID:       dat_o = BUILD_ID;
      `EDF_REG_FEATURES: begin
        dat_o[`EDF_FEATURES_BURSTS]    = RELEASE_UNIT != 0 || SOC != 0;
        dat_o[`EDF_FEATURES_ISOLATION] = DISPATCHER != 0;
        dat_o[`EDF_FEATURES_SOC]       = SOC != 0;
      end
      `EDF_ANY_BOARD_NAME:     dat_o = BOARD_NAME[32*adr_i[2:0]+:32];
      default: ;
    endcase
  end
endmodule

`default_nettype wire
