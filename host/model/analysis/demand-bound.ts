import Fraction from 'fraction.js';
import { countLeading } from '../../base/search.ts';
import type { ExactTask } from '../exact-tasks.ts';
import { approximate, commonDenominator, type Quotient } from './load.ts';
import { oneOffDemand } from './one-off-demand.ts';
import { type Step, workAt } from './staircase.ts';

/** Far more than floating point loses over the largest set. */
export const MARGIN = 1 + 1e-10;

/** Deadline and period over a denominator of their own, since one for a whole set can be huge. */
interface Periodic {
  deadline: bigint;
  period: bigint;
  scale: bigint;
  /** Over the denominator of all work. */
  wcet: bigint;
}

const BLOCK_SIZE = 128;

/** Some tasks in floating point. */
interface Block {
  /** The wcet, deadline and 1 / period of each in turn. */
  tasks: Float64Array;
  /** The demand of all later blocks never exceeds load * length + surplus. */
  later: { load: number; surplus: number };
}

/** The longest jobs first, since a straight line overstates their demand the most. */
function blocksOf(tasks: [wcet: number, deadline: number, rate: number][]): Block[] {
  tasks.sort(([a], [b]) => b - a);
  const blocks: Block[] = [];
  let [load, surplus] = [0, 0];
  for (let end = tasks.length; end > 0; end -= BLOCK_SIZE) {
    const own = tasks.slice(Math.max(0, end - BLOCK_SIZE), end);
    blocks.unshift({ tasks: Float64Array.from(own.flat()), later: { load, surplus } });
    for (const [wcet, deadline, rate] of own) {
      load += wcet * rate;
      surplus += wcet * Math.max(0, 1 - deadline * rate);
    }
  }
  return blocks;
}

/**
 * The most work that can be both released and due within an interval, whatever the offsets, with the blocking at its
 * start. It never falls: where the blocking does, a job at least as long has come into the interval.
 */
export class DemandBound {
  /** Unset if there are so many one-off jobs that their demand is overstated. */
  readonly exact: boolean;
  /** The part that is not periodic: one-off jobs or blocking, of which a set has only one. */
  readonly steps: readonly Step[];
  readonly #periodic: Periodic[];
  readonly #workScale: bigint;
  readonly #blocks: Block[];
  readonly #roughSteps: { length: number; work: number }[];

  constructor(tasks: readonly ExactTask[], blocking: readonly Step[]) {
    const periodic = tasks.flatMap(({ wcet, deadline, period }) =>
      period ? { wcet, deadline, period } : [],
    );
    const workScale = commonDenominator(periodic.map(({ wcet }) => wcet)) as bigint;
    this.#workScale = workScale;
    this.#periodic = periodic.map(({ wcet, deadline, period }) => ({
      deadline: deadline.s * deadline.n * period.d,
      period: period.n * deadline.d,
      scale: deadline.d * period.d,
      wcet: wcet.n * (workScale / wcet.d),
    }));
    this.#blocks = blocksOf(
      periodic.map(({ wcet, deadline, period }) => [rough(wcet), rough(deadline), 1 / rough(period)]),
    );
    const { steps, exact } = blocking.length > 0 ? { steps: blocking, exact: true } : oneOffDemand(tasks);
    [this.steps, this.exact] = [steps, exact];
    this.#roughSteps = steps.map(({ length, work }) => ({ length: rough(length), work: rough(work) }));
  }

  at(length: Fraction): Fraction {
    const { n, d } = length;
    let work = 0n;
    for (const { deadline, period, scale, wcet } of this.#periodic) {
      const past = n * scale - deadline * d;
      if (past >= 0n) work += (past / (period * d) + 1n) * wcet;
    }
    return new Fraction(work, this.#workScale).add(workAt(this.steps, length));
  }

  /**
   * Never less than the demand at or next to `length`, and a hundred times as quick to find. It stops adding
   * `terms` once they gain less room below `length` than a fresh start would.
   */
  atMost(length: number): { demand: number; terms: number } {
    const longer = length * MARGIN;
    let work = this.#roughSteps[countLeading(this.#roughSteps, (own) => own.length <= longer) - 1]?.work ?? 0;
    let [demand, terms, pace] = [work, 0, 0];
    for (const { tasks, later } of this.#blocks) {
      for (let index = 0; index < tasks.length; index += 3) {
        const past = longer - (tasks[index + 1] as number);
        if (past >= 0)
          work += (Math.floor(past * (tasks[index + 2] as number)) + 1) * (tasks[index] as number);
      }
      terms += tasks.length / 3;
      demand = work + later.load * longer + later.surplus;
      const own = (length - demand * MARGIN ** 5) / terms;
      if (own > 0 && own < pace) break;
      pace = own;
    }
    return { demand: demand * MARGIN, terms };
  }

  /** The longest length at which the demand steps up, up to `length` or only `below` it; or 0. */
  lastStep(length: Fraction, below = false): Fraction {
    const { n, d } = length;
    const step =
      this.steps[
        countLeading(this.steps, (own) => (below ? own.length.lt(length) : own.length.lte(length))) - 1
      ];
    let latest: Quotient = step?.length ?? { n: 0n, d: 1n };
    for (const { deadline, period, scale } of this.#periodic) {
      const past = n * scale - deadline * d - (below ? 1n : 0n);
      if (past < 0n) continue;
      const own = deadline + (past / (period * d)) * period;
      if (own * latest.d > latest.n * scale) latest = { n: own, d: scale };
    }
    return new Fraction(latest.n, latest.d);
  }
}

/** Within a few roundings of the value. */
export function rough(value: Quotient): number {
  const [n, d] = [Number(value.n), Number(value.d)];
  return Number.isFinite(n) && Number.isFinite(d) ? n / d : approximate(value);
}
