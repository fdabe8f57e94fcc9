// The factor by which all execution times could grow, with the critical sections and blocking times that are part of them.
import Fraction from 'fraction.js';
import type { ExactTask } from '../exact-tasks.ts';
import { lesser } from '../time.ts';
import { type Analysis, analyse } from './analysis.ts';
import { settle } from './verdict.ts';

const DIGITS = 4;
/** The load of a large set is rounded up. */
const ALLOWING_FOR_ROUNDING = new Fraction(10n ** 20n + 1n, 10n ** 20n);
/** Where guesses lead on slowly, halving is quicker. */
const MOST_GUESSES = 6;
/** Far more than halving needs for those digits. */
const MOST_TRIALS = 64;

export interface Growth {
  /** Rounded down. Null if there is no work that could grow. */
  factor: Fraction | null;
  /** The next factor of so many digits is unschedulable. Otherwise its verdict is open. */
  isExact: boolean;
}

/** One in the last digit that is kept of a value above 0. */
function lastPlace(value: Fraction): Fraction {
  const place = new Fraction(10).pow(value.n.toString().length - value.d.toString().length);
  return (value.lt(place) ? place.div(10) : place).div(10 ** (DIGITS - 1));
}

const roundedDown = (value: Fraction): Fraction => value.div(lastPlace(value)).floor().mul(lastPlace(value));

function scaled(task: ExactTask, factor: Fraction): ExactTask {
  return {
    ...task,
    wcet: task.wcet.mul(factor),
    blocking: task.blocking.mul(factor),
    sections: task.sections.map((section) => ({ ...section, length: section.length.mul(factor) })),
  };
}

/** No greater factor can be schedulable: the processor is then full, or one job alone is late. */
function ceilingOf({ latest, load }: Analysis): Fraction | undefined {
  const limits = latest.flatMap(({ wcet, blocking, deadline, releases }) => {
    const work = wcet.add(blocking);
    return work.n === 0n || releases.length === 0 ? [] : deadline.div(work);
  });
  if (load.n !== 0n) limits.push(new Fraction(load.d, load.n).mul(ALLOWING_FOR_ROUNDING));
  return limits.length > 0 ? limits.reduce(lesser) : undefined;
}

/**
 * Narrows the range between what is known to be schedulable and what is not, and pauses after each verdict. With
 * `givesUp` it gives nothing if a verdict runs into the limits.
 */
export function* growthOf(
  tasks: readonly ExactTask[],
  analysis: Analysis,
  limits: { mostJobs: number; mostTerms?: number; givesUp: boolean },
): Generator<number, Growth | undefined> {
  let low = new Fraction(0);
  if (analysis.hopeless) return { factor: low, isExact: true };
  const ceiling = ceilingOf(analysis);
  if (!ceiling) return { factor: null, isExact: true };
  let trial = roundedDown(ceiling);
  let high = trial.add(lastPlace(trial));
  let [isExact, isGuess] = [true, false];
  for (let trials = 0; trial.lt(high); trials++) {
    if (trials === MOST_TRIALS) return { factor: low, isExact: false };
    const grown = analyse(
      tasks.map((task) => scaled(task, trial)),
      limits.mostTerms,
    );
    const { verdict, search, overload } = yield* settle(grown, limits.mostJobs);
    if (verdict === 'schedulable') low = trial;
    else [high, isExact] = [trial, verdict === 'unschedulable'];
    if (limits.givesUp && verdict === 'inconclusive' && search?.outcome !== 'doubt') return undefined;
    // The answer is often just what an overloaded interval has room for, so try that and then the next digit.
    const room =
      verdict === 'schedulable' ? null : overload && trial.mul(overload.length).div(overload.demand);
    const confirms = isGuess && verdict === 'schedulable';
    isGuess = trials < MOST_GUESSES && room?.gt(low) === true;
    trial = confirms ? low : roundedDown(room && isGuess ? room : low.add(high).div(2));
    if (trial.lte(low)) trial = low.add(lastPlace(low));
    yield 0;
  }
  return { factor: low, isExact };
}
