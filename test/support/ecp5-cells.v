// Uses the ECP5's cells in ways that the schedulers do not, and folds all that they give into one pin.
module cells (input osc_i, input rx_i, output reg tx_o = 0, output led_o);
  reg [39:0] noise = 1;
  always @(posedge osc_i) noise <= {noise[38:0], noise[39] ^ noise[37] ^ noise[20] ^ noise[18] ^ rx_i};

  (* ram_style = "block" *) reg [17:0] rom[0:1023];
  (* ram_style = "block", no_rw_check *) reg [8:0] both[0:2047];
  (* ram_style = "block", no_rw_check *) reg [35:0] lanes[0:511];
  (* ram_style = "block" *) reg [3:0] nibbles[0:4095];
  (* ram_style = "block" *) reg [1:0] pairs[0:8191];
  (* ram_style = "block" *) reg singles[0:16383];
  (* ram_style = "distributed" *) reg [3:0] in_luts[0:15];
  integer i;
  initial begin
    for (i = 0; i < 1024; i = i + 1) rom[i] = i * i * 2731 + i;
    for (i = 0; i < 16; i = i + 1) in_luts[i] = 7 * i + 3;
    // Block RAM starts as zeros anyway, and this would take Yosys many minutes.
`ifndef SYNTHESIS
    for (i = 0; i < 16384; i = i + 1) {both[i%2048], lanes[i%512], nibbles[i%4096], pairs[i%8192], singles[i]} = 0;
`endif
  end

  reg [17:0] constant = 0;
  reg [8:0] fresh = 0, kept = 0;
  reg [35:0] word = 0;
  reg [3:0] nibble = 0;
  reg [1:0] pair = 0;
  reg single = 0;
  // The two ports of a RAM never meet at one word, where the chip's answer is undefined.
  wire [10:0] a = {noise[9:0], noise[30]}, b = {noise[19:10], !noise[30]};
  always @(posedge osc_i) begin
    constant <= noise[33] && noise[3] ? 18'd0 : rom[noise[9:0]];
    if (noise[25]) both[a] <= noise[18:10];
    fresh <= noise[25] ? noise[18:10] : both[a];
    for (i = 0; i < 4; i = i + 1) if (noise[20+i]) lanes[a[8:0]][9*i+:9] <= noise[9*i+:9];
    if (noise[26]) word <= lanes[b[8:0]];
    if (noise[27]) nibbles[noise[11:0]] <= noise[35:32];
    nibble <= nibbles[noise[11:0]];
    if (noise[28]) pairs[noise[12:0]] <= noise[35:34];
    pair <= pairs[noise[12:0]];
    if (noise[29]) singles[noise[13:0]] <= noise[36];
    single <= singles[noise[13:0]];
    if (noise[31]) in_luts[noise[3:0]] <= noise[13:10];
  end
  always @(posedge osc_i)
    if (noise[24]) both[b] <= noise[8:0];
    else kept <= both[b];

  reg clear = 0, late = 0;
  reg [7:0] count = 0;
  always @(posedge osc_i) clear <= &noise[4:0];
  always @(negedge osc_i) late <= noise[7];
  always @(posedge osc_i or posedge clear)
    if (clear) count <= 0;
    else count <= count + noise[2:0];

  wire wide = 128'h9e3779b97f4a7c15f39cc0605cedc834 >> noise[6:0];
`ifdef MULTIPLIER
  wire [23:0] product = noise[11:0] * noise[23:12];
`else
  wire product = 0;
`endif
  wire folded = ^{constant, fresh, kept, word, nibble, pair, single, in_luts[noise[8:5]], count, wide, product};
  always @(posedge osc_i) tx_o <= folded ^ late ^ (late & noise[7]);
  assign led_o = 0;
endmodule
