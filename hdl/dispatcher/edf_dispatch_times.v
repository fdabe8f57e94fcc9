`default_nettype none

// Each task's times in block RAM, and the one adder that works on them. edf_dispatch_times.vh has the codes.
module edf_dispatch_times #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire [TIME_BITS-1:0] now_i,
    input  wire [TIME_BITS-3:0] operand_i,
    input  wire [  ID_BITS-1:0] id_i,
    input  wire [          3:0] term_i,
    output wire                 from_ram_o,  // then the term follows `id_i` and `term_i` by a cycle
    input  wire [          4:0] place_i,
    output wire                 bit_o,       // of such a term, at that place
    input  wire                 compute_i,
    input  wire [          2:0] operation_i,
    input  wire [          3:0] target_i,    // gets the result too
    output reg  [TIME_BITS-1:0] result_o
);
  `include "edf_dispatch_times.vh"
  localparam TOP = TIME_BITS - 1;
  localparam [TOP:0] ZERO = 0;

  wire [TOP:0] word;
  wire [TIME_BITS+31:0] wide_word = {32'b0, word};
  wire [31:0] bits = wide_word[31:0];

  assign from_ram_o = !term_i[3];
  assign bit_o      = bits[place_i];

  wire subtracts = operation_i == NEGATE || operation_i == MINUS;
  wire [TOP:0] base = operation_i == PLUS || operation_i == MINUS ? result_o
                    : operation_i == HALF_PLUS                    ? {result_o[TOP], result_o[TOP:1]}
                    :                                               ZERO;
  wire [TOP:0] term = from_ram_o        ? word
                    : term_i == NOW     ? now_i
                    : term_i == OPERAND ? {2'b00, operand_i}
                    :                     ZERO;
  wire [TOP:0] sum = base + (subtracts ? ~term : term) + {ZERO[TOP:1], subtracts};

  always @(posedge clk_i) if (compute_i) result_o <= sum;

  edf_ram #(.ADDRESS_BITS(ID_BITS + 3), .WIDTH(TIME_BITS)) file (
      .clk_i(clk_i), .write_i(compute_i && !target_i[3]), .write_address_i({id_i, target_i[2:0]}),
      .write_data_i(sum), .read_address_i({id_i, term_i[2:0]}), .read_data_o(word)
  );

  wire unused_bits = &wide_word;
endmodule

`default_nettype wire
