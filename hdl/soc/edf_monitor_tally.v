`default_nettype none
`include "edf_soc.vh"

// Judges each job as it ends, by its thread's words in the monitor's RAM. It knows nothing of any scheduler: a job belongs
// to the first release since its thread's last job ended. So its counts are whole even if the trace is not.
module edf_monitor_tally #(
    parameter ID_BITS = 6
) (
    input  wire               clk_i,
    input  wire               runs_i,
    input  wire [       31:0] time_i,
    input  wire               job_ends_i,
    input  wire [ID_BITS-1:0] thread_i,
    output reg                overtaken_o,
    // The RAM.
    input  wire               granted_i,
    output wire [ID_BITS+2:0] address_o,
    output wire               writes_o,
    output reg  [       31:0] sum_o,
    input  wire [       31:0] word_i
);
  // Each step adds a word to the sum, takes one from it, or stores it. The comment says what the sum is afterwards.
  localparam [3:0] RESTING = 0;
  localparam [3:0] NOTE_END = 1;  // the time
  localparam [3:0] RESPOND = 2;  // the response
  localparam [3:0] TRY_WORST = 3;
  localparam [3:0] UNDO_WORST = 4;
  localparam [3:0] KEEP_WORST = 5;  // only if it is that
  localparam [3:0] TRY_LATE = 6;
  localparam [3:0] UNDO_LATE = 7;
  localparam [3:0] PASS_PERIOD = 8;  // again and again, until it is the end less a later release
  localparam [3:0] LESS_END = 9;
  localparam [3:0] KEEP_RELEASE = 10;  // 0
  localparam [3:0] COUNT = 11;
  localparam [3:0] KEEP_COUNT = 12;  // 0
  localparam [3:0] MARK_LATE = 13;  // only for a late job
  localparam [3:0] RECALL = 14;  // only for the first
  localparam [3:0] KEEP_RECALLED = 15;

  reg [3:0] step;
  reg [ID_BITS-1:0] thread;
  reg has_word;  // of this step
  reg was_negative;  // before the last addition, or as the count was stored
  reg is_late;

  reg [2:0] word;
  reg stores, subtracts;

  always @* begin
    stores    = step == NOTE_END || step == KEEP_WORST || step == KEEP_RELEASE || step == KEEP_COUNT
                || step == MARK_LATE || step == KEEP_RECALLED;
    subtracts = step == TRY_WORST || step == TRY_LATE || step == PASS_PERIOD || step == LESS_END;
    case (step)
      NOTE_END, LESS_END, MARK_LATE:     word = `EDF_TALLY_ENDED_AT;
      RESPOND, KEEP_RELEASE:             word = `EDF_TALLY_RELEASE;
      TRY_WORST, UNDO_WORST, KEEP_WORST: word = `EDF_TALLY_WORST;
      TRY_LATE, UNDO_LATE:               word = `EDF_TALLY_DEADLINE;
      PASS_PERIOD:                       word = `EDF_TALLY_PERIOD;
      COUNT, KEEP_COUNT:                 word = is_late ? `EDF_TALLY_LATE : `EDF_TALLY_PUNCTUAL;
      RECALL:                            word = `EDF_TALLY_PUNCTUAL;
      default:                           word = `EDF_TALLY_BEFORE_LATE;
    endcase
  end

  wire rests = step == RESTING;
  wire is_negative = sum_o[31];
  wire has_passed = step == PASS_PERIOD && is_negative;
  wire is_done = has_word ? step != PASS_PERIOD : stores ? granted_i : has_passed;
  wire is_last = step == KEEP_RECALLED || (step == KEEP_COUNT && !is_late) || (step == MARK_LATE && !was_negative);
  wire clears = is_done && (step == KEEP_RELEASE || step == KEEP_COUNT || step == KEEP_RECALLED);

  assign address_o = {thread, word};
  assign writes_o  = stores && granted_i && !(step == KEEP_WORST && was_negative);

  reg inverts, carries;
  wire [31:0] term = rests ? time_i : inverts ? ~word_i : word_i;

  always @(posedge clk_i) begin
    inverts  <= subtracts;
    carries  <= subtracts || step == COUNT;
    has_word <= !rests && !stores && !has_word && !has_passed && granted_i;
    if (rests) thread <= thread_i;
    if (has_word || step == KEEP_COUNT) was_negative <= is_negative;
    if (step == UNDO_LATE && has_word) is_late <= !is_negative;

    if (!runs_i || clears) sum_o <= 32'b0;
    else if (rests ? job_ends_i : has_word) sum_o <= sum_o + term + {31'b0, carries};

    if (!runs_i || (is_done && is_last)) step <= RESTING;
    else if (rests ? job_ends_i : is_done) step <= step + 4'd1;

    overtaken_o <= runs_i && (overtaken_o || (job_ends_i && !rests));
  end
endmodule

`default_nettype wire
