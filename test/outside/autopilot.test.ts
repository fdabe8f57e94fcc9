import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bitstreamTools } from '../../host/targets/bitstream.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { outsideSet } from '../support/outside.ts';
import { needs } from '../support/terminal.ts';

test('the autopilot runs on a packed iCEBreaker bitstream, simulated at its pins', async () => {
  needs(...bitstreamTools('ice40'));
  const { until, released, busy } = JSON.parse(
    readFileSync(outsideSet('periodic', 'expected.json'), 'utf8'),
  ).ardupilot_copter;
  const size = ['--design', 'compact', '--release-unit', '--slots', 256, '--time-bits', 32];
  const { json: built } = await edf([
    'build',
    '--board',
    'icebreaker',
    ...size,
    '--out',
    scratchFolder(),
    '--json',
  ]);
  const set = outsideSet('periodic', 'ardupilot_copter.csv');
  const { json } = await edf(['run', set, '--until', until, '--bitstream', built.bitstream, '--json']);
  expect(json).toMatchObject({
    target: 'bitstream',
    board: 'icebreaker',
    slots: 256,
    agrees: true,
    busy,
    firstMiss: null,
  });
  expect(json.tasks.reduce((sum, task) => sum + task.released, 0)).toBe(released);
});
