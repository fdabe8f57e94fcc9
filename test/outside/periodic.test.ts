import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { edf } from '../support/edf.ts';
import { outsideSet } from '../support/outside.ts';

const EXPECTED = JSON.parse(readFileSync(outsideSet('periodic', 'expected.json'), 'utf8'));
const SETS = readdirSync(outsideSet('periodic')).filter((name) => name.endsWith('.csv'));

test.each(SETS)('%s gives the figures of SimSo', async (name) => {
  const { until, released, busy, firstMiss, statedVerdict } = EXPECTED[name.replace('.csv', '')];
  const { json } = await edf(['run', outsideSet('periodic', name), '--until', until, '--json']);
  expect(json).toMatchObject({
    agrees: true,
    busy,
    firstMiss: firstMiss && { time: firstMiss },
    ...(statedVerdict && { verdict: statedVerdict }),
  });
  expect(json.tasks.reduce((sum, task) => sum + task.released, 0)).toBe(released);
});

const FORMATS = {
  'csv_bom_expressions.csv': [2, /:8: spreads its tasks over 3 processors/],
  'csv_no_deadline.csv': [0, /priority/],
  'csv_no_header.csv': [2, /no header[\s\S]*--columns/],
  'csv_padded_jitter.csv': [0, /^(?![\s\S]*jitter)/i],
  'rtapp_deadline_comments.json': [0, /reservation of 12000 us/],
  'rtapp_mixed_policies.json': [0, /SCHED_OTHER/],
  'simso_overloaded.xml': [0, /abort_on_miss/],
  'simso_sporadic.xml': [0, /abort_on_miss/],
  'simso_three_processors.xml': [2, /3 processors/],
};

test.each(readdirSync(outsideSet('formats')))('%s runs, or gets its cause named', async (name) => {
  const { code, stderr } = await edf(['run', outsideSet('formats', name)]);
  expect([code, stderr]).toEqual([FORMATS[name][0], expect.stringMatching(FORMATS[name][1])]);
});

test('a jitter of twice the deadline makes a set unschedulable, though its run misses nothing', async () => {
  const { json } = await edf(['run', outsideSet('formats', 'csv_padded_jitter.csv'), '--json']);
  expect(json).toMatchObject({
    firstMiss: null,
    verdict: 'unschedulable',
    reason: expect.stringContaining('T6'),
  });
});

test('on one processor, the file with expressions is refused for those', async () => {
  const { code, stderr } = await edf([
    'run',
    outsideSet('formats', 'csv_bom_expressions.csv'),
    '--processor',
    'all',
  ]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/:7: offset .* is an expression/)]);
});

test('the file without a header runs once its columns are named', async () => {
  const { json } = await edf([
    'run',
    outsideSet('formats', 'csv_no_header.csv'),
    '--columns',
    'offset,wcet,deadline,period',
    '--json',
  ]);
  expect(json).toMatchObject({ until: 241, verdict: 'schedulable', agrees: true });
});

test('the sporadic set responds as its report states', async () => {
  const { json } = await edf(['run', outsideSet('formats', 'simso_sporadic.xml'), '--until', 100, '--json']);
  expect(json.firstMiss).toBeNull();
  expect(json.tasks.map(({ worstResponse }) => worstResponse)).toEqual([1.5, 2, 3.5, 29]);
});
