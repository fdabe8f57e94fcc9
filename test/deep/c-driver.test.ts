// The exported C, compiled for this machine. kernel.test.ts runs it on the Verilog.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../host/cases/random.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { check } from '../../host/model/check.ts';
import { DispatcherState } from '../../host/model/dispatcher/state.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';
import { needs } from '../support/terminal.ts';

const [OK, ABSENT, BAD_TASK, BAD_TIME, UNSCHEDULABLE, UNDECIDED, TOO_FAST, CROWDED] = Array(8).keys();
const SLOTS = 8;

const BUS = `#include <stdint.h>
extern uint32_t registers[], writes;
#define EDF_READ(offset) registers[(offset) / 4]
#define EDF_WRITE(offset, word) ((void)(offset), (void)(word), (void)writes++)
`;

const program = (calls) => `#include <stdio.h>
#include "edf_driver.h"
uint32_t registers[64], writes;
struct edf_set set;
uint32_t edf_mask(void) { return 0; }
void edf_unmask(uint32_t saved) { (void)saved; }
int create(unsigned id, struct edf_task task) { return edf_create(id, &task); }
int admit(unsigned id, uint32_t budget, uint32_t period, uint32_t deadline, bool blocks, uint32_t now) {
  return edf_admit(&set, id, &(struct edf_task){budget, period, deadline, 0, false, blocks}, now);
}
void say(int result) { printf("%d %u\\n", result, writes); writes = 0; }
int main(void) {
  registers[EDF_REG_ID / 4] = EDF_PUT(ID_MAGIC, EDF_MAGIC);
  registers[EDF_REG_CONTROL / 4] = EDF_CONTROL_PRESENT_MASK;
  registers[EDF_REG_CONFIG / 4] =
    EDF_PUT(CONFIG_DESIGN, EDF_DESIGN) | EDF_PUT(CONFIG_SLOTS, EDF_SLOTS) | EDF_PUT(CONFIG_TIME_BITS, EDF_TIME_BITS);
${calls.map((call) => `say(${call});`).join('\n')}
}`;

/** Each C expression's value, and how many writes it made. */
function evaluate(calls, timeBits = 32) {
  needs('gcc');
  const { contents } = exportedFiles(
    chooseHardware({ design: 'compact', slots: SLOTS, timeBits, dispatcher: true }),
  );
  return inScratchFolder({ ...contents, 'bus.h': BUS, 'main.c': program(calls) }, async (cwd) => {
    const gcc = (...args) => runChecked('gcc', ['-Wall', '-Wextra', '-Werror', ...args], { cwd });
    const usual = ['-std=c99', '-include', 'bus.h'];
    const sanitized = '-fsanitize=undefined';
    await gcc('-std=c89', '-fsyntax-only', 'edf.h');
    await gcc(
      ...usual,
      '-pedantic',
      '-Wconversion',
      sanitized,
      '-fno-sanitize-recover',
      '-c',
      'edf_driver.c',
    );
    await gcc(...usual, '-c', 'main.c');
    await gcc(sanitized, 'main.o', 'edf_driver.o', '-o', 'main');
    const lines = (await runChecked(join(cwd, 'main'), [])).trim().split('\n');
    return lines.map((line) => line.split(' ').map(Number));
  });
}

const EMPTY = 'set.count = 0';
const admit = ({ id, wcet, period, deadline, blocks = false, now = 0 }) =>
  `admit(${[id, wcet, period, deadline, blocks, now]})`;

/** One result for each step of each scenario, which starts from the empty set. */
async function play(scenarios, toCall = admit) {
  const results = await evaluate(scenarios.flatMap((steps) => [EMPTY, ...steps.map(toCall)]));
  return scenarios.map((steps) =>
    results
      .splice(0, steps.length + 1)
      .slice(1)
      .map(([result]) => result),
  );
}

function randomTask(random, id, longest) {
  const period = random.between(2, longest);
  const wcet = random.between(1, Math.ceil(period / 3));
  return {
    id,
    name: `${id}`,
    wcet,
    period,
    deadline: random.chance(0.3) ? period : random.between(wcet, period),
  };
}

test('the header tells what fits', async () => {
  const fits = {
    'EDF_FITS(PRESCALE_CLOCKS, (1 << 24) - 1)': 1,
    'EDF_FITS(PRESCALE_CLOCKS, (1 << 24) + 5)': 0,
    'EDF_FITS(COMMAND_ID, 65536 + 1)': 0,
    'EDF_FITS(COMMAND_ID, 1 - 65536)': 0,
    'EDF_FITS(TASK_PACKED_REMAINING, 1ull << 32)': 0,
    'EDF_TIME_FITS(32767)': 1,
    'EDF_TIME_FITS(32768)': 0,
    'EDF_TIME_FITS(65536 + 20)': 0,
  };
  expect((await evaluate(Object.keys(fits), 16)).map(([result]) => result)).toEqual(Object.values(fits));
});

