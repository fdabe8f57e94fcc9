import fc from 'fast-check';

/** Seeded, so that a failure comes again. */
export function holds(property, numRuns = 300) {
  return fc.assert(property, { seed: 20_100_908, numRuns });
}
