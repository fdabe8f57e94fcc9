/* For switch.S. The scheduler runs in the kernel's bank, so it saves no register either. */

/* After an interrupt tp is its cause, which is negative for an edge. */
.macro pick
  li sp, BOARD_MEMORY_BYTES
  bltz tp, take_edges
ask:
  jal scheduler_pick
  beqz a0, sleep
  lw tp, THREAD_BANK(a0)
  retirq
sleep:
  lw a0, EDF_IO_SLEEP(zero)
  beqz a0, ask
take_edges:
  jal port_take_edges
  j ask
.endm

.macro end_and_pick
  ready_for_a_job
  unmask
  li tp, 0
  li sp, BOARD_MEMORY_BYTES
#ifdef GROUPED_SCHEDULER
  jal scheduler_pass_on
  beqz a0, 1f
  lw tp, THREAD_BANK(a0)
  retirq
1:
#endif
  jal scheduler_end_and_pick
  beqz a0, sleep
  lw tp, THREAD_BANK(a0)
  retirq
.endm
