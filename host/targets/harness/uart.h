// The far end of the board's UART, for any simulator. `Pins::clock(rx)` makes one cycle and returns TX.
#pragma once
#include <cstdint>

template <class Pins> class Uart {
public:
  Uart(Pins &pins, int clocksPerBit) : pins(pins), clocksPerBit(clocksPerBit) {}

  // Outlasts the power-on reset.
  template <class Sink> void powerOn(Sink sink) {
    for (int bit = 0; bit < 600; bit++) hold(true, sink);
  }

  template <class Sink> void send(uint8_t byte, Sink sink) {
    const int frame = 0x200 | byte << 1;
    for (int bit = 0; bit < 10; bit++) hold(frame >> bit & 1, sink);
  }

  // Runs until the board has nothing more to say. Time then stands still until the next byte, so an
  // idle line costs nothing. The limit stops a design that never falls silent.
  template <class Sink> void settle(Sink sink) {
    quietClocks = 0;
    for (int bit = 0; bit < 2000 && quietClocks < 4 * clocksPerBit + 32; bit++) hold(true, sink);
  }

private:
  Pins &pins;
  const int clocksPerBit;
  int quietClocks = 0, untilSample = 0, bitsSeen = -1, bits = 0;

  template <class Sink> void hold(bool level, Sink sink) {
    for (int i = 0; i < clocksPerBit; i++) listen(pins.clock(level), sink);
  }

  template <class Sink> void listen(bool tx, Sink sink) {
    if (bitsSeen < 0) {
      quietClocks = tx ? quietClocks + 1 : 0;
      if (tx) return;
      bitsSeen = bits = 0;
      untilSample = clocksPerBit / 2;
    }
    if (untilSample-- > 0) return;
    untilSample = clocksPerBit - 1;
    bits |= tx << bitsSeen++;
    if (bitsSeen < 10) return;
    bitsSeen = -1;
    // As in a real receiver, a byte without its stop bit is lost.
    if (tx) sink(uint8_t(bits >> 1));
  }
};
