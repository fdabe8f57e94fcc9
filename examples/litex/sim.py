"""A LiteX SoC with a VexRiscv and the dispatcher, in LiteX's own simulator. The Makefile beside this runs it."""

import argparse

from edf_litex import EDFScheduler
from litex.build.generic_platform import Pins, Subsignal
from litex.build.io import CRG
from litex.build.sim import SimPlatform
from litex.build.sim.config import SimConfig
from litex.soc.integration.builder import Builder
from litex.soc.integration.common import get_mem_data
from litex.soc.integration.soc_core import SoCCore
from migen import Finish, If, Signal

CLOCK_HZ = 48_000_000
MS = CLOCK_HZ // 1000
MAIN_RAM = 0x4000_0000

STREAM = [("valid", 1), ("ready", 1), ("data", 8)]
SERIAL = [Subsignal(f"{end}_{name}", Pins(bits)) for end in ("source", "sink") for name, bits in STREAM]
PINS = [("sys_clk", 0, Pins(1)), ("serial", 0, *SERIAL)]


class SimSoC(SoCCore):
    def __init__(self, milliseconds, program, bios):
        platform = SimPlatform("SIM", PINS)
        self.crg = CRG(platform.request("sys_clk"))
        super().__init__(
            platform,
            CLOCK_HZ,
            cpu_type="vexriscv",
            uart_name="sim",
            integrated_main_ram_size=0x10000,
            integrated_main_ram_init=get_mem_data(program, endianness="little"),
            integrated_rom_size=0x10000 if bios else 0,
            cpu_reset_address=MAIN_RAM,
        )
        # The BIOS goes straight to the program, where on a board it would first load it.
        self.add_constant("ROM_BOOT_ADDRESS", MAIN_RAM)

        # These two lines are all that a SoC of your own needs.
        button = Signal()
        edf = EDFScheduler(platform, events=[button]).add_to(self)

        # The kernel's first interrupt starts a clock, which presses the button and later ends the simulation.
        cycles = Signal(32)
        self.sync += If(edf.irq | (cycles != 0), cycles.eq(cycles + 1))
        self.comb += button.eq(cycles > 5 * MS // 2)
        self.sync += If(cycles == milliseconds * MS, Finish())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", default="build/litex", help="the folder for all that LiteX generates")
    parser.add_argument("--program", help="a binary to run; without it, only write the SoC's C headers")
    parser.add_argument(
        "--milliseconds", type=int, default=7, help="how long to run, from the kernel's start"
    )
    parser.add_argument("--bios", action="store_true", help="build LiteX's BIOS, and boot through it")
    args = parser.parse_args()

    config = SimConfig()
    # The simulator needs a period of whole picoseconds. Only a waveform's times depend on it.
    config.add_clocker("sys_clk", freq_hz=50_000_000)
    config.add_module("serial2console", "serial")
    runs = args.program is not None
    soc = SimSoC(args.milliseconds, args.program, args.bios)
    builder = Builder(soc, output_dir=args.out, compile_software=args.bios and runs)
    builder.build(sim_config=config, run=runs, interactive=False, verbose=False)


if __name__ == "__main__":
    main()
