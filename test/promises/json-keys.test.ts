import { test } from 'vitest';
import { edf, scratchFolder } from '../support/edf.ts';
import { expectPromisedKeys, QUICK_COMMANDS } from '../support/json-keys.ts';

test.each(Object.entries(QUICK_COMMANDS))('%s still has its JSON keys', async (command, args) => {
  expectPromisedKeys(command, (await edf([...args, '--json'], { cwd: scratchFolder() })).json);
});
