// Phase, spare time, changes, use and waiting on examples/kernel. Each program must do the same with every scheduler.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { runProgram } from '../support/kernel.ts';
import { COMPACT, LEAN, ON_LITEX, ON_SOC, program, SOFTWARE, T } from '../support/kernel-programs.ts';

const file = (name) => readFileSync(packagePath('examples', 'kernel', name), 'utf8');
const BLOCKS = '.blocks = true';
const KEEPS_PHASE = `${BLOCKS}, .keeps_phase = true`;

test('a timeout lasts through the wrap of a narrower clock', async () => {
  // 20 bits wrap at 104.9. The thief wakes the waiter after that, and leaves it nothing.
  const jobs = `struct kernel_semaphore tokens;
    JOB(waiter) { if (kernel_now() > 99 * T) { expect(kernel_take(&tokens, 9 * T) == EDF_TIMED_OUT); say("gave up"); } }
    JOB(thief) { if (kernel_now() < 2 * T) { kernel_give(&tokens); kernel_take(&tokens, 0); } }`;
  const tasks = [`0, waiter, 1, 20, 20, 0, ${BLOCKS}`, '1, thief, 0.5, 1, 20, 6'];
  expect(await runProgram(program(jobs, tasks), { ...LEAN[1], timeBits: 20 }, 115 * T)).toBe('gave up@4');
});