test('the driver refuses what does not fit, and then writes nothing', async () => {
  const create = (id, fields) => `create(${id}, (struct edf_task){${fields}})`;
  const timed = (budget, deadline, period, more = '') =>
    `.budget = ${budget}, .deadline = ${deadline}, .period = ${period}, ${more}`;
  const openOther = (register, bit) =>
    `(registers[${register} / 4] ^= ${bit}, registers[63] = edf_open(48), registers[${register} / 4] ^= ${bit}, registers[63])`;
  const calls = [
    [create(1, timed(1, 100, 100)), ABSENT],
    ['edf_open(0)', BAD_TIME],
    ['edf_open((1 << 24) + 5)', BAD_TIME],
    [openOther('EDF_REG_CONTROL', 'EDF_CONTROL_PRESENT_MASK'), ABSENT],
    [openOther('EDF_REG_ID', 'EDF_PUT(ID_MAGIC, 1)'), ABSENT],
    ...['DESIGN', 'SLOTS', 'TIME_BITS'].map((field) => [
      openOther('EDF_REG_CONFIG', `EDF_PUT(CONFIG_${field}, 1)`),
      ABSENT,
    ]),
    ['edf_open(48)', OK],
    [create(SLOTS, timed(1, 100, 100)), BAD_TASK],
    [create(65536 + 1, timed(1, 100, 100)), BAD_TASK],
    [create(1 - 65536, timed(1, 100, 100)), BAD_TASK],
    [create(1, timed(0, 100, 100)), BAD_TIME],
    [create(1, timed(11, 10, 100)), BAD_TIME],
    [create(1, timed(1, 101, 100)), BAD_TIME],
    [create(1, timed(1, 100, 16384)), BAD_TIME],
    [create(1, timed(1, 100, 100, '.offset = 16384')), BAD_TIME],
    [create(1, timed(1, 5, 5)), TOO_FAST],
    [create(1, timed(60, 100, 16383, '.offset = 16383')), OK],
    [create(1, timed(1, 100, 100)), BAD_TASK],
    [create(2, timed(41, 100, 16383)), UNSCHEDULABLE],
    [create(2, timed(40, 100, 16383)), TOO_FAST],
    [create(2, timed(5, 1000, 16383, '.sporadic = 1, .blocks = 1')), OK],
    ...['edf_release(1)', 'edf_block(1)', 'edf_wake(1)', 'edf_sleep(1, 5)'].map((call) => [call, BAD_TASK]),
    ...['edf_release(2)', 'edf_block(2)', 'edf_wake(2)', 'edf_sleep(2, 16383)'].map((call) => [call, OK]),
    ['edf_sleep(2, 16384)', BAD_TIME],
    ['edf_end(65536 + 1)', BAD_TASK],
    ['edf_destroy(65536 + 1)', BAD_TASK],
    ['edf_destroy(1)', OK],
    ['edf_destroy(1)', BAD_TASK],
  ];
  const results = await evaluate(
    calls.map(([call]) => call),
    16,
  );
  expect(results.map(([result, writes], at) => [calls[at][0], result, writes > 0])).toEqual(
    calls.map(([call, result]) => [call, result, result === OK]),
  );
});

// The registers' page is locked, so the first access ends the program, which then says what it had stored.
const STORE_THEN_CALL = (call) => `#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>
#include "edf_driver.c"
volatile uint32_t edf_registers[16384] __attribute__((aligned(65536)));
int stored;
uint32_t edf_mask(void) { return 0; }
void edf_unmask(uint32_t saved) { (void)saved; }
void stop(int number) { (void)number; _exit(write(1, stored ? "stored" : "stale!", 6) < 0); }
int main(void) {
  kinds[3] = EXISTS | SPORADIC | BLOCKS;
  signal(SIGSEGV, stop);
  mprotect((void *)edf_registers, sizeof edf_registers, PROT_NONE);
  stored = 1;
  ${call};
  stored = 0;
}`;

test.each(['edf_end(3)', 'edf_block(3)', 'edf_wake(3)', 'edf_release(3)', 'edf_dispatch()'])(
  'the compiler moves no store across %s',
  async (call) => {
    needs('gcc');
    const { contents } = exportedFiles(chooseHardware({ design: 'compact', dispatcher: true }));
    const seen = (...flags) =>
      inScratchFolder({ ...contents, 'main.c': STORE_THEN_CALL(call) }, async (cwd) => {
        await runChecked('gcc', ['-O3', ...flags, 'main.c', '-o', 'main'], { cwd });
        return runChecked(join(cwd, 'main'), []);
      });
    expect([await seen(), await seen('-DEDF_BARRIER()=(void)0')]).toEqual(['stored', 'stale!']);
  },
);

