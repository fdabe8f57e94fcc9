/* The port's start-up. */
#include "board.h"

#include KERNEL_PORT_FILE(start.c)
