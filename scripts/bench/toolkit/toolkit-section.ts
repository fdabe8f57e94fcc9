import { markdownTable } from '../../../firmware-protocol/generate/reference-page.ts';
import { pinnedVersion } from '../../rigs/python.ts';
import { describeMachine, shown } from '../figures.ts';
import { ROUTED_ON } from '../placement.ts';
import type { EditTimings } from './edits.ts';
import { type Growth, LONG_SECONDS, TURNS } from './growth.ts';
import { type Runner, type SimsoRace, UNRELATED } from './simso.ts';
import { type DesignTimings, STARTS, type ToolkitFigures } from './toolkit.ts';

const BOARD_CLOCK_HZ = 12e6;

const RUNNERS: Record<Runner, string> = { ours: '`edf run`', plain: 'SimSo', tuned: 'SimSo, tuned' };

function simsoPart(races: SimsoRace[]): string {
  const ratioTo = (runner: Runner, { usage }: SimsoRace): number =>
    usage.ours.cpuSeconds / usage[runner].cpuSeconds;
  const rangeTo = (runner: Runner): string => {
    const ratios = races.map((race) => ratioTo(runner, race));
    return `${shown(Math.min(...ratios), 2)} to ${shown(Math.max(...ratios), 2)}`;
  };
  const rows = races.flatMap((race) =>
    (Object.keys(RUNNERS) as Runner[]).map((runner) => {
      const { cpuSeconds, seconds, megabytes } = race.usage[runner];
      const isOurs = runner === 'ours';
      return [
        isOurs ? `${race.what}: ${shown(race.jobs)} jobs, ${shown(race.missed)} late` : '',
        RUNNERS[runner],
        shown(cpuSeconds, 2),
        shown(seconds, 2),
        shown(megabytes),
        isOurs ? '' : shown(ratioTo(runner, race), 2),
      ];
    }),
  );
  return `### Running a task set, beside SimSo

This shows whether \`edf run\` finds the same schedule as an independent simulator, and what it costs to get that schedule from simulated
Verilog. The other simulator is [SimSo](https://github.com/MaximeCheramy/simso) ${pinnedVersion('simso')}, which is written in Python. On these sets the
schedules agree. \`edf run\` takes ${rangeTo('plain')} times the CPU time of SimSo, and ${rangeTo('tuned')} times that of a SimSo tuned for speed.

${markdownTable(['Set', 'Program', 'CPU time, s', 'Wall time, s', 'Peak memory, MB', 'Our CPU time over theirs'], rows)}

The flight controller's tasks run at 1 to 400 Hz. The other two sets come from
\`edf generate ${UNRELATED}\`, with their times taken as microseconds. Late jobs run on.

Each program is timed from start to exit, and its CPU time is the user and system time of all its threads. The three take ${TURNS} turns, and
each row is the turn with the median CPU time. Nothing is left to compile: the virtual board is in the cache, and pip has compiled SimSo's
byte code. No program writes out its schedule while it is timed.

SimSo runs its scheduler for one processor, \`EDF_mono\`, with no overheads. To tune it, we turn off Python's garbage collector, skip the
statistics that SimSo gathers after a simulation, and exit without freeing memory. \`edf run\` always gathers its figures for each task, and
checks every event against the model.

The schedules are compared in separate runs, with ours taken from \`--trace\`, and a difference fails the benchmark. EDF leaves open which of
two jobs with the same deadline goes first, and SimSo chooses differently from us, so there are two comparisons:

- With [our order for equal deadlines](periodic.md#how-it-runs) put into \`EDF_mono\`, every job must have the same release, the same intervals on the
  processor and the same completion, and must be late on both sides or on neither.
- With \`EDF_mono\` unchanged, as it is timed, the processor must be idle at the same times. At all other times, the two running jobs must have the same deadline.`;
}

export function toolkitSection(
  races: SimsoRace[],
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

This section tells you how long you will wait for the commands on your own computer, and how much memory they need. All of them
run on the virtual board or on the model alone. ${describeMachine()}

${simsoPart(races)}

### Simulating each design

This shows how soon the virtual board is ready, and how fast it then tests a design. A design is compiled once for each size, and after
that it comes from the cache. With the cache filled, \`edf schedule\` takes ${shown(1000 * startUp.schedule)} ms, where Node alone takes ${shown(1000 * startUp.node)} ms to start and exit.
Both are the medians of ${STARTS} turns.

${markdownTable(['At 32 slots and 16 bits', ...designs.map(({ design }) => `\`${design}\``)], rows)}

The virtual board and Verilator play the same bytes of a regression to \`edf_top\`, and must give the same bytes back. Verilator runs with \`-O3\`
and g++ with \`-O2\`. Each of their speeds is the median of three turns.

### From an edit to its verdict

This is how long you wait after saving a change to [your own core](own-core.md), until \`edf regress\` has compiled and tested it.
The core has 32 slots, and the cache is empty. Each figure is in seconds, and is the median of ${TURNS} turns.

${markdownTable(
  ['Core', 'It passes', 'It fails, with a shrunk case and a waveform', 'Our design of its kind passes'],
  edits.map(({ core, design, seconds: { passing, failing, ours } }) => [
    `\`${core}\``,
    shown(passing, 1),
    shown(failing, 1),
    `${shown(ours, 1)} (\`${design}\`)`,
  ]),
)}

### Ten times the work

This shows how time and memory grow with the size of a job. Each cell gives the figure for a usual size, and then for ten times that size.

${markdownTable(['Job', 'Seconds', 'Peak memory, MB'], growthRows)}

Each command is timed from start to exit, with nothing to compile. A figure is the median of ${TURNS} turns, except that a job of more than ${LONG_SECONDS} s
runs only once. \`run\` gets the flight controller's set, in which 55 tasks release about 4,400 jobs a second. \`check\` gets unrelated periods
of 10 to 10,000, and each deadline lies in the last fifth of its period.`;
}
