// What edf_dispatch_arithmetic asks of edf_dispatch_times. Each code is made of the bits that steer it, so nothing has
// to be decoded. It is included inside a module, one name a line.
// verilator lint_off UNUSED

// The bits of an operation.
localparam COMPUTES  = 0;
localparam KEEPS     = 1;
localparam SUBTRACTS = 2;
localparam DOUBLES   = 3;
localparam REDUCES   = 4;
localparam ADDS      = 5;

// Operations. The last three make a round of edf_dispatch_share.
localparam [5:0] REST   = 6'b000000;
localparam [5:0] LOAD   = 6'b000001;  // result = term
localparam [5:0] NEGATE = 6'b000101;  // result = -term
localparam [5:0] PLUS   = 6'b000011;  // result = result + term
localparam [5:0] MINUS  = 6'b000111;  // result = result - term
localparam [5:0] DOUBLE = 6'b001001;  // result = 2 * result - term, or + term if it was negative
localparam [5:0] REDUCE = 6'b010111;  // MINUS, unless the result is negative
localparam [5:0] ADD    = 6'b100011;  // PLUS, if the round's bit is set

// The bits of a term. Those below say which word it is.
localparam IS_WORD    = 4;
localparam IS_NOW     = 5;
localparam IS_OPERAND = 6;
localparam IS_SHARE   = 7;

// Terms. These are words in RAM, and can be targets too. The first seven are the task's own.
localparam [7:0] BUDGET          = 8'h10;
localparam [7:0] PERIOD          = 8'h11;
localparam [7:0] DEADLINE        = 8'h12;  // relative
localparam [7:0] LEFT            = 8'h13;  // the budget that is left or, while it is being charged, the time at which that ends
localparam [7:0] DUE             = 8'h14;  // its job's deadline
localparam [7:0] ENDS            = 8'h15;  // the end of its period
localparam [7:0] PART            = 8'h16;  // see edf_dispatch_meter
localparam [7:0] STAGED_BUDGET   = 8'h17;  // these two take the eighth words of tasks 0 and 1
localparam [7:0] STAGED_DEADLINE = 8'h1f;
// These are not.
localparam [7:0] NONE            = 8'h00;  // as a term, zero
localparam [7:0] NOW             = 8'h20;  // the time of the event
localparam [7:0] OPERAND         = 8'h40;
localparam [7:0] SHARE           = 8'h80;  // see edf_dispatch_share

// verilator lint_on UNUSED
