import type { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { isSystemError } from '../base/output-file.ts';
import { VirtualBoard } from '../targets/virtual-board.ts';
import { describeHardware } from '../toolchain/hardware.ts';
import { loadSources } from '../toolchain/sources.ts';
import { type ConnectOptions, chosenHardware } from './connect.ts';

/** Small, so that replies start to flow while a long burst of requests is still being simulated. */
const PIECE_BYTES = 256;

/** Puts a virtual board's RX on `input` and its TX on `output`, until the input ends. */
export async function emulate(
  input: Readable,
  output: Writable,
  options: ConnectOptions & { onReady(what: string): void },
): Promise<void> {
  const hardware = await chosenHardware(options);
  const board = await VirtualBoard.start(hardware, loadSources(options.hdl), options);
  options.onReady(`a virtual board with ${describeHardware(hardware)}`);

  async function* answer(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += PIECE_BYTES)
        yield board.exchange(chunk.subarray(start, start + PIECE_BYTES));
    }
  }
  try {
    await pipeline(input, answer, output, { signal: options.signal, end: false });
  } catch (error) {
    // Being told to stop, or a terminal that hangs up, is how an emulation ends.
    if (!options.signal?.aborted && !isSystemError(error)) throw error;
  }
}
