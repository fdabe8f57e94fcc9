import { expect, test } from 'vitest';
import { refusalOf, rowsIn, tasksIn } from '../support/reading.ts';

const file = (tasks) => JSON.stringify({ tasks, global: { default_policy: 'SCHED_DEADLINE' } }, null, 1);
const timer = (period) => ({ ref: 'unique', period });

test.each([
  [{ exec: 3, period: 10, deadline: 8 }, [3, 10, 8]],
  [{ exec: 3, period: 10, lock_order: [], resources: {} }, [3, 10, 10]],
  [{ runtime: 3, period: 10 }, [3, 10, 10]],
  [{ budget: 3, exec: 2, period: 10 }, [3, 10, 10]],
  [{ 'dl-period': 10, phases: { p: { loop: 100, run: 3, yield: '' } } }, [3, 10, 10]],
  [{ 'dl-runtime': 0, run: 1, run_more: 2, timer: timer(10) }, [3, 10, 10]],
  [{ phases: { p: { loop: -1, run: 3, timer: timer(10) } } }, [3, 10, 10]],
  [{ 'dl-period': 10, phases: { p: { runtime: 3 } } }, [3, 10, 10]],
  [{ phases: { p: { 'dl-runtime': 3, 'dl-period': 10, 'dl-deadline': 8, run: 2 } } }, [3, 10, 8]],
  [
    { phases: { light: { loop: 9, run: 1, timer: timer(10) }, heavy: { run: 3, timer: timer(10) } } },
    [3, 10, 10],
  ],
  [{ phases: { wait: { timer: timer(10) }, work: { loop: 3, run: 1 } } }, [3, 10, 10]],
  [
    { phases: { p: { loop: -1, timer: timer(10), run: 3 }, never: { run: 9, timer: timer(5) } } },
    [3, 10, 10],
  ],
  [
    { policy: 'SCHED_OTHER', phases: { p: { policy: 'SCHED_DEADLINE', 'dl-runtime': 3, 'dl-period': 10 } } },
    [3, 10, 10],
  ],
])('finds the work of %j', async (thread, times) => {
  expect(await rowsIn(file({ a: thread }))).toEqual([['a', ...times, 0]]);
});

test.each([
  [{ period: 10 }, 'has no work that can be found'],
  [{ work: 3, timer: timer(10) }, 'has no work that can be found'],
  [{ 'dl-period': 10, phases: { p: { sleep: 3 } } }, 'has no work that can be found'],
  [{ phases: { p: { run: 1, timer: timer(10) }, q: { run: 1, timer: timer(20) } } }, 'changes its period'],
])('refuses %j', async (thread, cause) => {
  expect(await refusalOf(tasksIn(file({ a: thread })))).toContain(`set:3: "a" ${cause}`);
});

test('threads on several processors need --processor, unless only one of them is scheduled by deadline', async () => {
  const on = (cpu) => ({ 'dl-runtime': 7, 'dl-period': 10, cpus: [cpu] });
  const content = file({ left: on(0), right: { ...on(0), phases: { p: { cpus: [1] } } } });
  expect(await refusalOf(tasksIn(content))).toContain('--processor all');
  expect(await rowsIn(content, { processor: 1 })).toEqual([['right', 7, 10, 10, 0]]);
  expect(await rowsIn(file({ left: on(0), shell: { ...on(1), policy: 'SCHED_OTHER' } }))).toHaveLength(1);
});

test('the same warning for many threads is one line', async () => {
  const threads = Array.from({ length: 40 }, (_, index) => [
    `t${index}`,
    { 'dl-runtime': 50, 'dl-period': 9000, run: index + 1 },
  ]);
  const { warnings } = await tasksIn(file(Object.fromEntries(threads)));
  expect(warnings).toEqual([
    expect.stringMatching(/^set:3: "t0": .*; likewise "t1", "t2", "t3" and 36 more$/),
  ]);
});
