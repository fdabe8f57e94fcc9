// The promise of docs/isolation.md, on seeded random sets that fill what admission allows.
import { describe, expect, test } from 'vitest';
import { isolatedTiming } from '../../host/designs/timing.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { masterOf } from '../../scripts/rigs/wishbone.ts';
import { withFault } from '../support/exports.ts';
import { releasedHdl } from '../support/released-hdl.ts';
import { boundsOf } from '../verification/isolation/bounds.ts';
import { AMBUSH, BURST, CHURN, NAPPER, SHIFT, STORM } from '../verification/isolation/cases.ts';
import { drawTrial } from '../verification/isolation/draw.ts';
import { create } from '../verification/isolation/driver.ts';
import { longestEvents, withStopwatch } from '../verification/isolation/events.ts';
import { Processor, rigOf } from '../verification/isolation/processor.ts';
import { MISBEHAVIOURS } from '../verification/isolation/threads.ts';
import { runTrial } from '../verification/isolation/trial.ts';
import { keepsRules } from '../verification/mutation/dispatcher-checks.ts';
import { CHECKED_DISPATCHER, keepsIsolationRules } from '../verification/mutation/isolation-checks.ts';

const sized = (design, slots, timeBits) => chooseHardware({ design, slots, timeBits, dispatcher: true });
const lean = (slots, timeBits) => chooseHardware({ slots, timeBits, dispatcher: true, lean: true });
const [SMALL, LARGE, COMPACT, LIVE] = [
  lean(8, 32),
  lean(64, 32),
  sized('compact', 64, 32),
  sized('live', 6, 12),
];

function* outcomes(rig, hardware, units, seeds) {
  for (let seed = 1; seed <= seeds; seed++)
    for (const unit of units) {
      const trial = drawTrial(rig, hardware, unit, seed);
      yield { trial, ...runTrial(rig, trial, boundsOf(hardware, trial)) };
    }
}

// The clock of 12 bits wraps in each run.
describe.each([
  ['lean 8 x 32', SMALL, [1, 2, 7, 48, 1000, 12_000], 60],
  ['lean 64 x 32', LARGE, [1, 48, 4800], 30],
  ['compact 64 x 32', COMPACT, [48], 30],
  ['live 6 x 12', LIVE, [8, 48, 5000], 60],
])('on %s', (_, hardware, units, seeds) => {
  test.each(units)(
    'with a unit of %i cycles, each honest task gets its budget by each deadline',
    async (unit) => {
      const all = [...outcomes(await rigOf(exportedFiles(hardware)), hardware, [unit], seeds)];
      expect(
        all.filter(({ broken, results }) => broken.length > 0 || results.some((result) => result !== 'ok')),
      ).toEqual([]);
      const behaviours = new Set(all.flatMap(({ trial }) => trial.tasks.map(({ does }) => does)));
      expect([...behaviours].sort()).toEqual(['honest', ...Object.keys(MISBEHAVIOURS)].sort());
      expect(all.reduce((sum, { jobs }) => sum + jobs, 0)).toBeGreaterThan(4 * seeds);
    },
  );
});

test.each([
  ['a task that naps', NAPPER(4800), /^task 0 ran for/],
  ['a storm on the event inputs', STORM, /^the bus hangs/],
  ['a burst of releases', BURST, /^task 0 missed/],
])('the Verilog of release 1.1 fails with %s', async (_, trial, failure) => {
  const hardware = sized('compact', 128, 32);
  const rig = await rigOf(exportedFiles(hardware, 'generic', releasedHdl('1.1')));
  expect(runTrial(rig, trial, boundsOf(hardware, trial)).broken).toContainEqual(
    expect.stringMatching(failure),
  );
});

test.each([
  [
    'admission counts no costs',
    SMALL,
    'edf_driver.c',
    'judge(set, &admitted_costs)',
    'judge(set, &no_costs)',
  ],
  ['all tasks are in one lane', LARGE, 'edf_driver.c', 'URGENCY, share->urgency)', 'URGENCY, 0)'],
  [
    'a part of a unit is forgotten at a switch',
    SMALL,
    'edf_dispatch_meter.v',
    'word_i[23:0] ^ FIRST',
    'FIRST',
  ],
  [
    'waking forgives a part of a unit',
    SMALL,
    'edf_dispatch_sequencer.v',
    '(renews ? FILL_PART : FILL_LEFT)',
    'FILL_PART',
  ],
  [
    'the inputs do not take turns with the processor',
    SMALL,
    'edf_dispatch_slot.v',
    '(processor_was_last || !wants_i)',
    '1',
  ],
  [
    'the cycles before a switch are not counted as used',
    SMALL,
    'edf_dispatch_usage.v',
    'owes ? owed :',
    "owes ? 4'd0 :",
  ],
  [
    'spare time comes before a budget',
    SMALL,
    'edf_dispatch_trees.v',
    '(!holds_timed && (by_time_o ||',
    '(plays_spare && holds_timed) || (!holds_timed && (by_time_o ||',
  ],
  ['requests wait for all timers', LARGE, 'edf_dispatch_sequencer.v', '!(isolates_i && asked_i &&', '!(0 &&'],
])('the random sets notice if %s', async (_, hardware, file, from, to) => {
  const rig = await rigOf(withFault(exportedFiles(hardware), { file, from, to }));
  let noticed = false;
  for (const { broken } of outcomes(rig, hardware, [1, 48, 1000], 60)) {
    noticed = broken.length > 0;
    if (noticed) break;
  }
  expect(noticed).toBe(true);
});

