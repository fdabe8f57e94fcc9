// The verdict on a set of threads: about all time and every pattern that the set allows, not only the run.
import Fraction from 'fraction.js';
import { analyse } from '../../model/analysis/analysis.ts';
import { findingOf, type Judgement, MISSED } from '../../model/analysis/verdict.ts';
import type { ExactTask } from '../../model/exact-tasks.ts';
import type { KernelPlan } from './plan.ts';

function judged(tasks: readonly ExactTask[]): Judgement {
  const { verdict, reason } = findingOf(analyse(tasks));
  return { verdict, reason };
}

/** `missed` is for each thread. One that is made to run away says nothing about the set. */
export function kernelVerdict(plan: KernelPlan, missed: readonly number[]): Judgement {
  const { exact, threads, cycles, coversAll, processor } = plan;
  if (threads.some(({ runsAway }, index) => !runsAway && missed[index] !== 0)) return MISSED;
  const ideal = judged(exact);
  if (ideal.verdict !== 'schedulable') return ideal;
  const { admittedBeside = 0 } = processor.allowance;
  const withCosts = threads.map(({ budget }, index) => ({
    ...(exact[index] as ExactTask),
    wcet: new Fraction(budget + admittedBeside).div(cycles),
  }));
  const { verdict, reason } = judged(withCosts);
  return verdict === 'schedulable' && coversAll
    ? { verdict, reason: `${reason}, with the budgets as the work` }
    : {
        verdict: 'inconclusive',
        reason: "the set is schedulable, but may not be with the kernel's costs at their worst",
      };
}
