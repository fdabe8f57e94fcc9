import { expect, test } from 'vitest';
import { edf } from '../support/edf.ts';
import { kernel } from '../support/kernel.ts';
import { outsideSet } from '../support/outside.ts';

const run = (name, scheduler, flags) =>
  kernel([outsideSet('periodic', `${name}.csv`), '--scheduler', scheduler, '--json', ...flags]);

test.each(['ardupilot_copter', 'rosace', 'rosace_offsets'])(
  '%s runs as threads, with the jobs of `edf run` and no miss',
  async (name) => {
    const flags = ['--until', 10_000];
    const ideal = await edf(['run', outsideSet('periodic', `${name}.csv`), ...flags, '--json']);
    const counts = ({ json }) =>
      json.tasks.map(({ released, completed, missed }) => [released, completed, missed]);
    for (const scheduler of ['hardware', 'software'])
      expect(counts(await run(name, scheduler, flags))).toEqual(counts(ideal));
  },
);

test.each(['ardupilot_copter', 'rosace', 'rosace_offsets'])(
  '%s runs on the system on a chip, with the jobs of `edf run`',
  async (name) => {
    const args = [outsideSet('periodic', `${name}.csv`), '--until', 100_000, '--json'];
    const [ideal, real] = [await edf(['run', ...args]), await edf(['kernel', ...args])];
    const counts = ({ json }) =>
      json.tasks.map(({ released, completed, missed }) => [released, completed, missed]);
    expect([counts(real), real.json.agrees, real.json.traceLost]).toEqual([counts(ideal), true, false]);
  },
);

// Three are unschedulable, one leaves the kernel no time, and one has a deadline after its period.
test.each([
  ['generic_avionics', 'ms', /could then be missed/],
  ['overload', 'ms', /could then be missed/],
  ['qpa_5', 'us', /could then be missed/],
  ['linux_doc_density', 'ms', /longer than its deadline/],
  ['qpa_8', 'us', /deadline of T6 is longer than its period/],
])('%s is refused', async (name, unit, message) => {
  const { code, stderr } = await run(name, 'software', ['--until', 1, '--unit', unit]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
