// What the kernel takes of each stack, by the lowest stack pointer.
import { expect, test } from 'vitest';
import { buildMachine } from '../../scripts/kernel/build.ts';
import { addressOf } from '../../scripts/kernel/cross-compiler.ts';
import { LEAN, OWN_STACK_BYTES, SOFTWARE, T } from '../support/kernel-programs.ts';
import { DEEPEST_CALLS, defined, HEADER } from '../support/kernel-stack.ts';
import { needs } from '../support/terminal.ts';

const PROMISED = defined('KERNEL_STACK_BYTES');
const CALLS = [...HEADER.matchAll(/^\w.* (kernel_\w+)\(/gm)].map(([, name]) => name);
/** What board.ld leaves above the program's RAM. */
const MAIN_STACK_BYTES = 4096;
const JOB_END = 'kernel_job_ends';
const STACK_BYTES = PROMISED + OWN_STACK_BYTES;

/** An exception pushes eight words, on a boundary of 8 bytes. */
const belowFrame = (sp) => (sp - 32) & ~7;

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
      { 'main.c': DEEPEST_CALLS },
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
