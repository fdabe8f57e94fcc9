`timescale 1ns / 1ns

module picker_bench;
  reg clk = 0, rst;
  reg [7:0] deadline;
  wire [1:0] next;
  wire done, feasible;

  picker picker (.clk_i(clk), .rst_i(rst), .deadline_i(deadline), .done_o(done), .next_o(next), .feasible_o(feasible));

  always #5 clk = !clk;

  task check(input [7:0] with_deadline, input [1:0] wanted_next, input wanted_feasible);
    begin
      {rst, deadline} = {1'b1, with_deadline};
      repeat (4) @(negedge clk);
      rst = 0;
      repeat (100) @(negedge clk);
      $display("job 2 due at %0d: job %0d runs next, feasible = %b", deadline, next, feasible);
      if ({done, next, feasible} !== {1'b1, wanted_next, wanted_feasible}) begin
        $display("FAIL");
        $stop;
      end
    end
  endtask

  initial begin
    check(60, 1, 1);
    check(25, 2, 0);  // Job 2 now goes first, so job 1 ends at 35 and misses its deadline of 30.
    $display("PASS");
    $finish;
  end
endmodule
