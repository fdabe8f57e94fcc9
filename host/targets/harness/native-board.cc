// A board under Verilator, with its UART on standard input and output. The module has the ports
// clk_i, rx_i and tx_o, and CLOCKS_PER_BIT counts cycles of clk_i.
#include <cstdio>
#include <unistd.h>

#include "Vboard.h"
#include "uart.h"

struct Pins {
  Vboard design;

  bool clock(bool rx) {
    design.rx_i = rx;
    design.clk_i = 0;
    design.eval();
    design.clk_i = 1;
    design.eval();
    return design.tx_o;
  }
};

int main() {
  Pins pins;
  Uart<Pins> uart(pins, CLOCKS_PER_BIT);
  const auto collect = [](uint8_t byte) { std::putchar(byte); };
  uart.powerOn(collect);

  uint8_t input[4096];
  for (ssize_t length; (length = read(STDIN_FILENO, input, sizeof input)) > 0;) {
    for (ssize_t i = 0; i < length; i++) {
      uart.send(input[i], collect);
      // A slow design keeps the host informed as it goes.
      if (i % 256 == 255) std::fflush(stdout);
    }
    uart.settle(collect);
    std::fflush(stdout);
  }
}
