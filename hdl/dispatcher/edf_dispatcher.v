`default_nettype none
`include "edf_protocol.vh"

// edf_dispatch_core in front of a list, which it uses as its queue of ready tasks. Until it is switched on, the
// list's registers work as if it were not there.
module edf_dispatcher #(
    parameter SLOTS       = 32,
    parameter TIME_BITS   = 16,
    parameter REPORT_BITS = `EDF_REPORTS_BITS
) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    // From the processor.
    input  wire                        request_i,       // CYC and STB
    input  wire                        we_i,
    input  wire [                11:0] adr_i,
    input  wire [                31:0] dat_i,
    output wire [                31:0] dat_o,
    output wire                        ack_o,
    output wire                        irq_o,
    input  wire [`EDF_EVENT_INPUTS-1:0] event_i,         // a rising edge of bit k releases task k
    // To the list.
    output wire                        list_request_o,
    output wire                        list_we_o,
    output wire [                11:0] list_adr_o,
    output wire [                31:0] list_dat_o,
    input  wire [                31:0] list_dat_i,
    input  wire                        list_ack_i,
    input  wire                        list_irq_i
);
  localparam ID_BITS = SLOTS > 1 ? $clog2(SLOTS) : 1;

  wire [31:0] queue_dat;
  wire [11:0] queue_adr;
  wire [TIME_BITS-1:0] deadline;
  wire [ID_BITS-1:0] id, listed;
  wire [2:0] unused_dealt;
  wire [1:0] epoch;
  wire unused_has_next, own, own_ack, own_irq, on, off, resting, busy, bus_waits;
  wire clear, enter, leave, queue_busy, queue_we, needs_deadline, has_listed;

  edf_dispatch_core #(.SLOTS(SLOTS), .TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS), .REPORT_BITS(REPORT_BITS)) core (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(request_i), .we_i(we_i), .adr_i(adr_i), .dat_i(dat_i),
      .own_o(own), .other_dat_i(list_dat_i), .dat_o(dat_o), .ack_o(own_ack), .irq_o(own_irq), .event_i(event_i),
      .has_next_o(unused_has_next), .dealt_o(unused_dealt),
      .on_o(on), .off_o(off), .resting_o(resting), .busy_o(busy), .yield_i(bus_waits),
      .clear_o(clear), .enter_o(enter), .leave_o(leave), .list_busy_i(queue_busy), .id_o(id), .deadline_o(deadline),
      .needs_deadline_i(needs_deadline), .epoch_o(epoch), .has_listed_i(has_listed), .listed_i(listed)
  );

  edf_dispatch_list #(.TIME_BITS(TIME_BITS), .ID_BITS(ID_BITS)) list (
      .clk_i(clk_i), .rst_i(rst_i), .clear_i(clear), .enter_i(enter), .leave_i(leave), .busy_o(queue_busy),
      .id_i(id), .deadline_i(deadline), .needs_deadline_o(needs_deadline), .epoch_i(epoch),
      .has_next_o(has_listed), .next_o(listed),
      .we_o(queue_we), .adr_o(queue_adr), .dat_o(queue_dat), .dat_i(list_dat_i), .ack_i(list_ack_i)
  );

  // The processor reaches the list between two events, and they take turns. While the dispatcher is on,
  // what would change the list goes to ID instead, which drops the write and records that.
  reg bus_had_turn;
  wire for_list = request_i && !own;
  wire granted = (off || resting) && !bus_had_turn;
  wire harmless = adr_i == `EDF_REG_IRQ_PENDING || adr_i == `EDF_REG_IRQ_ENABLE || adr_i == `EDF_REG_DROPPED;
  wire [11:0] adr = we_i && (on || !off) && !harmless ? `EDF_REG_ID : adr_i;
  reg was_granted;

  assign bus_waits = for_list && !bus_had_turn;
  always @(posedge clk_i) begin
    was_granted  <= for_list && granted;
    bus_had_turn <= (off || resting) && busy && (bus_had_turn || (was_granted && (!for_list || list_ack_i)));
  end

  assign list_request_o = granted ? for_list : queue_busy;
  assign list_we_o      = granted ? we_i : queue_we;
  assign list_adr_o     = granted ? adr : queue_adr;
  assign list_dat_o     = granted ? dat_i : queue_dat;
  assign ack_o          = own_ack || (granted && list_ack_i);
  assign irq_o          = own_irq || list_irq_i;

`ifdef FORMAL
  edf_wishbone_rules rules (
      .clk_i(clk_i), .rst_i(rst_i), .request_i(request_i), .we_i(we_i), .adr_i(adr_i), .dat_i(dat_i), .ack_i(ack_o)
  );
`endif
endmodule

`default_nettype wire
