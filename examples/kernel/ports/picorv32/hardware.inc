/* For switch.S. The processor sleeps in the load until there is a task. */
.macro pick
  lw tp, EDF_IO_AWAIT_TASK(zero)
  retirq
.endm

/* What comes between the store and the load costs nothing, as the dispatcher is still at work. */
.macro end_and_pick
  sw s0, EDF_IO_REQUEST(zero)
  ready_for_a_job
  unmask
  pick
.endm
