// The bits of a task's flags. All are 0 if it does not exist. It is included inside a module, one name a line.
// verilator lint_off UNUSED
localparam EXISTS      = 0;
localparam SPORADIC    = 1;
localparam KEEPS_PHASE = 2;
localparam RECLAIMS    = 3;
localparam BACKGROUND  = 4;   // it reclaims, and has a job that is spent for good
localparam HAS_JOB     = 5;
localparam BLOCKED     = 6;
localparam SLEEPS      = 7;   // it is blocked until its alarm
localparam WAITS       = 8;   // it is blocked until a notice
localparam SPENT       = 9;   // it gets no more of its budget in this period
localparam HELD        = 10;  // a sporadic release waits for the end of the period
localparam WATCHED     = 11;  // its period timer is at its deadline, and not at the end of the period
localparam FREE        = 12;  // the period is over, and no other has begun
// verilator lint_on UNUSED
