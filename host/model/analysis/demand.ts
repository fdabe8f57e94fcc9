// The processor-demand test for EDF, by Zhang and Burns's quick processor-demand analysis (QPA).
// Floating point only ever skips lengths that are safe by a margin. Every other length is tested exactly.
import Fraction from 'fraction.js';
import type { ExactTask } from '../exact-tasks.ts';
import { greater, lesser } from '../time.ts';
import { DemandBound, MARGIN, rough } from './demand-bound.ts';
import { approximate, hyperperiod, type Quotient } from './load.ts';
import { mostWork, type Step } from './staircase.ts';

/** The test can take very long near full load, so it gives up past this many terms in floating point. */
const MOST_TERMS = 300_000_000;
/** What an exact term costs beside one of those, and a pass over the tasks beside its terms. */
const EXACT_COST = 60;
const PASS_COST = 10;
/** Outside this range, floating point could underflow or overflow. */
const ROUGH_RANGE = { min: 1e-100, max: 1e100 };

const ZERO = new Fraction(0);

export type DemandResult =
  | { outcome: 'pass' | 'undecided' }
  /** The shortest interval that is overloaded. */
  | { outcome: 'fail'; length: Fraction; demand: Fraction };

/** A fraction of few digits that is not below the number. */
function above(value: number): Fraction {
  const [digits = '', exponent] = (value * MARGIN).toExponential(12).split('e');
  return new Fraction(BigInt(digits.replace('.', ''))).mul(new Fraction(10).pow(Number(exponent) - 12));
}

export class DemandTest {
  readonly #tasks: readonly ExactTask[];
  readonly #bound: DemandBound;
  readonly #passCost: number;
  readonly #maySkip: boolean;
  readonly #load: Quotient;
  readonly #mostTerms: number;
  #termsLeft = 0;

  /** The tasks have no jitter left, and their deadlines are above 0. */
  constructor(
    tasks: readonly ExactTask[],
    blocking: readonly Step[],
    load: Quotient,
    mostTerms = MOST_TERMS,
  ) {
    this.#tasks = tasks;
    this.#load = load;
    this.#mostTerms = mostTerms;
    this.#bound = new DemandBound(tasks, blocking);
    this.#passCost = tasks.filter(({ period }) => period).length + PASS_COST;
    const isTame = (time: Fraction | null): boolean =>
      !time || time.n === 0n || (rough(time) > ROUGH_RANGE.min && rough(time) < ROUGH_RANGE.max);
    this.#maySkip = tasks.every(
      ({ wcet, deadline, period }) => isTame(wcet) && isTame(deadline) && isTame(period),
    );
  }

  run(): DemandResult {
    this.#termsLeft = this.#mostTerms;
    const limit = this.#longestToCheck();
    let clear = ZERO;
    // Short intervals first: an overload among them is found without a look at the long ones.
    let reach = this.#tasks.map(({ deadline }) => deadline).reduce(lesser);
    for (; limit === null || clear.lt(limit); reach = reach.mul(2)) {
      const upTo = limit?.lt(reach) ? limit : reach;
      const found = this.#overloadIn(clear, upTo);
      if (found) return this.#bound.exact ? this.#shortestOverload(clear, found) : { outcome: 'undecided' };
      if (this.#termsLeft <= 0) return { outcome: 'undecided' };
      clear = upTo;
    }
    return { outcome: 'pass' };
  }

  /**
   * With offsets, an interval that is overloaded can be cut to this length and still be, if that leaves it the time up to
   * `settled`, from when on nothing new begins. Null if no such length can be found.
   */
  lastOverload(settled: Fraction): Fraction | null {
    this.#termsLeft = this.#mostTerms;
    const limit = this.#longestToCheck(settled);
    const found = limit && this.#overloadIn(ZERO, limit);
    return found ? this.#bound.at(found) : limit;
  }

  /** Halves the range until no step is left in it. If the terms run out, the overload is still one. */
  #shortestOverload(from: Fraction, to: Fraction): DemandResult {
    let [clear, found] = [from, to];
    this.#termsLeft = Math.max(this.#termsLeft, this.#mostTerms / 2);
    for (let before = this.#bound.lastStep(found, true); before.gt(clear) && this.#termsLeft > 0; ) {
      const half = clear.add(before).div(2);
      const middle = this.#bound.lastStep(half).gt(clear) ? half : before;
      const shorter = this.#overloadIn(clear, middle);
      if (shorter) [found, before] = [shorter, this.#bound.lastStep(shorter, true)];
      else clear = middle;
    }
    return { outcome: 'fail', length: found, demand: this.#bound.at(found) };
  }

  /** If any interval is overloaded, one up to this length is. Null if no such length is within reach. */
  #longestToCheck(lead = ZERO): Fraction | null {
    const load = this.#load;
    if (load.n > load.d) return null;
    const { steps } = this.#bound;
    const lastStep = steps.at(-1);
    const constrained = this.#tasks.filter(
      ({ wcet, deadline, period }) => period?.gt(deadline) && wcet.n !== 0n,
    );
    if (constrained.length === 0 && !lastStep?.work.n) return lastStep?.length ?? ZERO;

    const settled = this.#tasks.reduce(
      (most, { deadline }) => greater(most, deadline),
      lastStep?.length ?? ZERO,
    );
    const repeats = hyperperiod(this.#tasks)?.add(settled).add(lead) ?? null;
    // Demand never exceeds load * length + surplus.
    const surplus = constrained.reduce(
      (sum, { wcet, deadline, period }) => {
        const { n, d } = period as Fraction;
        return sum + rough({ n: wcet.n * (n * deadline.d - deadline.n * d), d: wcet.d * n * deadline.d });
      },
      rough(mostWork(steps)),
    );
    const meets = surplus / approximate({ n: load.d - load.n, d: load.d });
    if (!(meets > 1e-250 && meets < 1e250)) return repeats;
    return repeats?.lt(above(meets)) ? repeats : above(meets);
  }

  /** QPA: no length between an interval's demand and its own length can be overloaded, so skip those. */
  #overloadIn(clear: Fraction, upTo: Fraction): Fraction | null {
    for (let [from, below] = [upTo, false]; this.#termsLeft > 0; below = true) {
      const skipped = this.#skip(clear, from);
      if (skipped?.lte(clear)) return null;
      this.#termsLeft -= 2 * EXACT_COST * this.#passCost;
      const length = skipped ? this.#bound.lastStep(skipped) : this.#bound.lastStep(from, below);
      if (length.lte(clear)) return null;
      from = this.#bound.at(length);
      if (from.gt(length)) return length;
    }
    return null;
  }

  /** A length below `from`, such that all between the two are safe, if floating point can show one. */
  #skip(clear: Fraction, from: Fraction): Fraction | undefined {
    const [start, end] = [rough(from), rough(clear) / MARGIN ** 2];
    let length = start;
    while (this.#maySkip && length > end && this.#termsLeft > 0) {
      const { demand, terms } = this.#bound.atMost(length);
      this.#termsLeft -= terms + PASS_COST;
      if (!(demand * MARGIN ** 3 < length)) break;
      length = demand;
    }
    return length < start ? above(length) : undefined;
  }
}
