import { check } from '../../model/analysis/check.ts';

/** What a budget has on top of the WCET, in cycles. */
export interface Allowance {
  perJob: number;
  perPreemption: number;
  /** What admission counts for each job beside its budget, where it is worth not trying budgets that leave less. */
  admittedBeside?: number;
}

/** Nearer to a full processor, the admission test grows long. */
const MOST_LOAD = 0.98;

/** In cycles. */
export interface Times {
  wcet: number;
  period: number;
  deadline: number;
}

/**
 * A job pays for a part of each switch away from it and back. Once it has started, only later jobs of tasks with
 * shorter deadlines get ahead of it. Their work bounds how long it lasts, and that bounds how many they are.
 */
function mostPreemptions(
  { wcet, deadline }: Times,
  shorter: readonly Times[],
  { perJob, perPreemption }: Allowance,
): number {
  for (let length = wcet; ; ) {
    let [count, needed] = [0, wcet + perJob];
    for (const other of shorter) {
      const jobs = Math.ceil(Math.min(length, deadline - other.deadline) / other.period);
      count += jobs;
      needed += jobs * (other.wcet + perJob + perPreemption);
    }
    if (needed <= length || length >= deadline) return count;
    length = needed;
  }
}

function fits(tasks: readonly Times[]): boolean {
  if (tasks.reduce((load, { wcet, period }) => load + wcet / period, 0) > MOST_LOAD) return false;
  const named = tasks.map(({ wcet, period, deadline }, index) => ({
    name: `${index}`,
    wcet,
    period,
    deadline,
  }));
  return check(named, { maxJobs: 0 }).verdict === 'schedulable';
}

export interface Budgets {
  budgets: number[];
  /** They allow for every preemption that there can be. */
  coversAll: boolean;
}

/**
 * They allow for the most preemptions that there can be. If the set would then be refused, they allow for the average,
 * and for as many more as there is room for. The dispatcher's admission leaves less room, so ever leaner ones follow.
 */
export function budgetsOf(tasks: readonly Times[], allowance: Allowance): [Budgets, ...Budgets[]] {
  const counted = tasks.map((task) => {
    const shorter = tasks.filter(({ deadline }) => deadline < task.deadline);
    const average = Math.ceil(shorter.reduce((sum, { period }) => sum + task.wcet / period, 0));
    return { ...task, average, most: mostPreemptions(task, shorter, allowance) };
  });
  const allowing = (more: number): Times[] =>
    counted.map(({ average, most, ...task }) => ({
      ...task,
      wcet: task.wcet + allowance.perJob + allowance.perPreemption * Math.min(most, average + more),
    }));
  const all = Math.max(0, ...counted.map(({ average, most }) => most - average));
  let more = all;
  const { admittedBeside = 0 } = allowance;
  const asAdmitted = (task: Times): Times => ({ ...task, wcet: task.wcet + admittedBeside });
  while (more > 0 && !fits(allowing(more).map(asAdmitted))) more = Math.floor(0.75 * more);
  const budgetsFrom = (most: number): [Budgets, ...Budgets[]] => [
    { budgets: allowing(most).map(({ wcet }) => wcet), coversAll: most === all },
    ...(most > 0 ? budgetsFrom(Math.floor(most / 2)) : []),
  ];
  return budgetsFrom(more);
}
