import Fraction from 'fraction.js';
import { InputError } from '../../base/errors.ts';
import { type ExactTimes, withExactTimes } from '../exact-result.ts';
import { type ExactTask, exactTasks } from '../exact-tasks.ts';
import type { TaskSet } from '../tasks.ts';
import type { TimeUnit } from '../time.ts';
import { findFirstMiss } from './first-miss.ts';
import { approximate } from './load.ts';
import { type Analysis, analyse, judge, type Overload, overloadOf, type Verdict } from './verdict.ts';

const USUAL_MOST_JOBS = 500_000;

export interface CheckOptions {
  /** Where analysis cannot decide, the set is simulated for at most this many jobs: 500,000 unless given. */
  maxJobs?: number | undefined;
}

/** Times are in the set's own unit. */
export interface CheckResult extends ExactTimes {
  /** No hardware is involved, real or simulated. */
  target: 'model';
  unit: TimeUnit | null;
  verdict: Verdict;
  reason: string;
  utilisation: number;
  overload: Overload | null;
  /** Null if analysis decided. */
  simulation: {
    until: number;
    jobs: number;
    maxJobs: number;
    firstMiss: { time: number; task: string } | null;
  } | null;
}

function* conclude(
  set: TaskSet,
  exact: ExactTask[],
  analysis: Analysis,
  maxJobs: number,
): Generator<number, CheckResult> {
  const analysed = judge(analysis, { until: new Fraction(0), missed: false });
  const search =
    analysed.verdict === 'inconclusive'
      ? yield* findFirstMiss(exact, analysis.decisiveLength, maxJobs)
      : null;
  const missedBy = set.tasks[search?.missedBy ?? -1];
  const { verdict, reason } = search
    ? judge(analysis, { until: search.until, missed: missedBy !== undefined })
    : analysed;
  return withExactTimes<CheckResult>({
    target: 'model',
    unit: set.unit ?? null,
    verdict,
    reason,
    utilisation: approximate(analysis.load),
    overload: overloadOf(analysis),
    simulation: search && {
      until: search.until,
      jobs: search.jobs,
      maxJobs,
      firstMiss: missedBy ? { time: search.until, task: missedBy.name } : null,
    },
  });
}

/** Analyses at once. The simulation, which has no bound but `maxJobs`, is left to be done in steps. */
export function beginCheck(
  set: TaskSet,
  { maxJobs = USUAL_MOST_JOBS }: CheckOptions,
): Generator<number, CheckResult> {
  if (!Number.isSafeInteger(maxJobs) || maxJobs < 0)
    throw new InputError(`maxJobs must be a whole number, not ${maxJobs}`);
  const exact = exactTasks(set);
  return conclude(set, exact, analyse(exact), maxJobs);
}

export function allSteps<T>(steps: Generator<unknown, T>): T {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** The verdict on periodic tasks or one-off jobs, from the model alone and in exact arithmetic. */
export function check(tasks: TaskSet | TaskSet['tasks'], options: CheckOptions = {}): CheckResult {
  return allSteps(beginCheck(Array.isArray(tasks) ? { tasks } : tasks, options));
}
