import { describe, expect, test } from 'vitest';
import { PROOFS } from '../../scripts/verification/proofs.ts';
import { prove, refute } from '../../scripts/verification/prover.ts';
import { needs } from '../support/terminal.ts';

describe.each(PROOFS)('$name', (proof) => {
  test('is proven by induction', async () => {
    needs('yosys-smtbmc', 'z3');
    expect(await prove(proof)).toBeUndefined();
  });

  // `npm run prove` plants all of them.
  test(`fails on a fault against "${proof.faults[0].breaks}"`, async () => {
    expect(await refute(proof, proof.faults[0])).toContain(proof.harness);
  });
});
