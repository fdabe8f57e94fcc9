/* The emulated board: an RP2040's core and RAM, and on its bus the dispatcher or a timer. */
MEMORY { ram : ORIGIN = 0x20000000, LENGTH = 256K }

edf_registers = 0x60000000;
board_timer = 0x60004000;
board_console = 0x60004010;
main_stack_end = ORIGIN(ram) + LENGTH(ram) + 4K;

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text* .rodata*) } > ram
  .data : { *(.data*) } > ram
  .bss : { *(.bss*) } > ram
}
