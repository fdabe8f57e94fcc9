import fc from 'fast-check';

const between = (min, max) => fc.integer({ min, max });

export const periodicTask = fc.record({
  wcet: between(0, 4),
  deadline: between(1, 14),
  period: fc.constantFrom(2, 3, 4, 6, 8, 12),
  releases: fc.tuple(between(0, 6)),
});

export const oneOffTask = fc.record({
  wcet: between(0, 6),
  deadline: between(1, 12),
  period: fc.constant(null),
  releases: fc
    .array(between(0, 20), { minLength: 1, maxLength: 3 })
    .map((times) => times.sort((a, b) => a - b)),
});
