# Builds a program on the example kernel for the SoC of sim.py, and simulates it: make -f examples/litex/Makefile

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
KERNEL := $(HERE)../kernel

# The folder of `edf export --dispatcher --time-bits 32`.
EDF = rtl/edf
PROGRAM = $(KERNEL)/demo.c
BUILD = build/litex
# More options for sim.py, such as --bios.
OPTIONS =

ifneq ($(words $(abspath $(BUILD))),1)
$(error LiteX cannot build in a path with spaces: set BUILD to another folder)
endif

SIM = PYTHONPATH="$(EDF):$$PYTHONPATH" python3 $(HERE)sim.py --out $(BUILD) $(OPTIONS)
INCLUDE = $(BUILD)/software/include

.PHONY: run program

# The program needs the SoC's headers, and the simulated SoC needs the program.
run:
	$(SIM)
	$(MAKE) -f $(HERE)Makefile program
	$(SIM) --program $(BUILD)/program.bin

# LiteX says there which compiler and flags suit its processor.
-include $(INCLUDE)/generated/variables.mak
# GCC 12 finds no libgcc for an architecture with a version in its name, such as rv32i2p0_m.
LIBGCC = $(shell $(TRIPLE)-gcc $(subst 2p0,,$(subst 2p0_,,$(CPUFLAGS))) -print-libgcc-file-name)

# EDF_SWITCH_CYCLES is for the admission test: this SoC's slowest way from the interrupt to the switch, with cold caches.
program:
	$(TRIPLE)-gcc $(CPUFLAGS) -O2 -Wall -ffreestanding -nostdlib -DKERNEL_PORT=riscv -DEDF_SWITCH_CYCLES=768 \
	  -I$(EDF) -I$(KERNEL) -I$(INCLUDE) -I$(SOC_DIRECTORY)/software/include -I$(CPU_DIRECTORY) \
	  -L$(INCLUDE)/generated -T$(KERNEL)/ports/riscv/board.ld \
	  $(addprefix $(KERNEL)/,board.c kernel.c switch.S hardware.c) $(EDF)/edf_driver.c $(PROGRAM) $(LIBGCC) \
	  -o $(BUILD)/program.elf
	$(TRIPLE)-objcopy -O binary $(BUILD)/program.elf $(BUILD)/program.bin
