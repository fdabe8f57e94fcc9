/* From reset to main. The program is loaded into RAM that is all zeros. */
#include "../../thread.h"

_Static_assert(offsetof(struct thread, context.r3) == 12 && offsetof(struct thread, context.sp) == THREAD_SP &&
                   offsetof(struct thread, waits_for) == THREAD_WAITS_FOR &&
                   offsetof(struct thread, end_request) == THREAD_END_REQUEST,
               "switch.S has other offsets");

_Static_assert(EDF_REG_CONTROL == 0x80 && EDF_REG_REQUEST == 0x90 && EDF_REG_DISPATCH == 0x94 &&
                   EDF_DISPATCH_HAS_NEXT_MASK == 1024 && EDF_DISPATCH_NEXT_SHIFT == 0,
               "hardware.inc has other registers");

int main(void);
void kernel_interrupt(void), kernel_pend_sv(void), kernel_event(void) __attribute__((weak));
extern char main_stack_end[];

void board_halt(void) {
  __asm__ volatile("cpsid i");
  for (;;) __asm__ volatile("bkpt");
}

static void reset(void) {
  __asm__ volatile("cpsid i");
  main();
  board_halt();
}

/* All handlers keep the same priority, so none interrupts the kernel's. */
__attribute__((section(".vectors"), used)) static const void *const vectors[48] = {
    main_stack_end, reset, board_halt, board_halt,
    [14] = kernel_pend_sv,
    [16 + SCHEDULER_IRQ] = kernel_interrupt,
    [16 + FIRST_EVENT_IRQ] = kernel_event, kernel_event, kernel_event, kernel_event,
};

/* The compiler calls these to clear and copy a struct. */
void *memset(void *to, int byte, size_t size) {
  while (size--) ((volatile char *)to)[size] = (char)byte;
  return to;
}

void *memcpy(void *to, const void *from, size_t size) {
  while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}
