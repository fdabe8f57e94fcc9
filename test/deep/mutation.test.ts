import { expect, test } from 'vitest';
import { needs } from '../support/terminal.ts';
import { EXCUSES, excusedIn } from '../verification/mutation/excuses.ts';
import { isUnexplained, prepareTrial, staleExcuses } from '../verification/mutation/fate.ts';
import { findMutants } from '../verification/mutation/mutants.ts';
import { PARTS } from '../verification/mutation/parts.ts';
import { LEAST_SAMPLE, sampleOf } from '../verification/mutation/sample.ts';

/** Faults that no start from zeros shows by itself: a reset that leaves `busy_o` on, and RAM that was never written. */
const HIDDEN_BY_ZEROS = { selection: ['474fdf43'], compact: ['b4b75cd0'] };

// The lean form has the same dispatcher, less its way to a list.
const TRIALS = PARTS.map((part) => [part.name, part.name === 'dispatcher' ? ' (long)' : '', part]);

test.each(TRIALS)('no mutant in the sample of %s is left unexplained%s', async (_, __, part) => {
  needs('yosys-abc');
  const sample = await findMutants(part, sampleOf(part.name));
  const renew = `edits have taken mutants from the sample: npm run mutate -- --part ${part.name} --record`;
  expect(sample.length, renew).toBeGreaterThanOrEqual(LEAST_SAMPLE);

  const hidden = HIDDEN_BY_ZEROS[part.name] ?? [];
  const mutants = await findMutants(part, [...sampleOf(part.name), ...excusedIn(part.name), ...hidden]);
  const { fateOf, prove } = await prepareTrial(part, mutants);
  const fates = [];
  for (const mutant of mutants) fates.push({ ...mutant, ...(await fateOf(mutant)) });
  expect(fates.filter(isUnexplained), 'see "When a mutant is left" in docs/verification.md').toEqual([]);
  expect(staleExcuses(part, fates)).toEqual([]);

  // The proof must not clear what a check catches.
  const first = fates.filter(({ by }) => by === Object.keys(part.checks.short)[0]).slice(0, 2);
  const caught = [...first, ...fates.filter(({ id, kind }) => hidden.includes(id) && kind === 'caught')];
  expect(caught).toHaveLength(2 + hidden.length);
  for (const { number, description } of caught)
    expect(await prove(number, 'quick'), description).not.toBe('equivalent');
});

test('an excuse is stale if its mutant is gone or caught, or its part is', () => {
  const [gone, caught, ...others] = excusedIn('release');
  const tried = [{ id: caught, kind: 'caught' }, ...others.map((id) => ({ id, kind: 'explained' }))];
  expect(staleExcuses({ name: 'release' }, tried)).toEqual([
    expect.stringContaining(`${gone} is excused, but gone`),
    expect.stringContaining(`${caught} is excused, but caught`),
  ]);
  expect(PARTS.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(EXCUSES)));
});
