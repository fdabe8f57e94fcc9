import { InputError } from '../../base/errors.ts';
import { type ExactTimes, withExactTimes } from '../exact-result.ts';
import { type ExactTask, exactTasks } from '../exact-tasks.ts';
import type { TaskSet } from '../tasks.ts';
import type { TimeUnit } from '../time.ts';
import { type Analysis, analyse } from './analysis.ts';
import { approximate } from './load.ts';
import { type Margins, marginsOf } from './margins.ts';
import { allSteps, isTestExact, type Overload, settle, USUAL_MOST_JOBS, type Verdict } from './verdict.ts';

export interface CheckOptions {
  /** Where analysis cannot decide, at most this many jobs are gone through: 500,000 unless given. */
  maxJobs?: number | undefined;
  /** Also work out the worst responses and the room for growth; with `if-quick`, only where that takes little work. */
  margins?: boolean | 'if-quick' | undefined;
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
  /** `sufficient`: a set of this kind can fail the test and be schedulable all the same. */
  demandTest: 'exact' | 'sufficient';
  /** Null if analysis decided, or there was a search instead. */
  simulation: {
    until: number;
    jobs: number;
    maxJobs: number;
    firstMiss: { time: number; task: string } | null;
  } | null;
  /** For an overloaded interval, where sporadic tasks or blocking meet offsets. */
  search: { jobs: number; maxJobs: number; finished: boolean } | null;
  margins: Margins | null;
}

function* conclude(
  set: TaskSet,
  exact: ExactTask[],
  analysis: Analysis,
  maxJobs: number,
  wanted: CheckOptions['margins'],
): Generator<number, CheckResult> {
  const { verdict, reason, overload, simulation, search } = yield* settle(analysis, maxJobs);
  const missedBy = set.tasks[simulation?.missedBy ?? -1];
  const effort = { mostJobs: maxJobs, ifQuick: wanted === 'if-quick' };
  return withExactTimes<CheckResult>({
    target: 'model',
    unit: set.unit ?? null,
    verdict,
    reason,
    utilisation: approximate(analysis.load),
    overload,
    demandTest: isTestExact(analysis) ? 'exact' : 'sufficient',
    simulation: simulation
      ? {
          until: simulation.until,
          jobs: simulation.jobs,
          maxJobs,
          firstMiss: missedBy ? { time: simulation.until, task: missedBy.name } : null,
        }
      : null,
    search: search ? { jobs: search.jobs, maxJobs, finished: search.outcome !== 'unfinished' } : null,
    margins: wanted ? yield* marginsOf(exact, analysis, verdict, effort) : null,
  });
}

/** Analyses at once. What has no bound but `maxJobs` is left to be done in steps. */
export function beginCheck(
  set: TaskSet,
  { maxJobs = USUAL_MOST_JOBS, margins = false }: CheckOptions,
): Generator<number, CheckResult> {
  if (!Number.isSafeInteger(maxJobs) || maxJobs < 0)
    throw new InputError(`maxJobs must be a whole number, not ${maxJobs}`);
  if (![true, false, 'if-quick'].includes(margins))
    throw new InputError(`margins must be true, false or if-quick, not ${margins}`);
  const exact = exactTasks(set);
  return conclude(set, exact, analyse(exact), maxJobs, margins);
}

/** The verdict on periodic or sporadic tasks or one-off jobs, from the model alone and in exact arithmetic. */
export function check(tasks: TaskSet | TaskSet['tasks'], options: CheckOptions = {}): CheckResult {
  return allSteps(beginCheck(Array.isArray(tasks) ? { tasks } : tasks, options));
}
