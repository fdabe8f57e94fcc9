// The released JSON keys of the commands that `npm test` cannot run.
import { expect, test } from 'vitest';
import { jsonKeys, missingFrom, SLOW_COMMANDS } from '../support/surfaces.ts';

test('none has gone or changed', async () => {
  expect(missingFrom(await jsonKeys(SLOW_COMMANDS), '1.2', 'slow-json-keys')).toEqual([]);
});
