/* For switch.S. r7 is 0 unless the job has preempted another.
 * r5 points to the dispatcher's CONTROL; start.c checks these offsets. */
#define CONTROL (edf_registers + 0x80)
#define REQUEST 0x10
#define DISPATCH 0x14

/* In the word that DISPATCH gives, 0 is no task, and task n is 1024 + n. */
#define THREAD_OF_0 (kernel_threads - (1024 << THREAD_SHIFT))

.macro prepare_to_wake
  ldr r5, =CONTROL
  ldr r0, =NVIC_UNPEND
  ldr r1, =1 << SCHEDULER_IRQ
  ldr r2, =THREAD_OF_0
  movs r7, #0
.endm

.macro thread_of_word none
  lsls r4, #THREAD_SHIFT
  beq \none
  adds r4, r2
.endm

.macro pick none
  movs r7, r1
  ldr r5, =CONTROL
  ldr r2, =THREAD_OF_0
  ldr r4, [r5, #DISPATCH]
  thread_of_word \none
.endm

/* Outside the handler, the interrupt would stay pending although the read has dealt with it. */
.macro wake_and_pick none
  ldr r4, [r5, #DISPATCH]
  str r1, [r0]
  thread_of_word \none
.endm

/* What comes between the write and the read costs nothing, as the dispatcher is still at work. So if the job that
 * this one preempted is likely to be next, that is the time to enter the exception that it will need. */
.macro end_and_pick none
  ldr r0, [r4, #THREAD_END_REQUEST]
  str r0, [r5, #REQUEST]
  forget_job
  cmp r7, #0
  beq 1f
  str r0, [r6]
  cpsie i
  b . /* the write has raised the interrupt */
1:
  prepare_to_wake
  wake_and_pick \none
.endm
