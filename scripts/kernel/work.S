/* The jobs of a task file. From its first instruction to its return, `work` takes exactly 10 cycles and its argument. */
  .syntax unified
  .thumb
  .text
  .global work, work_returns, work_for_ever, work_end
  .type work, %function
  .type work_for_ever, %function

work:
  lsrs r0, #1
  bcs 1f /* a branch that is taken costs one more */
1:
  lsrs r0, #1
  bcc 2f
  b 3f
3:
  nop
2:
  adds r1, r1, r0
  subs r0, #1
  bcs 2b
work_returns:
  bx lr

work_for_ever:
  adds r1, r1, r0
  b work_for_ever
work_end:
