/* For switch.S. The scheduler runs on the stack that main has left. */
.macro ask scheduler
  la sp, main_stack_end
  call \scheduler
.endm

.macro begin_pick
.endm

.macro finish_pick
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
