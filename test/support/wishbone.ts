import { wishbonePort } from '../../scripts/verification/wishbone.ts';

/** What the drivers and the regression take for a board, with no UART in between. */
export async function wishboneDevice(size, gap = undefined) {
  const port = await wishbonePort(size);
  const bus = { transfer: async (accesses) => port.play(accesses, gap) };
  return { port, bus, info: { ...size, clocksPerBit: 1 }, link: { counters: {} } };
}
