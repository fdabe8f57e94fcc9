// What is the RISC-V port's own. kernel.test.ts and kernel-calls.test.ts run the kernel's other programs on it.
import { readFileSync } from 'node:fs';
import Fraction from 'fraction.js';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { planKernel } from '../../host/operations/kernel/plan.ts';
import { benchSet } from '../../scripts/bench/kernel.ts';
import { addressOf } from '../../scripts/kernel/cross-compiler.ts';
import { ALLOWANCES, vexRiscv } from '../../scripts/litex/processor.ts';
import { litexRun, runProgram } from '../support/kernel.ts';
import { OWN_STACK_BYTES, program, T } from '../support/kernel-programs.ts';
import { DEEPEST_CALLS, defined } from '../support/kernel-stack.ts';

const range = (length) => [...Array(length).keys()];
const RV32E = ['-march=rv32em', '-mabi=ilp32e'];
const HARDWARE = { scheduler: 'hardware', litex: true };
const SOFTWARE = { scheduler: 'software', timers: 'per-task', litex: true };
const run = (jobs, tasks, until, platform = HARDWARE) =>
  runProgram(program(jobs, tasks), platform, until * T);

async function expectDemo(platform, start = '') {
  const demo = readFileSync(packagePath('examples', 'kernel', 'demo.c'), 'utf8');
  const text = demo.replace('int main(void) {', `$&${start}`);
  const printed = await runProgram(text, platform, 7 * 48_000, [[2.5 * 48_000, 0]]);
  expect(readFileSync(packagePath('docs', 'kernel.md'), 'utf8')).toContain(`\`\`\`text\n${printed}\n\`\`\``);
}

describe.each([
  ['RV32IM', 32, []],
  ['RV32E', 16, RV32E],
])('on %s', (_, count, flags) => {
  const named = (numbers) => numbers.filter((number) => number < count).map((number) => `x${number}`);
  const all = named([1, ...range(27).map((at) => at + 5)]).filter((name) => name !== 'x10');
  const kept = named([8, 9, ...range(10).map((at) => at + 18)]);
  const each = (names, line) => names.map(line).join('; ');
  const inFrame = (instruction) =>
    each(['x1', ...kept], (name, at) => `${instruction} ${name}, ${4 * at}(sp)`);
  const routine = (name, body) => `uint32_t ${name}(uint32_t);
    __asm__(".text; ${name}: addi sp, sp, -64; ${inFrame('sw')}; ${body}; ${inFrame('lw')}; addi sp, sp, 64; ret");`;
  const churn = routine(
    'churn',
    `${each(all, (name) => `mv ${name}, a0`)}; 1: ${each(all, (name, at) => `add ${name}, ${name}, ${all.at(at - 1)}; add ${name}, ${name}, a0`)};` +
      `addi a0, a0, -1; bnez a0, 1b; ${each(all, (name) => `xor a0, a0, ${name}`)}`,
  );
  // A job that ends gives back some registers by itself, so `trample` is always stopped halfway.
  const TRAMPLE = '2, trample, 0.1, 0.5, 0.5, 0';
  const trample = `${churn} JOB(trample) { churn(0); }`;

  test('a thread that is preempted gets back every register', async () => {
    const jobs = `${trample} unsigned meddled;
      JOB(meddle) { meddled++; churn(2); }
      JOB(compute) { uint32_t disturbed = churn(1500), saved = edf_mask(); expect(disturbed == churn(1500));
        expect(meddled > 10); say("done"); edf_unmask(saved); board_halt(); }`;
    const tasks = ['0, compute, 30, 100, 100, 0', '1, meddle, 0.1, 0.4003, 0.4003, 0', TRAMPLE];
    expect(await run(jobs, tasks, 100, { ...HARDWARE, flags })).toMatch(/^done@\d+ halted$/);
  });

  test('one that sleeps gets back those that a call keeps', async () => {
    const napping = `${each(kept, (name, at) => `li ${name}, ${1 << at}`)}; call kernel_sleep; ${each(kept, (name) => `add a0, a0, ${name}`)}`;
    const jobs = `${trample} ${routine('nap', napping)} JOB(sleeper) { number(nap(2 * T)); }`;
    const printed = await run(jobs, ['0, sleeper, 1, 10, 10, 0, .blocks = true', TRAMPLE], 5, {
      ...HARDWARE,
      flags,
    });
    expect(printed).toBe(`${2 ** kept.length - 1}`);
  });
});

