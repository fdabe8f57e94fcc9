import { expect, test } from 'vitest';
import { needs } from '../support/terminal.ts';
import { isUnexplained, prepareTrial } from '../verification/mutation/fate.ts';
import { findMutants } from '../verification/mutation/mutants.ts';
import { PARTS } from '../verification/mutation/parts.ts';
import { SAMPLE_SIZE, sampleOf } from '../verification/mutation/sample.ts';

test.each(PARTS)('no mutant in the sample of $name is left unexplained', async (part) => {
  needs('yosys-abc');
  const mutants = await findMutants(part, sampleOf(part.name));
  const renew = `edits have left little of the sample: npm run mutate -- --part ${part.name} --record`;
  expect(mutants.length, renew).toBeGreaterThanOrEqual(SAMPLE_SIZE / 4);

  const { fateOf, prove } = await prepareTrial(part, mutants);
  const fates = [];
  for (const mutant of mutants) fates.push({ ...mutant, ...(await fateOf(mutant)) });
  expect(fates.filter(isUnexplained), 'see "When a mutant is left" in docs/verification.md').toEqual([]);

  // The proof must not clear what the first check catches.
  const caught = fates.filter(({ by }) => by === Object.keys(part.checks.short)[0]).slice(0, 2);
  expect(caught).toHaveLength(2);
  for (const { number, description } of caught)
    expect(await prove(number, 'quick'), description).not.toBe('equivalent');
});
