import Fraction from 'fraction.js';
import type { ExactTask } from '../exact-tasks.ts';
import { commonDenominator } from './load.ts';
import type { Step } from './staircase.ts';

/** Every pair of jobs bounds an interval, so past this many a simpler bound stands in. */
const MOST_EXACT_JOBS = 500;

/**
 * The most one-off work that any interval of each length holds, as a rising staircase. If it is not
 * `exact`, it is that of all jobs released at once, which is never less.
 */
export function oneOffDemand(tasks: readonly ExactTask[]): { steps: Step[]; exact: boolean } {
  const oneOffs = tasks.filter(({ period }) => period === null);
  const scale = commonDenominator(
    oneOffs.flatMap(({ wcet, deadline, releases }) => [wcet, deadline, ...releases]),
  ) as bigint;
  const ticks = ({ s, n, d }: Fraction): bigint => s * n * (scale / d);
  const jobs = oneOffs.flatMap(({ releases, deadline, wcet }) =>
    releases.map((release) => ({ release: ticks(release), deadline: ticks(deadline), wcet: ticks(wcet) })),
  );
  const starts = new Set(jobs.map(({ release }) => release));
  const exact = jobs.length <= MOST_EXACT_JOBS || starts.size === 1;
  const byDue = jobs
    .map(({ release, deadline, wcet }) => ({
      release: exact ? release : 0n,
      due: (exact ? release : 0n) + deadline,
      wcet,
    }))
    .sort((a, b) => Number(a.due - b.due));

  const intervals = [...(exact ? starts : [0n])].flatMap((start) => {
    let work = 0n;
    return byDue
      .filter(({ release }) => release >= start)
      .map(({ due, wcet }) => {
        work += wcet;
        return { length: due - start, work };
      });
  });
  const steps: Step[] = [];
  let most = 0n;
  for (const { length, work } of intervals.sort((a, b) => Number(a.length - b.length))) {
    if (work <= most) continue;
    most = work;
    steps.push({ length: new Fraction(length, scale), work: new Fraction(work, scale) });
  }
  return { steps, exact };
}
