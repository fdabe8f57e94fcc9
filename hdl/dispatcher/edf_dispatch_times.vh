// What edf_dispatch_arithmetic asks of edf_dispatch_times. It is included inside a module, one name a line.
// verilator lint_off UNUSED

// Operations. The last three make a round of edf_dispatch_share.
localparam [2:0] LOAD   = 0;  // result = term
localparam [2:0] NEGATE = 1;  // result = -term
localparam [2:0] PLUS   = 2;  // result = result + term
localparam [2:0] MINUS  = 3;  // result = result - term
localparam [2:0] DOUBLE = 4;  // result = 2 * result - term, or + term if it was negative
localparam [2:0] REDUCE = 5;  // MINUS, unless the result is negative
localparam [2:0] ADD    = 6;  // PLUS, if the round's bit is set

// Terms. These are words in RAM, and can be targets too. The first seven are the task's own.
localparam [3:0] BUDGET          = 0;
localparam [3:0] PERIOD          = 1;
localparam [3:0] DEADLINE        = 2;   // relative
localparam [3:0] LEFT            = 3;   // the budget that is left or, while it is being charged, the time at which that ends
localparam [3:0] DUE             = 4;   // its job's deadline
localparam [3:0] ENDS            = 5;   // the end of its period
localparam [3:0] PART            = 6;   // see edf_dispatch_meter
localparam [3:0] STAGED_BUDGET   = 7;   // these two take the eighth words of tasks 0 and 1
localparam [3:0] STAGED_DEADLINE = 15;
// These are not.
localparam [3:0] NONE            = 8;   // as a term, zero
localparam [3:0] NOW             = 9;   // the time of the event
localparam [3:0] OPERAND         = 10;
localparam [3:0] SHARE           = 11;  // see edf_dispatch_share

// verilator lint_on UNUSED
