"""Drives the dispatcher's AXI4-Lite port with cocotbext-axi, with random stalls on all five channels.

Run this file with the export's folder as its argument. See docs/fusesoc-cocotb.md.
"""

import logging
import random
import re
import sys
import warnings
from pathlib import Path
from types import SimpleNamespace

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp

TOP = "edf_lean_dispatcher_axi_lite"

# cocotbext-axi uses calls that cocotb 2 has deprecated.
warnings.filterwarnings("ignore", category=DeprecationWarning, module="cocotbext")


def read_header(path):
    """The numbers of edf.h, without their prefix: EDF_REG_TICK is `.REG_TICK`."""
    found = re.findall(r"^#define EDF_(\w+) (0x[0-9a-f]+|\d+)", Path(path).read_text(), re.MULTILINE)
    return SimpleNamespace(**{name: int(value, 0) for name, value in found})


def stalls(seed):
    """Pauses a channel in about half of all cycles."""
    generator = random.Random(seed)
    while True:
        yield generator.random() < 0.5


async def start(dut):
    """Resets the dispatcher. Gives a bus master, and the numbers of edf.h."""
    # cocotbext-axi looks for `awvalid`, and the port is `awvalid_i`.
    ports = {port._name[:-2]: port for port in dut if port._name.endswith(("_i", "_o"))}
    bus = AxiLiteBus.from_entity(SimpleNamespace(_name=dut._name, _log=dut._log, **ports))
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)  # INFO shows each access
    axi = AxiLiteMaster(bus, dut.clk_i, dut.rst_n_i, reset_active_level=False)
    write, read = axi.write_if, axi.read_if
    for channel in write.aw_channel, write.w_channel, write.b_channel, read.ar_channel, read.r_channel:
        channel.set_pause_generator(stalls(random.getrandbits(32)))  # cocotb has seeded `random`

    dut.event_i.value = 0
    dut.rst_n_i.value = 0
    Clock(dut.clk_i, 10, "ns").start(start_high=False)
    await ClockCycles(dut.clk_i, 4)
    dut.rst_n_i.value = 1
    await RisingEdge(dut.clk_i)
    return axi, read_header(cocotb.plusargs["header"])


@cocotb.test(timeout_time=100, timeout_unit="us")
async def jobs_run_in_deadline_order(dut):
    axi, edf = await start(dut)

    async def request(action, task):
        await axi.write_dword(edf.REG_REQUEST, action << edf.REQUEST_ACTION_SHIFT | task)

    async def request_with(operand, action, task):
        await axi.write_dword(edf.REG_OPERAND, operand)
        await request(action, task)

    async def dispatch():
        """Waits for the interrupt, and does what its handler would. Gives the task to run, or None."""
        while not dut.irq_o.value:
            await RisingEdge(dut.clk_i)
        word = await axi.read_dword(edf.REG_DISPATCH)
        await ClockCycles(dut.clk_i, 4)
        assert not dut.irq_o.value, "reading DISPATCH ends the interrupt"
        return word & edf.DISPATCH_NEXT_MASK if word & edf.DISPATCH_HAS_NEXT_MASK else None

    deadlines = {0: 90, 1: 30, 2: 70, 3: 50}
    await axi.write_dword(edf.REG_CONTROL, edf.CONTROL_ON_MASK)
    for task, deadline in deadlines.items():
        await request_with(10, edf.ACTION_SET_BUDGET, task)
        await request_with(100, edf.ACTION_SET_PERIOD, task)
        await request_with(deadline, edf.ACTION_SET_DEADLINE, task)
        await request_with(1, edf.ACTION_CREATE_PERIODIC, task)  # the first release is at time 1
    assert not dut.irq_o.value, "no job is released before time passes"
    await axi.write_dword(edf.REG_TICK, 20)  # a unit of time is 20 cycles

    for period in range(3):
        order = []
        while (task := await dispatch()) is not None:
            order.append(task)
            await request(edf.ACTION_END, task)
        cocotb.log.info("period %d: the tasks ran in the order %s", period, order)
        assert order == sorted(deadlines, key=deadlines.get)
    assert await axi.read_dword(edf.REG_REPORT) == 0, "no miss, overrun or refused request"


@cocotb.test(timeout_time=5, timeout_unit="us")
async def partial_write_is_refused(dut):
    axi, edf = await start(dut)
    await axi.write_dword(edf.REG_CONTROL, edf.CONTROL_ON_MASK)
    assert (await axi.write(edf.REG_TICK, (1000).to_bytes(4, "little"))).resp == AxiResp.OKAY
    assert (await axi.write(edf.REG_TICK, b"\x07")).resp == AxiResp.SLVERR
    assert await axi.read_dword(edf.REG_TICK) == 1000
    assert await axi.read_dword(edf.REG_DROPPED) == edf.DROPPED_ADDRESS_MASK


if __name__ == "__main__":
    export = Path(sys.argv[1]).resolve()
    runner = get_runner("icarus")
    runner.build(sources=sorted(export.glob("*.v")), hdl_toplevel=TOP, build_dir="build/cocotb", always=True)
    results = runner.test(Path(__file__).stem, TOP, seed=1, plusargs=[f"+header={export / 'edf.h'}"])
    tests, failures = get_results(results)
    sys.exit(failures > 0 or tests == 0)
