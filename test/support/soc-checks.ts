// What the system on a chip must pass. Each check throws if it does not.
import { expect } from 'vitest';
import { SOC } from '../../firmware-protocol/soc.ts';
import { execText, runTasks } from './soc.ts';
import { countCycles, judgeJobs, worstLatency } from './soc-count.ts';

/** Each remainder of 8 cycles is among the wcets, and `e` and `f` tie. */
const TASKS = [
  ['a', 40, 500, 200],
  ['b', 100.25, 1100, 1000, 30],
  ['c', 300.5, 2300, 1900],
  ['d', 1500.75, 7000, 6900, 1],
  ['e', 1.75, 3100, 3000],
  ['f', 2.5, 3000, 2900, 100],
];

async function counted(soc, until, options) {
  const seen = countCycles(soc, 12 * until);
  const { plan, run } = await runTasks(soc, TASKS, until, options);
  soc.onCycle = undefined;
  const { releases, ...judged } = judgeJobs(plan, seen.jobs);
  expect(run).toMatchObject({ ...judged, workCycles: seen.work, checked: { difference: null } });
  // The read that ends a nap is the kernel's, and so is the one that finds that the interrupt is high already.
  expect(seen.stalled - run.idleCycles).toBeGreaterThanOrEqual(0);
  expect(seen.stalled - run.idleCycles).toBeLessThanOrEqual(2 * seen.naps);
  expect(run.interrupts).toBeGreaterThanOrEqual(seen.interrupts);
  expect(run.interrupts).toBeLessThanOrEqual(seen.interrupts + seen.naps + 1);
  expect(seen.jobs.filter(({ task, end, work }) => end && work !== plan.threads[task].wcet)).toEqual([]);
  expect(seen.wrongPins).toBe(0);
  return { run, seen, releases };
}

const CHURNED = ['ra', 't0', 't1', 't2', 's0', 's1', 'a0', 'a1', 'a2', 'a3', 'a4'];
const [CHURNERS, ROUNDS] = [62, 130];

/** Every register is each source of an instruction, and is read both at once and long after it was written. */
const REGISTERS = `#include "board.h"
#include "kernel.h"
uint32_t churn(uint32_t seed);
__asm__(".text; churn: addi sp, sp, -12; sw ra, 0(sp); sw s0, 4(sp); sw s1, 8(sp); li a5, ${ROUNDS};"
  "${CHURNED.map((r) => `mv ${r}, a0;`).join('')}"
  "1: ${CHURNED.map((r, at) => `add ${r}, ${CHURNED.at(at - 3)}, ${r}; xor ${r}, ${r}, ${CHURNED.at(at - 1)};`).join('')}"
  "add ra, tp, ra; srli t0, t0, 1; addi a5, a5, -1; bnez a5, 1b;"
  "${CHURNED.filter((r) => r !== 'a0')
    .map((r) => `add a0, a0, ${r};`)
    .join('')}"
  "lw ra, 0(sp); lw s0, 4(sp); lw s1, 8(sp); addi sp, sp, 12; ret");
static uint64_t stacks[${CHURNERS} + 1][32];
static volatile uint32_t sums[${CHURNERS}], meddled;
static void job(uint32_t id) {
  sums[id] = churn(0x9e3779b9u * (id + 1));
  kernel_wait(KERNEL_FOREVER);
}
static void meddle(uint32_t id) {
  meddled++;
  for (unsigned at = ${CHURNERS}; at-- > 0;) if (!sums[at]) return;
  edf_mask();
  for (unsigned at = 0; at < 8 * ${CHURNERS}; at++) board_console = 'a' + (sums[at / 8] >> 4 * (at % 8) & 15);
  board_console = meddled > 2 * ${CHURNERS} ? '.' : '?';
  board_halt();
}
int main(void) {
  kernel_open();
  for (unsigned id = 0; id < ${CHURNERS}; id++) kernel_create_background(id, &(struct kernel_task){{0}, job, id, stacks[id] + 32});
  kernel_create(${CHURNERS}, &(struct kernel_task){{2000, 3001, 3001}, meddle, 0, stacks[${CHURNERS}] + 32});
  kernel_start();
}`;

