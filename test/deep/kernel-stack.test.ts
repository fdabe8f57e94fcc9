// What the kernel takes of each stack, by the lowest stack pointer.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { buildMachine } from '../../scripts/kernel/build.ts';
import { addressOf } from '../../scripts/kernel/cross-compiler.ts';
import { LEAN, OWN_STACK_BYTES, program, SOFTWARE, T } from '../support/kernel-programs.ts';
import { needs } from '../support/terminal.ts';

const HEADER = readFileSync(packagePath('examples', 'kernel', 'kernel.h'), 'utf8');
const defined = (name) => Number(new RegExp(`^#define ${name} (\\d+)$`, 'm').exec(HEADER)[1]);
const PROMISED = defined('KERNEL_STACK_BYTES');
const CALLS = [...HEADER.matchAll(/^\w.* (kernel_\w+)\(/gm)].map(([, name]) => name);
/** What board.ld leaves above the program's RAM. */
const MAIN_STACK_BYTES = 4096;
const JOB_END = 'kernel_job_ends';
const STACK_BYTES = PROMISED + OWN_STACK_BYTES;

/** An exception pushes eight words, on a boundary of 8 bytes. */
const belowFrame = (sp) => (sp - 32) & ~7;

// The deadlines are too short for the quick test by density, a task blocks, and one has been destroyed, so admission
// goes all its ways. `late` makes each call with a sleep's end, an overrun, misses and releases still to be dealt with.
const JOBS = `JOB(quiet) {}
  struct kernel_semaphore tokens;
  uint32_t room[1];
  struct kernel_queue queue = KERNEL_QUEUE(room);
  JOB(nap) {
    uint32_t message;
    kernel_sleep(10 * T);
    kernel_wait(T);
    kernel_take(&tokens, T);
    kernel_receive(&queue, &message, T);
    for (int twice = 0; twice < 2; twice++) kernel_send(&queue, 1, T);
    kernel_receive(&queue, &message, T);
  }
  JOB(listener) { kernel_wait(KERNEL_FOREVER); kernel_take(&tokens, KERNEL_FOREVER); }
  JOB(holder) { kernel_lock(&a); work(3); kernel_unlock(&a); }
  JOB(waiter) { kernel_lock(&a); kernel_unlock(&a); }
  JOB(late) {
    static unsigned turn;
    struct edf_report report;
    expect(kernel_destroy(7) == EDF_OK);
    expect(CREATE(7, quiet, 99, 100, 100, 0) == EDF_UNSCHEDULABLE);
    expect(CREATE(7, quiet, 1, 20, 100, 0) == EDF_OK);
    expect(kernel_change(3, &(struct edf_task){90 * T, 99 * T, 90 * T}) == EDF_UNSCHEDULABLE);
    expect(kernel_change(3, &(struct edf_task){4 * T, (100 + turn) * T, 6 * T}) == EDF_OK);
    expect(kernel_destroy(4) == EDF_OK);
    BACKGROUND(4, listener);
    kernel_used(4);
    kernel_report(&report);
    kernel_now();
    kernel_release(0);
    uint32_t saved = edf_mask();
    until(kernel_now() / T + 110);
    if (++turn == 1) kernel_release(0);
    if (turn == 2) kernel_notify(4);
    if (turn == 3) kernel_give(&tokens);
    if (turn == 2) kernel_destroy(5);
    if (turn == 3) expect(CREATE(5, quiet, 1, 99, 100, 0) == EDF_OK);
    if (turn == 4) say("done");
    if (turn < 4) edf_unmask(saved);
  }`;
const TASKS = [
  '0, quiet, 1, 50, 50, 0, .sporadic = true',
  '1, nap, 2, 100, 100, 0, .blocks = true, .keeps_phase = true',
  '2, holder, 4, 90, 100, 0',
  '3, waiter, 4, 6, 100, 2',
  '4, quiet, 1, 99, 100, 0',
  '5, quiet, 1, 99, 100, 0',
  '6, late, 60, 80, 200, 10',
  '7, quiet, 1, 20, 100, 0',
];

/** In bytes. A call's figure counts from its caller's stack pointer, with an interrupt wherever one could come. */
function measure(machine) {
  const { core, firmware } = machine;
  const at = (name) => addressOf(firmware, name);
  const entries = new Map([...CALLS, JOB_END].map((name) => [at(name), name]));
  const [idleStack, idleEnd, mainEnd] = [at('idle_stack'), at('idle_frame'), at('main_stack_end')];
  const stacks = at('stacks');
  const stackOf = (sp) => {
    if (sp > mainEnd - MAIN_STACK_BYTES) return 'main';
    return sp > idleStack - MAIN_STACK_BYTES && sp <= idleEnd
      ? 'idle'
      : Math.floor((sp - 1 - stacks) / STACK_BYTES);
  };
  const figures = { calls: {}, idle: 0, main: 0 };
  const underWay = new Map();
  while (core.PC !== at('main')) machine.advance();
  for (let [until, last] = [2000 * T, 'main']; machine.time < until && !machine.halted; machine.advance()) {
    const { PC, SP, PM, IPSR } = core;
    const [stack, lowest] = [stackOf(SP), PM || IPSR ? SP : belowFrame(SP)];
    // The end of a job does not return. It leaves the stack, or starts the next job there.
    if (underWay.get(last)?.name === JOB_END && (stack !== last || !PM)) underWay.delete(last);
    last = stack;
    if (stack === 'idle') figures.idle = Math.max(figures.idle, idleEnd - lowest);
    if (stack === 'main') figures.main = Math.max(figures.main, mainEnd - lowest);
    if (machine.printed.includes('done')) until = Math.min(until, machine.time + 120 * T);
    machine.setEvents(Number(machine.time % (70 * T) > 69 * T));
    if (IPSR) continue;
    if (PC === underWay.get(stack)?.back) underWay.delete(stack);
    if (entries.has(PC) && (!underWay.has(stack) || entries.get(PC) === JOB_END))
      underWay.set(stack, { name: entries.get(PC), from: SP, back: core.LR & ~1 });
    const call = underWay.get(stack);
    if (call) figures.calls[call.name] = Math.max(figures.calls[call.name] ?? 0, call.from - lowest);
  }
  return figures;
}

test.each([...SOFTWARE, LEAN].flatMap((each) => ['-O2', '-Os'].map((level) => [level, ...each])))(
  'at %s with %s, the kernel keeps within the stack that it promises, and within its own',
  async (level, _, platform) => {
    needs('arm-none-eabi-gcc');
    const machine = await buildMachine(
      { 'main.c': program(JOBS, TASKS) },
      { design: 'compact', slots: 8, ...platform, flags: [level] },
    );
    const figures = measure(machine);
    const measured = JSON.stringify(figures);
    expect(machine.printed, measured).toMatch(/^done@\d+ $/);
    expect(Object.keys(figures.calls).sort()).toEqual([...CALLS, JOB_END].sort());
    expect(Math.max(...Object.values(figures.calls)), measured).toBeLessThanOrEqual(PROMISED);
    expect(figures.calls[JOB_END], measured).toBeLessThanOrEqual(defined('KERNEL_LEAST_STACK_BYTES'));
    const idleBytes = addressOf(machine.firmware, 'idle_frame') - addressOf(machine.firmware, 'idle_stack');
    expect(figures.idle, measured).toBeLessThanOrEqual(idleBytes);
    // Handlers run there too. Half is left for the program's own.
    expect(figures.main, measured).toBeLessThanOrEqual(MAIN_STACK_BYTES / 2);
  },
);
