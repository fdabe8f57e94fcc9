import { expect, test } from 'vitest';
import { loadSources } from '../../host/toolchain/sources.ts';
import { needs } from '../support/terminal.ts';
import { edited } from '../verification/proofs/proof.ts';
import { compareCopies } from '../verification/same-hardware.ts';

test.each([
  ['equivalent', '!(ready_o || looking)'],
  ['different', '!ready_o'],
])('an edit is found to be %s', async (verdict, to) => {
  needs('yosys-abc');
  const copy = edited(loadSources(), { file: 'edf_compact.v', from: '!ready_o && !looking', to });
  expect(await compareCopies(loadSources(), copy, 'edf_compact', { SLOTS: 2, TIME_BITS: 8 })).toBe(verdict);
});