test('admission gives the verdict of `edf check`', async () => {
  const sets = Array.from({ length: 900 }, (_, stream) => {
    const random = new Random(16, stream);
    const longest = [12, 1000, 2 ** 30 - 1][stream % 3];
    return Array.from({ length: SLOTS }, (_, id) => randomTask(random, id, longest));
  });
  const seen = { [OK]: 0, [UNSCHEDULABLE]: 0, [UNDECIDED]: 0, dense: 0 };
  for (const [at, results] of (await play(sets)).entries()) {
    const admitted = [];
    for (const [id, result] of results.entries()) {
      const tasks = [...admitted, sets[at][id]];
      seen[result]++;
      if (result === UNDECIDED) continue;
      expect([tasks, result]).toEqual([tasks, check(tasks).verdict === 'schedulable' ? OK : UNSCHEDULABLE]);
      if (result !== OK) continue;
      admitted.push(sets[at][id]);
      if (tasks.reduce((sum, { wcet, deadline }) => sum + wcet / deadline, 0) > 1) seen.dense++;
    }
  }
  expect(Math.min(seen[OK], seen[UNSCHEDULABLE], seen.dense)).toBeGreaterThan(1000);
  expect(seen[UNDECIDED]).toBeLessThan(10);
});

test('admission takes a full processor, and says when it gives up', async () => {
  const set = (...rows) =>
    rows.map(([wcet, period, deadline = period], id) => ({ id, wcet, period, deadline }));
  const [p, q] = [99_991, 100_003];
  const thirds = set([1, 3], [2, 6], [3, 9], [1, 2 ** 30 - 1]);
  expect(await play([thirds, set([p, 2 * p], [q, 2 * q, 2 * q - 1])])).toEqual([
    [OK, OK, OK, UNSCHEDULABLE],
    [OK, UNDECIDED],
  ]);
});

test('a destroyed task counts until the processor must have been idle', async () => {
  const task = { wcet: 60, period: 100, deadline: 100 };
  const other = admit({ id: 0, wcet: 30, period: 1000, deadline: 1000 });
  const churn = [admit({ id: 1, wcet: 1, period: 1000, deadline: 1000 }), 'edf_dismiss(&set, 1, 0)'];
  const [share, crowd] = await play(
    [
      [
        other,
        admit({ id: 1, ...task }),
        'edf_dismiss(&set, 1, 5)',
        ...[94, 96].map((now) => admit({ id: 1, ...task, now })),
      ],
      [
        other,
        ...Array(2 * SLOTS)
          .fill(churn)
          .flat(),
      ],
    ],
    String,
  );
  expect(share).toEqual([OK, OK, OK, UNSCHEDULABLE, OK]);
  expect(crowd.indexOf(CROWDED)).toBe(4 * SLOTS - 1);
});

test('no admitted task misses, however others sleep, come and go', async () => {
  const scenarios = Array.from({ length: 200 }, (_, stream) => {
    const random = new Random(17, stream);
    // Some only sleep and some only come and go, so that neither's margin hides a fault in the other's.
    const churns = stream % 2 === 0;
    return Array.from({ length: churns ? 150 : 30 }, (_, step) => {
      const task = randomTask(random, random.between(0, SLOTS - 1), 40);
      const blocks = !churns && random.chance(0.4);
      return {
        ...task,
        ...(blocks && { deadline: Math.min(task.period, 2 * task.wcet) }),
        blocks,
        destroys: churns && random.chance(0.2),
        now: churns ? step : 0,
      };
    });
  });
  const results = await play(scenarios, (step) =>
    step.destroys ? `edf_dismiss(&set, ${step.id}, ${step.now})` : admit(step),
  );
  let wakes = 0;
  for (const [at, steps] of scenarios.entries()) {
    const [model, random, blocking] = [new DispatcherState({ timeBits: 32 }), new Random(18, at), []];
    const carryOut = ({ id, destroys, blocks, wcet, period, deadline }) => {
      if (destroys) return model.request({ action: 'destroy', id });
      blocking[id] = blocks;
      const lengths = { setBudget: wcet, setPeriod: period, setDeadline: deadline, createPeriodic: 0 };
      for (const [action, length] of Object.entries(lengths)) model.request({ action, id, length });
    };
    const taken = steps.filter((_, step) => results[at][step] === OK);
    for (let now = 0; now < 200; now++) {
      taken.filter((step) => step.now === now).forEach(carryOut);
      // To sleep on the last of the budget until just before the deadline earns a new period.
      const job = model.tasks.get(model.next)?.job;
      if (blocking[model.next] && (job.left === 1 || random.chance(0.1)))
        model.request({ action: 'sleep', id: model.next, length: job.deadline - model.now - 1 });
      model.request(model.next === null ? { action: 'idle', id: 0 } : { action: 'run', id: model.next });
      model.pass(1);
      // No job ever ends, so each takes all that it can. It is short if its budget no longer fits before its deadline.
      const short = [...model.tasks.values()].filter(
        ({ id, job }) => !blocking[id] && job.left > Math.max(0, job.deadline - model.now),
      );
      if (short.length > 0) expect.fail(`scenario ${at}, at ${now}: ${JSON.stringify(short)}`);
    }
    wakes += model.counts.wokenPastItsShare ?? 0;
  }
  expect(wakes).toBeGreaterThan(300);
});
