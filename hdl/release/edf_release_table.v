`default_nettype none
`include "edf_protocol.vh"

// The periodic table: each row's constants, and two flags of a run. Outputs follow `row_i` by a cycle.
// A row's offset is not kept here: it is the first setting of the row's release timer.
module edf_release_table #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    // From the host.
    input  wire                 write_i,
    input  wire [         13:0] adr_i,
    input  wire [         31:0] dat_i,
    output reg                  write_offset_o,
    // To the sequencer.
    input  wire [  ID_BITS-1:0] row_i,
    output wire [TIME_BITS-2:0] wcet_o,
    output wire [TIME_BITS-2:0] period_o,
    output wire                 once_o,
    output wire [TIME_BITS-2:0] deadline_o,
    output wire                 follows_o,
    input  wire                 flag_i,
    input  wire                 open_i,     // a job has been released and has not ended
    input  wire                 blocked_i,  // the job that this one follows has not ended
    output wire                 open_o,
    output wire                 blocked_o
);
  wire [ID_BITS-1:0] host_row = adr_i[ID_BITS-1:0];
  wire [TIME_BITS-2:0] host_time = dat_i[TIME_BITS-2:0];
  wire row_exists = adr_i[9:0] >> ID_BITS == 0;
  wire unused_bits = &dat_i;

  reg write_wcet, write_period, write_deadline;
  always @* begin
    write_wcet     = 1'b0;
    write_period   = 1'b0;
    write_deadline = 1'b0;
    write_offset_o = 1'b0;
    if (write_i && row_exists)
      casez (adr_i)
        `EDF_ANY_ROW_WCET:     write_wcet = 1'b1;
        `EDF_ANY_ROW_PERIOD:   write_period = 1'b1;
        `EDF_ANY_ROW_DEADLINE: write_deadline = 1'b1;
        `EDF_ANY_ROW_OFFSET:   write_offset_o = 1'b1;
        default: ;
      endcase
  end

  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(TIME_BITS - 1)) wcets (
      .clk_i(clk_i), .write_i(write_wcet), .write_address_i(host_row), .write_data_i(host_time),
      .read_address_i(row_i), .read_data_o(wcet_o)
  );
  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(TIME_BITS)) periods (
      .clk_i(clk_i), .write_i(write_period), .write_address_i(host_row),
      .write_data_i({dat_i[`EDF_ROW_PERIOD_ONCE], host_time}),
      .read_address_i(row_i), .read_data_o({once_o, period_o})
  );
  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(TIME_BITS)) deadlines (
      .clk_i(clk_i), .write_i(write_deadline), .write_address_i(host_row),
      .write_data_i({dat_i[`EDF_ROW_DEADLINE_FOLLOWS], host_time}),
      .read_address_i(row_i), .read_data_o({follows_o, deadline_o})
  );
  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(2)) flags (
      .clk_i(clk_i), .write_i(flag_i), .write_address_i(row_i), .write_data_i({open_i, blocked_i}),
      .read_address_i(row_i), .read_data_o({open_o, blocked_o})
  );
endmodule

`default_nettype wire
