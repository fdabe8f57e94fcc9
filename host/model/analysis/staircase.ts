import Fraction from 'fraction.js';

/** From this length of an interval on, up to the next step, there is so much work. */
export interface Step {
  length: Fraction;
  work: Fraction;
}

/** How many of the leading items pass a test that, once failed, fails for all later ones. */
export function countLeading<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function workAt(steps: readonly Step[], length: Fraction): Fraction {
  return steps[countLeading(steps, (own) => own.length.lte(length)) - 1]?.work ?? new Fraction(0);
}
