import Fraction from 'fraction.js';
import { countLeading } from '../../base/search.ts';
import { greater } from '../time.ts';

/** From this length of an interval on, up to the next step, there is so much work. */
export interface Step {
  length: Fraction;
  work: Fraction;
}

export function workAt(steps: readonly Step[], length: Fraction): Fraction {
  return steps[countLeading(steps, (own) => own.length.lte(length)) - 1]?.work ?? new Fraction(0);
}

export function mostWork(steps: readonly Step[]): Fraction {
  return steps.map(({ work }) => work).reduce(greater, new Fraction(0));
}
