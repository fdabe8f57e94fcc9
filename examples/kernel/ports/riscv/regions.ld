/* The memory map of a board without LiteX, which writes a file of this name itself. Put your own addresses here. */
MEMORY {
  main_ram : ORIGIN = 0x40000000, LENGTH = 64K
  edf : ORIGIN = 0x80000000, LENGTH = 16K
}
PROVIDE(board_console = 0x80010000);
