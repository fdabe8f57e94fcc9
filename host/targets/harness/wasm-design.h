// What every WebAssembly harness needs of the design that Yosys wrote as C++.
#pragma once
#include "design.cc"

#define EXPORT(name) extern "C" __attribute__((export_name(#name)))
#define IMPORT(name) extern "C" __attribute__((import_module("host"), import_name(#name)))

// With an observer that is final, a commit only copies and looks for no change: see runtime-tuning.ts.
struct Nobody final : cxxrtl::observer {};

// The runtime's own `step` would never return from a loop in edited Verilog that oscillates.
template <class Design> void settle(Design &design) {
  for (int turn = 0; turn < 100; turn++) {
    const bool converged = design.eval();
    if (!design.commit() || converged) return;
  }
}

// Each evaluation is a rising edge. The design uses no other, so the falling ones are left out.
// One evaluation is enough unless edited Verilog has wires that feed back.
template <class Design> void risingEdge(Design &design) {
  design.p_clk__i.set(true);
  design.prev_p_clk__i.set(false);
  Nobody nobody;
  if (design.eval()) design.commit(nobody);
  else if (design.commit()) settle(design);
}
