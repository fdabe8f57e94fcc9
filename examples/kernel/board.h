/* What a program may use of its board. The port's addresses.h adds its interrupt numbers and registers. */
#ifndef BOARD_H
#define BOARD_H

/* A folder of ports/. Choose another with -DKERNEL_PORT=NAME. */
#ifndef KERNEL_PORT
#define KERNEL_PORT cortex-m0plus
#endif

#define KERNEL_QUOTED(path) #path
#define KERNEL_PATH(path) KERNEL_QUOTED(path)
#define KERNEL_PORT_FILE(name) KERNEL_PATH(ports/KERNEL_PORT/name)

#ifndef __ASSEMBLER__
#include <stdint.h>

/* Takes a character at a time. */
extern volatile uint32_t board_console;

/* Stops the processor for good. */
_Noreturn void board_halt(void);
#endif

#include KERNEL_PORT_FILE(addresses.h)

#endif
