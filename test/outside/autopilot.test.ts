import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bitstreamTools } from '../../host/targets/bitstream.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { outsideSet } from '../support/outside.ts';
import { needs } from '../support/terminal.ts';

async function run(until, ...target) {
  const set = outsideSet('periodic', 'ardupilot_copter.csv');
  return (await edf(['run', set, '--until', until, ...target, '--json'])).json;
}

async function runOnBitstream(until) {
  needs(...bitstreamTools('ice40'));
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
  const result = await run(until, '--bitstream', built.bitstream);
  expect(result).toMatchObject({
    target: 'bitstream',
    board: 'icebreaker',
    slots: 256,
    agrees: true,
    firstMiss: null,
  });
  return result;
}

describe('the autopilot runs on a packed iCEBreaker bitstream, simulated at its pins,', () => {
  test('for 100 ms, as on the virtual board', async () => {
    const { tasks, busy } = await run(100_000);
    expect(await runOnBitstream(100_000)).toMatchObject({ tasks, busy });
  });

  test('with the figures that are stated for it (long)', async () => {
    const { until, released, busy } = JSON.parse(
      readFileSync(outsideSet('periodic', 'expected.json'), 'utf8'),
    ).ardupilot_copter;
    const result = await runOnBitstream(until);
    expect(result.busy).toBe(busy);
    expect(result.tasks.reduce((sum, task) => sum + task.released, 0)).toBe(released);
  });
});
