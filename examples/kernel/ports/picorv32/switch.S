/* The start and the switch. Each thread has its own registers, so none is ever saved: the switch loads tp, which picks the
 * bank, and `retirq` goes on at that bank's gp. An interrupt has put the way back there, or else it is the job's start.
 *
 * While a job runs, s0 is what ends it and s1 is its thread. Like any function, the job gives them back unchanged,
 * and it returns with ra as it got it.
 *
 * The hardware takes a fetch from below EDF_MAP_SWITCH_END for the start of a switch, and holds interrupts back until its
 * `retirq`. The load before that tells the monitor which thread runs. */
#include "../../thread.h"

#define HANDLER_STACK_BYTES 1024
/* Three words that any bank reaches from x0. */
#define MAIL EDF_MAP_SWITCH_END

.macro retirq
  .insn r 0x0b, 0, 2, x0, x0, x0
.endm

.macro unmask
  .insn r 0x0b, 0, 3, x0, x0, x0
.endm

/* x16 is the lowest that a bank's stack may reach. RV32E has no name for it. It holds after the two `nop`. */
.macro load_limit address
  .word 0x00002803 | (\address) << 20 /* lw x16, address(x0) */
  nop
  nop
.endm

.macro store_limit address
  .word 0x01002023 | ((\address) >> 5) << 25 | ((\address) & 31) << 7 /* sw x16, address(x0) */
.endm

.macro function name
  .global \name
  .type \name, %function
\name:
.endm

.macro ready_for_a_job
  lw a0, THREAD_ARGUMENT(s1)
  lw gp, THREAD_JOB(s1)
.endm

  .global edf_registers, board_console
  .set edf_registers, EDF_MAP_IO
  .set board_console, EDF_IO_CONSOLE

  .section .switch, "ax"
  .option push
  .option norelax

function _start
  j start

/* Each has the macros `pick`, which begins in the kernel's bank, and `end_and_pick`, which begins in the job's. */
#ifdef SOFTWARE_SCHEDULER
#include "software.inc"
#else
#include "hardware.inc"
#endif

  .org EDF_MAP_INTERRUPT
function kernel_interrupt
  pick

function kernel_leave_main
  unmask
  j kernel_interrupt

/* Lets thread a0 go on, unknown to the scheduler. It returns when the caller's thread is next picked. */
function bank_pass_to
  mv gp, ra
  unmask
  lw tp, THREAD_BANK(a0)
  retirq

  .org EDF_MAP_JOB_END
function kernel_job_ends
  end_and_pick

  .org MAIL
  .space 12
  .option pop

  .text
/* The host has loaded `has_run` as 0, so a second start is a call of a null pointer. */
start:
  lw t0, has_run
  beqz t0, 1f
function board_null_call
  ebreak
1:
  li t1, 1
  sw t1, has_run, t0
  li tp, 0
  la t0, bss_start
  la t1, bss_end
  sw t1, MAIL(zero)
  load_limit MAIL
  li sp, BOARD_MEMORY_BYTES - HANDLER_STACK_BYTES
  j 3f
2:
  sw zero, 0(t0)
  addi t0, t0, 4
3:
  bne t0, t1, 2b
  call main
function board_main_returned
  ebreak

function board_halt
  ebreak

function board_lock_abandoned
  ebreak

/* The rest are called with interrupts masked. These three visit the bank a0. */
.macro visit
  sw a1, MAIL(zero)
  sw tp, MAIL + 8(zero)
  mv tp, a0
.endm

.macro come_back
  lw tp, MAIL + 8(zero)
.endm

/* a1 is the limit. */
function bank_set_limit
  visit
  load_limit MAIL
  come_back
  ret

/* a1 is the bank's thread. */
function bank_fill
  visit
  lw s1, MAIL(zero)
  lw s0, THREAD_END_REQUEST(s1)
  lw sp, THREAD_STACK_END(s1)
  li ra, EDF_MAP_JOB_END
  ready_for_a_job
  come_back
  ret

/* Gives its gp and sp, as the low and high word. */
function bank_peek
  visit
  sw gp, MAIL(zero)
  sw sp, MAIL + 4(zero)
  come_back
  lw a0, MAIL(zero)
  lw a1, MAIL + 4(zero)
  ret

/* The caller goes on in the kernel's bank, from where no switch ever returns. Its own is then free for a new thread. */
function bank_leave
  addi sp, sp, -12
  sw ra, 0(sp)
  sw s0, 4(sp)
  sw s1, 8(sp)
  sw sp, MAIL + 4(zero)
  store_limit MAIL
  li tp, 0
  load_limit MAIL
  lw sp, MAIL + 4(zero)
  lw ra, 0(sp)
  lw s0, 4(sp)
  lw s1, 8(sp)
  addi sp, sp, 12
  ret

  .data
  .balign 4
has_run:
  .word 0
