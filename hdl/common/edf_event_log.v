`default_nettype none

// A queue of events in block RAM. It reads as 0 while empty, and in the cycle after a pop, when no other may come.
module edf_event_log #(
    parameter ADDRESS_BITS = 8,
    parameter WIDTH        = 32
) (
    input  wire             clk_i,
    input  wire             clear_i,
    input  wire             push_i,
    input  wire [WIDTH-1:0] event_i,
    output wire             full_o,
    input  wire             pop_i,
    output wire [WIDTH-1:0] oldest_o
);
  reg [ADDRESS_BITS:0] head, tail;
  reg empty;  // a cycle behind, as the RAM is
  wire [WIDTH-1:0] stored;

  assign full_o   = tail == {!head[ADDRESS_BITS], head[ADDRESS_BITS-1:0]};
  assign oldest_o = empty ? {WIDTH{1'b0}} : stored;

  edf_ram #(.ADDRESS_BITS(ADDRESS_BITS), .WIDTH(WIDTH)) events (
      .clk_i(clk_i), .write_i(push_i), .write_address_i(tail[ADDRESS_BITS-1:0]), .write_data_i(event_i),
      .read_address_i(head[ADDRESS_BITS-1:0]), .read_data_o(stored)
  );

  always @(posedge clk_i)
    if (clear_i) begin
      head  <= {ADDRESS_BITS + 1{1'b0}};
      tail  <= {ADDRESS_BITS + 1{1'b0}};
      empty <= 1'b1;
    end else begin
      if (push_i) tail <= tail + 1'b1;
      if (pop_i && !empty) head <= head + 1'b1;
      empty <= head == tail || (pop_i && !empty);
    end

`ifdef FORMAL
  reg popped = 1'b0;
  always @(posedge clk_i) popped <= !clear_i && pop_i;

  always @*
    if (!clear_i) begin
      asks_no_push_when_full: assert (!(push_i && full_o));
      asks_pops_apart: assert (!(pop_i && popped));
      the_log_fills: cover (full_o);
      the_log_drains: cover (popped && empty && head[ADDRESS_BITS]);
    end
`endif
endmodule

`default_nettype wire
