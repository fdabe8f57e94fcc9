/* The system on a chip. Its memory begins at 0, and the host checks that the program fits. */
ENTRY(_start)

/* Apart, or the linker warns of code that can be written. */
PHDRS { code PT_LOAD; data PT_LOAD; }

SECTIONS {
  .text 0 : {
    KEEP(*(.switch))
    /* What is the program's own. The host takes it that only this can keep main from ever starting the kernel. */
    program_start = .;
    *program.o(.text .text.*)
    program_end = .;
    *(.text .text.*)
  } :code
  .rodata : { *(.rodata .rodata.* .srodata .srodata.*) }
  .data : { *(.data .data.* .sdata .sdata.*) } :data
  .bss : ALIGN(4) { bss_start = .; *(.sbss .sbss.* .bss .bss.* COMMON) . = ALIGN(4); bss_end = .; }
  /DISCARD/ : { *(.eh_frame .eh_frame_hdr) }
}
