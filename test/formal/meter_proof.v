`default_nettype none

// edf_dispatch_meter, with the RAM that it borrows, loses and adds no cycle: under any switches, what it has taken
// from a task's budget is the cycles for which the task was metered. The solver picks the task and the unit.
module meter_proof #(
    parameter TIME_BITS = 5
) (
    input wire clk,
    input wire wants_change,
    input wire to_metered,
    input wire to_running
);
  `include "edf_dispatch_times.vh"
  localparam TOP = TIME_BITS - 1;

  wire watched = $anyconst;
  wire [1:0] unit_less_one = $anyconst;
  wire [TOP-2:0] budget = $anyconst;
  wire [23:0] unit = unit_less_one + 1;

  // A reset, and then the sequencer gives each task its budget.
  reg [3:0] age = 0;
  wire rst = age < 2, computes = age >= 2 && age < 6, works = age >= 8;
  always @(posedge clk) age <= age + !works;

  reg metered = 1'b0, running = 1'b0, changed = 1'b0;
  wire [23:0] word, meter_word;
  wire [3:0] read_address, write_address;
  wire behind, exhausts, borrows, reads, writes, renews, executes, is_writing;
  wire changes = works && wants_change && !behind;

  always @(posedge clk) begin
    changed <= changes;
    if (!works) metered <= 1'b0;
    else if (changes) {metered, running} <= {to_metered, to_running};
  end

  edf_dispatch_meter #(TIME_BITS, 1, 24) meter (
      .clk_i(clk), .rst_i(rst), .unit_i(unit), .metered_i(metered), .running_i(running), .changed_i(changed), .behind_o(behind),
      .exhausts_o(exhausts), .id_i(age[0]), .renews_i(renews), .borrows_o(borrows), .reads_o(reads), .read_address_o(read_address),
      .word_i(word), .writes_o(writes), .write_address_o(write_address), .word_o(meter_word)
  );

  edf_dispatch_times #(TIME_BITS, 1, 24) times (
      .clk_i(clk), .rst_i(rst), .now_i({TIME_BITS{1'b0}}), .operand_i(budget), .id_i(age[0]), .term_i(age[1] ? OPERAND : NONE),
      .compute_i(computes), .operation_i(LOAD), .target_i(age[1] ? LEFT[4:0] : PART[4:0]), .bit_i(1'b0), .share_i({TOP - 1{1'b0}}),
      .borrowed_i(borrows), .rebudgets_o(renews), .executes_o(executes), .writes_o(is_writing),
      .meter_reads_i(reads), .meter_read_address_i(read_address), .word_o(word),
      .meter_writes_i(writes), .meter_write_address_i(write_address), .meter_word_i(meter_word)
  );

  // The meter works a few cycles after the fact.
  localparam LAG = 3;
  reg [LAG-1:0] was_metered = 0;
  reg [5:0] used = 0;
  wire [5:0] granted = budget * unit;
  wire is_metered = metered && running == watched;

  always @(posedge clk) begin
    was_metered <= {was_metered, is_metered};
    if (!works) used <= 0;
    else if (was_metered[LAG-1] && used < granted) used <= used + 1'b1;
  end

  wire [TOP:0] words[0:15];
  wire [23-TIME_BITS:0] high_bits[0:1];
  wire [23:0] part;
  wire [TOP-1:0] left;
  wire used_a_unit;
  `include "probes.vh"

  // Between two swaps, its words stand for the cycles that it has left. In the meter, `part` is a cycle ahead.
  wire [23:0] stored_part = {high_bits[watched], words[{watched, PART[2:0]}]} ^ 24'd1;
  wire [23:0] its_part = is_metered ? part : stored_part;
  wire [TOP-1:0] signed_left = is_metered ? left : words[{watched, LEFT[2:0]}];
  wire [TOP-2:0] its_left = signed_left[TOP-1] ? 0 : signed_left;
  wire [5:0] ahead = !is_metered ? 0 : used_a_unit ? 1 - unit : 1;
  wire [5:0] cycles_left = its_left * unit[2:0] - (its_part[2:0] - 1) + ahead;
  wire stands_for_it = its_part >= 1 && its_part <= unit && was_metered == {LAG{is_metered}}
                       && (!is_metered || (used_a_unit == (part == 1)))
                       && (its_left == 0 ? used == granted : its_left <= budget && used < granted && cycles_left == granted - used);

  always @*
    if (works) begin
      exhausts_on_the_very_cycle: assert (!executes && !is_writing
                                          && (behind || (stands_for_it && (!is_metered || exhausts == (used == granted)))));
      a_budget_is_used_up: cover (exhausts && budget > 1 && unit > 2);
    end
endmodule

`default_nettype wire
