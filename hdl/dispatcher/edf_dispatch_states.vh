// The states of edf_dispatch_sequencer. A name begins with its step; docs/dispatcher-internals.md draws the
// way through them. They are only ever compared for equality, so synthesis can give each a flip-flop of its
// own, and a new one may take any free code. This is included inside a module, one name a line.
// verilator lint_off UNUSED
localparam [5:0] OFF                 = 0;
localparam [5:0] IDLE                = 1;   // between two events

// SETUP and WIPE, when it is switched on: empty the list, then destroy each task.
localparam [5:0] SETUP_BUDGET        = 2;
localparam [5:0] SETUP_DEADLINE      = 3;
localparam [5:0] WIPE_BUDGET         = 4;
localparam [5:0] WIPE_PERIOD         = 5;
localparam [5:0] WIPE_DEADLINE       = 6;

// FETCH the task's flags.
localparam [5:0] FETCH               = 7;

// CHARGE it up to now, if it runs and the meter is not in use.
localparam [5:0] CHARGE_LEFT         = 8;
localparam [5:0] CHARGE_NOW          = 9;

// LATE, if the event has overtaken timers: its task's deadline may be among them, and then that comes first.
localparam [5:0] LATE_NOW            = 10;
localparam [5:0] LATE_DUE            = 11;
localparam [5:0] LATE_JUDGE          = 12;

// DECIDE by edf_dispatch_rules, and then ROUTE to at most one of SET, CHECK, SHARE and RENEW.
localparam [5:0] DECIDE              = 13;
localparam [5:0] ROUTE               = 14;

// SET a budget, a period or a deadline, for a later `create` or `change`.
localparam [5:0] SET_WORD            = 15;
localparam [5:0] SET_RANK            = 16;  // CHANGE ends with it too

// CHECK that 0 < budget <= deadline <= period, and then CREATE or CHANGE the task.
localparam [5:0] CHECK_BUDGET        = 17;
localparam [5:0] CHECK_DEADLINE      = 18;
localparam [5:0] CHECK_LESS_DEADLINE = 19;
localparam [5:0] CHECK_PERIOD        = 20;
localparam [5:0] CHECK_JUDGE         = 21;
localparam [5:0] CHECK_REFUSE        = 22;
localparam [5:0] CREATE              = 23;
localparam [5:0] CHANGE_BUDGET       = 24;
localparam [5:0] CHANGE_PERIOD       = 25;
localparam [5:0] CHANGE_DEADLINE     = 26;

// SHARE: a job that wakes with more budget than its share of the time to its deadline goes on to RENEW or CUT.
localparam [5:0] SHARE_SPAN          = 27;
localparam [5:0] SHARE_LOAD          = 28;
localparam [5:0] SHARE_SKIP          = 29;
localparam [5:0] SHARE_DOUBLE        = 30;  // this and the next two are a loop over the bits
localparam [5:0] SHARE_REDUCE        = 31;
localparam [5:0] SHARE_ADD           = 32;
localparam [5:0] SHARE_TAKE          = 33;
localparam [5:0] SHARE_LESS_LEFT     = 34;
localparam [5:0] SHARE_JUDGE         = 35;
localparam [5:0] SHARE_KEEP          = 36;  // it keeps its deadline

// CUT its budget to that share.
localparam [5:0] CUT_PART            = 37;
localparam [5:0] CUT_LEFT            = 38;

// RENEW: a period begins now. The deadline is all that QUEUE needs, so the rest waits for FILL.
localparam [5:0] RENEW_NOW           = 39;  // only after SHARE
localparam [5:0] RENEW_DUE           = 40;

// QUEUE it by what it now is: ready, in line for spare time, or neither.
localparam [5:0] QUEUE               = 41;

// FILL the period that has begun.
localparam [5:0] FILL_PART           = 42;  // not after SHARE: only whole units have been earned back
localparam [5:0] FILL_LEFT           = 43;
localparam [5:0] FILL_NOW            = 44;
localparam [5:0] FILL_ENDS           = 45;

// TIMER: set its period timer and its alarm, if they have changed.
localparam [5:0] TIMER_PERIOD        = 46;
localparam [5:0] TIMER_ALARM_NOW     = 47;
localparam [5:0] TIMER_ALARM_TIME    = 48;
localparam [5:0] TIMER_ALARM         = 49;

// FINISH: store the task's flags, and show who is next.
localparam [5:0] FINISH              = 50;

// verilator lint_on UNUSED
