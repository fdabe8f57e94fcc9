// How far a set is from missing a deadline.
import type Fraction from 'fraction.js';
import type { ExactTask } from '../exact-tasks.ts';
import { lesser } from '../time.ts';
import type { Analysis } from './analysis.ts';
import { growthOf } from './growth.ts';
import { worstResponses } from './response-times.ts';
import type { Verdict } from './verdict.ts';

/** What adds no time that anyone would notice to a verdict. */
const QUICK = { mostTasks: 64, mostJobs: 5000, mostTerms: 1_000_000 };

export interface Margins<T = number> {
  /** `worstResponse` is the longest time from a job's arrival to its end; null if no bound exists, or none was found. */
  tasks: { name: string; deadline: T; worstResponse: T | null }[];
  /** Otherwise the responses are upper bounds. */
  responsesExact: boolean;
  /**
   * The greatest factor of four digits by which all execution times, critical sections and blocking times can be
   * multiplied for the set to be schedulable. Null if there is no work at all.
   */
  growth: T | null;
  /** Otherwise the factor is safe, and a greater one may be too. */
  growthExact: boolean;
}

/** With `ifQuick`, null unless they take little work. They are the same either way. */
export function* marginsOf(
  tasks: readonly ExactTask[],
  analysis: Analysis,
  verdict: Verdict,
  { mostJobs, ifQuick }: { mostJobs: number; ifQuick: boolean },
): Generator<number, Margins<Fraction> | null> {
  if (ifQuick && tasks.length > QUICK.mostTasks) return null;
  const limits = ifQuick ? { ...QUICK, mostJobs: Math.min(mostJobs, QUICK.mostJobs) } : { mostJobs };
  const responses = yield* worstResponses(analysis, limits.mostJobs);
  if (ifQuick && responses.isCut) return null;
  const growth = yield* growthOf(tasks, analysis, { ...limits, givesUp: ifQuick });
  if (!growth) return null;
  return {
    tasks: tasks.map(({ name, deadline, releases }, index) => {
      const found = responses.times?.[index] ?? null;
      // The verdict may know more than a bound that ignores the offsets.
      const bound = verdict === 'schedulable' ? lesser(found ?? deadline, deadline) : found;
      return { name, deadline, worstResponse: releases.length > 0 ? bound : null };
    }),
    responsesExact: responses.isExact,
    growth: growth.factor,
    growthExact: growth.isExact,
  };
}
