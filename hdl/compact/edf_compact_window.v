`default_nettype none

// Whether a new deadline would leave the time window. Two times that are too far apart compare the
// wrong way round: a future deadline seems to be before a past one. So that is what is looked for,
// against the first and the last listed deadline.
module edf_compact_window #(
    parameter TIME_BITS = 16
) (
    input  wire                 clk_i,
    input  wire                 empty_i,
    // See edf_compact_item. The new task comes after the two ends.
    input  wire                 first_i,
    input  wire                 last_i,
    input  wire                 own_i,
    input  wire                 later_i,
    input  wire [TIME_BITS-1:0] due_i,     // a cycle after its item
    output reg                  outside_o  // from two cycles after `own_i`
);
  localparam TOP = TIME_BITS - 1;

  reg first, last, own, later;  // in step with `due_i`
  reg first_seems_later, last_seems_earlier;
  wire past = due_i[TOP];
  // Half a turn away, it could as well be future.
  wire ambiguous = due_i[TOP-1:0] == 0;

  always @(posedge clk_i) begin
    first <= first_i;
    last  <= last_i;
    own   <= own_i;
    later <= later_i;
    if (first) first_seems_later <= !empty_i && past && later;
    if (last) last_seems_earlier <= !empty_i && !past && !later;
    if (own) outside_o <= past ? ambiguous || last_seems_earlier : first_seems_later;
  end
endmodule

`default_nettype wire
