`default_nettype none

// Each task's times in block RAM, and the one adder that works on them. edf_dispatch_times.vh has the codes.
// An operation takes three cycles, and one can begin in each: read the term, execute, write the target. So a word must
// not be read by the operation after its writer, nor by a second one that may follow at once.
module edf_dispatch_times #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5,
    parameter WORD_BITS = 24   // at least TIME_BITS
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    // These rest until all is written.
    input  wire [TIME_BITS-1:0] now_i,
    input  wire [TIME_BITS-3:0] operand_i,
    input  wire [  ID_BITS-1:0] id_i,
    // An operation.
    output wire                 open_o,
    input  wire                 compute_i,      // only while open; the operation may be REST
    input  wire [          5:0] operation_i,
    input  wire [          7:0] term_i,
    input  wire [          4:0] target_i,
    output reg                  executes_o,     // the result is yet to change
    output reg                  writes_o,       // its target is yet to be written
    output reg  [TIME_BITS-1:0] result_o,
    // See edf_dispatch_share.
    output reg                  doubles_o,
    output reg                  reduces_o,
    input  wire                 bit_i,
    input  wire [TIME_BITS-3:0] share_i,
    // See edf_dispatch_meter, which comes first.
    input  wire                 borrowed_i,
    input  wire                 meter_reads_i,
    input  wire [  ID_BITS+2:0] meter_read_address_i,
    output wire [WORD_BITS-1:0] word_o,
    input  wire                 meter_writes_i,
    input  wire [  ID_BITS+2:0] meter_write_address_i,
    input  wire [WORD_BITS-1:0] meter_word_i,
    output wire                 rebudgets_o     // one of the words that it swaps is written
);
  `include "edf_dispatch_times.vh"
  localparam TOP = TIME_BITS - 1;
  localparam [TOP:0] ZERO = 0;

  function [ID_BITS+2:0] address_of(input [3:0] code, input [ID_BITS-1:0] id);
    begin
      address_of = {id, code[2:0]};
      if (code[2:0] == STAGED_BUDGET[2:0]) begin
        address_of[ID_BITS+2:3] = {ID_BITS{1'b0}};
        address_of[3]           = code[3];
      end
    end
  endfunction

  // Read.
  reg keeps, subtracts, adds, of_word, of_now, of_operand, of_share;
  reg [4:0] coming_target;

  always @(posedge clk_i) begin
    executes_o    <= !rst_i && compute_i && operation_i[COMPUTES];
    doubles_o     <= compute_i && operation_i[DOUBLES];
    reduces_o     <= compute_i && operation_i[REDUCES];
    adds          <= operation_i[ADDS];
    keeps         <= operation_i[KEEPS];
    subtracts     <= operation_i[SUBTRACTS];
    of_word       <= term_i[IS_WORD];
    of_now        <= term_i[IS_NOW];
    of_operand    <= term_i[IS_OPERAND];
    of_share      <= term_i[IS_SHARE];
    coming_target <= target_i;
  end

  // Execute.
  wire negative = result_o[TOP];
  wire inverts = subtracts || (doubles_o && !negative);
  wire [TOP:0] base = (keeps ? result_o : ZERO) | (doubles_o ? result_o << 1 : ZERO);
  wire [TOP:0] term = (of_word ? word_o[TOP:0] : ZERO) | (of_now ? now_i : ZERO)
                    | (of_operand ? {2'b00, operand_i} : ZERO) | (of_share ? {2'b00, share_i} : ZERO);
  wire [TOP:0] sum = base + (inverts ? ~term : term) + {ZERO[TOP:1], inverts};

  always @(posedge clk_i) if (executes_o && !(reduces_o && negative) && !(adds && !bit_i)) result_o <= sum;

  // Write. If the meter is in the way, this waits, and is done before the next operation executes.
  reg [3:0] target;
  wire writes_own = writes_o && !meter_writes_i;

  assign open_o      = !borrowed_i;
  assign rebudgets_o = writes_own && (target == LEFT[3:0] || target == PART[3:0]);

  always @(posedge clk_i) begin
    writes_o <= !rst_i && (executes_o ? coming_target[IS_WORD] : writes_o && meter_writes_i);
    if (executes_o) target <= coming_target[3:0];
  end

  wire writes = meter_writes_i || writes_o;
  wire [ID_BITS+2:0] write_address = meter_writes_i ? meter_write_address_i : address_of(target, id_i);
  wire [ID_BITS+2:0] read_address = meter_reads_i ? meter_read_address_i : address_of(term_i[3:0], id_i);

  edf_ram #(.ADDRESS_BITS(ID_BITS + 3), .WIDTH(TIME_BITS)) file (
      .clk_i(clk_i), .write_i(writes), .write_address_i(write_address),
      .write_data_i(meter_writes_i ? meter_word_i[TOP:0] : result_o),
      .read_address_i(read_address), .read_data_o(word_o[TOP:0])
  );

  // Only PART can be wider than a time, and the sequencer only ever clears it.
  generate
    if (WORD_BITS > TIME_BITS) begin : g_wide_part
      edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(WORD_BITS - TIME_BITS)) high_bits (
          .clk_i(clk_i), .write_i(writes && write_address[2:0] == PART[2:0]), .write_address_i(write_address[ID_BITS+2:3]),
          .write_data_i(meter_writes_i ? meter_word_i[WORD_BITS-1:TIME_BITS] : {WORD_BITS - TIME_BITS{1'b0}}),
          .read_address_i(read_address[ID_BITS+2:3]), .read_data_o(word_o[WORD_BITS-1:TIME_BITS])
      );
    end
  endgenerate
endmodule

`default_nettype wire
