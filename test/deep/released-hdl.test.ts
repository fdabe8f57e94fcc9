// Users have edited copies of each release's hdl/.
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { inScratchFolder, runNative } from '../../host/toolchain/native-tool.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { releasedHdl } from '../support/released-hdl.ts';
import { needs } from '../support/terminal.ts';

const example = (name) => packagePath('examples', name);

async function on(release, ...args) {
  const { code, json } = await edf([...args, '--hdl', releasedHdl(release), '--json'], {
    cwd: scratchFolder(),
  });
  expect(code).toBe(0);
  return json;
}

async function expectExportToCompile(release, ...flags) {
  needs('iverilog');
  const { files, top } = await on(release, 'export', '--out', scratchFolder(), ...flags);
  const args = ['-g2005', '-s', top, ...files.filter((file) => file.endsWith('.v'))];
  expect(await inScratchFolder({}, (cwd) => runNative('iverilog', args, { cwd }))).toMatchObject({ code: 0 });
}

test.each([
  ['v1', '93b821ab'],
  ['1.1', 'fc62b2d5'],
  ['1.2', 'f0ce805f'],
])('the copy of %s is the released one', (release, hash) => {
  expect(loadSources(releasedHdl(release)).hash.toString(16)).toBe(hash);
});

describe('release 1.0.0', () => {
  const withCopy = (...args) => on('v1', ...args);

  test.each(['selection', 'chain', 'live'])(
    '%s schedules, regresses, counts cycles and exports',
    async (design) => {
      const size = ['--design', design, '--slots', 7, '--time-bits', 16];
      expect(await withCopy('schedule', example('jobs.csv'), ...size)).toMatchObject({
        next: 'attitude',
        agrees: true,
      });
      expect(await withCopy('regress', '--cases', 600, ...size)).toMatchObject({ cases: 600, mismatches: 0 });
      expect(await withCopy('cycles', ...size)).toMatchObject({ agrees: true });
      await expectExportToCompile('v1', ...size);
    },
  );

  test.each([
    ['chain', 'irqRaised, irqMasked, droppedWrites, unmappedWords'],
    ['live', 'irqRaised, irqMasked, droppedWrites, unmappedWords, ticks, commandsAmongTicks'],
  ])('the regression of %s passes, and lists what the copy cannot show', async (design, holes) => {
    const size = ['--design', design, '--slots', 7, '--time-bits', 16];
    const { code, stdout } = await edf(['regress', '--seed', 1, '--hdl', releasedHdl('v1'), ...size], {
      cwd: scratchFolder(),
    });
    expect(/Not exercised\W+(.*)/.exec(stdout)?.[1]).toBe(holes);
    expect(code).toBe(0);
  });

  test('its release unit runs a task set', async () => {
    expect(await withCopy('run', example('tasks.csv'), '--slots', 5)).toMatchObject({
      design: 'live',
      firstMiss: { time: 118, task: 'motors' },
      agrees: true,
    });
  });

  test('its on-chip generator draws the cases that the host expects', async () => {
    expect(await withCopy('regress', '--on-chip', '--slots', 2, '--cases', 500)).toMatchObject({
      cases: 500,
      mismatches: 0,
    });
  });

  test('it builds, also for a board with a pin to hold', async () => {
    expect(await withCopy('build', '--board', 'upduino3', '--slots', 2)).toMatchObject({
      design: 'chain',
      slots: 2,
    });
  });
});

describe('release 1.1', () => {
  const size = ['--design', 'compact', '--slots', 7, '--time-bits', 16];

  test('its dispatcher regresses and exports', async () => {
    expect(await on('1.1', 'regress', '--dispatcher', '--cases', 600, ...size)).toMatchObject({
      cases: 600,
      mismatches: 0,
    });
    await expectExportToCompile('1.1', '--dispatcher', '--bus', 'axi-lite', ...size);
  });

  test('its release unit runs a task set', async () => {
    expect(await on('1.1', 'run', example('tasks.csv'), ...size)).toMatchObject({
      firstMiss: { time: 118, task: 'motors' },
      agrees: true,
    });
  });
});

describe('release 1.2', () => {
  test('its lean dispatcher regresses and exports', async () => {
    const lean = ['--dispatcher', '--lean', '--slots', 6, '--time-bits', 16];
    expect(await on('1.2', 'regress', '--cases', 600, ...lean)).toMatchObject({ cases: 600, mismatches: 0 });
    await expectExportToCompile('1.2', ...lean);
  });

  test('its system on a chip runs threads', async () => {
    const tasks = packagePath('examples', 'kernel', 'tasks.csv');
    expect(await on('1.2', 'kernel', tasks, '--until', '2ms')).toMatchObject({ agrees: true });
  });
});