describe.each([...SOFTWARE, LEAN, COMPACT, ...ON_SOC, ...ON_LITEX])('with %s', (_, platform) => {
  // These use its interrupts, rest on its speed, or would take a minute on a simulated processor.
  const onCortex = platform.soc || platform.litex ? () => {} : test;
  const unlessSlowest =
    (platform.soc || platform.litex) && platform.scheduler === 'software' ? () => {} : test;
  const run = (jobs, creations, until) => runProgram(program(jobs, creations), platform, until * T);

  unlessSlowest('the firmware prints what its page shows', async () => {
    const printed = await runProgram(file('firmware.c'), platform, 5.9 * 48_000, [[2.3 * 48_000, 0]]);
    const page = readFileSync(packagePath('docs', 'kernel.md'), 'utf8');
    expect(page).toContain(`\`\`\`text\n${printed}\n\`\`\``);
  });

  test('a task that waits in each job keeps its rate only if it keeps its phase', async () => {
    const jobs = 'JOB(loop) { say(""); kernel_sleep(4 * T); }';
    const withKind = (kind) => run(jobs, [`0, loop, 2, 10, 10, 0, ${kind}`], 45);
    expect([await withKind(BLOCKS), await withKind(KEEPS_PHASE)]).toEqual([
      '@0 @14 @28 @42',
      '@0 @10 @20 @30 @40',
    ]);
  });

  test('one that wakes late has only its share of the time left, and a whole budget in the next period', async () => {
    const jobs = `JOB(late) { kernel_sleep(id * T); for (;;) continue; }
      JOB(watch) { number((kernel_used(5) + T / 2) / T); put(" "); }`;
    const tasks = [`5, late, 4, 10, 10, 0, ${KEEPS_PHASE}`, '0, watch, 0.2, 1, 10, 9'];
    expect(await run(jobs, tasks, 30)).toBe('2 6 10');
  });

  test('its periods go on while it is blocked', async () => {
    const jobs = 'JOB(long_nap) { say("start"); kernel_sleep(23 * T); say("woke"); }';
    const tasks = [`0, long_nap, 2, 8, 10, 0, ${KEEPS_PHASE}`, '1, reports, 0.5, 2, 50, 25'];
    expect(await run(jobs, tasks, 31)).toBe('start@0 woke@23 miss0 miss0 start@30');
  });

  unlessSlowest('a task that reclaims goes on in spare time, and makes no other late', async () => {
    const jobs = 'JOB(logger) { work(6); say("logged"); }\nJOB(steady) { work(2); say("steady"); }';
    const withKind = (kind) => run(jobs, [`0, logger, 1, 10, 20, 0, ${kind}`, '1, steady, 2.3, 3, 5, 2'], 14);
    expect([await withKind('.reclaims = true'), await withKind('')]).toEqual([
      'steady@4 steady@9 logged@10',
      'steady@4 steady@9',
    ]);
  });

  onCortex('all that want spare time get equal parts of it, whatever their periods', async () => {
    const jobs = `JOB(add) { if (kernel_now() < T) { BACKGROUND(2, spin); BACKGROUND(3, spin); } }
      JOB(watch) { for (unsigned at = 0; at < 4; at++) { number((kernel_used(at) + 5 * T) / (10 * T)); put(" "); } }`;
    const tasks = [
      '0, spin, 0.2, 2, 2, 0, .reclaims = true',
      '1, spin, 10, 100, 100, 0, .reclaims = true',
      '4, add, 1, 2, 1000, 0',
      '5, watch, 1, 4, 1000, 200',
    ];
    expect(await run(jobs, tasks, 205)).toBe('6 6 4 4');
  });

  test("a background task's job is called again and again, in turn with the others", async () => {
    const jobs = `unsigned calls;
      JOB(count) { number(id); if (++calls > 5) expect(kernel_destroy(id) == EDF_OK); }
      JOB(add) { BACKGROUND(3, count); BACKGROUND(2, count); expect(kernel_change(2, &(struct edf_task){T, T, T}) == EDF_BAD_TASK); }`;
    expect(await run(jobs, ['0, add, 2, 9, 100, 0'], 5)).toBe('3232323');
  });

  test('a change holds from the next period on, and one that could make a task late changes nothing', async () => {
    const jobs = `#define CHANGE(id, b, d, p) kernel_change(id, &(struct edf_task){(b) * T, (p) * T, (d) * T})
      JOB(modes) {
        expect(CHANGE(1, 9, 10, 10) == EDF_UNSCHEDULABLE && CHANGE(1, 0, 4, 4) == EDF_BAD_TIME && CHANGE(6, 1, 4, 4) == EDF_BAD_TASK);
        expect(kernel_change(1, &(struct edf_task){T, 4 * T, 4 * T, .sporadic = true}) == EDF_BAD_TASK);
        expect(CHANGE(1, 0.5, 4, 4) == EDF_OK); }`;
    const tasks = ['1, hello, 1, 10, 10, 0', '2, hello, 1, 10, 10, 0', '0, modes, 8, 20, 100, 11'];
    expect(await run(jobs, tasks, 31)).toBe('1@0 2@0 1@10 2@10 1@20 2@20 1@24 1@28 2@30');
  });

  onCortex(
    'a notice that comes first is kept, also from a handler, and a wait without one times out',
    async () => {
      const jobs = `void handler(void) { expect(kernel_notify(0) == EDF_OK && kernel_wait(T) == EDF_BAD_TASK); }
      uint32_t vectors_of_own[48] __attribute__((aligned(256)));
      JOB(device) {
        for (int at = 0; at < 48; at++) vectors_of_own[at] = ((uint32_t *)REGISTER(0xe000ed08))[at];
        vectors_of_own[16 + 27] = (uint32_t)handler;
        REGISTER(0xe000ed08) = (uint32_t)vectors_of_own;
        REGISTER(NVIC_ENABLE) = 1 << 27;
        REGISTER(NVIC_PEND) = 1 << 27;
        expect(kernel_notify(id) == EDF_BAD_TASK && kernel_notify(8) == EDF_BAD_TASK && kernel_wait(T) == EDF_BAD_TASK); }
      JOB(waiter) {
        kernel_notify(id); kernel_notify(id);
        expect(kernel_wait(1u << 30) == EDF_BAD_TIME);
        for (int n = 0; n < 4; n++) say(kernel_wait(n < 3 ? 3 * T : KERNEL_FOREVER) == EDF_OK ? "notice" : "timeout"); }`;
      expect(await run(jobs, [`0, waiter, 5, 20, 50, 0, ${BLOCKS}`, '1, device, 1, 5, 50, 7'], 12)).toBe(
        'notice@0 notice@0 timeout@3 notice@7',
      );
    },
  );

  onCortex('no notice is lost, whenever it meets the timeout', async () => {
    const jobs = `unsigned sent, taken;
      JOB(waiter) { for (;;) taken += kernel_wait(T + sent * 7 % 900) == EDF_OK; }
      JOB(sender) { if (sent < 300) { sent++; kernel_notify(2); } else { number(taken); board_halt(); } }
      JOB(add) { BACKGROUND(2, waiter); }`;
    expect(await run(jobs, ['0, add, 0.3, 1, 1000, 0', '1, sender, 0.2, 1, 1.08, 1'], 330)).toBe('300halted');
  });

  test('a semaphore wakes its waiters in turn, and passes on what a destroyed one was woken for', async () => {
    const jobs = `struct kernel_semaphore tokens = {1};
      JOB(taker) { if (kernel_take(&tokens, id == 4 ? 2 * T : KERNEL_FOREVER) == EDF_OK) hello(id); else say("timeout"); }
      JOB(giver) { kernel_give(&tokens); if (kernel_now() < 8 * T) kernel_destroy(1); }`;
    const takers = [0, 1, 2, 3, 4].map((id) => `${id}, taker, 1, 90, 100, ${id}, ${BLOCKS}`);
    expect(await run(jobs, [...takers, '5, giver, 0.3, 2, 3, 7'], 12)).toBe('0@0 timeout@6 2@7 3@10');
  });

  test('a queue keeps its order, holds up a sender while it is full, and refuses one that may not wait', async () => {
    const jobs = `uint32_t room[3]; struct kernel_queue queue = KERNEL_QUEUE(room);
      JOB(sender) { for (uint32_t n = 1; n < 8; n++) kernel_send(&queue, n, KERNEL_FOREVER); say("sent"); }
      JOB(receiver) { uint32_t n;
        expect(kernel_send(&queue, 9, T) == EDF_BAD_TASK && kernel_send(&queue, 9, 0) == EDF_TIMED_OUT);
        while (kernel_receive(&queue, &n, 0) == EDF_OK) number(n);
        put(" "); }`;
    expect(await run(jobs, [`0, sender, 3, 50, 100, 0, ${BLOCKS}`, '1, receiver, 1, 3, 3, 2'], 7)).toBe(
      '123 456 sent@5',
    );
  });

  test('the time that a task has used leaves out what preempts it', async () => {
    const jobs = `JOB(slow) { work(5); }
      JOB(fast) { work(1); }
      JOB(watch) { number(kernel_used(0) / (T / 2)); put(" "); number(kernel_used(7) + kernel_used(8)); }`;
    const tasks = ['0, slow, 6, 20, 20, 0', '1, fast, 1.2, 2, 3, 0', '2, watch, 0.3, 3, 100, 38'];
    expect(await run(jobs, tasks, 42)).toBe('20 0');
  });
});
