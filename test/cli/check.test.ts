import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { edf, scratchFile, scratchFolder } from '../support/edf.ts';

const FINE = 'name,wcet,period\na,2.7182818284590451,12\nb,6.0221407599999999,30';

test('check says that no hardware was involved, shows its reading, and compiles nothing', async () => {
  const cache = scratchFolder();
  const { code, stdout } = await edf(['check', scratchFile('fine.csv', FINE), '--require-feasible'], {
    env: { EDF_CACHE_DIR: cache },
  });
  expect([code, readdirSync(cache)]).toEqual([0, []]);
  expect(stdout).toMatch(/no hardware[\s\S]*Reading: .*wcet = "wcet"[\s\S]*Verdict: +schedulable/);
});

test('a miss is an answer, unless --require-feasible is given', async () => {
  const file = scratchFile('jobs.csv', 'id,arrival,remaining,deadline\nscan,0,6,15\nping,8,4,11');
  const { code, json } = await edf(['check', file, '--json']);
  expect([code, (await edf(['check', file, '--require-feasible'])).code]).toEqual([0, 4]);
  expect(json).toMatchObject({
    target: 'model',
    verdict: 'unschedulable',
    simulation: { firstMiss: { time: 11, task: 'ping' } },
    reading: { kind: 'jobs', count: 2 },
  });
});

test.each([
  ['fine', FINE],
  ['large', `wcet,period\n${'1,1000\n'.repeat(10_000)}`],
])('run points to check for a set that is too %s', async (_, content) => {
  expect(await edf(['run', scratchFile('set.csv', content)])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('edf check'),
  });
});

const JITTER = 'name,wcet,period,deadline,jitter\nradar,4,15,9,4\nfusion,3,20,8,2';

test('check shows the worst responses and the room for growth, and of a large set on request', async () => {
  const { stdout } = await edf(['check', scratchFile('set.csv', JITTER)]);
  expect(stdout).toMatch(/radar +9 +10 +LATE[\s\S]*Demand test: exact[\s\S]*shrink to 0.8571 times/);
  const large = scratchFile('large.csv', `wcet,period\n${'1,1000\n'.repeat(100)}`);
  expect((await edf(['check', large])).stdout).toContain('--margins');
  const { margins } = (await edf(['check', large, '--margins', '--json'])).json;
  expect([margins.growth, margins.tasks[0].worstResponse]).toEqual([10, 100]);
});

test('--ignore may be repeated', async () => {
  const file = scratchFile('set.csv', 'name,wcet,period,overhead,depends on\na,1,5,1,\nb,1,5,1,a');
  expect(await edf(['check', file, '--ignore', 'overhead'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--ignore "depends on"'),
  });
  expect((await edf(['check', '--ignore', 'overhead', '--ignore', 'Depends on', file])).code).toBe(0);
});

test.each([
  [JITTER, 'released as it arrives', 'unschedulable'],
  [JITTER.replace(',4\n', ',1\n'), 'released as it arrives', 'schedulable'],
  ['name,wcet,min_interarrival,deadline,offset\na,4,14,5,0\nb,3,14,6,7', 'once a period', 'unschedulable'],
  ['Task,C,T,D,O,type\na,2,8,2,0,\nb,2,8,2,4,\nc,1,8,4,0,sporadic', 'once a period', 'schedulable'],
  ['Task,C,T,D,O,J\na,2,8,4,0,2\nb,2,8,2,3,0', 'released as it arrives', 'unschedulable'],
  ['Task,C,T,D,B\na,2,10,5,4\nb,14,100,100,0', 'no job is blocked', 'unschedulable'],
])(
  'a run of %j misses nothing, says that jobs are %s, and judges all patterns',
  async (content, pattern, verdict) => {
    const { code, json } = await edf([
      'run',
      scratchFile('set.csv', content),
      '--require-feasible',
      '--json',
    ]);
    expect(json).toMatchObject({
      agrees: true,
      firstMiss: null,
      pattern: expect.stringContaining(pattern),
      verdict,
    });
    expect(code).toBe(verdict === 'schedulable' ? 0 : 4);
  },
);
