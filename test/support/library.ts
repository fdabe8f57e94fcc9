import * as library from 'edf-hil';
import { onTestFinished } from 'vitest';

/** Through the built package, until the test ends. */
export async function connect(options) {
  const board = await library.connect(options);
  onTestFinished(() => board.close());
  return board;
}
