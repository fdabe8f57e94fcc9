import Fraction from 'fraction.js';
import type { ExactTask } from '../exact-tasks.ts';
import { type DemandResult, demandTest } from './demand.ts';
import { hyperperiod, type Quotient, utilisation } from './load.ts';

/** About all time, not only the run. */
export type Verdict = 'schedulable' | 'unschedulable' | 'inconclusive';

/** What can be said of a set without running it. */
export interface Analysis {
  load: Quotient;
  demand: DemandResult;
  /** When all tasks start, if they start together. */
  commonStart: Fraction | null;
  /** A run this long without a miss has shown every pattern that the set will ever have. Null if none can be. */
  decisiveLength: Fraction | null;
  isPeriodic: boolean;
}

/** The shortest interval that fails the demand test. It has a `start` if all tasks start together. */
export interface Overload<T = number> {
  start: T | null;
  length: T;
  demand: T;
}

export function analyse(tasks: readonly ExactTask[]): Analysis {
  const load = utilisation(tasks);
  const [first, ...later] = tasks.flatMap(({ releases }) => releases);
  const settled = tasks
    .flatMap(({ releases, period, deadline }) =>
      releases.slice(-1).map((last) => (period ? last : last.add(deadline))),
    )
    .reduce((most, time) => (time.gt(most) ? time : most), new Fraction(0));
  return {
    load,
    demand: demandTest(tasks, load),
    commonStart: first && later.every((release) => release.equals(first)) ? first : null,
    decisiveLength: hyperperiod(tasks)?.mul(2).add(settled) ?? null,
    isPeriodic: tasks.some(({ period }) => period),
  };
}

export function overloadOf({ demand, commonStart }: Analysis): Overload<Fraction> | null {
  return demand.outcome === 'fail'
    ? { start: commonStart, length: demand.length, demand: demand.demand }
    : null;
}

export function judge(
  { load, demand, commonStart, decisiveLength, isPeriodic }: Analysis,
  run: { until: Fraction; missed: boolean },
): { verdict: Verdict; reason: string } {
  if (load.n > load.d) return { verdict: 'unschedulable', reason: 'utilisation is above 1' };
  if (run.missed) return { verdict: 'unschedulable', reason: 'a deadline was missed' };
  if (demand.outcome === 'fail' && commonStart) {
    return { verdict: 'unschedulable', reason: 'the demand test fails, and all tasks start together' };
  }
  if (demand.outcome === 'pass') return { verdict: 'schedulable', reason: 'the demand test passes' };
  if (decisiveLength?.lte(run.until)) {
    const reason = isPeriodic
      ? 'no deadline was missed in two hyperperiods after the last start'
      : 'every job met its deadline';
    return { verdict: 'schedulable', reason };
  }
  const doubt =
    demand.outcome === 'fail'
      ? 'the demand test fails, but it ignores the offsets'
      : 'the demand test was too long to finish';
  return { verdict: 'inconclusive', reason: `${doubt}, and the run was too short to settle it` };
}
