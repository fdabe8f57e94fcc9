`default_nettype none
`include "edf_protocol.vh"

// edf_dispatch_core without a list. Of a scheduler's registers it has only ID, CONFIG and DROPPED.
module edf_lean_dispatcher #(
    parameter SLOTS       = 32,
    parameter TIME_BITS   = 16,
    parameter DESIGN      = 3,  // only for CONFIG to show
    parameter REPORT_BITS = `EDF_REPORTS_BITS,
    parameter UNIT_BITS   = 24,
    parameter ID_BITS     = SLOTS > 1 ? $clog2(SLOTS) : 1
) (
    input  wire                         clk_i,
    input  wire                         rst_i,
    input  wire                         request_i,  // CYC and STB
    input  wire                         we_i,
    input  wire [                 11:0] adr_i,
    input  wire [                 31:0] dat_i,
    output wire [                 31:0] dat_o,
    output wire                         ack_o,
    output wire                         irq_o,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,    // a rising edge of bit k releases task k
    // See edf_dispatch_core.
    output wire                         has_next_o,
    output wire [                  2:0] dealt_o,
    output wire [          ID_BITS-1:0] id_o
);
  reg [31:0] word;  // of those three
  wire [TIME_BITS-1:0] unused_deadline;
  wire [1:0] unused_epoch;
  wire own, own_ack, unused_on, unused_off, unused_resting, unused_busy, unused_clear, unused_enter, unused_leave;

  edf_dispatch_core #(
      .SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .REPORT_BITS(REPORT_BITS), .LEAN(1), .UNIT_BITS(UNIT_BITS)
  ) core (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(request_i), .we_i(we_i), .adr_i(adr_i), .dat_i(dat_i),
      .own_o(own), .other_dat_i(word), .dat_o(dat_o), .ack_o(own_ack), .irq_o(irq_o), .event_i(event_i),
      .has_next_o(has_next_o), .dealt_o(dealt_o),
      .on_o(unused_on), .off_o(unused_off), .resting_o(unused_resting), .busy_o(unused_busy), .yield_i(1'b0),
      .clear_o(unused_clear), .enter_o(unused_enter), .leave_o(unused_leave), .list_busy_i(1'b0),
      .id_o(id_o), .deadline_o(unused_deadline), .needs_deadline_i(1'b0), .epoch_o(unused_epoch),
      .has_listed_i(1'b0), .listed_i({ID_BITS{1'b0}})
  );

  // Every other access is answered in its second cycle.
  reg answers, at_id, at_config, at_dropped, dropped;

  always @(posedge clk_i) begin
    answers    <= !rst_i && request_i && !own && !answers && !own_ack;
    at_id      <= adr_i == `EDF_REG_ID;
    at_config  <= adr_i == `EDF_REG_CONFIG;
    at_dropped <= adr_i == `EDF_REG_DROPPED;
    if (rst_i) dropped <= 1'b0;
    else if (answers && request_i && we_i) dropped <= !at_dropped || (dropped && !dat_i[`EDF_DROPPED_ADDRESS]);
  end

  always @* begin
    word = 32'b0;
    if (at_id) begin
      word[`EDF_ID_VERSION] = `EDF_VERSION;
      word[`EDF_ID_MAGIC]   = `EDF_MAGIC;
    end
    if (at_config) begin
      word[`EDF_CONFIG_SLOTS]     = SLOTS[10:0];
      word[`EDF_CONFIG_TIME_BITS] = TIME_BITS[5:0];
      word[`EDF_CONFIG_DESIGN]    = DESIGN[3:0];
      word[`EDF_CONFIG_LEAN]      = 1'b1;
    end
    if (at_dropped) word[`EDF_DROPPED_ADDRESS] = dropped;
  end

  assign ack_o = own_ack || (answers && request_i);

`ifdef FORMAL
  edf_wishbone_rules rules (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(request_i), .we_i(we_i), .adr_i(adr_i), .dat_i(dat_i), .ack_i(ack_o)
  );
`endif
endmodule

`default_nettype wire
