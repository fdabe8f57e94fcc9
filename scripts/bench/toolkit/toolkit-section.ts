import { markdownTable } from '../../../firmware-protocol/generate/reference-page.ts';
import { describeMachine, shown } from '../figures.ts';
import { ROUTED_ON } from '../placement.ts';
import type { EditTimings } from './edits.ts';
import { type Growth, LONG_SECONDS, TURNS } from './growth.ts';
import { type DesignTimings, STARTS, type ToolkitFigures } from './toolkit.ts';

const BOARD_CLOCK_HZ = 12e6;

export function toolkitSection(
  { startUp, designs }: ToolkitFigures,
  growth: Growth[],
  edits: EditTimings[],
): string {
  const row = (what: string, cell: (timings: DesignTimings) => string): string[] => [
    what,
    ...designs.map(cell),
  ];
  const rows = [
    row('First compile, s', ({ firstCompile }) => shown(firstCompile.seconds)),
    row('Its peak memory, MB', ({ firstCompile }) => shown(firstCompile.megabytes)),
    row('Virtual board, million cycles a second', ({ cyclesPerSecond }) =>
      shown(cyclesPerSecond.virtual / 1e6, 1),
    ),
    row('Verilator, million cycles a second', ({ cyclesPerSecond }) =>
      shown(cyclesPerSecond.verilator / 1e6, 1),
    ),
    row('Virtual board over Verilator', ({ cyclesPerSecond: { virtual, verilator } }) =>
      shown(virtual / verilator, 2),
    ),
    row('`regress`, cases a second', ({ regression }) => shown(regression.casesPerSecond)),
    row(
      'Its bytes a case, sent / received',
      ({ regression }) => `${shown(regression.bytesSent)} / ${shown(regression.bytesReceived)}`,
    ),
    row('`--on-chip`, counted cycles a case', ({ onChipCycles }) => shown(onChipCycles)),
    row(`So, cases a second on \`${ROUTED_ON}\`, at its ${BOARD_CLOCK_HZ / 1e6} MHz`, ({ onChipCycles }) =>
      shown(BOARD_CLOCK_HZ / onChipCycles),
    ),
    row("The host's model, cases a second", ({ modelCasesPerSecond }) => shown(modelCasesPerSecond)),
  ];
  const growthRows = growth.map(({ what, usual, tenfold }) => [
    what,
    `${shown(usual.seconds, 1)}, ${shown(tenfold.seconds, 1)}`,
    `${shown(usual.megabytes)}, ${shown(tenfold.megabytes)}`,
  ]);
  return `## Toolkit

${describeMachine()}

${markdownTable(['At 32 slots and 16 bits', ...designs.map(({ design }) => `\`${design}\``)], rows)}

Both simulators play the same bytes of a regression to \`edf_top\`, and must give the same bytes back. Verilator runs with \`-O3\`
and g++ \`-O2\`; each figure is the median of three turns.

A warm \`edf schedule\` takes ${shown(1000 * startUp.schedule)} ms and \`node -e 0\` takes ${shown(1000 * startUp.node)} ms, as the medians of ${STARTS} turns.

From saving an edit of [a core](own-core.md) to its verdict: \`edf regress\` at 32 slots with an empty cache, in seconds, as the median of ${TURNS} turns.

${markdownTable(
  ['Core', 'It passes', 'It fails, with a shrunk case and a waveform', 'Our design of its kind passes'],
  edits.map(({ core, design, seconds: { passing, failing, ours } }) => [
    `\`${core}\``,
    shown(passing, 1),
    shown(failing, 1),
    `${shown(ours, 1)} (\`${design}\`)`,
  ]),
)}

Each command at a usual size and at ten times that, from start to exit, with nothing to compile:

${markdownTable(['Job', 'Seconds', 'Peak memory, MB'], growthRows)}

Each is the median of ${TURNS} turns, or one turn above ${LONG_SECONDS} s. \`run\` gets rates of 1 to 400 Hz, as in a flight controller: about 4,400 jobs a second with 55
tasks. \`check\` gets unrelated periods of 10 to 10,000, with deadlines in their last fifth.`;
}
