import { deviceAt, wishbonePort } from '../../scripts/rigs/wishbone.ts';

export async function wishboneDevice(size, gap = undefined) {
  const port = await wishbonePort(size);
  return { port, ...(await deviceAt(port, gap)) };
}
