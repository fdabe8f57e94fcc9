// Programs on examples/kernel. Each must do the same with every scheduler.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { runProgram } from '../support/kernel.ts';
import { COMPACT, LEAN, ON_LITEX, ON_SOC, program, SOFTWARE, T } from '../support/kernel-programs.ts';

test.each(SOFTWARE)(
  'software with %s keeps the longest periods while its clock wraps',
  async (_, platform) => {
    const jobs = 'JOB(nap) { kernel_sleep(100000 * T); hello(id); }';
    const tasks = ['0, hello, 1, 107000, 107000, 106000', '1, nap, 1, 107001, 107001, 5000, .blocks = true'];
    const printed = await runProgram(program(jobs, tasks), { ...platform, leap: T / 2 }, 550_000 * T);
    // Each waking begins a period, so the sleeper's jobs are a sleep and a period apart.
    const expected = [
      ...[0, 1, 2, 3, 4].map((job) => [0, 106_000 + 107_000 * job]),
      ...[0, 1, 2].map((job) => [1, 105_000 + 207_001 * job]),
    ].sort((a, b) => a[1] - b[1]);
    const wrapped = (time) => Math.floor(((time * T) % 2 ** 32) / T);
    expect(printed.split(' ').map((word) => word.split('@').map(Number))).toEqual(
      expected.map(([id, time]) => [id, expect.closeTo(wrapped(time), -0.7)]),
    );
  },
);

