/* The port's context switch. */
#include "board.h"

#include KERNEL_PORT_FILE(switch.S)
