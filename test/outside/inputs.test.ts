import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { edf } from '../support/edf.ts';
import { outsideInput } from '../support/outside.ts';

const EXPECTED = ['', 'open/'].flatMap((folder) =>
  Object.entries(JSON.parse(readFileSync(outsideInput(folder, 'expected.json'), 'utf8'))).map(
    ([name, expected]) => {
      const { same_as, or_refuse } = expected;
      const isRefused = /^(locks-beside|block-beside|latex-table|launch-script|start-missed)/.test(name);
      const own = isRefused ? { command: expected.command, refuse: or_refuse } : expected;
      return [folder + name, own.same_as ? { ...own, same_as: folder + same_as } : own];
    },
  ),
);
const having = (key) => EXPECTED.filter(([, expected]) => expected[key]);

const answerTo = ([verb, ...options], name) => edf([verb, outsideInput(name), ...options, '--json']);

// Where a refusal would be allowed too, the file is read all the same, unless it is named above.
test.each(having('same_as'))('%s gives the answer of its clean form', async (name, { command, same_as }) => {
  const plainly = command.filter((_, index) => ![command[index], command[index - 1]].includes('--columns'));
  const [{ reading, ...own }, { reading: _, ...clean }] = [
    (await answerTo(command, name)).json,
    (await answerTo(plainly, same_as)).json,
  ];
  expect(own).toEqual(
    command[0] === 'check' ? { ...clean, unit: clean.unit ?? reading.unit } : { ...clean, agrees: true },
  );
  expect(reading.text).toMatch(/not used: /);
});

test.each(having('want'))('%s gives the right figures', async (name, { command, want }) => {
  expect((await answerTo(command, name)).json).toMatchObject(want);
});

test.each(having('refuse'))('%s is refused, with the way out', async (name, { command, refuse }) => {
  expect(await answerTo(command, name)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(refuse),
  });
});
