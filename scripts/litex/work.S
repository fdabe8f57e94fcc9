/* The jobs of a task file. On the standard VexRiscv, `work` takes about 8 cycles and its argument, but for cache misses. */
  .text
  .global work, work_returns, work_for_ever, work_end
  .type work, %function
  .type work_for_ever, %function

  .balign 32
work:
  addi a0, a0, -3
  bgez a0, work
work_returns:
  ret

work_for_ever:
  addi t0, t0, 1
  j work_for_ever
work_end:
