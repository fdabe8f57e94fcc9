/* From _start, in switch.S, to main; and the interrupts that are not the scheduler's. */
#include "../../thread.h"

_Static_assert(offsetof(struct thread, argument) == THREAD_ARGUMENT && offsetof(struct thread, job) == THREAD_JOB &&
                   offsetof(struct thread, stack_end) == THREAD_STACK_END && offsetof(struct thread, context.sp) == THREAD_SP &&
                   offsetof(struct thread, waits_for) == THREAD_WAITS_FOR &&
                   offsetof(struct thread, end_request) == THREAD_END_REQUEST,
               "switch.S has other offsets");

_Static_assert(EDF_REG_REQUEST == 0x90 && EDF_REG_DISPATCH == 0x94 && EDF_DISPATCH_HAS_NEXT_MASK == 1024 &&
                   EDF_DISPATCH_NEXT_SHIFT == 0,
               "hardware.inc has other registers");

#define WEAK __attribute__((weak))

struct thread *volatile kernel_current;
uint32_t port_must_pick, port_handler_stack;

int main(void);
extern volatile uint32_t bss_start[], bss_end[];

void port_start(void) {
  for (volatile uint32_t *word = bss_start; word != bss_end; word++) *word = 0;
  board_reset_interrupts();
  main();
  board_halt();
}

/* The calling convention wants a multiple of 16, and a task promises only 8. */
void port_align_stack(struct thread *thread) { thread->stack_end = (uint64_t *)((uintptr_t)thread->stack_end & ~15u); }

/* Nothing would clear the cause. */
WEAK void board_interrupt(uint32_t lines) {
  (void)lines;
  board_halt();
}

#ifdef SOFTWARE_SCHEDULER
unsigned port_edge;
void kernel_event(void);
#endif

void port_serve(uint32_t lines) {
#ifdef SOFTWARE_SCHEDULER
  uint32_t edges = board_timer.edges;
  board_timer.edges = edges;
  for (port_edge = 0; edges; port_edge++, edges >>= 1)
    if (edges & 1) kernel_event();
  if (!(lines &= ~(1u << EDGES_IRQ))) return;
#endif
  board_interrupt(lines);
}

/* The compiler calls these to clear and copy a struct. A C library may bring its own. */
WEAK void *memset(void *to, int byte, size_t size) {
  while (size--) ((volatile char *)to)[size] = (char)byte;
  return to;
}

WEAK void *memcpy(void *to, const void *from, size_t size) {
  while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}
