// The virtual board: edf_top at its RX and TX pins. The clock loop stays in here, and JavaScript is
// called once for each buffer.
#include "uart.h"
#include "wasm-design.h"

#ifdef WAVEFORM
#include <cxxrtl/cxxrtl_vcd.h>
IMPORT(waveform) void waveform(const char *text, int length);
#endif

struct Pins {
  cxxrtl_design::p_edf__top design;

  bool clock(bool rx) {
    design.p_rx__i.set(rx);
#ifdef WAVEFORM
    for (bool level : {false, true}) {
      design.p_clk__i.set(level);
      settle(design);
      design.debug_eval();
      vcd.sample(halfCycles++ * 500'000'000ull / CLOCK_HZ);
    }
    waveform(vcd.buffer.data(), vcd.buffer.size());
    vcd.buffer.clear();
#else
    risingEdge(design);
#endif
    cycles++;
    return design.p_tx__o.get<bool>();
  }

  double cycles = 0;

#ifdef WAVEFORM
  cxxrtl::debug_items items;
  cxxrtl::vcd_writer vcd;
  uint64_t halfCycles = 0;

  Pins() {
    design.debug_info(&items, nullptr, "edf_top ");
    vcd.timescale(1, "ns");
    // Names that Yosys made up hold a dollar sign.
    vcd.add(items, [](const std::string &name, const cxxrtl::debug_item &item) {
      return item.type != cxxrtl::debug_item::MEMORY && name.find('$') == std::string::npos;
    });
  }
#endif
};

constexpr int INPUT_BYTES = 4096;
static uint8_t input[INPUT_BYTES], output[2 * INPUT_BYTES];
static int outputLength;
static Pins pins;
static Uart<Pins> uart(pins, CLOCKS_PER_BIT);

static void collect(uint8_t byte) {
  if (outputLength < int(sizeof output)) output[outputLength++] = byte;
}

EXPORT(input) uint8_t *inputBuffer() { return input; }
EXPORT(inputBytes) int inputBytes() { return INPUT_BYTES; }
EXPORT(output) uint8_t *outputBuffer() { return output; }
EXPORT(cycles) double cycles() { return pins.cycles; }
EXPORT(powerOn) void powerOn() { uart.powerOn(collect); }

// Sends the start of the input buffer, and returns how much of the output buffer came back.
EXPORT(exchange) int exchange(int length) {
  outputLength = 0;
  for (int i = 0; i < length; i++) uart.send(input[i], collect);
  uart.settle(collect);
  return outputLength;
}

#ifdef MUTANTS
EXPORT(selectMutant) void selectMutant(uint32_t number) { pins.design.p_mutant.set(number); }
#endif
