// A Wishbone master right at the port of edf_scheduler, with no UART in between.
#include "wasm-design.h"

struct Access {
  uint32_t address, write, data, idleAfter;
};

static cxxrtl_design::p_edf__scheduler design;
static Access accesses[4096];
static double cycles;

static void cycle() {
  risingEdge(design);
  // A second look, without an edge, brings the outputs up to date.
  settle(design);
  cycles++;
}

EXPORT(accesses) Access *accessBuffer() { return accesses; }
EXPORT(cycles) double cycleCount() { return cycles; }
EXPORT(irq) bool irq() { return design.p_irq__o.get<bool>(); }

EXPORT(idle) void idle(int count) {
  design.p_stb__i.set(false);
  while (count-- > 0) cycle();
}

EXPORT(reset) void reset() {
  design.p_rst__i.set(true);
  idle(4);
  design.p_rst__i.set(false);
}

// Leaves what was read in each access's data. Fails if one is never acknowledged.
EXPORT(transfer) bool transfer(int count) {
  for (Access *access = accesses; access < accesses + count; access++) {
    design.p_stb__i.set(true);
    design.p_we__i.set(access->write != 0);
    design.p_adr__i.set(access->address);
    design.p_dat__i.set(access->data);
    int waited = 0;
    do cycle();
    while (!design.p_ack__o.get<bool>() && ++waited < 100);
    if (waited == 100) return false;
    access->data = access->write ? 0 : design.p_dat__o.get<uint32_t>();
    risingEdge(design);
    cycles++;
    idle(access->idleAfter);
  }
  return true;
}
