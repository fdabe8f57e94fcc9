// The exported C, compiled for this machine. kernel.test.ts runs it on the Verilog.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../host/cases/random.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { check } from '../../host/model/analysis/check.ts';
import { requestsToChange, requestsToCreate } from '../../host/model/dispatcher/requests.ts';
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
int change(unsigned id, struct edf_task task) { return edf_change(id, &task); }
int admit(unsigned id, uint32_t budget, uint32_t period, uint32_t deadline, bool blocks, bool keeps_phase, uint32_t now) {
  return edf_admit(&set, id, &(struct edf_task){budget, period, deadline, 0, false, blocks, keeps_phase, false}, now);
}
int amend(unsigned id, uint32_t budget, uint32_t period, uint32_t deadline, uint32_t now) {
  enum edf_result result = edf_amend(&set, id, &(struct edf_task){.budget = budget, .period = period, .deadline = deadline}, now);
  if (result == EDF_OK) edf_amended(&set, id, now);
  return result;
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
const admit = ({ id, wcet, period, deadline, blocks = false, keepsPhase = false, now = 0 }) =>
  `admit(${[id, wcet, period, deadline, blocks, keepsPhase, now]})`;
const amend = ({ id, wcet, period, deadline, now = 0 }) => `amend(${[id, wcet, period, deadline, now]})`;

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
  const change = (id, fields) => `change(${id}, (struct edf_task){${fields}})`;
  const timed = (budget, deadline, period, more = '') =>
    `.budget = ${budget}, .deadline = ${deadline}, .period = ${period}, ${more}`;
  const openOther = (register, bit) =>
    `(registers[${register} / 4] ^= ${bit}, registers[63] = edf_open(48), registers[${register} / 4] ^= ${bit}, registers[63])`;
  const calls = [
    [create(1, timed(1, 100, 100)), ABSENT],
    ...['edf_create_background(1)', change(1, timed(1, 100, 100)), 'edf_notify(1)'].map((call) => [
      call,
      ABSENT,
    ]),
    ['edf_open(0)', BAD_TIME],
    ['edf_open((1 << 24) + 5)', BAD_TIME],
    [openOther('EDF_REG_CONTROL', 'EDF_CONTROL_PRESENT_MASK'), ABSENT],
    [openOther('EDF_REG_ID', 'EDF_PUT(ID_MAGIC, 1)'), ABSENT],
    ...['DESIGN', 'SLOTS', 'TIME_BITS', 'LEAN'].map((field) => [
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
    ...[1, 5, SLOTS, 65536 + 2].flatMap((id) =>
      [`edf_wait(${id}, 5)`, `edf_wait_forever(${id})`, `edf_notify(${id})`].map((call) => [call, BAD_TASK]),
    ),
    ...['edf_wait(2, 16383)', 'edf_wait_forever(2)', 'edf_notify(2)'].map((call) => [call, OK]),
    ...['edf_wait(2, 16384)', 'edf_wait(2, UINT32_MAX)'].map((call) => [call, BAD_TIME]),
    ...[1, SLOTS, 65536 + 3].map((id) => [`edf_create_background(${id})`, BAD_TASK]),
    ...['edf_create_background(3)', 'edf_sleep(3, 5)', 'edf_notify(3)'].map((call) => [call, OK]),
    [create(3, timed(1, 1000, 1000)), BAD_TASK],
    ...[3, 5, SLOTS, 65536 + 1].map((id) => [change(id, timed(1, 1000, 1000)), BAD_TASK]),
    ...['sporadic', 'blocks', 'keeps_phase', 'reclaims'].map((flag) => [
      change(1, timed(1, 100, 16383, `.${flag} = 1`)),
      BAD_TASK,
    ]),
    ...[timed(0, 100, 100), timed(11, 10, 100), timed(1, 101, 100), timed(1, 100, 16384)].map((times) => [
      change(1, times),
      BAD_TIME,
    ]),
    [change(1, timed(100, 100, 16383)), UNSCHEDULABLE],
    [change(1, timed(98, 100, 16383)), UNSCHEDULABLE],
    [change(2, timed(4, 1000, 16383, '.sporadic = 1, .blocks = 1')), OK],
    [change(2, timed(6, 900, 16000)), OK],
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
  has_calls = true;
  signal(SIGSEGV, stop);
  mprotect((void *)edf_registers, sizeof edf_registers, PROT_NONE);
  stored = 1;
  ${call};
  stored = 0;
}`;

test.each(['edf_end(3)', 'edf_block(3)', 'edf_wake(3)', 'edf_release(3)', 'edf_notify(3)', 'edf_dispatch()'])(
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

test('a task that keeps its phase counts for its rate in the long run, and for its density until its deadline', async () => {
  const loop = { id: 0, wcet: 20, period: 100, deadline: 40, blocks: true };
  const [slow, quick] = [
    { id: 1, period: 1000, deadline: 1000 },
    { id: 1, period: 10, deadline: 10 },
  ];
  const beside = (task, other, wcet) => [task, { ...other, wcet }];
  const keeping = { ...loop, keepsPhase: true };
  const results = await play([
    ...[490, 501].map((wcet) => beside(loop, slow, wcet)),
    ...[790, 801].map((wcet) => beside(keeping, slow, wcet)),
    ...[5, 6].map((wcet) => beside(keeping, quick, wcet)),
  ]);
  expect(results.map(([, result]) => result === OK)).toEqual([true, false, true, false, true, false]);
});

describe('a change', () => {
  const task = (id, wcet, period = 100, deadline = period, now = 0) => ({ id, wcet, period, deadline, now });
  const PAIR = [admit(task(0, 50)), admit(task(1, 40))];
  const results = async (...steps) => (await play([[...PAIR, ...steps]], String))[0].slice(PAIR.length);

  test('can fill the processor, at the same rate or another', async () => {
    expect(await results(amend(task(1, 51)), amend(task(1, 50)))).toEqual([UNSCHEDULABLE, OK]);
    expect(await results(amend(task(1, 501, 1000)), amend(task(1, 490, 1000)))).toEqual([UNSCHEDULABLE, OK]);
  });

  test('of a task with a short deadline counts for its rate, not for its density', async () => {
    const steps = [admit(task(2, 4, 100, 10)), amend(task(2, 4, 50, 10))];
    expect(await results(...steps)).toEqual([OK, OK]);
  });

  test('frees a budget once the processor must have been idle', async () => {
    const raise = (now) => amend(task(1, 80, 100, 100, now));
    expect(await results(amend(task(0, 10, 100, 100, 5)), raise(95), raise(96))).toEqual([
      OK,
      UNSCHEDULABLE,
      OK,
    ]);
  });

  test('that only lowers a budget is taken while former times still count, and in a set that is crowded', async () => {
    const churn = [admit(task(7, 1, 100_000)), 'edf_dismiss(&set, 7, 0)'];
    const crowd = Array(2 * SLOTS - 2)
      .fill(churn)
      .flat();
    const lowered = [amend(task(1, 450, 1000)), amend(task(1, 300, 1000)), amend(task(0, 1))];
    expect((await results(...crowd, admit(task(7, 1, 100_000)), ...lowered)).slice(-4)).toEqual([
      CROWDED,
      OK,
      OK,
      OK,
    ]);
  });
});

// Each scenario does one thing, so that no other's margin hides a fault in that.
const MISCHIEF = ['sleep', 'come and go', 'keep their phase', 'change', 'keep their phase and change'];

test.each(MISCHIEF)('no admitted task misses, however others %s', async (mischief) => {
  const [churns, changes] = [mischief === 'come and go', mischief.includes('change')];
  const keepsPhase = mischief.includes('phase');
  const scenarios = Array.from({ length: 100 }, (_, stream) => {
    const random = new Random(17, stream);
    return Array.from({ length: churns || changes ? 200 : 30 }, (_, step) => {
      const task = randomTask(random, random.between(0, changes ? 4 : SLOTS - 1), 40);
      const blocks = (mischief === 'sleep' || keepsPhase) && random.chance(0.4);
      const call = churns && random.chance(0.2) ? 'destroy' : changes && step > 10 ? 'change' : 'create';
      return {
        ...task,
        ...(blocks && !keepsPhase && { deadline: Math.min(task.period, 2 * task.wcet) }),
        ...{ blocks, keepsPhase, call },
        now: churns || changes ? step : 0,
      };
    });
  });
  const toC = { create: admit, change: amend, destroy: ({ id, now }) => `edf_dismiss(&set, ${id}, ${now})` };
  const results = await play(scenarios, (step) => toC[step.call](step));
  let happened = 0;
  for (const [at, steps] of scenarios.entries()) {
    const [model, random, blocking] = [new DispatcherState({ timeBits: 32 }), new Random(18, at), []];
    const carryOut = ({ call, id, blocks, wcet: budget, period, deadline }) => {
      const task = { budget, period, deadline, keepsPhase };
      const requests = {
        create: requestsToCreate,
        change: requestsToChange,
        destroy: () => [{ action: call, id }],
      };
      if (call === 'create') blocking[id] = blocks;
      for (const request of requests[call](id, task)) model.request(request);
    };
    const taken = steps.filter((_, step) => results[at][step] === OK);
    for (let now = 0; now < 260; now++) {
      taken.filter((step) => step.now === now).forEach(carryOut);
      // To sleep on the last of the budget until just before the deadline earns a new period, or else bunches two budgets.
      const job = model.tasks.get(model.next)?.job;
      if (blocking[model.next] && (job.left === 1 || random.chance(keepsPhase ? 0.5 : 0.1))) {
        const length =
          job.deadline - model.now - (keepsPhase ? random.between(1, job.deadline - model.now) : 1);
        model.request({ action: 'sleep', id: model.next, length });
      }
      model.dispatch();
      model.pass(1);
      // No job ever ends, so each takes all that it can. It is short if its budget no longer fits before its deadline.
      const short = [...model.tasks.values()].filter(
        ({ id, job }) => !blocking[id] && job.left > Math.max(0, job.deadline - model.now),
      );
      if (short.length > 0) expect.fail(`scenario ${at}, at ${now}: ${JSON.stringify(short)}`);
    }
    happened += model.counts[changes ? 'change' : churns ? 'destroy' : 'wokenPastItsShare'] ?? 0;
  }
  expect(happened).toBeGreaterThan(300);
});
