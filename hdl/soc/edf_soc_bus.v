`default_nettype none
`include "edf_protocol.vh"
`include "edf_soc.vh"

// The processor's bus: its memory, which never keeps it waiting, the way to the dispatcher, and its own registers.
// While the processor does not run, the host has the memory.
module edf_soc_bus #(
    parameter MEMORY_BITS = 16
) (
    input  wire                         clk_i,
    input  wire                         runs_i,
    input  wire                         halted_i,
    // See edf_soc_processor.
    input  wire [                 31:0] coming_address_i,
    input  wire                         valid_i,
    input  wire                         fetches_i,
    input  wire [                 31:0] address_i,
    input  wire [                  3:0] writes_i,
    input  wire [                 31:0] write_data_i,
    output wire                         ready_o,
    output wire [                 31:0] read_data_o,
    output wire [                 31:0] word_o,         // of the memory
    output wire                         is_low_o,       // the access is to the switch
    output wire                         strays_o,
    input  wire                         interrupt_i,
    output reg                          asleep_o,
    // The host. Its address rests from a cycle before the access.
    input  wire [      MEMORY_BITS-3:0] host_address_i,
    input  wire                         host_writes_i,
    input  wire [                 31:0] host_dat_i,
    output wire [                 31:0] written_o,  // by whichever has the memory
    // The dispatcher.
    output wire                         request_o,
    output wire                         we_o,
    output wire [                 11:0] adr_o,
    input  wire [                 31:0] dat_i,
    input  wire                         ack_i,
    input  wire                         has_next_i,
    // The other registers.
    input  wire [                 31:0] time_i,
    input  wire [`EDF_EVENT_INPUTS-1:0] edges_i,
    output wire                         start_o,
    output wire                         set_alarm_o,
    output wire                         clear_edges_o,
    output wire                         again_o,
    output wire                         prints_o,
    input  wire                         printed_i
);
  localparam [31:0] IO = `EDF_MAP_IO;
  localparam LOW_BITS = $clog2(`EDF_MAP_SWITCH_END);
  localparam [8:0] FIRST_OWN = `EDF_REG_IO_TIME;
  localparam OWN = 8, AWAITS = 7;  // bits of a register's word address

  // An access to a register rests, so its coming address does too.
  reg in_memory, in_first_page, in_dispatcher, in_own;
  wire comes_to_io = coming_address_i[31:11] == IO[31:11];

  always @(posedge clk_i) begin
    in_memory     <= coming_address_i[31:MEMORY_BITS] == 0;
    in_first_page <= coming_address_i[MEMORY_BITS-1:LOW_BITS] == 0;
    in_dispatcher <= comes_to_io && !coming_address_i[2+OWN];
    in_own        <= comes_to_io && coming_address_i[2+OWN];
  end

  wire accesses = valid_i && runs_i && !halted_i;
  wire stores = writes_i != 4'b0;

  assign is_low_o = in_memory && in_first_page;
  assign strays_o = accesses && (in_memory ? stores && in_first_page : fetches_i || !(in_dispatcher || in_own));

  wire [3:0] own_writes = accesses && in_memory && !in_first_page ? writes_i : 4'b0;

  edf_soc_ram #(.ADDRESS_BITS(MEMORY_BITS - 2)) memory (
      .clk_i(clk_i), .address_i(runs_i ? coming_address_i[MEMORY_BITS-1:2] : host_address_i),
      .write_i(own_writes | {4{host_writes_i}}), .write_data_i(written_o), .read_data_o(word_o)
  );

  assign written_o = runs_i ? write_data_i : host_dat_i;
  assign request_o = accesses && in_dispatcher && (!asleep_o || interrupt_i);
  assign we_o      = stores;
  assign adr_o     = {5'b0, address_i[2+:AWAITS]};

  wire [8:0] own = {FIRST_OWN[8:3], address_i[4:2]};
  wire writes_own = accesses && in_own && stores;

  assign start_o       = writes_own && own == `EDF_REG_IO_START;
  assign set_alarm_o   = writes_own && own == `EDF_REG_IO_ALARM;
  assign clear_edges_o = writes_own && own == `EDF_REG_IO_EDGES;
  assign again_o       = writes_own && own == `EDF_REG_IO_AGAIN;
  assign prints_o      = writes_own && own == `EDF_REG_IO_CONSOLE;

  // The interrupt falls only after the read that finds no task, so that must not wake the processor.
  wire finds_none = ack_i && in_dispatcher && address_i[2+AWAITS] && !has_next_i;
  wire sleeps = in_own && own == `EDF_REG_IO_SLEEP;

  always @(posedge clk_i) asleep_o <= accesses && (finds_none || (!interrupt_i && (asleep_o || sleeps)));

  assign ready_o = in_memory || (in_own ? (sleeps ? interrupt_i : !prints_o || printed_i) : ack_i && !finds_none);

  wire [31:0] own_dat = own == `EDF_REG_IO_TIME ? time_i : {{32 - `EDF_EVENT_INPUTS{1'b0}}, edges_i};
  assign read_data_o = in_memory ? word_o : in_own ? own_dat : dat_i;

  wire unused_bits = &{coming_address_i, address_i};
endmodule

`default_nettype wire
