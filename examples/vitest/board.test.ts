// A suite of your own against a board. It uses the virtual board unless EDF_PORT names a real one:
//   EDF_PORT=auto npx vitest run
import { type Board, connect } from 'edf-hil';
import { afterAll, beforeAll, expect, test } from 'vitest';

let board: Board;

// The first start of a virtual board compiles it.
beforeAll(async () => {
  board = await connect({ port: process.env.EDF_PORT });
}, 180_000);

afterAll(() => board.close());

test('the brake runs before the radio, and both are in time', async () => {
  const result = await board.schedule([
    { id: 'radio', deadline: 20, remaining: 9 },
    { id: 'brake', deadline: 5, remaining: 2 },
  ]);
  expect(result).toMatchObject({ next: 'brake', order: ['brake', 'radio'], feasible: true, agrees: true });
});

test('the hardware agrees with the model on generated cases', async () => {
  const { mismatches, failure } = await board.regress({ cases: 200, seed: 1 });
  expect({ mismatches, failure }).toEqual({ mismatches: 0, failure: null });
}, 60_000);