const TICKING = `JOB(arm) { timer0_load_write(0); timer0_reload_write(3 * T); timer0_ev_enable_write(1); timer0_en_write(1);
  timer0_ev_pending_write(1); board_enable_interrupt(TIMER0_INTERRUPT); }`;

test.each([
  ['the dispatcher', HARDWARE],
  ['software', SOFTWARE],
])("with %s, another line's handler wakes a thread, from idling and from a job", async (_, platform) => {
  const jobs = `${TICKING}
    void board_interrupt(uint32_t lines) { expect(lines == 1 << TIMER0_INTERRUPT && kernel_sleep(1) == EDF_BAD_TASK);
      timer0_ev_pending_write(1); kernel_notify(1); }
    JOB(listener) { for (;;) { kernel_wait(KERNEL_FOREVER); say("tick"); } }
    JOB(slow) { work(4); say("slow"); }`;
  const tasks = [
    '0, arm, 0.5, 1, 50, 0',
    '1, listener, 0.5, 2, 2, 0, .blocks = true',
    '2, slow, 5, 20, 50, 4',
  ];
  expect(await run(jobs, tasks, 10, platform)).toBe('tick@3 tick@6 slow@8 tick@9');
});

test('a line with no handler, and an exception, halt the processor', async () => {
  const tasks = ['0, arm, 0.5, 1, 50, 0', '1, hello, 0.5, 2, 2, 0'];
  expect(await run(TICKING, tasks, 5)).toBe('1@0 1@2 halted');
  expect(await run('JOB(arm) { __asm__ volatile(".word 0"); }', tasks, 5)).toBe('halted');
});

test('an interrupt that has waited is taken before edf_unmask returns', async () => {
  const jobs = `#include "port.h"
    volatile uint32_t is_past;
    JOB(masker) { uint32_t saved = port_mask(); until(2); is_past = 0; port_unmask(saved); is_past = 1; }
    JOB(waiter) { number(is_past); }`;
  expect(await run(jobs, ['0, masker, 3, 20, 20, 0', '1, waiter, 1, 6, 50, 1'], 5)).toBe('0');
});

test('a store of part of a word is dropped and recorded', async () => {
  const jobs = `JOB(clumsy) { number(EDF_READ(EDF_REG_DROPPED)); *(volatile uint8_t *)(EDF_DRIVER_ADDRESS + EDF_REG_TICK) = 0;
    number(EDF_READ(EDF_REG_DROPPED) == EDF_DROPPED_ADDRESS_MASK); number(EDF_READ(EDF_REG_TICK)); }`;
  expect(await run(jobs, ['0, clumsy, 1, 10, 10, 0'], 5)).toBe('011');
});

test("without LiteX's headers, it takes the interrupt from mip and the addresses from its own regions.ld", async () => {
  // The SoC is LiteX's all the same, so main lets the dispatcher's line through, and the console is its UART.
  const flags = ['-U__vexriscv__', '-Lports/riscv', '-Wl,--defsym=board_console=CONSOLE'];
  const { printed } = await litexRun(
    program('JOB(tell) { number(CSR_UART_RXTX_ADDR); }', ['0, tell, 1, 9, 9, 0']),
    HARDWARE,
    T,
  );
  const bare = { ...HARDWARE, flags: flags.map((flag) => flag.replace('CONSOLE', printed)) };
  await expectDemo(bare, '__asm__ volatile("csrw 0xbc0, %0" : : "r"(1 << EDF_INTERRUPT));');
});

test.each([{ cpu_variant: 'minimal' }, { cpu_variant: 'imac' }, { bus_standard: 'axi-lite' }])(
  'the demo prints the same with %j (long)',
  (options) => expectDemo({ ...HARDWARE, options }),
);

