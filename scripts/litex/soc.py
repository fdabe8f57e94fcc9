"""Writes the LiteX SoC that the tests and the benchmark watch, into the current folder.

It has the exported scheduler and, for the software schedulers, a timer. The arguments are JSON for SoCCore, and the
offsets of the dispatcher's registers that watch.cc follows.
"""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

from edf_litex import EDFScheduler
from litex.build.generic_platform import Pins, Subsignal
from litex.build.io import CRG
from litex.build.sim import SimPlatform
from litex.gen import LiteXModule
from litex.soc.integration.builder import Builder, soc_directory
from litex.soc.integration.soc import SoCRegion
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import wishbone
from migen import Array, If, Signal

STREAM = [("valid", 1), ("ready", 1), ("data", 8)]
SERIAL = [Subsignal(f"{end}_{name}", Pins(bits)) for end in ("source", "sink") for name, bits in STREAM]
PINS = [
    ("serial", 0, *SERIAL),
    ("events", 0, Pins(4)),
    *((name, 0, Pins(1)) for name in ("sys_clk", "starts", "asks", "dispatches")),
]


class Timer(LiteXModule):
    """The board_timer of ports/riscv. It answers as quickly as the bus allows, and has nothing to latch or acknowledge."""

    def __init__(self, events):
        self.bus = bus = wishbone.Interface(data_width=32, address_width=32, addressing="word")
        now, alarm, runs, edges = Signal(32), Signal(32), Signal(), Signal(len(events))
        past_alarm, earlier_events = Signal(32), Signal(len(events))

        def writes(word):
            return bus.cyc & bus.stb & bus.we & ~bus.ack & (bus.adr[:2] == word)

        self.comb += past_alarm.eq(now - alarm)
        self.sync += [
            bus.ack.eq(bus.cyc & bus.stb & ~bus.ack),
            bus.dat_r.eq(Array([now, alarm, runs, edges])[bus.adr[:2]]),
            now.eq(now + runs),
            earlier_events.eq(events),
            edges.eq(edges | events & ~earlier_events),
            If(writes(1), alarm.eq(bus.dat_w)),
            If(writes(2), runs.eq(bus.dat_w[0])),
            If(writes(3), edges.eq(edges & ~bus.dat_w | events & ~earlier_events)),
        ]
        self.starts = writes(2)
        self.lines = {"alarm": runs & ~past_alarm[31], "edges": edges != 0}


class WatchedSoC(SoCCore):
    def __init__(self, options, offsets):
        platform = SimPlatform("SIM", PINS)
        self.crg = CRG(platform.request("sys_clk"))
        super().__init__(platform, uart_name="sim", integrated_sram_size=0, **options)
        self.main_ram.mem.init = None  # watch.cc fills it
        events = platform.request("events")
        edf = EDFScheduler(platform, events).add_to(self)

        self.board_timer = timer = Timer(events)
        self.bus.add_slave("board_timer", timer.bus, SoCRegion(size=16, cached=False))
        for name, level in timer.lines.items():
            setattr(self, name, SimpleNamespace(ev=SimpleNamespace(irq=level)))
            self.irq.add(name)

        def reaches(register):
            return edf.bus.cyc & edf.bus.stb & (edf.bus.adr[:12] == offsets[register])

        self.comb += [
            platform.request("starts").eq(timer.starts | reaches("tick") & edf.bus.we & edf.bus.ack),
            platform.request("asks").eq(edf.irq),
            platform.request("dispatches").eq(reaches("dispatch")),
        ]


soc = WatchedSoC(*map(json.loads, sys.argv[1:]))
builder = Builder(soc, output_dir="build", compile_software=False)
builder.build(run=False)

folders = [builder.include_dir, f"{soc_directory}/software/include", f"{soc_directory}/cores/cpu/vexriscv"]
headers = {
    str(path.relative_to(folder)): path.read_text()
    for folder in folders
    for pattern in ("generated/*.h", "generated/regions.ld", "hw/*.h", "system.h", "csr-defs.h")
    for path in Path(folder).glob(pattern)
}
sources = [Path(builder.gateware_dir, path) for path, *_ in soc.platform.sources]
verilog = {path.name: path.read_text() for path in sources}
Path("soc.json").write_text(json.dumps({"verilog": verilog, "headers": headers, "flags": soc.cpu.gcc_flags}))
