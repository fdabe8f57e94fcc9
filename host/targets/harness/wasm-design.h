// What every WebAssembly harness needs of the design that Yosys wrote as C++.
#pragma once
#include "design.cc"

#define EXPORT(name) extern "C" __attribute__((export_name(#name)))
#define IMPORT(name) extern "C" __attribute__((import_module("host"), import_name(#name)))

// Each evaluation is a rising edge. The design uses no other, so the falling ones are left out.
template <class Design> void risingEdge(Design &design) {
  design.p_clk__i.set(true);
  design.prev_p_clk__i.set(false);
  design.step();
}
