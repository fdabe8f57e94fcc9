// From shares of a utilisation to whole wcets. All sums are exact.
import Fraction from 'fraction.js';
import { approximate, commonDenominator } from '../../model/analysis/load.ts';
import { exact } from '../../model/time.ts';

/** How a total fails the one that was asked for. */
type Flaw = 'more than 1% from' | 'on the other side of 1 from';

export type Rounded = { utilisation: number } & ({ wcets: number[] } | { flaw: Flaw });

interface Choice {
  period: bigint;
  wcet: number;
  /** To the whole number on the other side of the drawn wcet. */
  change: number;
  error: number;
}

const MOST_COMBINED = 12;

/**
 * Each wcet is the nearest whole number, or the second nearest where that brings the total closer to `target`. So none
 * moves by more than 1, except up to `least`, and the drawn distribution stays.
 */
export function roundWcets(
  drawn: readonly { share: number; period: number }[],
  target: number,
  least = 1,
): Rounded {
  const { n, d } = exact(target);
  // A utilisation of 1, in a unit of which every sum is a whole number.
  const full = d * (commonDenominator(drawn.map(({ period }) => new Fraction(1n, BigInt(period)))) as bigint);
  const wanted = (full / d) * n;
  const distance = (total: bigint): bigint => (total < wanted ? wanted - total : total - wanted);
  const crossesOne = (total: bigint): boolean => total > full !== wanted > full;
  const isBetter = (total: bigint, than: bigint): boolean =>
    crossesOne(total) === crossesOne(than) ? distance(total) < distance(than) : crossesOne(than);
  const flawOf = (total: bigint): Flaw | null => {
    if (100n * distance(total) > wanted) return 'more than 1% from';
    return crossesOne(total) ? 'on the other side of 1 from' : null;
  };

  const tasks = drawn.map(({ share, period }): Choice => {
    const ideal = Math.max(least, share * period);
    const wcet = Math.round(ideal);
    return { period: BigInt(period), wcet, change: Math.sign(ideal - wcet), error: Math.abs(ideal - wcet) };
  });
  let total = tasks.reduce((sum, { wcet, period }) => sum + BigInt(wcet) * (full / period), 0n);
  const totalIfSwitched = ({ change, period }: Choice): bigint => total + BigInt(change) * (full / period);
  const switchOver = (task: Choice): void => {
    total = totalIfSwitched(task);
    task.wcet += task.change;
    task.change = -task.change;
  };

  const closestCallsFirst = tasks.filter(({ change }) => change !== 0).sort((a, b) => b.error - a.error);
  for (let before: bigint | undefined; before !== total; ) {
    before = total;
    for (const task of closestCallsFirst) if (isBetter(totalIfSwitched(task), total)) switchOver(task);
  }

  // With short periods, several switches may do what no single one does. A Gray code goes through their combinations.
  const closest = total;
  for (let step = 1; flawOf(total) && step < 1 << Math.min(MOST_COMBINED, closestCallsFirst.length); step++)
    switchOver(closestCallsFirst[31 - Math.clz32(step & -step)] as Choice);

  if (flawOf(total)) total = closest;
  const [utilisation, flaw] = [approximate({ n: total, d: full }), flawOf(total)];
  return flaw ? { utilisation, flaw } : { utilisation, wcets: tasks.map(({ wcet }) => wcet) };
}