describe.each([
  ...SOFTWARE,
  LEAN,
  COMPACT,
  ['live', { scheduler: 'hardware', design: 'live' }],
  ...ON_SOC,
  ...ON_LITEX,
])('with %s', (_, platform) => {
  // These are in its assembly, or rest on its speed.
  const onCortex = platform.soc || platform.litex ? () => {} : test;
  const run = (jobs, creations, until, edges = []) => {
    return runProgram(
      program(jobs, creations),
      platform,
      until * T,
      edges.map(([time, input]) => [time * T, input]),
    );
  };

  test('the demo prints what its page shows', async () => {
    const file = (name) => readFileSync(packagePath('examples', 'kernel', name), 'utf8');
    const printed = await runProgram(file('demo.c'), platform, 7 * 48_000, [[2.5 * 48_000, 0]]);
    const page = readFileSync(packagePath('docs', 'kernel.md'), 'utf8');
    expect(page).toContain(`\`\`\`text\n${printed}\n\`\`\``);
  });

  onCortex('a thread that is preempted gets back every register and flag', async () => {
    const registers = ['r1', 'r2', 'r3', 'r4', 'r5', 'r6', 'r7', 'r8', 'r9', 'r10', 'r11', 'r12', 'lr'];
    // The carry runs through the loop, and the stack is out of line with the 8 bytes of an exception frame.
    // A job that ends gives back r4 to r11 by itself, so one of the others is always stopped halfway.
    const jobs = `uint32_t churn(uint32_t rounds);
      __asm__(".syntax unified; .thumb_func; churn: push {r4-r7, lr}; mov r4, r8; mov r5, r9; mov r6, r10; mov r7, r11;"
        "push {r4-r7}; ${registers.map((r) => `mov ${r}, r0;`).join('')}"
        "1: ${registers.map((r, at) => `add ${r}, ${registers.at(at - 1)}; adcs r1, r0;`).join('')} subs r0, #1; bne 1b;"
        "mov r0, lr; pop {r4-r7}; mov r8, r4; mov r9, r5; mov r10, r6; mov r11, r7; pop {r4-r7, pc}");
      unsigned meddled;
      JOB(meddle) { meddled++; churn(3); }
      JOB(trample) { churn(0); }
      JOB(compute) { uint32_t disturbed = churn(2000), saved = edf_mask(); expect(disturbed == churn(2000));
        expect(meddled > 30); say("done"); edf_unmask(saved); board_halt(); }`;
    const tasks = [
      '0, compute, 34, 100, 100, 0',
      '1, meddle, 0.06, 0.2003, 0.2003, 0',
      '2, trample, 0.06, 0.3, 0.3, 0',
    ];
    expect(await run(jobs, tasks, 100)).toMatch(/^done@\d+ halted$/);
  });

  test('a task that never ends gets its budget in each period, and no more', async () => {
    const jobs = 'JOB(slow) { work(3); say("slow"); }';
    const tasks = ['0, spin, 2, 4, 5, 0', '1, slow, 3.5, 10, 10, 0', '2, reports, 0.5, 20, 20, 10'];
    expect(await run(jobs, tasks, 19)).toBe(
      'slow@7 slow@17 overrun0 miss0 overrun0 miss0 overrun0 miss0 overrun0',
    );
  });

  test('of tasks with the same times, one that overruns is stopped alone, and takes its place again', async () => {
    const jobs = 'JOB(once) { if (kernel_now() < T) work(2); hello(id); }';
    const tasks = [
      '1, hello, 1, 10, 10, 0',
      '2, once, 1.5, 10, 10, 0',
      '3, hello, 1, 10, 10, 0',
      '4, reports, 0.5, 5, 50, 15',
    ];
    expect(await run(jobs, tasks, 31)).toBe(
      '1@0 3@1 1@10 2@10 3@10 overrun2 miss2 1@20 2@20 3@20 1@30 2@30 3@30',
    );
  });

  test('of tasks with the same times, those that are held up miss, and one can go or come', async () => {
    const jobs = `JOB(meddler) { hello(id); uint32_t saved = edf_mask(), period = kernel_now() / (10 * T);
      if (period == 1) until(17);
      if (period == 3) expect(kernel_destroy(2) == EDF_OK);
      if (period == 4) expect(CREATE(2, hello, 0.5, 6, 10, 2) == EDF_OK);
      edf_unmask(saved); }`;
    const tasks = [
      '0, hello, 0.5, 6, 10, 0',
      '2, hello, 0.5, 6, 10, 0',
      '3, hello, 0.5, 6, 10, 0',
      '4, reports, 0.2, 9, 50, 18',
    ];
    expect(await run(jobs, [...tasks, '1, meddler, 2, 6, 10, 0'], 59)).toMatch(
      /^0@0 2@0 3@0 1@0 0@10 1@10 overrun1 miss1 miss2 miss3 0@20 2@20 3@20 0@30 1@30 3@30 0@40 1@40 3@4\d 2@4\d 0@50 1@50 3@50 2@5\d$/,
    );
  });

  test('jobs with one release and one deadline run in the order of their ids, whatever their periods', async () => {
    const tasks = ['0, hello, 0.5, 3, 4, 1', '1, hello, 0.5, 3, 8, 1', '2, hello, 0.5, 3, 4, 1'];
    expect(await run('', tasks, 10)).toBe('0@1 1@1 2@1 0@5 2@5 0@9 1@9 2@9');
  });

  test('with interrupts masked, the task that runs pays, and the one that waits does not', async () => {
    const jobs = `JOB(masker) { uint32_t saved = edf_mask(); until(4); edf_unmask(saved); say("masker"); }
      JOB(waiter) { work(1); say("waiter"); }`;
    const tasks = ['0, masker, 3, 20, 20, 0', '1, waiter, 1.2, 6, 50, 1', '2, reports, 0.5, 10, 50, 8'];
    expect(await run(jobs, tasks, 21)).toBe('waiter@5 overrun0 masker@20');
  });

  test('a task that is destroyed and created again in one critical section is switched to', async () => {
    const jobs = `JOB(fresh) { say("fresh"); }
      JOB(old) { uint32_t saved = edf_mask(); expect(kernel_destroy(id) == EDF_OK);
        expect(CREATE(1, fresh, 1, 10, 10, 0) == EDF_OK); edf_unmask(saved); say("old"); }
      JOB(quit) { say("quit"); kernel_destroy(id); say("WRONG"); }`;
    expect(await run(jobs, ['1, old, 3, 10, 10, 0', '2, quit, 1, 5, 5, 3'], 15)).toBe(
      'fresh@0 quit@3 fresh@10',
    );
  });

  test("a job that ends as its task's next is released is followed by that one", async () => {
    const jobs =
      'JOB(late) { say("start"); if (kernel_now() < T) { kernel_release(id); until(3); } }\nJOB(first) { kernel_release(5); }';
    const tasks = ['5, late, 1, 2, 2, 0, .sporadic = true', '1, first, 0.5, 1, 50, 0'];
    expect(await run(jobs, tasks, 9)).toBe('start@0 start@4');
  });

  test('a sporadic task is released by a call or an edge, never sooner than its period allows', async () => {
    const jobs = `JOB(caller) { for (int n = 0; n < 3; n++) expect(kernel_release(4) == EDF_OK);
      expect(kernel_release(id) == EDF_BAD_TASK && kernel_release(8) == EDF_BAD_TASK); }`;
    const tasks = [
      '2, hello, 0.5, 2, 4, 0, .sporadic = true',
      '4, hello, 0.5, 2, 5, 0, .sporadic = true',
      '5, caller, 0.5, 3, 50, 2',
      '6, reports, 0.5, 5, 50, 14',
    ];
    const edges = [
      [1, 2],
      [3, 2],
      [11, 2],
      [12, 1],
    ];
    expect(await run(jobs, tasks, 15, edges)).toBe('2@1 4@2 2@5 4@7 2@11 dropped4 refused1');
  });

  test('a sleeper leaves the processor to others, and keeps its deadline only within its share', async () => {
    const jobs = `JOB(sleeper) { work(id); expect(kernel_sleep(3 * T) == EDF_OK); say("woke"); }
      JOB(other) { expect(kernel_sleep(T) == EDF_BAD_TASK); work(4); say("other"); }`;
    const withWork = (id) =>
      run(jobs, [`${id}, sleeper, 3, 10, 30, 0, .blocks = true`, '7, other, 5, 12, 30, 0'], 9);
    expect([await withWork(2), await withWork(0)]).toEqual(['woke@5 other@6', 'other@4 woke@4']);
  });

  test('a sleep past the deadline is a miss, and no other job begins meanwhile', async () => {
    const jobs = `JOB(sleeper) { say("start"); expect(kernel_sleep(1u << 30) == EDF_BAD_TIME); kernel_sleep(7 * T); say("woke"); }`;
    const tasks = ['0, sleeper, 1, 2, 3, 0, .blocks = true', '1, reports, 0.5, 2, 50, 4'];
    expect(await run(jobs, tasks, 11)).toBe('start@0 miss0 woke@7 start@10');
  });

  test("a lock's owner runs in the waiter's place, ahead of a task between them", async () => {
    const jobs = `JOB(low) { kernel_lock(&a); work(3); kernel_unlock(&a); say("low"); }
      JOB(middle) { work(3); say("middle"); }
      JOB(high) { expect(kernel_lock(&a)); say("high"); kernel_unlock(&a); }`;
    const tasks = ['0, low, 4, 30, 30, 0', '1, middle, 4, 15, 30, 1', '2, high, 3, 5, 30, 2'];
    expect(await run(jobs, tasks, 9)).toBe('high@4 middle@6 low@6');
  });

  test('a waiter pays for an owner that is out of budget, through a chain of locks', async () => {
    const jobs = `JOB(low) { kernel_lock(&a); work(3); kernel_unlock(&a); say("low"); }
      JOB(middle) { kernel_lock(&b); kernel_lock(&a); say("middle"); kernel_unlock(&a); kernel_unlock(&b); say("again"); }
      JOB(high) { kernel_lock(&b); say("high"); kernel_unlock(&b); }`;
    const tasks = [
      '0, low, 1, 10, 10, 0',
      '1, middle, 1, 10, 11, 2',
      '2, high, 2, 5, 30, 5',
      '3, reports, 0.5, 2, 30, 8',
    ];
    expect(await run(jobs, tasks, 14)).toBe('middle@6 high@6 overrun0 overrun1 low@10 again@13');
  });

  test('a lock refuses what would hang or corrupt it, and one that a job has left locked halts the processor', async () => {
    const jobs = `JOB(one) { kernel_lock(&a); until(2); expect(!kernel_lock(&a) && !kernel_lock(&b) && !kernel_unlock(&b));
        expect(kernel_sleep(1) == EDF_BAD_TASK && kernel_destroy(1) == EDF_BAD_TASK); kernel_unlock(&a); say("one"); kernel_lock(&b); say("WRONG"); }
      JOB(two) { kernel_lock(&b); expect(kernel_lock(&a)); say("two"); }`;
    expect(await run(jobs, ['0, one, 3, 20, 20, 0, .blocks = true', '1, two, 3, 10, 20, 1'], 5)).toBe(
      'two@2 one@2 halted',
    );
  });

  onCortex(
    'a destroy that interrupts a create, at any point, leaves the set of admitted tasks right',
    async () => {
      // The destroyer comes a little later in each round. A third of the processor is free only if nothing is left over.
      const jobs = `unsigned round;
      JOB(nothing) {}
      JOB(destroyer) { expect(kernel_destroy(3) == EDF_OK); }
      JOB(creator) {
        while (kernel_destroy(4) == EDF_OK || kernel_destroy(2) == EDF_OK || kernel_destroy(1) == EDF_OK) continue;
        if (round++ % 2) { put("."); return; }
        expect(CREATE(4, nothing, 4, 40, 40, 39) == EDF_OK && CREATE(3, nothing, 12, 40, 40, 39) == EDF_OK && kernel_destroy(4) == EDF_OK);
        expect(CREATE(1, destroyer, 0.5, 2, 40, 0.01 * round) == EDF_OK);
        expect(CREATE(2, nothing, 1, 40, 40, 39) == EDF_OK);
        work(1); }`;
      expect(await run(jobs, ['0, creator, 15, 40, 40, 0'], 24 * 80)).toBe('.'.repeat(24));
    },
  );

  test('a task is refused if the set could then miss, and the others go on', async () => {
    const jobs = `JOB(creator) { if (kernel_now() > T) return;
      expect(CREATE(1, hello, 3, 7, 20, 0) == EDF_UNSCHEDULABLE && CREATE(0, hello, 1, 20, 20, 0) == EDF_BAD_TASK);
      expect(CREATE(1, hello, 1, 20, 20, 0) == EDF_OK && kernel_destroy(1) == EDF_OK && kernel_destroy(1) == EDF_BAD_TASK);
      expect(CREATE(2, hello, 1, 20, 20, 0) == EDF_OK); }`;
    expect(await run(jobs, ['0, creator, 5, 6, 20, 0'], 19)).toMatch(/^2@\d$/);
  });
});
