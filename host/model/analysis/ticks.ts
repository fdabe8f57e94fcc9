// Going through jobs one by one, in whole ticks of any size.
import Fraction from 'fraction.js';
import TinyQueue from 'tinyqueue';
import { countLeading } from '../../base/search.ts';
import { type ExactTask, timesOf } from '../exact-tasks.ts';
import { releaseOf, type TaskIn } from '../simulation.ts';
import { commonDenominator } from './load.ts';
import type { Step } from './staircase.ts';

/** Thousands of unrelated rates can have no common tick of a workable size. */
const MOST_TICKS_IN_UNIT = 2n ** 2048n;
/** Between the pauses of a search. */
export const JOBS_AT_A_TIME = 20_000;

export type TickedTask = TaskIn<bigint> & { jitter: bigint; sporadic: boolean };

export interface Ticked {
  tasks: TickedTask[];
  ticks(time: Fraction): bigint;
  time(ticks: bigint): Fraction;
  /** In an interval of that length. */
  blockingAt(length: bigint): bigint;
}

export function inTicks(tasks: readonly ExactTask[], blocking: readonly Step[] = []): Ticked | null {
  const times = [
    ...timesOf(tasks),
    ...tasks.map(({ jitter }) => jitter),
    ...blocking.map(({ work }) => work),
  ];
  const scale = commonDenominator(times, MOST_TICKS_IN_UNIT);
  if (scale === null) return null;
  const ticks = ({ s, n, d }: Fraction): bigint => (s * n * scale) / d;
  const steps = blocking.map(({ length, work }) => ({ length: ticks(length), work: ticks(work) }));
  return {
    tasks: tasks.map(({ wcet, deadline, period, releases, jitter, sporadic }) => ({
      wcet: ticks(wcet),
      deadline: ticks(deadline),
      period: period && ticks(period),
      releases: releases.map(ticks),
      jitter: ticks(jitter),
      sporadic,
    })),
    ticks,
    time: (count) => new Fraction(count, scale),
    blockingAt: (length) => steps[countLeading(steps, (own) => own.length <= length) - 1]?.work ?? 0n,
  };
}

interface QueuedJob {
  time: bigint;
  release: bigint;
  task: TickedTask;
  /** From 0. */
  job: number;
}

export const byTime = ({ time: a }: { time: bigint }, { time: b }: { time: bigint }): number =>
  a < b ? -1 : Number(a > b);

/** The jobs of some tasks, in the order of their releases or of their deadlines. */
export class JobQueue {
  readonly #next = new TinyQueue<QueuedJob>([], byTime);
  readonly #order: 'release' | 'deadline';
  readonly #lastRelease: bigint | undefined;

  constructor(tasks: readonly TickedTask[], order: 'release' | 'deadline', lastRelease?: bigint) {
    this.#order = order;
    this.#lastRelease = lastRelease;
    for (const task of tasks) this.#add(task, 0);
  }

  get nextTime(): bigint | undefined {
    return this.#next.peek()?.time;
  }

  pop(): QueuedJob | undefined {
    const first = this.#next.pop();
    if (first) this.#add(first.task, first.job + 1);
    return first;
  }

  #add(task: TickedTask, job: number): void {
    const release = releaseOf(task, job);
    if (release === undefined || release > (this.#lastRelease ?? release)) return;
    this.#next.push({
      time: this.#order === 'release' ? release : release + task.deadline,
      release,
      task,
      job,
    });
  }
}