function churn(id) {
  const r = CHURNED.map(() => Math.imul(0x9e3779b9, id + 1));
  for (let round = 0; round < ROUNDS; round++) {
    for (const at of r.keys()) r[at] = (r.at(at - 3) + r[at]) ^ r.at(at - 1);
    r[0] = (r[0] + 1024 + id) | 0;
    r[1] >>>= 1;
  }
  const sum = r.reduce((total, value) => (total + value) | 0);
  return Array.from({ length: 8 }, (_, digit) => String.fromCharCode(97 + ((sum >>> (4 * digit)) & 15))).join(
    '',
  );
}

/** Thread 1 goes so many words deep into a stack of 64, beside two that stay within theirs. */
const stackUser = (words) => `#include "board.h"
#include "kernel.h"
void deep(uint32_t bytes);
__asm__(".text; .type deep, %function; deep: sub sp, sp, a0; sw a0, 0(sp); add sp, sp, a0; ret; .size deep, 16");
static uint64_t stacks[3][32];
int main(void) {
  kernel_open();
  for (int id = 2; id >= 0; id--)
    kernel_create(id, &(struct kernel_task){{500, 9000, 9000}, deep, id == 1 ? 4 * ${words} : 256, stacks[id] + 32});
  kernel_start();
}`;

export const CHECKS = {
  async registers(soc, how = {}) {
    const { output, ended } = await execText(soc, REGISTERS, 3e6, how);
    expect([output, ended]).toEqual([
      `${Array.from({ length: CHURNERS }, (_, id) => churn(id)).join('')}.`,
      'halted',
    ]);
  },

  async stacks(soc) {
    expect(await execText(soc, stackUser(64), 20_000)).toMatchObject({ fault: null });
    expect((await execText(soc, stackUser(65), 20_000)).fault).toMatchObject({
      kind: 'stack-overflow',
      thread: 1,
      function: 'deep',
    });
  },

  async figures(soc, how = {}) {
    const { run, seen, releases } = await counted(soc, 30_111, how);
    expect([run.firstMiss, run.worstLatency]).toEqual([null, worstLatency(releases)]);
    if (how.scheduler !== 'software') expect(seen.offClock).toBe(0);
  },

  /** `c` gets too little budget, so its jobs take three periods, and `b` never ends. */
  async misses(soc, how = {}) {
    const amend = ({ threads }) => Object.assign(threads[2], { budget: 1500 });
    const { run } = await counted(soc, 30_111, { ...how, runaway: 'b', amend });
    const missed = run.tasks.map((task) => task.missed);
    // Admission counts none of software's own cycles, so there the others can miss too.
    expect(missed).toMatchObject(how.scheduler === 'software' ? { 1: 27, 2: 13 } : [0, 27, 13, 0, 0, 0]);
  },

  /** The host looks away until the trace is full. */
  async lostTrace(soc) {
    const tasks = [
      ['a', 10, 150],
      ['b', 30, 210],
      ['late', 100, 1000, 1000, 150_000],
    ];
    const amend = ({ threads }) => Object.assign(threads[2], { budget: 700 });
    let hasSlept = false;
    const transfer = async (accesses) => {
      const sleeps = !hasSlept && accesses[0].address === SOC.socStatus.address && soc.level('starting') > 0;
      hasSlept ||= sleeps;
      return soc.bus.transfer(sleeps ? [{ ...accesses[0], pause: 200_000 }, ...accesses.slice(1)] : accesses);
    };
    const seen = countCycles(soc, 12 * 200_000);
    const { plan, run } = await runTasks({ ...soc, bus: { transfer } }, tasks, 200_000, { amend });
    soc.onCycle = undefined;
    const { tasks: judged, firstMiss } = judgeJobs(plan, seen.jobs);
    expect(run).toMatchObject({
      tasks: judged,
      firstMiss,
      workCycles: seen.work,
      overruns: null,
      checked: { difference: null },
    });
    expect([
      run.tasks[2].missed,
      run.checked.tracedUntil < firstMiss.time,
      run.checked.decisions > 2000,
    ]).toEqual([50, true, true]);
  },

  /** Only the model's replay can fail this one. */
  async replay(soc) {
    const { run } = await runTasks(soc, TASKS, 30_000, { runaway: 'b' });
    expect(run.checked.difference).toBe(null);
  },
};
