/* A loader puts the program into main_ram, and jumps to its first word. Name the folder of regions.ld with -L. */
INCLUDE regions.ld
ENTRY(_start)

edf_registers = ORIGIN(edf);
main_stack_end = ORIGIN(main_ram) + LENGTH(main_ram);

/* Apart, or the linker warns of code that can be written. */
PHDRS { code PT_LOAD; data PT_LOAD; }

SECTIONS {
  .text : { KEEP(*(.start)) *(.text .text.*) } > main_ram :code
  .rodata : { *(.rodata .rodata.* .srodata .srodata.*) } > main_ram
  .data : ALIGN(32) { *(.data .data.*) __global_pointer$ = . + 0x7c0; *(.sdata .sdata.*) } > main_ram :data
  .bss : ALIGN(4) { bss_start = .; *(.sbss .sbss.*) *(.bss .bss.* COMMON) . = ALIGN(4); bss_end = .; } > main_ram
  /DISCARD/ : { *(.eh_frame .eh_frame_hdr) }
}

ASSERT(bss_end + 2K <= main_stack_end, "the program leaves less than 2 KiB of main_ram for the stack of main and the handlers")
