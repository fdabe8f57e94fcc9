/* For switch.S. In the word that DISPATCH gives, 0 is no task, and task n is 1024 + n. start.c checks these. */
#define REQUEST (edf_registers + 0x90)
#define DISPATCH (edf_registers + 0x94)
#define THREAD_OF_0 (kernel_threads - (1024 << THREAD_SHIFT))

.macro read_dispatch
  lw a0, %lo(DISPATCH)(a1)
  la a1, THREAD_OF_0
  beqz a0, become_idle
  slli a0, a0, THREAD_SHIFT
  add a0, a0, a1
.endm

.macro pick
  lui a1, %hi(DISPATCH)
  read_dispatch
.endm

.macro end_and_pick
  lw a0, THREAD_END_REQUEST(s0)
  lui a1, %hi(REQUEST)
  sw a0, %lo(REQUEST)(a1)
  read_dispatch
.endm
