`default_nettype none

// Counts the clock cycles for which each task has run, in 64 bits. They are in block RAM as four words, and a
// round of six cycles adds to one task's what has gathered since the last. Other rounds read or clear a task's count.
module edf_dispatch_usage #(
    parameter ID_BITS   = 5,
    parameter WORD_BITS = 16
) (
    input  wire                   clk_i,
    input  wire                   rst_i,
    // See edf_dispatch_runner.
    input  wire                   counts_i,    // this cycle is the running task's
    input  wire                   says_i,      // and the next is another's
    input  wire [    ID_BITS-1:0] running_i,
    output wire                   behind_o,    // for up to 7 cycles after that, in which no other may be said
    // See edf_dispatch_port.
    output reg                    clearing_o,  // no other task may be picked or said yet
    input  wire                   pick_i,
    input  wire [    ID_BITS-1:0] id_i,
    input  wire                   clear_i,
    input  wire                   wanted_i,
    input  wire                   high_i,      // which half
    output wire                   comes_o,     // in the next cycle
    output wire [2*WORD_BITS-1:0] half_o
);
  // A round reads its words in phases 0 to 3, adds to each in the next, and writes it in the one after that.
  reg [2:0] phase;
  wire turns = phase == 3'd5;

  reg counted, said, was_wanted;
  reg [3:0] ran, owed;  // cycles of the running task, and of the one before it
  reg owes;
  reg [ID_BITS-1:0] owner, picked, at;
  reg took_ran, clears;  // in this round

  // The picked task gets a round only after one that took `ran`, which so stays small.
  wire will_serve = !owes && took_ran && (was_wanted || clearing_o);
  wire takes_ran = turns && !owes && !will_serve;
  wire [3:0] more = (takes_ran ? 4'd0 : ran) + {3'd0, counted};

  assign behind_o = said || owes;

  always @(posedge clk_i) begin
    phase      <= rst_i || turns ? 3'd0 : phase + 3'd1;
    counted    <= counts_i;
    said       <= says_i;
    was_wanted <= wanted_i;
    ran        <= rst_i || said ? 4'd0 : more;
    owes       <= !rst_i && (said || (owes && !turns));
    clearing_o <= !rst_i && (pick_i ? clear_i : clearing_o && !(turns && will_serve));
    if (said) owed <= more;
    if (pick_i) picked <= id_i;
    if (turns && owes) owner <= running_i;
    if (turns) at <= will_serve ? picked : owner;
    if (rst_i || turns) begin
      took_ran <= !rst_i && takes_ran;
      clears   <= !rst_i && will_serve && clearing_o;
    end
  end

  // A read that is abandoned must not leave its round to the next, which may be of another task.
  reg shows;
  always @(posedge clk_i) shows <= wanted_i && (turns ? will_serve && !clearing_o : shows);

  reg [3:0] addend;
  reg [WORD_BITS-1:0] sum;
  wire [WORD_BITS-1:0] word;
  wire [WORD_BITS:0] total = {1'b0, word} + {{WORD_BITS - 3{1'b0}}, addend};

  always @(posedge clk_i) begin
    sum <= clears ? {WORD_BITS{1'b0}} : total[WORD_BITS-1:0];
    if (rst_i) addend <= 4'd0;
    else if (turns) addend <= owes ? owed : will_serve ? 4'd0 : ran;
    else if (phase != 3'd0) addend <= {3'd0, total[WORD_BITS]};
  end

  edf_ram #(.ADDRESS_BITS(ID_BITS + 2), .WIDTH(WORD_BITS)) counts (
      .clk_i(clk_i), .write_i(phase[2:1] != 2'b00), .write_address_i({at, !phase[1], phase[0]}), .write_data_i(sum),
      .read_address_i({at, phase[1:0]}), .read_data_o(word)
  );

  assign comes_o = shows && phase == (high_i ? 3'd3 : 3'd1);
  assign half_o  = {word, sum};
endmodule

`default_nettype wire
