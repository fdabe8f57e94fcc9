import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { planRun } from '../../host/operations/run/plan.ts';
import { TimelineRecorder } from '../../host/report/timeline-recorder.ts';
import { edf, scratchFile, scratchFolder } from '../support/edf.ts';

const EXAMPLE = packagePath('examples', 'tasks.csv');
const SMALL = ['--slots', 7, '--time-bits', 24];

test('the example misses, and its trace holds the busy time', async () => {
  const trace = join(scratchFolder(), 'trace.json');
  const { code, json } = await edf([
    'run',
    EXAMPLE,
    '--until',
    '0.2s',
    '--trace',
    trace,
    '--require-feasible',
    '--json',
    ...SMALL,
  ]);
  expect(code).toBe(4);
  expect(json).toMatchObject({
    design: 'live',
    until: 200,
    unit: 'ms',
    firstMiss: { time: 118, task: 'motors' },
    verdict: 'unschedulable',
    agrees: true,
  });
  expect(json.tasks.map(({ released }) => released)).toEqual([40, 20, 8, 5, 4]);

  const { traceEvents } = JSON.parse(readFileSync(trace, 'utf8'));
  expect(traceEvents.filter(({ ph }) => ph === 'X').reduce((sum, { dur }) => sum + dur, 0)).toBe(
    1000 * json.busy,
  );
  expect(traceEvents.find(({ name }) => name === 'miss')).toMatchObject({ ts: 118_000, tid: 1 });
});

test('without a size it runs on compact, with the figures of live', async () => {
  const { json: onCompact } = await edf(['run', EXAMPLE, '--json']);
  const { json: onLive } = await edf(['run', EXAMPLE, '--json', ...SMALL]);
  expect(onCompact).toEqual({ ...onLive, design: 'compact', slots: 1024, timeBits: 32, agrees: true });
});

test('1,024 tasks need no other compile, and one more is sent to `check`', async () => {
  const setOf = (count) =>
    scratchFile(
      'many.csv',
      ['name,wcet,period', ...Array.from({ length: count }, (_, i) => `t${i},1,${2000 + i}`)].join('\n'),
    );
  const { json, stderr } = await edf(['run', setOf(1024), '--until', 3000, '--json']);
  expect(json).toMatchObject({ slots: 1024, agrees: true, busy: 2024, firstMiss: null });
  expect(stderr).not.toContain('Compiling');
  expect(await edf(['run', setOf(1025)])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('edf check'),
  });
});

test('a common factor is divided out', async () => {
  const file = scratchFile('big.csv', 'name,wcet,period\na,1000000,4000000\nb,2000000,6000000');
  expect((await edf(['run', file, '--json', ...SMALL])).json).toMatchObject({
    until: 24_000_000,
    busy: 14_000_000,
    unit: null,
    verdict: 'schedulable',
  });
});

test.each([
  ['name,wcet,period\na,1,0', [], 'set.csv:2: the period of a must be above 0'],
  ['name,wcet,period\na,1,5', ['--until', '5ms'], 'the file names none'],
  ['name,wcet,period\na,1,5', ['--until', '0'], 'until must be above 0'],
  ['name,wcet,period', [], 'there are no tasks'],
  ['name,wcet,period\na,2,1', ['--until', '1e10'], 'if late jobs run on'],
])('refusal %#, which leaves an older report alone', async (content, flags, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'old.html'), 'old');
  const { code, stderr } = await edf(
    ['run', scratchFile('set.csv', content), '--html', 'old.html', ...flags],
    { cwd },
  );
  expect(code).toBe(2);
  expect(stderr).toContain(message);
  expect([readdirSync(cwd), readFileSync(join(cwd, 'old.html'), 'utf8')]).toEqual([['old.html'], 'old']);
});

test('of a run that is too long, the page keeps the part around the first miss', () => {
  const recorder = new TimelineRecorder(
    planRun({ set: { tasks: [{ name: 'a', wcet: 1, period: 2 }] } }),
    100,
  );
  for (let time = 0; time < 1000; time++)
    recorder.add({ time, task: 0, type: time === 700 ? 'miss' : 'release' });
  const { from, to, lanes } = recorder.finish({ until: 1000, onMiss: 'continue' });
  expect(lanes[0].misses).toEqual([700]);
  expect([from < 690, to > 710, to - from <= 100]).toEqual([true, true, true]);
});

test.each([
  ['--slots', 1024, 2],
  ['--time-bits', 32, 300],
])(
  '%s %i with %i tasks runs on compact, since live does not come in that size',
  async (flag, size, count) => {
    const rows = Array.from({ length: count }, (_, task) => `t${task},1,1000\n`);
    const file = scratchFile('set.csv', `name,wcet,period\n${rows.join('')}`);
    const { json } = await edf(['run', file, flag, size, '--until', 5, '--json']);
    expect(json).toMatchObject({ design: 'compact', slots: 1024, agrees: true });
  },
);

test('a run loads few files of code, since each slows its start', async () => {
  const [args, folder] = [['run', EXAMPLE, '--until', 5], scratchFolder()];
  // The first may have to compile.
  await edf(args);
  expect(await edf(args, { env: { NODE_V8_COVERAGE: folder } })).toMatchObject({ code: 0 });
  const scripts = readdirSync(folder).flatMap((name) => JSON.parse(readFileSync(join(folder, name))).result);
  const files = scripts.filter(({ url }) => url.startsWith('file:'));
  expect(files.length).toBeGreaterThan(0);
  expect(files.length).toBeLessThanOrEqual(35);
});
