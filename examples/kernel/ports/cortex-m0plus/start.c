/* From reset to main. A loader puts the program into RAM, and jumps to board_reset, which is the ELF file's entry and
 * the second word of the image. The rest of RAM may hold anything. */
#include "../../thread.h"

_Static_assert(offsetof(struct thread, context.r3) == 12 && offsetof(struct thread, context.sp) == THREAD_SP &&
                   offsetof(struct thread, waits_for) == THREAD_WAITS_FOR &&
                   offsetof(struct thread, end_request) == THREAD_END_REQUEST,
               "switch.S has other offsets");

_Static_assert(EDF_REG_CONTROL == 0x80 && EDF_REG_REQUEST == 0x90 && EDF_REG_DISPATCH == 0x94 &&
                   EDF_DISPATCH_HAS_NEXT_MASK == 1024 && EDF_DISPATCH_NEXT_SHIFT == 0,
               "hardware.inc has other registers");

#define VTOR 0xe000ed08

struct thread *volatile kernel_current;

int main(void);
void board_reset(void);
void kernel_interrupt(void), kernel_pend_sv(void), kernel_event(void) __attribute__((weak));
extern char main_stack_end[];
/* A linker script from release 1.1 has neither, and still needs RAM that is all zeros. */
extern volatile uint32_t bss_start[] __attribute__((weak)), bss_end[] __attribute__((weak));

void board_halt(void) {
  __asm__ volatile("cpsid i");
  for (;;) __asm__ volatile("bkpt");
}

/* All handlers keep the same priority, so none interrupts the kernel's. */
__attribute__((section(".vectors"), used)) static const void *const vectors[48] = {
    main_stack_end, board_reset, board_halt, board_halt,
    [14] = kernel_pend_sv,
    [16 + SCHEDULER_IRQ] = kernel_interrupt,
    [16 + FIRST_EVENT_IRQ] = kernel_event, kernel_event, kernel_event, kernel_event,
};

__attribute__((used)) static void start(void) {
  REGISTER(VTOR) = (uint32_t)vectors;
  for (volatile uint32_t *word = bss_start; word != bss_end; word++) *word = 0;
  __asm__ volatile("dsb" : : : "memory");
  main();
  board_halt();
}

/* Only a true reset takes the stack pointer from the vectors. */
__attribute__((naked)) void board_reset(void) { __asm__("cpsid i; ldr r0, =main_stack_end; mov sp, r0; bl start; .ltorg"); }

/* The compiler calls these to clear and copy a struct. */
void *memset(void *to, int byte, size_t size) {
  while (size--) ((volatile char *)to)[size] = (char)byte;
  return to;
}

void *memcpy(void *to, const void *from, size_t size) {
  while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}
