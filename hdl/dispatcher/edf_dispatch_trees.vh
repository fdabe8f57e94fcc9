// The trees of edf_dispatch_trees, and how a task can take part in one. It is included inside a module, one name a line.
// verilator lint_off UNUSED
localparam [2:0] ALARMS     = 0;
localparam [2:0] FIRST_LANE = 1;  // the period timers of each urgency are in this and the next two
localparam [2:0] LAST_LANE  = 3;
localparam [2:0] TASKS      = 4;  // those that want the processor

// In a lane, a task's part is the number of that tree.
localparam [1:0] OUT        = 0;
localparam [1:0] ARMED      = 1;  // among ALARMS
localparam [1:0] READY      = 1;  // among TASKS, where it beats any that is SPARE
localparam [1:0] SPARE      = 2;
// verilator lint_on UNUSED
