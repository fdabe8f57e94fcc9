/* The board, for board.h: its interrupt lines and its console. The other sources of this port suit any board. */

/* LiteX defines this for a VexRiscv. */
#ifdef __vexriscv__
#include "litex.h"
#else

/* A line is a bit of mip and mie. Here the dispatcher's interrupt goes straight to the machine external interrupt. */
#define SCHEDULER_IRQ 11

#ifdef __ASSEMBLER__
.macro read_pending_lines to, scratch
  csrr \to, mip
  csrr \scratch, mie
  and \to, \to, \scratch
.endm
#else
/* Leaves every line disabled. */
static inline void board_reset_interrupts(void) { __asm__ volatile("csrw mie, zero"); }
static inline void board_enable_interrupt(unsigned line) { __asm__ volatile("csrs mie, %0" : : "r"(1u << line)); }
#endif

#endif

#ifndef __ASSEMBLER__
#define REGISTER(address) (*(volatile uint32_t *)(address))

/* Define this if you enable other lines than the scheduler's. It gets a bit for each that is pending, and must clear
 * their causes. It runs with interrupts masked, and may call the kernel as any handler may. */
void board_interrupt(uint32_t lines);

#ifdef SOFTWARE_SCHEDULER
/* What a software scheduler needs in place of the dispatcher. */
extern volatile struct timer_registers {
  uint32_t now, alarm; /* it counts cycles, and SCHEDULER_IRQ is high while `now` is at or past `alarm` */
  uint32_t runs;       /* 1 starts it from 0 */
  uint32_t edges;      /* a bit for each event input that has risen, which raises EDGES_IRQ; writing 1 clears it */
} board_timer;
#endif
#endif
