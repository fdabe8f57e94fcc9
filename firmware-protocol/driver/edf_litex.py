"""Adds this export's scheduler to a LiteX SoC. Written by `edf export`; see docs/litex.md of edf-hil.

With this folder on Python's path:

    from edf_litex import EDFScheduler

    EDFScheduler(soc.platform, events=[button]).add_to(soc)
"""

from pathlib import Path
from types import SimpleNamespace

from litex.gen import LiteXModule
from litex.soc.integration.soc import SoCRegion
from litex.soc.interconnect import wishbone
from migen import Cat, ClockSignal, Instance, Mux, ResetSignal, Signal

# The Wishbone top, whichever bus was exported: LiteX has bridges of its own.
TOP = ""
SOURCES = []
ADDRESS_BITS = 0
EVENT_INPUTS = 0

RESET_CYCLES = 4


def _free_origin(soc, name, size):
    """LiteX adds the region of its CSRs last, and until then its allocator would hand out their address."""
    soc.bus.regions["future csr"] = SoCRegion(soc.mem_map["csr"], 4 << soc.csr.address_width)
    origin = soc.bus.alloc_region(name, size, cached=False).origin
    del soc.bus.regions["future csr"]
    return origin


class EDFScheduler(LiteXModule):
    """The scheduler as a Wishbone slave, `bus`, with a level-sensitive interrupt, `irq`, in the `sys` domain.

    A rising edge on bit k of `events` releases the dispatcher's sporadic task k. The bits may come from any clock
    domain, or from pins.
    """

    def __init__(self, platform, events=()):
        events = Cat(events if isinstance(events, (list, tuple)) else [events])
        if len(events) > EVENT_INPUTS:
            advice = "" if EVENT_INPUTS else ": only an export with --dispatcher has any"
            raise ValueError(f"{TOP} has {EVENT_INPUTS} event inputs, and got {len(events)}{advice}")

        self.bus = bus = wishbone.Interface(data_width=32, address_width=32, addressing="word")
        self.irq = Signal()
        # LiteX takes an interrupt from `ev.irq`. The scheduler has its own enables, so it needs no EventManager.
        self.ev = SimpleNamespace(irq=self.irq)

        # LiteX's reset can be as short as one cycle.
        resetting = Signal(RESET_CYCLES, reset=2**RESET_CYCLES - 1)
        self.sync += resetting.eq(resetting >> 1)

        # The port has no byte selects. A write to address 0 is dropped, and recorded in DROPPED.
        is_partial = bus.we & (bus.sel != 0b1111)

        ports = {
            "i_clk_i": ClockSignal(),
            "i_rst_i": ResetSignal() | resetting[0],
            "i_cyc_i": bus.cyc & ~resetting[0],
            "i_stb_i": bus.stb,
            "i_we_i": bus.we,
            "i_adr_i": Mux(is_partial, 0, bus.adr[:ADDRESS_BITS]),
            "i_dat_i": bus.dat_w,
            "o_dat_o": bus.dat_r,
            "o_ack_o": bus.ack,
            "o_irq_o": self.irq,
        }
        if EVENT_INPUTS:
            ports["i_event_i"] = self.events = Signal(EVENT_INPUTS)
            if len(events):
                self.comb += self.events.eq(events)
        self.specials += Instance(TOP, **ports)
        for name in SOURCES:
            platform.add_source(str(Path(__file__).resolve().parent / name))

    def add_to(self, soc, name="edf", origin=None, with_irq=True):
        """Gives the scheduler an uncached region and an interrupt. LiteX picks the address if `origin` is None."""
        if soc.bus.data_width != 32:
            raise ValueError(
                f"the scheduler needs a 32-bit bus, not {soc.bus.data_width}: "
                "a width converter may also read the next register, and some reads have an effect"
            )
        if with_irq and not soc.irq.enabled:
            raise ValueError("this SoC has no interrupts: pass with_irq=False, and poll the scheduler")

        size = 4 << ADDRESS_BITS
        if origin is None:
            origin = _free_origin(soc, name, size)
        soc.add_module(name, self)
        soc.bus.add_slave(name, self.bus, SoCRegion(origin=origin, size=size, cached=False))
        if with_irq:
            soc.irq.add(name, use_loc_if_exists=True)
        # edf_driver.h finds EDF_DRIVER_ADDRESS in generated/soc.h.
        soc.add_constant(f"{name}_DRIVER_ADDRESS", origin)
        return self
