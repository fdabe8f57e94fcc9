// The fixtures in 1.1/ and 1.2/ stand for programs and files that users hold. Add to them, but never change them.
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { readBuildRecord } from '../../host/targets/bitstream-manifest.ts';
import { starterPath } from '../support/cores.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { missingFrom, SURFACES } from '../support/surfaces.ts';

const path = (...names) => packagePath('test', 'fixtures', ...names);

// A release's file has what that release added.
test.each(Object.keys(SURFACES))('none of the released %s has gone or changed', async (surface) => {
  const releases = ['1.1', '1.2'].filter((release) => existsSync(path(release, `${surface}.txt`)));
  const present = await SURFACES[surface]();
  expect(releases).not.toEqual([]);
  expect(releases.flatMap((release) => missingFrom(present, release, surface))).toEqual([]);
});

test.each([
  ['1.1', 'failing-dispatch.json'],
  ['1.2', 'failing-lean.json'],
])('a failure of the dispatcher that release %s saved still replays', async (...names) => {
  const { json } = await edf(['regress', '--replay', path(...names), '--json']);
  expect(json).toMatchObject({ design: 'compact', mismatches: 0 });
  expect(json.cases).toBeGreaterThan(0);
});

test("a failure of a user's core that release 1.2 saved still finds the core, and replays", async () => {
  const cwd = scratchFolder();
  copyFileSync(path('1.2', 'failing-core.json'), join(cwd, 'failure.json'));
  copyFileSync(starterPath('table'), join(cwd, 'my_table.v'));
  const { json } = await edf(['regress', '--replay', 'failure.json', '--json'], { cwd });
  expect(json).toMatchObject({ design: 'my_table', cases: 1, mismatches: 0 });
});

test.each(['manifest-soc.json', 'manifest-core.json'])(
  'the description of a bitstream in %s, of release 1.2, still opens whole',
  async (name) => {
    const file = path('1.2', name);
    expect(await readBuildRecord(file)).toMatchObject(JSON.parse(readFileSync(file, 'utf8')));
  },
);
