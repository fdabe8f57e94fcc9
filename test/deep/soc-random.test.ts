// A check that cries wolf is no use: whatever the set, a sound system agrees with the model and with its own trace.
import { expect, test } from 'vitest';
import { Random } from '../../host/cases/random.ts';
import { AdmissionError } from '../../host/operations/kernel/workload.ts';
import { probedSoc, runTasks } from '../support/soc.ts';

const SCHEDULERS = [
  { scheduler: 'hardware' },
  { scheduler: 'software', timers: 'per-task' },
  { scheduler: 'hardware' },
  { scheduler: 'software', timers: 'grouped' },
];

/** Ties, offsets, short deadlines, a runaway, and budgets that are about or far too small. */
function draw(seed) {
  const random = new Random(seed, 24);
  const [count, isHarmonic] = [random.between(1, 12), random.between(0, 1)];
  const tasks = Array.from({ length: count }, (_, id) => {
    const period = isHarmonic ? random.pick([500, 1000, 2000, 6000]) : random.between(400, 5000);
    const wcet = Math.ceil((period * random.between(5, 80)) / 100 / count);
    const deadline = random.pick([period, period, random.between(period / 2, period) | 0]);
    return [`t${id}`, wcet, period, deadline, random.pick([0, 0, random.between(0, 300)])];
  });
  const cuts = tasks.map(() => random.pick([0, 0, 0, 0, random.between(0, 24), random.between(0, 200)]));
  const amend = ({ threads }) => {
    for (const [id, thread] of threads.entries())
      thread.budget = Math.max(thread.wcet >> 1, thread.budget - cuts[id]);
  };
  return { tasks, runaway: random.pick([undefined, 't0']), amend };
}

const upTo = (count) => [...Array(count).keys()];

// In the last three, a thread misses its deadline and begins a new period while the software is switching to it.
test.each([
  ['a few random sets agree', [...upTo(8), 55, 109, 117]],
  ['many random sets agree (long)', upTo(160)],
])('%s', async (_, seeds) => {
  const soc = await probedSoc();
  const differences = [];
  let ran = 0;
  for (const seed of seeds) {
    const { tasks, ...options } = draw(seed);
    try {
      const { run } = await runTasks(soc, tasks, 60_000, {
        ...options,
        ...SCHEDULERS[seed % SCHEDULERS.length],
      });
      if (run.checked.difference) differences.push({ seed, ...run.checked.difference });
      ran++;
    } catch (error) {
      if (!(error instanceof AdmissionError)) throw error;
    }
  }
  expect([differences, ran > 0.7 * seeds.length]).toEqual([[], true]);
});
