// The processor-demand test for EDF, by Zhang and Burns's quick processor-demand analysis (QPA).
import Fraction from 'fraction.js';
import type { TickTask } from './periodic.ts';

/** The test is exact but can take very long near full load, so it gives up past this many terms. */
const MOST_TERMS = 20_000_000;

interface Periodic {
  wcet: bigint;
  deadline: bigint;
  period: bigint;
}

interface Step {
  length: bigint;
  work: bigint;
}

export type DemandResult =
  | { outcome: 'pass' | 'undecided' }
  /** The shortest interval that is overloaded. */
  | { outcome: 'fail'; length: bigint; demand: bigint };

const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);
const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);

function periodicOf(tasks: readonly TickTask[]): Periodic[] {
  return tasks.flatMap(({ wcet, deadline, period }) =>
    period === null ? [] : { wcet: BigInt(wcet), deadline: BigInt(deadline), period: BigInt(period) },
  );
}

export function utilisation(tasks: readonly TickTask[]): Fraction {
  return periodicOf(tasks).reduce(
    (sum, { wcet, period }) => sum.add(new Fraction(wcet, period)),
    new Fraction(0),
  );
}

/** 0 if no task is periodic. */
export function hyperperiod(tasks: readonly TickTask[]): bigint {
  const periods = periodicOf(tasks).map(({ period }) => new Fraction(period));
  return periods.reduce((multiple, period) => multiple.lcm(period), periods[0] ?? new Fraction(0)).n;
}

/** The most one-off work that any interval of each length holds, as a rising staircase. */
function oneOffSteps(tasks: readonly TickTask[]): Step[] {
  const jobs = tasks
    .flatMap(({ period, releases, deadline, wcet }) =>
      period === null ? releases.map((release) => ({ release, due: release + deadline, wcet })) : [],
    )
    .sort((a, b) => a.due - b.due);
  const intervals = jobs.flatMap(({ release: start }) => {
    let work = 0;
    return jobs
      .filter(({ release }) => release >= start)
      .map(({ due, wcet }) => {
        work += wcet;
        return { length: due - start, work };
      });
  });
  const steps: Step[] = [];
  for (const { length, work } of intervals.sort((a, b) => a.length - b.length)) {
    if (work > (steps.at(-1)?.work ?? 0)) steps.push({ length: BigInt(length), work: BigInt(work) });
  }
  return steps;
}

/** The most work that can be both released and due within an interval, whatever the offsets. */
export class DemandBound {
  readonly #tasks: readonly TickTask[];
  readonly #periodic: Periodic[];
  readonly #steps: Step[];
  #termsLeft = MOST_TERMS;

  constructor(tasks: readonly TickTask[]) {
    this.#tasks = tasks;
    this.#periodic = periodicOf(tasks);
    this.#steps = oneOffSteps(tasks);
  }

  at(length: bigint): bigint {
    let demand = this.#steps.findLast((step) => step.length <= length)?.work ?? 0n;
    for (const { wcet, deadline, period } of this.#periodic) {
      if (length >= deadline) demand += ((length - deadline) / period + 1n) * wcet;
    }
    return demand;
  }

  /** The longest length up to `length` at which the demand steps up, or 0. */
  stepAtOrBefore(length: bigint): bigint {
    let latest = this.#steps.findLast((step) => step.length <= length)?.length ?? 0n;
    for (const { deadline, period } of this.#periodic) {
      if (length >= deadline) latest = max(latest, length - ((length - deadline) % period));
    }
    return latest;
  }

  test(): DemandResult {
    const limit = this.#longestToCheck();
    // Short intervals first: an overload among them is found without a look at the long ones.
    for (let clear = 0n, reach = 1n; limit === null || clear < limit; reach *= 2n) {
      const upTo = limit === null ? reach : min(reach, limit);
      let found = this.#overloadIn(clear, upTo);
      if (found === null) clear = upTo;
      while (found !== null && found - clear > 1n) {
        const middle: bigint = (clear + found) / 2n;
        const shorter = this.#overloadIn(clear, middle);
        if (shorter === null) clear = middle;
        else found = shorter;
      }
      if (found !== null) return { outcome: 'fail', length: found, demand: this.at(found) };
      if (this.#termsLeft <= 0) return { outcome: 'undecided' };
    }
    return { outcome: 'pass' };
  }

  /** If any interval is overloaded, one up to this length is. Null above full load, where one always is. */
  #longestToCheck(): bigint | null {
    const load = utilisation(this.#tasks);
    if (load.gt(1)) return null;
    // Demand never exceeds load * length + surplus.
    const surplus = this.#periodic.reduce(
      (sum, { wcet, deadline, period }) => sum.add(new Fraction(max(0n, period - deadline) * wcet, period)),
      new Fraction(this.#steps.at(-1)?.work ?? 0n),
    );
    if (surplus.n === 0n) return 0n;
    const settled = this.#periodic.reduce(
      (longest, { deadline }) => max(longest, deadline),
      this.#steps.at(-1)?.length ?? 0n,
    );
    const repeats = settled + hyperperiod(this.#tasks);
    return load.equals(1) ? repeats : min(repeats, surplus.div(new Fraction(1).sub(load)).ceil().n);
  }

  /** QPA: no length between an interval's demand and its own length can be overloaded, so skip those. */
  #overloadIn(above: bigint, upTo: bigint): bigint | null {
    for (let length = this.stepAtOrBefore(upTo); length > above && this.#termsLeft > 0; ) {
      this.#termsLeft -= 2 * (this.#periodic.length + this.#steps.length + 1);
      const demand = this.at(length);
      if (demand > length) return length;
      length = this.stepAtOrBefore(demand - 1n);
    }
    return null;
  }
}
