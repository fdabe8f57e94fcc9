import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../host/base/errors.ts';
import { packagePath } from '../../host/base/paths.ts';
import { loadBoard } from '../../host/boards/board-file.ts';
import { readJobs } from '../../host/input/read-jobs.ts';
import { readTasks } from '../../host/input/read-tasks.ts';
import { readFailure } from '../../host/operations/regress/saved-failure.ts';
import { planRun } from '../../host/operations/run/plan.ts';
import { planSchedule } from '../../host/operations/schedule/plan.ts';
import { readManifest } from '../../host/targets/bitstream-manifest.ts';
import { scratchFile } from '../support/edf.ts';
import { holds } from '../support/property.ts';
import { RT_APP, SIMSO } from '../support/samples.ts';

const text = (...path) => readFileSync(packagePath(...path), 'utf8');
const SCRAPS = [
  '',
  ',',
  ';',
  '"',
  '\n',
  '-',
  '.',
  '0',
  '9e99',
  'Hz',
  'ms',
  '{',
  '}',
  '[',
  ']',
  '<',
  '>',
  '&',
  ':',
  'null',
  '__proto__',
  '\0',
  'é',
];

/** Bytes at random, or a good file with a few cuts and splices, which gets much further in. */
function spoiled(sample) {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(6), fc.constantFrom(...SCRAPS));
  const edited = fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce((now, [at, cut, scrap]) => now.slice(0, at) + scrap + now.slice(at + cut), sample),
    );
  return fc.oneof({ weight: 5, arbitrary: edited }, { weight: 1, arbitrary: fc.uint8Array() });
}

const jobs = async (file) => planSchedule({ set: await readJobs(file) }).needs;
const tasks = async (file) => planRun({ set: await readTasks(file) });

test.each([
  ['job CSV', 'a.csv', jobs, text('examples', 'jobs.csv')],
  [
    'job JSON',
    'a.json',
    jobs,
    '[{"id":"a","deadline":10,"remaining":2.5,"active":true},{"id":2,"deadline":4,"remaining":1}]',
  ],
  ['task CSV', 'a.csv', tasks, text('examples', 'tasks.csv')],
  ['SimSo', 'a.xml', tasks, SIMSO],
  ['rt-app', 'a.json', tasks, RT_APP],
  ['board files', 'a.json', loadBoard, text('host', 'boards', 'data', 'upduino3.json')],
  ['saved tables', 'a.json', readFailure, text('test', 'fixtures', 'failing-table-v1.json')],
  ['saved operations', 'a.json', readFailure, text('test', 'fixtures', 'failing-operations-v1.json')],
  ['bitstream manifests', 'a.json', readManifest, text('test', 'fixtures', 'bitstream-manifest-v1.json')],
])('the reader of %s gives a result or a clear error for any bytes', async (_, name, reader, sample) => {
  const file = scratchFile(name, sample);
  expect(await reader(file)).toBeTypeOf('object');
  await holds(
    fc.asyncProperty(spoiled(sample), async (content) => {
      writeFileSync(file, content);
      const outcome = await reader(file).catch((error) => error);
      if (!(outcome instanceof Error)) return;
      if (!(outcome instanceof InputError)) throw outcome;
      expect(outcome.message).toContain(name);
    }),
  );
});
