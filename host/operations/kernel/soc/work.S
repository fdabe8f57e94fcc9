/* The jobs of a task file. From its first instruction to its return, `work` takes exactly 19 cycles and its argument. */
  .text
  .global work, work_for_ever
  .type work, %function
  .type work_for_ever, %function

work:
  andi t0, a0, 7
  sll t0, t0, t0 /* a cycle for each place */
1:
  addi a0, a0, -8
  bgez a0, 1b
  ret

work_for_ever:
  addi t0, t0, 1
  j work_for_ever