test("main's variables last, although handlers and the software scheduler share its stack", async () => {
  const text = program(
    `${TICKING} void board_interrupt(uint32_t lines) { timer0_ev_pending_write(1); kernel_release(1);
      volatile char scratch[200]; for (unsigned at = 0; at < sizeof scratch; at++) scratch[at] = 0; }
    const char *volatile note; JOB(tell) { put(note); }`,
    ['0, arm, 0.5, 1, 50, 0', '1, tell, 0.5, 2, 2, 0, .sporadic = true'],
  ).replace('int main(void) {', '$& char own[] = "still here"; note = own;');
  expect(await runProgram(text, SOFTWARE, 4 * T)).toBe('still here');
});

test.each([
  ['-Os', ['-Os'], HARDWARE],
  ['-O2 (long)', [], HARDWARE],
  ['-O2 and software (long)', [], SOFTWARE],
  ['-Os and RV32E (long)', ['-Os', ...RV32E], HARDWARE],
])('with %s, the kernel keeps within the stack that it promises', async (_, flags, platform) => {
  const frameBytes = flags.includes(RV32E[0]) ? 64 : 128;
  const text = DEEPEST_CALLS.replace('say("done");', '{ $& board_halt(); }');
  const run = await litexRun(text, { ...platform, flags }, 1400 * T);
  expect(run.printed).toMatch(/^done@\d+ $/);
  const [promised, least] = ['KERNEL_STACK_BYTES', 'KERNEL_LEAST_STACK_BYTES'].map(defined);
  const bytes = promised + OWN_STACK_BYTES;
  const taken = range(8).map((id) => {
    const end = addressOf(run.firmware, 'stacks') + bytes * (id + 1);
    const depths = run.stackPointers.map((sp) => end - sp).filter((depth) => depth >= 0 && depth < bytes);
    // The first is the stack's end, aligned, and the second is below the job's own frame.
    const [start = 0, own = start, ...deeper] = depths.sort((a, b) => a - b);
    return (deeper.at(-1) ?? own) - own + 8 + frameBytes;
  });
  expect(Math.max(...taken)).toBeLessThanOrEqual(promised);
  expect(Math.min(...taken)).toBeLessThanOrEqual(least);
});

test("the example's EDF_SWITCH_CYCLES holds beside threads that empty both caches", async () => {
  const makefile = readFileSync(packagePath('examples', 'litex', 'Makefile'), 'utf8');
  const promised = Number(/-DEDF_SWITCH_CYCLES=(\d+)/.exec(makefile)[1]);
  const jobs = `JOB(flush) { flush_cpu_icache(); flush_cpu_dcache(); }
    JOB(hog) { for (;;) { flush(id); for (volatile int turn = 0; turn < 40; turn++) continue; } }
    JOB(nap) { for (;;) { flush(id); kernel_sleep(777); work(1); } }`;
  // The last two drift past each other, so one comes at every point of the switch to the other and back.
  const tasks = [
    '0, hog, 2, 4, 5, 0',
    '1, nap, 1, 10, 10, 0, .blocks = true',
    '2, flush, 0.1, 0.7, 0.7003, 0',
    '3, flush, 0.1, 0.5, 0.7041, 0',
  ];
  const { printed, longestWait } = await litexRun(program(jobs, tasks), HARDWARE, 300 * T);
  expect(printed).toBe('');
  expect(longestWait).toBeLessThanOrEqual(promised);
  expect(longestWait).toBeGreaterThan(promised / 2);
});

test("the benchmark's jobs take their wcet, and each side's cycles a job and latency are as measured", async () => {
  const costs = [];
  for (const how of [HARDWARE, SOFTWARE]) {
    const processor = vexRiscv(8, ALLOWANCES[how.scheduler][0]);
    const plan = planKernel(benchSet('2 to 20 ms', 8), processor, { until: new Fraction(20_000) });
    const { tasks, workCycles, kernelCycles, worstLatency } = await processor.run(plan, {
      design: 'compact',
      ...how,
    });
    const sum = (figure) => tasks.reduce((total, tally, id) => total + figure(tally, plan.threads[id]), 0);
    expect(sum(({ missed }) => missed)).toBe(0);
    expect(workCycles).toBeGreaterThan(0.99 * sum(({ completed }, { wcet }) => completed * wcet));
    expect(workCycles).toBeLessThan(1.01 * sum(({ released }, { wcet }) => released * wcet));
    costs.push([Math.round(kernelCycles / sum(({ released }) => released)), worstLatency]);
  }
  expect(costs).toEqual([
    [138, 233],
    [349, 555],
  ]);
});
