// What can be said of a set without going through its jobs.
import Fraction from 'fraction.js';
import { type ExactTask, hasJitter, mayBlock } from '../exact-tasks.ts';
import { greater } from '../time.ts';
import { type Blocker, blockersOf, blockingSteps } from './blocking.ts';
import { type DemandResult, DemandTest } from './demand.ts';
import { hyperperiod, type Quotient, utilisation } from './load.ts';
import type { Step } from './staircase.ts';

export interface Analysis {
  /**
   * With each job released as late as its jitter allows, and due at the same time as before. No earlier release is
   * worse, since EDF meets all deadlines whenever any order can.
   */
  latest: ExactTask[];
  blockers: Blocker[];
  /** The most that there can be, by the length of the interval. */
  blocking: Step[];
  load: Quotient;
  /** A task whose jitter leaves it no time. */
  hopeless: ExactTask | undefined;
  test: DemandTest;
  demand: DemandResult;
  /** When all tasks start, if they start together. */
  commonStart: Fraction | null;
  /** No offsets keep the tasks apart, so they may be phased in any way. */
  anyPhasing: boolean;
  /**
   * Offsets, jitter and locks come together. A job that is released early can then hold up an interval to which its late
   * release does not belong, and only the demand test, which counts the whole job there, can show that all is well.
   */
  locksEarly: boolean;
  /** One run of `latest` is the worst case: there is no blocking, and no task is sporadic. */
  isOneRun: boolean;
  /** Of `latest`. */
  decisiveLength: Fraction | null;
}

/** From when on nothing new begins: the last first release, or the last one-off deadline. */
export function settlingTime(tasks: readonly ExactTask[]): Fraction {
  return tasks
    .flatMap(({ releases, period, deadline }) =>
      releases.slice(-1).map((last) => (period ? last : last.add(deadline))),
    )
    .reduce(greater, new Fraction(0));
}

/** A run this long without a miss has shown all that the same releases will ever do. Null if none can be so long. */
export function decisiveLengthOf(tasks: readonly ExactTask[]): Fraction | null {
  return hyperperiod(tasks)?.mul(2).add(settlingTime(tasks)) ?? null;
}

function commonRelease(tasks: readonly ExactTask[]): Fraction | null {
  const [first, ...later] = tasks.flatMap(({ releases }) => releases);
  return first && later.every((release) => release.equals(first)) ? first : null;
}

function delayed(task: ExactTask): ExactTask {
  const { jitter, deadline, releases } = task;
  if (jitter.n === 0n || releases.length === 0) return task;
  return { ...task, deadline: deadline.sub(jitter), releases: releases.map((time) => time.add(jitter)) };
}

export function analyse(tasks: readonly ExactTask[], mostTerms?: number): Analysis {
  let latest = tasks.map(delayed);
  const commonStart = commonRelease(latest);
  const fixed = tasks.filter(({ sporadic }) => !sporadic);
  const anyPhasing =
    fixed.every(({ period }) => period) && (fixed.length === 0 || commonRelease(fixed) !== null);
  if (anyPhasing && !commonStart) {
    const releases = [settlingTime(latest)];
    latest = latest.map((task) => ({ ...task, releases }));
  }
  const blockers = blockersOf(latest);
  const blocking = blockingSteps(blockers, 'until');
  const locksEarly = !anyPhasing && tasks.some(mayBlock) && tasks.some(hasJitter);
  const load = utilisation(tasks);
  const test = new DemandTest(latest, blocking, load, mostTerms);
  const hopeless = tasks.find(
    ({ jitter, deadline, releases }) => jitter.n !== 0n && jitter.gte(deadline) && releases.length > 0,
  );
  return {
    latest,
    blockers,
    blocking,
    load,
    hopeless,
    test,
    demand: hopeless ? { outcome: 'undecided' } : test.run(),
    commonStart,
    anyPhasing,
    locksEarly,
    isOneRun: blockers.length === 0 && !locksEarly && (anyPhasing || fixed.length === tasks.length),
    decisiveLength: decisiveLengthOf(latest),
  };
}

/** Whether all the blocking that the demand test counts can happen for certain. */
export function isBlockingSure({ blockers, blocking }: Analysis): boolean {
  const sure = blockingSteps(blockers, 'sureUntil');
  const isSame = ({ length, work }: Step, index: number): boolean =>
    blocking[index]?.length.equals(length) === true && blocking[index].work.equals(work);
  return sure.length === blocking.length && sure.every(isSame);
}
