/* Where things are in the system on a chip, for board.h. `edf exec` defines the two sizes for the board that it finds. */
#include "soc.h"

#ifndef BOARD_CLOCK_HZ
#define BOARD_CLOCK_HZ 12000000
#endif

#ifndef BOARD_MEMORY_BYTES
#define BOARD_MEMORY_BYTES 0x10000
#endif

#ifndef __ASSEMBLER__
#define REGISTER(address) (*(volatile uint32_t *)(address))
#endif
