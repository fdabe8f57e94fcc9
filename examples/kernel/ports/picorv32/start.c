/* What the port does in C: the banks of new threads, their stacks' limits, and locks. switch.S leads to main. */
#include "../../thread.h"

_Static_assert(offsetof(struct thread, argument) == THREAD_ARGUMENT && offsetof(struct thread, job) == THREAD_JOB &&
                   offsetof(struct thread, stack_end) == THREAD_STACK_END && offsetof(struct thread, context) == THREAD_BANK &&
                   offsetof(struct thread, end_request) == THREAD_END_REQUEST && EDF_DISPATCH_HAS_NEXT_MASK == BANK_OF_0,
               "switch.S has other offsets");

/* In switch.S. */
void bank_set_limit(uint32_t bank, uintptr_t limit), bank_fill(uint32_t bank, struct thread *thread), bank_pass_to(struct thread *thread);
uint64_t bank_peek(uint32_t bank);
_Noreturn void board_lock_abandoned(void);

struct thread *bank_thread(void) {
  uint32_t bank = port_bank();
  return bank & BANK_OF_0 ? &kernel_threads[bank - BANK_OF_0] : 0;
}

/* Where the program's largest variables begin, from the top down to a 0. The host fills it in from the symbols. */
__attribute__((section(".data"))) volatile uintptr_t port_variables[64];

/* A task gives only its stack's end. The stack reaches down to the end of another, or to the start of its variable. */
void bank_prepare(struct thread *thread) {
  uintptr_t end = (uintptr_t)thread->stack_end;
  const volatile uintptr_t *variable = port_variables;
  while (*variable && *variable >= end) variable++;
  uintptr_t limit = *variable, ceiling = variable == port_variables ? UINTPTR_MAX : variable[-1];
  struct thread *above = 0;
  for (struct thread *other = kernel_threads; other < kernel_threads + EDF_SLOTS; other++) {
    if (!other->job) continue;
    uintptr_t its_end = (uintptr_t)other->stack_end;
    if (its_end < end && its_end > limit) limit = its_end;
    if (its_end > end && its_end <= ceiling) {
      ceiling = its_end;
      above = other;
    }
  }
  uint32_t saved = port_mask();
  if (above) bank_set_limit(above->context.bank, end);
  bank_set_limit(thread->context.bank, limit);
  bank_fill(thread->context.bank, thread);
  port_unmask(saved);
}

void bank_lend(struct thread *owner) {
  uint64_t at_a_start = (uint64_t)(uintptr_t)owner->stack_end << 32 | (uintptr_t)owner->job;
  if (bank_peek(owner->context.bank) == at_a_start) board_lock_abandoned();
  bank_pass_to(owner);
}

#ifdef SOFTWARE_SCHEDULER
unsigned port_edge;
void kernel_event(void);

void port_take_edges(void) {
  uint32_t edges = REGISTER(EDF_IO_EDGES);
  REGISTER(EDF_IO_EDGES) = edges;
  for (port_edge = 0; edges; port_edge++, edges >>= 1)
    if (edges & 1) kernel_event();
}
#endif

/* The compiler calls these for a struct or an array. A program may bring its own. */
#define WEAK __attribute__((weak))

WEAK void *memset(void *to, int byte, size_t size) {
  volatile char *at = to, *end = at + size;
  if (byte == 0 && ((uintptr_t)to | size) % 4 == 0)
    for (; at != end; at += 4) *(volatile uint32_t *)at = 0;
  while (at != end) *at++ = (char)byte;
  return to;
}

WEAK void *memmove(void *to, const void *from, size_t size) {
  if (to < from)
    for (size_t at = 0; at < size; at++) ((volatile char *)to)[at] = ((const char *)from)[at];
  else
    while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}

WEAK void *memcpy(void *to, const void *from, size_t size) {
  while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}

WEAK int memcmp(const void *first, const void *second, size_t size) {
  const volatile unsigned char *a = first, *b = second;
  for (; size > 0; size--, a++, b++)
    if (*a != *b) return *a - *b;
  return 0;
}
