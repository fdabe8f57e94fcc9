`default_nettype none

`ifdef EDF_ICE40
// A LUT that synthesis leaves alone. In the open, abc9 would take it and its carry for one box, and
// stop at the false loop from the end of the carry chain back to the select input.
(* keep_hierarchy *)
module edf_fixed_lut #(
    parameter [15:0] TABLE = 16'h0000
) (
    input  wire [3:0] inputs_i,
    output wire       result_o
);
  SB_LUT4 #(.LUT_INIT(TABLE)) lut (
      .I0(inputs_i[0]), .I1(inputs_i[1]), .I2(inputs_i[2]), .I3(inputs_i[3]), .O(result_o)
  );
endmodule
`endif

`default_nettype wire
