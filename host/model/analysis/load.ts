// Figures of a whole set, quick even where thousands of periods have no common factor.
import Fraction from 'fraction.js';
import type { ExactTask } from '../exact-tasks.ts';
import { lesser } from '../time.ts';

/** No run gets through a hyperperiod that is this many times the shortest period. */
const ENDLESS = 2n ** 128n;

const MOST_EXACT_TERMS = 256;
/** In fixed point: 1, and a distance beside which the rounding of all terms is nothing. */
const [ONE, CLEARANCE] = [2n ** 192n, 2n ** 96n];

/** A fraction that is not reduced, since that would take far longer than all else. */
export interface Quotient {
  n: bigint;
  d: bigint;
}

/** Adding by halves keeps the factors of each product alike in size, which is where bigints are quick. */
function sumOf(terms: readonly Quotient[]): Quotient {
  if (terms.length < 2) return terms[0] ?? { n: 0n, d: 1n };
  const half = terms.length >> 1;
  const [a, b] = [sumOf(terms.slice(0, half)), sumOf(terms.slice(half))];
  return a.d === b.d ? { n: a.n + b.n, d: a.d } : { n: a.n * b.d + b.n * a.d, d: a.d * b.d };
}

/** Exact, or for a large set rounded up in its last of many digits, if that keeps it on its side of 1. */
export function utilisation(tasks: readonly ExactTask[]): Quotient {
  const terms = tasks.flatMap(({ wcet, period }) =>
    period ? { n: wcet.n * period.d, d: wcet.d * period.n } : [],
  );
  if (terms.length <= MOST_EXACT_TERMS) return sumOf(terms);
  const n = terms.reduce((sum, term) => sum + (term.n * ONE) / term.d + 1n, 0n);
  const isClear = n > CLEARANCE && (n < ONE - CLEARANCE || n > ONE + CLEARANCE);
  return isClear ? { n, d: ONE } : sumOf(terms);
}

/** The nearest number, for a quotient that is not negative. */
export function approximate({ n, d }: Quotient): number {
  const digits = (value: bigint): number => Math.ceil(value.toString(16).length * Math.log10(16));
  const shift = Math.max(0, digits(d) - digits(n)) + 25;
  return Number(`${(n * 10n ** BigInt(shift)) / d}e-${shift}`);
}

/** 0 if no task is periodic, and null if it is too long to matter. */
export function hyperperiod(tasks: readonly ExactTask[]): Fraction | null {
  const [first = new Fraction(0), ...others] = tasks.flatMap(({ period }) => period ?? []);
  const longest = others.reduce(lesser, first).mul(ENDLESS);
  let multiple = first;
  for (const period of others) {
    multiple = multiple.lcm(period);
    if (multiple.gt(longest)) return null;
  }
  return multiple;
}

/** The least common multiple of the denominators, or null once it passes `most`. */
export function commonDenominator(values: readonly Fraction[], most?: bigint): bigint | null {
  let common = 1n;
  for (const { d } of values) {
    if (common % d !== 0n) common *= new Fraction(common % d, d).d;
    if (most !== undefined && common > most) return null;
  }
  return common;
}
