// The checker behind `npm run manual`, on made-up pages.
import { expect, test } from 'vitest';
import { runPage } from '../../scripts/manual/page.ts';
import { standIns } from '../support/edf.ts';

async function outcomesOf(language, lines, edf = 'exit 0') {
  const { cwd, env } = standIns({ edf });
  const page = ['```text', 'false', '```', `\`\`\`${language}`, ...lines, '```'].join('\n');
  const results = await runPage(page, { place: 'clone', cwd, env });
  return results.map(({ outcome }) => outcome);
}

test('the commands of a page share a shell, and may span lines', async () => {
  const lines = [
    '# no command',
    'mkdir a && cd a',
    "cat > b <<'END'",
    'false',
    'END',
    'test -f \\',
    '  ../a/b',
  ];
  expect(await outcomesOf('sh', lines)).toEqual(['passed', 'passed', 'passed']);
});

test.each([
  ['passed', '$ seq 4', '1', '...', '4'],
  ['passed', '$ echo 9 cases with seed 1234567, in 0.3 s', '9 cases  with seed 7654321, in 2.5 s'],
  ['passed', '$ (exit 4)  # exit code 4'],
  ['passed', '$ echo error: no; (exit 2); echo code $?', 'error: no', 'code 2'],
  ['FAILED', '$ true  # exit code 4'],
  ['FAILED', '$ false'],
  ['FAILED', '$ exit 0'],
  ['FAILED', '$ false &'],
  ['FAILED', '$ echo 12', '1'],
  ['FAILED', '$ seq 4', '4', '1'],
  ['FAILED', '$ echo missed at 10 ms', 'missed at 11 ms'],
  ['FAILED', '$ echo error: no', 'error: no'],
  ['not run', '$ npm run bench'],
])('the outcome is "%s" for `%s`', async (outcome, ...lines) => {
  expect(await outcomesOf('console', lines)).toEqual([outcome]);
});

test.each([
  ['found no board, as it should', 'echo error: no serial port belongs to a board; exit 3'],
  ['FAILED', 'echo error: timing is not met; exit 3'],
  ['FAILED', 'exit 0'],
])('the outcome is "%s" for a flash that does `%s`', async (outcome, edf) => {
  expect(await outcomesOf('sh', ['edf flash --board icestick'], edf)).toEqual([outcome]);
});
