/* For switch.S. The scheduler runs on the handlers' stack. */
.macro ask scheduler
  lw sp, port_handler_stack
  call \scheduler
.endm

.macro pick
  ask scheduler_pick
  beqz a0, become_idle
.endm

.macro end_and_pick
#ifdef GROUPED_SCHEDULER
  call scheduler_pass_on
  bnez a0, start_job
#endif
  ask scheduler_end_and_pick
  beqz a0, become_idle
.endm
