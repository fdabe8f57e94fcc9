import Fraction from 'fraction.js';
import { type Analysis, isBlockingSure } from './analysis.ts';
import { isBelow } from './blocking.ts';
import { findFirstMiss, type Search } from './first-miss.ts';
import { type Interval, type IntervalSearch, searchIntervals, sureBlocker } from './intervals.ts';
import { workAt } from './staircase.ts';

/** About all time, and every pattern of arrivals, jitter and blocking that the set allows. */
export type Verdict = 'schedulable' | 'unschedulable' | 'inconclusive';

export interface Judgement {
  verdict: Verdict;
  reason: string;
}

/** An interval with more work than time: the shortest that fails the demand test, or one that a search has found. */
export interface Overload<T = number> {
  /** Null unless the offsets put it there. */
  start: T | null;
  length: T;
  demand: T;
  /** The part of the demand that is blocking, if any is, and where that comes from in words. */
  blocking?: { length: T; cause: string };
}

/** The verdict of the model alone, and what it went through for that. */
export interface Finding extends Judgement {
  overload: Overload<Fraction> | null;
  simulation?: Search;
  search?: IntervalSearch;
}

export const USUAL_MOST_JOBS = 500_000;
export const MISSED: Judgement = { verdict: 'unschedulable', reason: 'a deadline was missed' };

function described({ blocker, ...interval }: Interval): Overload<Fraction> {
  if (!blocker) return interval;
  const { length, resource, task } = blocker;
  const cause =
    resource === undefined
      ? `the blocking time of ${task.name}`
      : `${task.name} ${resource === null ? 'cannot be preempted' : `holds ${resource}`}`;
  return { ...interval, blocking: { length, cause } };
}

/** Of the demand test, and whether it can happen for certain. */
function shortestOverload(analysis: Analysis): { overload: Overload<Fraction> | null; isSure: boolean } {
  const { demand, blocking, blockers, commonStart, anyPhasing } = analysis;
  if (demand.outcome !== 'fail') return { overload: null, isSure: false };
  const { length } = demand;
  const blocked = workAt(blocking, length);
  const interval = { start: commonStart, length, demand: demand.demand, blocker: undefined };
  if (blocked.n === 0n) return { overload: described(interval), isSure: anyPhasing || commonStart !== null };
  const sure = anyPhasing ? sureBlocker(analysis, interval) : undefined;
  const isSure = sure?.length.equals(blocked) === true;
  const blocker = isSure
    ? sure
    : blockers.find(({ from, until }) => from.lte(length) && isBelow(length, until));
  return { overload: described({ ...interval, start: null, blocker }), isSure };
}

/** Whether a set that fails the demand test is sure to be unschedulable. */
export function isTestExact(analysis: Analysis): boolean {
  const { anyPhasing, commonStart, blockers } = analysis;
  return anyPhasing ? isBlockingSure(analysis) : commonStart !== null && blockers.length === 0;
}

/** From the analysis and a run. Only a run of `analysis.latest` shows anything by missing no deadline. */
export function judge(analysis: Analysis, run: { until: Fraction; missed: boolean }): Finding {
  const { load, demand, hopeless, decisiveLength, isOneRun, latest } = analysis;
  const { overload, isSure } = shortestOverload(analysis);
  const say = (verdict: Verdict, reason: string): Finding => ({ verdict, reason, overload });
  if (load.n > load.d) return say('unschedulable', 'utilisation is above 1');
  if (run.missed) return { ...MISSED, overload };
  if (hopeless)
    return say('unschedulable', `the jitter of ${hopeless.name} leaves it no time before its deadline`);
  if (isSure) {
    const why = overload?.start ? 'all tasks start together' : 'no offsets keep the tasks apart';
    return say('unschedulable', `the demand test fails, and ${why}`);
  }
  if (demand.outcome === 'pass') return say('schedulable', 'the demand test passes');
  if (isOneRun && decisiveLength?.lte(run.until)) {
    const isPeriodic = latest.some(({ period }) => period);
    return say(
      'schedulable',
      isPeriodic
        ? 'no deadline was missed in two hyperperiods after the last start'
        : 'every job met its deadline',
    );
  }
  const doubt =
    demand.outcome === 'fail'
      ? 'the demand test fails, but it ignores the offsets'
      : 'the demand test was too long to finish';
  return say('inconclusive', `${doubt}, and the run was too short to settle it`);
}

const OUTCOMES: Record<IntervalSearch['outcome'], Judgement> = {
  clear: { verdict: 'schedulable', reason: 'no interval can be overloaded, wherever it starts' },
  overloaded: { verdict: 'unschedulable', reason: 'an interval can be overloaded' },
  doubt: {
    verdict: 'inconclusive',
    reason: 'the demand test fails with the most blocking that there may be, but no miss can be shown',
  },
  unfinished: {
    verdict: 'inconclusive',
    reason:
      'the demand test does not decide, and the search for an overloaded interval was too short to settle it',
  },
};

/** Goes through up to `mostJobs` jobs where the analysis cannot decide. Pauses now and then, with their number so far. */
export function* settle(analysis: Analysis, mostJobs: number): Generator<number, Finding> {
  const analysed = judge(analysis, { until: new Fraction(0), missed: false });
  if (analysed.verdict !== 'inconclusive') return analysed;
  if (analysis.isOneRun) {
    const simulation = yield* findFirstMiss(analysis.latest, analysis.decisiveLength, mostJobs);
    return {
      ...judge(analysis, { until: simulation.until, missed: simulation.missedBy !== null }),
      simulation,
    };
  }
  const search = yield* searchIntervals(analysis, mostJobs);
  return {
    ...OUTCOMES[search.outcome],
    overload: search.found ? described(search.found) : analysed.overload,
    search,
  };
}

export function allSteps<T>(steps: Generator<unknown, T>): T {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** What `settle` finds within the usual limit, without a pause. */
export function findingOf(analysis: Analysis): Finding {
  return allSteps(settle(analysis, USUAL_MOST_JOBS));
}
