`default_nettype none

// Masks that give a case its scale: deadlines from the whole window down to all equal, and work
// from as long as the deadlines down to a sliver of them.
module edf_case_scale #(
    parameter TIME_BITS = 16
) (
    input  wire        clk_i,
    input  wire        draw_i,
    input  wire [ 7:0] random_i,
    output reg  [31:0] due_mask_o,
    output reg  [31:0] work_mask_o
);
  localparam [31:0] LONGEST = {{33 - TIME_BITS{1'b0}}, {TIME_BITS - 1{1'b1}}};
  localparam SHIFT_BITS = $clog2(TIME_BITS);

  // `work_mask_o` is a cycle behind, and is not used that soon.
  reg [2:0] work_shift;
  always @(posedge clk_i) begin
    if (draw_i) {due_mask_o, work_shift} <= {LONGEST >> random_i[SHIFT_BITS-1:0], random_i[7:5]};
    work_mask_o <= due_mask_o >> work_shift;
  end

  wire unused_random = &random_i[4:3];
endmodule

`default_nettype wire
