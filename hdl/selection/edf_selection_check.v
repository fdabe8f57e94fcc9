`default_nettype none

// Takes the tasks in deadline order, adds up their work, and records each with its late flag.
module edf_selection_check #(
    parameter TIME_BITS = 16,
    parameter ID_BITS   = 5
) (
    input  wire                 clk_i,
    input  wire                 clear_i,
    input  wire                 append_i,
    input  wire [  ID_BITS-1:0] id_n_i,
    input  wire [TIME_BITS-1:0] due_n_i,         // deadline less the time, signed, inverted
    input  wire [TIME_BITS-2:0] remaining_i,
    output reg  [    ID_BITS:0] listed_o,
    output reg  [  ID_BITS-1:0] next_o,
    output reg                  feasible_o,
    input  wire [  ID_BITS-1:0] position_i,
    output wire [  ID_BITS-1:0] position_id_n_o,
    output wire                 position_late_o
);
  localparam TOP = TIME_BITS - 1;

  wire [TOP-1:0] work;
  reg overflowed;  // the work is past every deadline in the window, and stays so

  wire [TOP:0] finish = {1'b0, work} + {1'b0, remaining_i};
  wire already_due = !due_n_i[TOP];
  wire late;

  // Swapping and inverting both sides of finish > due lets the register load the finish time as it is.
  edf_compare_load #(.WIDTH(TOP)) total (
      .clk_i(clk_i), .a_i(due_n_i[TOP-1:0]), .b_n_i(finish[TOP-1:0]),
      .if_above_i(1'b1), .otherwise_i(overflowed || finish[TOP] || already_due), .verdict_o(late),
      .load_i(clear_i || append_i), .zero_i(clear_i), .pick_b_i(1'b1), .other_n_i({TOP{1'b0}}),
      .held_n_o(work)
  );

  always @(posedge clk_i)
    if (clear_i) begin
      listed_o   <= {ID_BITS + 1{1'b0}};
      feasible_o <= 1'b1;
    end else if (append_i) begin
      listed_o   <= listed_o + 1'b1;
      feasible_o <= feasible_o && !late;
    end

  always @(posedge clk_i) overflowed <= !clear_i && (overflowed || (append_i && finish[TOP]));
  always @(posedge clk_i) if (listed_o == 0) next_o <= ~id_n_i;

  edf_ram #(.ADDRESS_BITS(ID_BITS), .WIDTH(ID_BITS + 1)) order (
      .clk_i(clk_i), .write_i(append_i), .write_address_i(listed_o[ID_BITS-1:0]),
      .write_data_i({late, id_n_i}),
      .read_address_i(position_i), .read_data_o({position_late_o, position_id_n_o})
  );
endmodule

`default_nettype wire
