// Brute force: every state that a small set can reach, tick by tick. It knows no demand bound and no critical instant.
// Times are whole, each wcet is at least 1, the load is at most 1, and a task has at most one critical section.

const without = (list, index, ...others) => list.toSpliced(index, 1, ...others);

/**
 * The worst response of each task, over all arrivals, releases, places of the critical sections and orders of equal
 * deadlines. With `anyPhasing`, a periodic task may have any offset.
 */
export function worstOfEverySchedule(tasks, anyPhasing) {
  const level = ({ deadline, jitter = 0 }) => deadline - jitter;
  const ceilingOf = ({ sections: [{ resource }] }) =>
    resource === undefined
      ? Number.NEGATIVE_INFINITY
      : Math.min(...tasks.filter(({ sections }) => sections?.[0]?.resource === resource).map(level));
  const worst = tasks.map(() => 0);

  /** The stack resource policy: the stack holds the tasks whose oldest job has started. Gives the stacks that may run. */
  function stacksOf({ all, stack }) {
    const ready = all.flatMap(({ jobs: [job] }, index) =>
      job?.isOut ? { index, due: tasks[index].deadline - job.age } : [],
    );
    const ceiling = Math.min(
      ...stack.filter((index) => all[index].jobs[0].holds > 0).map((index) => ceilingOf(tasks[index])),
    );
    const first = ready.filter(({ due }) => ready.every((other) => due <= other.due));
    const stacks = first.map(({ index }) =>
      stack.includes(index) || level(tasks[index]) >= ceiling ? stack : [...stack, index],
    );
    return stacks.length > 0 ? stacks : [stack];
  }

  function tick({ all }, stack) {
    const runner = stack.at(-1);
    const later = all.map(({ wait, jobs, ...rest }, index) => ({
      ...rest,
      wait: Math.max(0, wait - 1),
      jobs: jobs.map((job, place) => {
        const runs = index === runner && place === 0;
        return { ...job, age: job.age + 1, left: job.left - runs, holds: Math.max(0, job.holds - runs) };
      }),
    }));
    if (later[runner]?.jobs[0].left !== 0) return { all: later, stack };
    worst[runner] = Math.max(worst[runner], later[runner].jobs.shift().age);
    return { all: later, stack: stack.slice(0, -1) };
  }

  /** Arrivals, releases and locks take no time, and come in any order. Time goes on once none is overdue. */
  function* successors(state) {
    const { all } = state;
    const changed = (index, change, stack = state.stack) => ({
      all: without(all, index, { ...all[index], ...change }),
      stack,
    });
    let isOverdue = false;
    for (const [index, { wait, isFree, count, jobs }] of all.entries()) {
      const { wcet, period, releases, jitter = 0, sporadic = false } = tasks[index];
      if (wait === 0 && count !== releases?.length) {
        const job = { age: 0, left: wcet, isOut: jitter === 0, holds: 0, hasLocked: false };
        const next = releases
          ? { count: count + 1, wait: (releases[count + 1] ?? releases[count]) - releases[count] }
          : { wait: period };
        yield changed(index, { ...next, isFree: sporadic, jobs: [...jobs, job] });
        isOverdue ||= !isFree;
      }
      for (const [place, job] of jobs.entries()) {
        if (job.isOut) continue;
        yield changed(index, { jobs: without(jobs, place, { ...job, isOut: true }) });
        isOverdue ||= job.age === jitter;
      }
    }
    for (const stack of stacksOf(state)) {
      const runner = stack.at(-1);
      const [length, jobs] = [tasks[runner]?.sections?.[0]?.length, all[runner]?.jobs];
      if (length && !jobs[0].hasLocked && jobs[0].left >= length)
        yield changed(
          runner,
          { jobs: without(jobs, 0, { ...jobs[0], holds: length, hasLocked: true }) },
          stack,
        );
      if (!isOverdue) yield tick(state, stack);
    }
  }

  const all = tasks.map(({ offset = 0, releases, sporadic }) => ({
    wait: releases?.[0] ?? offset,
    isFree: Boolean(sporadic || anyPhasing),
    count: 0,
    jobs: [],
  }));
  const partOf = ({ wait, isFree, count, jobs }) => [
    wait,
    +isFree,
    count,
    jobs.map((job) => Object.values(job).map(Number)),
  ];
  const keyOf = ({ all, stack }) => [...all.map(partOf), stack].join(';');
  const [seen, open] = [new Set(), [{ all, stack: [] }]];
  while (open.length > 0)
    for (const state of successors(open.pop())) if (seen.size < seen.add(keyOf(state)).size) open.push(state);
  return worst;
}
