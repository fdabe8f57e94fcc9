import { beforeAll, describe, expect, test, vi } from 'vitest';
import { loadSources } from '../../host/toolchain/sources.ts';
import { needs } from '../support/terminal.ts';
import { edited } from '../verification/proofs/proof.ts';
import { PROOFS } from '../verification/proofs.ts';
import { missedGoals, prove, refute } from '../verification/prover.ts';

vi.setConfig({ maxConcurrency: 2 });
beforeAll(() => needs('yosys-abc', 'cadical'));

describe.concurrent.each(PROOFS.filter(({ slow }) => !slow))('$name', (proof) => {
  test('is proven, and reaches its cover goals', async () => {
    expect(await prove(proof)).toBeUndefined();
    expect(await missedGoals(proof)).toEqual([]);
  });

  for (const fault of proof.faults) {
    const isFirstInFile = fault === proof.faults.find(({ file }) => file === fault.file);
    test(`${fault.breaks} refutes a fault in ${fault.file}${isFirstInFile ? '' : ' (long)'}`, async () => {
      expect(await refute(proof, fault)).toBe(fault.breaks);
    });
  }
});

// One for each way of proving: ABC's own invariant, a base case, an induction step, and whole operations.
test.concurrent.each([
  ['the event log', 'empty_reads_zero', /^empty_reads_zero$/],
  ['the iCE40 forms', 'compare_or_alike', /^compare_or_alike$/],
  ['the dispatcher,', 'no_release_is_early', /, in the induction step$/],
  ['compact, 2', 'busy_with_commands', /^(busy_with_commands|asks_operands_at_rest)$/],
])('the whole proof of %s fails with the fault for %s', async (name, label, verdict) => {
  const proof = PROOFS.find((each) => each.name.startsWith(name));
  const fault = proof.faults.find(({ breaks }) => breaks === label);
  expect(await prove(proof, edited(loadSources(), fault))).toMatch(verdict);
});
