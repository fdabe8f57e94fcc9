`default_nettype none

// The summaries of the groups, in list order; edf_compact_group says what they hold. A pass reads one
// half of the RAM and writes the other. The last entry of the half being written is the spare.
module edf_compact_directory #(
    parameter TIME_BITS  = 16,
    parameter ID_BITS    = 5,
    parameter COUNT_BITS = 3,
    parameter INDEX_BITS = 4
) (
    input  wire                  clk_i,
    input  wire                  clear_i,
    // One entry waits, and shows its tail and count. It shows the rest in the cycle after it is taken.
    input  wire                  rewind_i,       // the first one waits
    input  wire                  take_i,         // the next one waits
    input  wire                  mark_i,         // remember which waits now
    input  wire                  go_to_spare_i,  // the spare waits
    input  wire                  take_spare_i,   // the marked one waits
    output wire                  has_entry_o,    // low past the end; meaningless for the spare
    output wire [   ID_BITS-1:0] tail_o,
    output wire [COUNT_BITS-1:0] count_o,
    output wire [ TIME_BITS-1:0] deadline_o,
    output wire [ TIME_BITS-2:0] work_o,
    output wire [   ID_BITS-1:0] head_o,
    output wire                  has_next_o,
    output wire [   ID_BITS-1:0] next_o,
    // The new directory.
    input  wire                  write_i,
    input  wire [INDEX_BITS-1:0] index_i,
    input  wire [   ID_BITS-1:0] tail_i,
    input  wire [COUNT_BITS-1:0] count_i,
    input  wire [ TIME_BITS-1:0] deadline_i,
    input  wire [ TIME_BITS-2:0] work_i,
    input  wire [   ID_BITS-1:0] head_i,
    input  wire                  has_next_i,
    input  wire [   ID_BITS-1:0] next_i,
    input  wire                  replace_i       // it is whole, and ends at `index_i`
);
  reg half;  // the one being read
  reg [INDEX_BITS-1:0] groups, marked;
  reg [INDEX_BITS:0] waiting;  // a half and an index

  wire [INDEX_BITS-1:0] index = waiting[INDEX_BITS-1:0];
  wire [INDEX_BITS:0] will_wait = rewind_i      ? {half, {INDEX_BITS{1'b0}}}
                                : go_to_spare_i ? {!half, {INDEX_BITS{1'b1}}}
                                : take_spare_i  ? {half, marked}
                                : take_i        ? {half, index + 1'b1}
                                :                 waiting;

  assign has_entry_o = index != groups;

  always @(posedge clk_i) begin
    waiting <= will_wait;
    if (mark_i) marked <= index;
  end

  always @(posedge clk_i)
    if (clear_i) begin
      half   <= 1'b0;
      groups <= {INDEX_BITS{1'b0}};
    end else if (replace_i) begin
      half   <= !half;
      groups <= index_i + 1'b1;
    end

  edf_ram #(.ADDRESS_BITS(INDEX_BITS + 1), .WIDTH(ID_BITS + COUNT_BITS)) tails (
      .clk_i(clk_i), .write_i(write_i), .write_address_i({!half, index_i}), .write_data_i({tail_i, count_i}),
      .read_address_i(will_wait), .read_data_o({tail_o, count_o})
  );
  edf_ram #(.ADDRESS_BITS(INDEX_BITS + 1), .WIDTH(2 * TIME_BITS + 2 * ID_BITS)) summaries (
      .clk_i(clk_i), .write_i(write_i), .write_address_i({!half, index_i}),
      .write_data_i({deadline_i, work_i, head_i, has_next_i, next_i}),
      .read_address_i(waiting), .read_data_o({deadline_o, work_o, head_o, has_next_o, next_o})
  );
endmodule

`default_nettype wire
