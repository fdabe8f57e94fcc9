/* A LiteX SoC with a VexRiscv, from the headers that LiteX generates for it. */
#include <generated/soc.h>

#ifdef SOFTWARE_SCHEDULER
#define SCHEDULER_IRQ ALARM_INTERRUPT
#define EDGES_IRQ EDGES_INTERRUPT
#else
#define SCHEDULER_IRQ EDF_INTERRUPT
#endif

/* LiteX's 32 lines share the machine external interrupt. Two registers of VexRiscv's own stand for mie and mip. */
#define VEXRISCV_ENABLED_LINES 0xbc0
#define VEXRISCV_PENDING_LINES 0xfc0

#ifdef __ASSEMBLER__
.macro read_pending_lines to, scratch
  csrr \to, VEXRISCV_PENDING_LINES
.endm
#else
#include <generated/csr.h>

static inline void board_reset_interrupts(void) {
  __asm__ volatile("csrw %0, zero; csrw mie, %1" : : "i"(VEXRISCV_ENABLED_LINES), "r"(1u << 11));
}

static inline void board_enable_interrupt(unsigned line) {
  __asm__ volatile("csrs %0, %1" : : "i"(VEXRISCV_ENABLED_LINES), "r"(1u << line));
}

/* LiteX's UART drops a character if its queue is full, so each store to the console waits for room. */
static inline volatile uint32_t *board_ready_console(void) {
  while (uart_txfull_read()) continue;
  return (volatile uint32_t *)CSR_UART_RXTX_ADDR;
}

#define board_console (*board_ready_console())
#endif