test('the checks at the port notice if an access does not wait for an event input whose turn it is', async () => {
  const fault = { file: 'edf_dispatch_slot.v', from: ' && !(has_own && processor_was_last)', to: '' };
  const { powerOn } = await rigOf(withFault(exportedFiles(CHECKED_DISPATCHER), fault));
  expect([await keepsRules(powerOn()), keepsIsolationRules(masterOf(powerOn()))]).toEqual([false, false]);
});

test.each([
  [
    'a task that is created anew again and again',
    CHURN,
    'edf_driver.c',
    'outlived(set, share, now) > busy',
    'true',
  ],
  [
    'a budget that is moved between tasks again and again',
    SHIFT,
    'edf_driver.c',
    'outlived(set, share, now) > busy',
    'true',
  ],
  [
    'a task that keeps its phase and wakes late',
    AMBUSH,
    'edf_dispatch_sequencer.v',
    'keeps_phase ? CUT_PART',
    'keeps_phase ? SHARE_KEEP',
  ],
])('%s makes no other late, unless the rule against it is taken out', async (_, trial, file, from, to) => {
  const exported = exportedFiles(SMALL);
  const broken = async (files) => {
    const { results, broken } = runTrial(await rigOf(files), trial, boundsOf(SMALL, trial));
    return [...results.filter((result) => result !== 'ok'), ...broken];
  };
  expect([await broken(exported), await broken(withFault(exported, { file, from, to }))]).toEqual([
    [],
    [expect.stringMatching(/^task 0 missed/)],
  ]);
});

test.each([
  ['lean 64 x 32', LARGE, { quick: 21, plain: 29, event: 40, long: 111 }],
  ['lean 8 x 32', SMALL, { quick: 21, plain: 23, event: 34, long: 104 }],
  ['compact 64 x 32', COMPACT, { quick: 21, plain: 29, event: 53, long: 110 }],
  ['live 6 x 12', LIVE, { quick: 21, plain: 23, event: 34, long: 81 }],
])(
  'on %s, no event of the random sets takes more cycles than admission counts',
  async (_, hardware, longest) => {
    const rig = await rigOf(withStopwatch(exportedFiles(hardware)));
    const { event, share, plain, quick } = isolatedTiming(hardware);
    const seen = {};
    for (let seed = 1; seed <= 24; seed++) {
      const trial = drawTrial(rig, hardware, seed % 2 ? 48 : 8, seed);
      const processor = new Processor(rig, trial.entry);
      runTrial(rig, trial, boundsOf(hardware, trial), processor);
      const bits = 32 - Math.clz32(Math.max(...trial.tasks.map(({ deadline }) => deadline)));
      const most = event(trial.tasks.length);
      const bounds = { quick, plain, event: most, long: most + share(bits) };
      for (const [kind, cycles] of Object.entries(longestEvents(processor.port))) {
        expect(cycles, `${kind}, seed ${seed}`).toBeLessThanOrEqual(bounds[kind]);
        seen[kind] = Math.max(seen[kind] ?? 0, cycles);
      }
    }
    expect(seen).toEqual(longest);
  },
);

test('a count of used cycles carries through all 64 bits, and the driver reads it whole meanwhile', async () => {
  const fromBelowZero = {
    file: 'edf_dispatch_usage.v',
    from: "clears ? {WORD_BITS{1'b0}}",
    to: "clears ? (phase == 1 ? 16'hff00 : 16'hffff)",
  };
  const rig = await rigOf(withFault(exportedFiles(SMALL), fromBelowZero));
  for (let delay = 0; delay < 60; delay++) {
    const { driver, port } = new Processor(rig);
    driver.edf_open(1);
    create(driver, 0, { budget: 5000, period: 10_000 });
    driver.edf_start();
    expect([driver.used_cycles(0), driver.dispatch()]).toEqual([-256, 0]);
    port.idle(delay);
    const counts = Array.from({ length: 12 }, () => driver.used_cycles(0));
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect([counts[0] > -256, counts[0] < 0, counts.at(-1) > 0, counts.at(-1) < 1000]).not.toContain(false);
  }
});
