/* The start and the context switch. A job that is interrupted has its registers saved on its stack. One that starts or
 * ends has none worth keeping, and so needs no trap either. gp and tp are the same for all threads.
 *
 * While a job runs, s0 is its thread. Like any function, the job gives that back unchanged. */
#include "../../thread.h"

/* A frame has register xn in word n, and in word 0 the address at which the job goes on. */
#ifdef __riscv_32e
#define FRAME_BYTES 64
#define CALLER_SAVED 1, 5, 6, 7, 10, 11, 12, 13, 14, 15
#define CALLEE_SAVED 8, 9
#else
#define FRAME_BYTES 128
#define CALLER_SAVED 1, 5, 6, 7, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29, 30, 31
#define CALLEE_SAVED 8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27
#endif

/* With these, `mret` stays in machine mode and unmasks interrupts. */
#define MSTATUS_MPP_MPIE 0x1880

.macro with_frame instruction, numbers:vararg
  .irp number, \numbers
  \instruction x\number, 4 * \number(sp)
  .endr
.endm

.macro function name
  .global \name
  .type \name, %function
\name:
.endm

/* Each has the macros `pick` and `end_and_pick`. They leave the thread to run in a0, or else go to become_idle. */
#ifdef SOFTWARE_SCHEDULER
#include "software.inc"
#else
#include "hardware.inc"
#endif

  .section .start, "ax"
function _start
  csrci mstatus, MSTATUS_MIE
  .option push
  .option norelax
  la gp, __global_pointer$
  .option pop
  la sp, main_stack_end
  la a0, kernel_trap
  csrw mtvec, a0
  j port_start

  .text
/* Some processors keep only the upper bits of mtvec. */
  .balign 256
function kernel_trap
  addi sp, sp, -FRAME_BYTES
  with_frame sw, CALLER_SAVED, CALLEE_SAVED
  csrr a0, mcause
  csrr a1, mepc
  lw a2, kernel_current
  bgez a0, board_halt /* an exception, and no interrupt */
  sw a1, 0(sp)
  sw sp, THREAD_SP(a2)
  read_pending_lines a0, a1
  j kernel_wakes

become_idle:
  sw zero, kernel_current, a1
/* Interrupts are masked here, and `wfi` still ends when one is due. So waking needs no trap. */
function kernel_idle
  wfi
  read_pending_lines a0, a1
  beqz a0, kernel_idle
function kernel_wakes
  li a1, ~(1 << SCHEDULER_IRQ)
  and a0, a0, a1
  bnez a0, serve_lines
choose:
  pick
  lw a1, THREAD_SP(a0)
  bnez a1, resume
start_job:
  mv s0, a0
  lw t1, THREAD_JOB(s0)
  lw sp, THREAD_STACK_END(s0)
  lw a0, THREAD_ARGUMENT(s0)
  sw s0, kernel_current, a1
  csrsi mstatus, MSTATUS_MIE
  jalr t1
function kernel_job_ends
  csrci mstatus, MSTATUS_MIE
  end_and_pick
  lw a1, THREAD_SP(a0)
  beqz a1, start_job

/* The thread is in a0, and its frame at a1. */
resume:
  lw a2, THREAD_WAITS_FOR(a0)
  bnez a2, follow_lock
restore:
  mv sp, a1
  sw zero, THREAD_SP(a0)
  sw a0, kernel_current, a1
  lw a0, 0(sp)
  li a1, MSTATUS_MPP_MPIE
  csrs mstatus, a1
  csrw mepc, a0
  with_frame lw, CALLER_SAVED, CALLEE_SAVED
  addi sp, sp, FRAME_BYTES
  mret

follow_lock:
  lw a2, 0(a2) /* its owner */
  beqz a2, restore
  mv a0, a2
  lw a1, THREAD_SP(a0)
  bnez a1, resume
  j board_halt /* its job has ended without unlocking */

/* The lines are in a0. */
serve_lines:
  lw sp, port_handler_stack
  call port_serve
choose_again:
  sw zero, port_must_pick, a1
  j choose

/* Handlers go on below main's frame, so its variables last. */
function kernel_leave_main
  sw sp, port_handler_stack, a1
  j choose_again

/* Called with interrupts masked. It returns with them unmasked, when the caller's thread is next picked. */
function port_switch
  lw a1, kernel_current
  beqz a1, choose_again
  addi sp, sp, -FRAME_BYTES
  sw ra, 0(sp)
  with_frame sw, CALLEE_SAVED
  sw sp, THREAD_SP(a1)
  j choose_again

/* An exception comes here too, and leaves its cause in mcause and mepc. */
function board_halt
  csrci mstatus, MSTATUS_MIE
1:
  wfi
  j 1b
