// grouped.c: its groups form, and on random programs it runs the jobs of software.c in the same order.
import { expect, test } from 'vitest';
import { buildMachine } from '../../scripts/kernel/build.ts';
import { addressOf } from '../../scripts/kernel/cross-compiler.ts';
import { Machine } from '../../scripts/kernel/machine.ts';
import { Timer } from '../../scripts/kernel/peripherals.ts';
import { program, T } from '../support/kernel-programs.ts';
import { needs } from '../support/terminal.ts';

const SEEDS = 60;
const UNTIL = 800;

/** Time passes only when the test says so. A scheduler then takes none, and two that differ in speed can be compared. */
class SteppedTimer extends Timer {
  now = 0;
  irqAt = () => super.irqAt(this.now + 1);
  access = (_, address, data) => super.access(this.startedAt === undefined ? 0 : this.now + 1, address, data);
}

const PROGRAM = `#include "board.h"
#include "kernel.h"
#define TASKS 12
uint32_t seed = 1, draws[TASKS];
uint64_t stacks[TASKS][(KERNEL_STACK_BYTES + 256) / 8];
struct edf_task times[TASKS];
bool exists[TASKS];
uint32_t draw(unsigned id, uint32_t below) { return ((draws[id] = draws[id] * 1664525 + 1013904223) >> 16) % below; }
void say(char what, unsigned id) { board_console = what; board_console = 'a' + id; board_console = ' '; }
__attribute__((noipa)) void step(void) {}
void work(uint32_t length) { while (length--) step(); }
void job(uint32_t id);
void create(unsigned id) {
  exists[id] = kernel_create(id, &(struct kernel_task){times[id], job, id, stacks[id] + sizeof *stacks / 8}) == EDF_OK;
}
void job(uint32_t id) {
  say('+', id);
  unsigned deed = draw(id, 40), other = draw(id, TASKS);
  uint32_t saved = edf_mask();
  if (deed == 0) work(draw(id, 100));
  if (deed == 1 && other != id && kernel_destroy(other) == EDF_OK) exists[other] = false;
  if (deed <= 8 && !exists[other]) { times[other].offset = (times[other].period - kernel_now() % times[other].period) % times[other].period; create(other); }
  if (times[other].sporadic) kernel_release(other);
  if (draw(id, 8) == 0) return work(draw(id, 7)); /* it ends before any interrupt is taken */
  edf_unmask(saved);
  if (times[id].blocks && deed < 20) kernel_sleep(deed * 3);
  work(deed == 9 ? 8 : deed % 3);
  say('-', id);
}
int main(void) {
  kernel_open();
  for (unsigned id = 0; id < TASKS; id++) {
    draws[id] = (seed * TASKS + id) * 2654435761u;
    uint32_t kind = draw(id, 16), period = kind < 8 ? 60 : kind < 11 ? 120 : kind < 13 ? 20 : 60;
    times[id] = (struct edf_task){3 + id % 2, period, kind == 8 ? 60 : seed % 2 ? period : period / 10 * 9,
                                  kind % 4 == 3 ? 14 : 0, kind == 13, kind == 14, false, false};
  }
  for (unsigned at = 0; at < TASKS; at++) create(seed % 3 ? at : TASKS - 1 - at);
  kernel_start();
}
uint32_t next_report(void) { struct edf_report r; return kernel_report(&r) ? r.notice * 100 + r.task : 0; }`;

async function tracer(timers) {
  const platform = { scheduler: 'software', timers, design: 'compact', slots: 16 };
  const { firmware } = await buildMachine({ 'main.c': PROGRAM }, platform);
  const step = addressOf(firmware, 'step');
  return (seed) => {
    const timer = new SteppedTimer();
    const machine = new Machine(firmware, timer);
    machine.writeUint32(addressOf(firmware, 'seed'), seed);
    for (let quiet = 0; timer.now < UNTIL && !machine.halted; quiet++) {
      const did = machine.advance();
      if (did === step || did === 'asleep') [timer.now, quiet] = [timer.now + 1, 0];
      if (quiet > 10_000_000) throw new Error(`with ${timers} timers, seed ${seed} hangs`);
    }
    const reports = [];
    for (let word = machine.call('next_report'); word; word = machine.call('next_report')) reports.push(word);
    return { halted: machine.halted, jobs: machine.printed, reports };
  };
}

test('groups change no decision, through overruns, misses, sleep, and tasks that come and go', async () => {
  needs('arm-none-eabi-gcc');
  const [alone, grouped] = [await tracer('per-task'), await tracer('grouped')];
  let reports = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const expected = alone(seed);
    expect(grouped(seed), `seed ${seed}`).toEqual({ ...expected, halted: false });
    reports += expected.reports.length;
  }
  expect(reports).toBeGreaterThan(10 * SEEDS);
});

test.each([0, 1, 3])(
  'a group is whole from the start, and again after its task %d has overrun',
  async (culprit) => {
    needs('arm-none-eabi-gcc');
    const jobs = `JOB(job) { if (id == ${culprit} && kernel_now() / (5 * T) == 1) work(2); }`;
    const text = program(
      jobs,
      [0, 1, 2, 3].map((id) => `${id}, job, 0.8, 5, 5, 0`),
    );
    const platform = { scheduler: 'software', timers: 'grouped', design: 'compact', slots: 8 };
    const machine = await buildMachine({ 'main.c': text }, platform);
    // Of a whole group's jobs, only the last ends the long way.
    const [longWay, ends] = [addressOf(machine.firmware, 'scheduler_end_and_pick'), Array(6).fill(0)];
    while (machine.time < 30 * T)
      if (machine.advance() === longWay) ends[Math.floor(machine.time / (5 * T))]++;
    expect([ends[0], ends[3] > 1, ends[5]]).toEqual([1, true, 1]);
  },
);
