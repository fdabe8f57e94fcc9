// Simulates up to the first missed deadline, with times of any size.
import Fraction from 'fraction.js';
import type { ExactTask } from '../exact-tasks.ts';
import { Simulation } from '../simulation.ts';
import { inTicks, JOBS_AT_A_TIME } from './ticks.ts';

export interface Search {
  /** How far it came. */
  until: Fraction;
  jobs: number;
  /** At `until`: the earliest row that misses its deadline then. */
  missedBy: number | null;
}

/** Stops at `until`, or once it has released `mostJobs`. Pauses now and then, with the number of jobs so far. */
export function* findFirstMiss(
  tasks: readonly ExactTask[],
  until: Fraction | null,
  mostJobs: number,
): Generator<number, Search> {
  const ticked = inTicks(tasks);
  if (!ticked) return { until: new Fraction(0), jobs: 0, missedBy: null };
  const end = until && ticked.ticks(until);
  const simulation = new Simulation<bigint>(ticked.tasks, 'continue', 0n);
  let jobs = 0;
  const stop = (at: bigint, missedBy: number | null = null): Search => ({
    until: ticked.time(at),
    jobs,
    missedBy,
  });

  const searchTo = (pausesAt: number): Search | undefined => {
    while (jobs < pausesAt) {
      const { time } = simulation;
      if (end !== null && time > end) return stop(end);
      while (simulation.complete());
      const late = simulation.miss();
      if (late) return stop(time, late.index);
      for (; simulation.release(); jobs++) if (jobs >= mostJobs) return stop(time);
      simulation.dispatch();
      if (!simulation.advance()) return stop(end ?? simulation.time);
    }
    return undefined;
  };
  for (;;) {
    const search = searchTo(jobs + JOBS_AT_A_TIME);
    if (search) return search;
    yield jobs;
  }
}
