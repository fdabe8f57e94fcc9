import { expect, test } from 'vitest';
import { ice40Area } from '../../scripts/verification/area.ts';

test.each([
  ['selection', { cells: 235, rams: 5 }],
  ['chain', { cells: 1892, rams: 3 }],
  ['live', { cells: 3961, rams: 2 }],
])('the core of %s, at 32 slots and 16 bits', async (design, area) => {
  expect(await ice40Area({ design })).toEqual(area);
});
