`default_nettype none

// Fits edf_top, or edf_soc_top, to a board's clock and pins. `edf build` sets the parameters from the board's data file.
module edf_board #(
    parameter         DIVIDER_STAGES = 0,  // each halves the clock
    parameter         LED_ACTIVE_LOW = 0,
    parameter         DESIGN         = 1,
    parameter         SLOTS          = 32,
    parameter         TIME_BITS      = 16,
    parameter         RELEASE_UNIT   = 0,
    parameter         SELF_TEST      = 0,
    parameter         DISPATCHER     = 0,
    parameter         LEAN           = 0,
    parameter         CLOCK_HZ       = 12_000_000,  // after the divider or the PLL
    parameter         CLOCKS_PER_BIT = 12,
    parameter [ 31:0] SOURCE_HASH    = 0,
    parameter [ 31:0] BUILD_ID       = 0,
    parameter [255:0] BOARD_NAME     = 0
`ifdef EDF_PLL
    // Those of edf_pll, which then takes the divider's place.
    , parameter PLL_INPUT_DIVIDER = 1, PLL_MULTIPLIER = 64, PLL_OUTPUT_DIVIDER = 16
    , parameter PLL_FILTER_RANGE = 1, PLL_FROM_PAD = 0
`endif
`ifdef EDF_SOC
    , parameter MEMORY_BITS = 16, MONITOR_BITS = 14, EVENTS_ACTIVE_LOW = 0
`endif
) (
    input  wire osc_i,
    input  wire rx_i,
    output wire tx_o,
`ifdef EDF_HOLD_HIGH
    output wire high_o,  // the first pin of `holdHigh`; `edf build` adds the others to the netlist
`endif
`ifdef EDF_EVENT_PINS
    input  wire [`EDF_EVENT_PINS-1:0] event_i,
`endif
`ifdef EDF_WATCH_PINS
    output wire [`EDF_WATCH_PINS-1:0] watch_o,
`endif
    output wire led_o
);
  wire clk, led;

`ifdef EDF_PLL
  wire locked;
  wire unused_divider = DIVIDER_STAGES != 0;

  edf_pll #(
      .INPUT_DIVIDER(PLL_INPUT_DIVIDER), .MULTIPLIER(PLL_MULTIPLIER), .OUTPUT_DIVIDER(PLL_OUTPUT_DIVIDER),
      .FILTER_RANGE(PLL_FILTER_RANGE), .FROM_PAD(PLL_FROM_PAD)
  ) pll (
      .osc_i(osc_i), .clk_o(clk), .locked_o(locked)
  );
`else
  generate
    if (DIVIDER_STAGES > 0) begin : g_divider
      reg [DIVIDER_STAGES-1:0] phase = {DIVIDER_STAGES{1'b0}};
      always @(posedge osc_i) phase <= phase + 1'b1;
      assign clk = phase[DIVIDER_STAGES-1];
    end else begin : g_direct
      assign clk = osc_i;
    end
  endgenerate
`endif

`ifdef EDF_SOC
  wire [8:0] watch;
  reg [3:0] events;

  always @* begin
    events = 4'b0;
`ifdef EDF_EVENT_PINS
    events[`EDF_EVENT_PINS-1:0] = EVENTS_ACTIVE_LOW != 0 ? ~event_i : event_i;
`endif
  end

  edf_soc_top #(
      .SLOTS(SLOTS), .MEMORY_BITS(MEMORY_BITS), .MONITOR_BITS(MONITOR_BITS), .CLOCK_HZ(CLOCK_HZ),
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT), .SOURCE_HASH(SOURCE_HASH), .BUILD_ID(BUILD_ID), .BOARD_NAME(BOARD_NAME)
  ) top (
`ifdef EDF_PLL
      .locked_i(locked),
`endif
      .clk_i(clk), .rx_i(rx_i), .tx_o(tx_o), .led_o(led), .event_i(events), .watch_o(watch)
  );

`ifdef EDF_WATCH_PINS
  assign watch_o = watch[`EDF_WATCH_PINS-1:0];
`endif
  wire unused_by_the_soc = &{watch, DESIGN[0], TIME_BITS[0], RELEASE_UNIT[0], SELF_TEST[0], DISPATCHER[0], LEAN[0], EVENTS_ACTIVE_LOW[0]};
`else
  edf_top #(
      .DESIGN(DESIGN), .SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .RELEASE_UNIT(RELEASE_UNIT),
      .SELF_TEST(SELF_TEST), .DISPATCHER(DISPATCHER), .LEAN(LEAN), .CLOCK_HZ(CLOCK_HZ), .CLOCKS_PER_BIT(CLOCKS_PER_BIT),
      .SOURCE_HASH(SOURCE_HASH), .BUILD_ID(BUILD_ID), .BOARD_NAME(BOARD_NAME)
  ) top (
`ifdef EDF_PLL
      .locked_i(locked),
`endif
      .clk_i(clk), .rx_i(rx_i), .tx_o(tx_o), .led_o(led)
  );
`endif

  assign led_o = LED_ACTIVE_LOW != 0 ? !led : led;
`ifdef EDF_HOLD_HIGH
  assign high_o = 1'b1;
`endif
endmodule

`default_nettype wire
