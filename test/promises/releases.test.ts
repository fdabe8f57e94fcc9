// The fixtures in 1.1/ and 1.2/ stand for programs and files that users hold. Add to them, but never change them.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { edf } from '../support/edf.ts';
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
