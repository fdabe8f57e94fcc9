import { markdownTable } from '../../firmware-protocol/generate/reference-page.ts';
import { descriptionOf, keepsList } from '../../host/designs/index.ts';
import { isolatedTiming, listTiming } from '../../host/designs/timing.ts';
import type { Hardware } from '../../host/hardware/hardware.ts';
import type { Measurements } from '../../host/operations/build/placement.ts';
import { comparisonFigure } from '../../host/report/comparison-figure.ts';
import { ofAll, shown } from './figures.ts';
import type { HardwareFigures } from './hardware.ts';
import { ECP5_BUILD, ROUTED_ON, SEEDS } from './placement.ts';

/** Verber's designs at 32 tasks, with a Spartan-2E slice as two logic cells. */
const PAPER = [
  { design: 'selection', cells: 280 },
  { design: 'chain', cells: 1924 },
] as const;

const sizeOf = ({ design, lean, slots, timeBits }: Hardware): string[] => [
  lean ? 'lean' : `\`${design}\``,
  shown(slots),
  shown(timeBits),
];

const boardOf = ({ board }: { board: string | null }): string => (board ? `\`${board}\`` : 'none');

export function designPicture({ cores }: HardwareFigures): string {
  const rows = cores.filter(({ timeBits }) => timeBits === 16).map((core) => ({ ...core, fmaxMHz: null }));
  return comparisonFigure(
    { rows, placedFor: null },
    PAPER.map(({ design, cells }) => ({
      label: `the paper's ${design}`,
      slots: 32,
      cells,
      cycles: descriptionOf({ design }).paperCycles?.(32) ?? null,
    })),
  );
}

function buildTable(builds: (Hardware & Measurements)[], cells: string, chip: string): string {
  return markdownTable(
    ['Design', 'Slots', 'Time bits', 'Option', cells, 'Block RAMs', `MHz on the ${chip}`],
    builds.map((built) => [
      ...sizeOf(built),
      built.releaseUnit ? '`--release-unit`' : built.dispatcher ? '`--dispatcher`' : '',
      ofAll(built.cells),
      ofAll(built.rams),
      shown(built.fmaxMHz),
    ]),
  );
}

export function hardwareSection({ cores, dispatchers, builds, ecp5 }: HardwareFigures): string {
  const coreRows = cores.map((core) => [
    ...sizeOf(core),
    shown(core.cells),
    core.rams,
    boardOf(core),
    shown(core.cycles),
    keepsList(core) ? shown(listTiming(core).command) : '',
    core.fmaxMHz === null ? '' : shown(core.fmaxMHz),
  ]);
  return `## Hardware

Use these figures to choose a design and a board: they show what each scheduler costs in FPGA area, and how fast it is.

![Logic cells, cycles and block RAMs of each design against its slots, and its cycles against its cells](images/designs.svg)

[\`edf compare\`](compare.md) measures the rows below and draws the figure. The grey marks are from D. Verber, "Hardware implementation of an
Earliest Deadline First task scheduling algorithm" (2010). That paper gives areas in Spartan-2E slices and states no word widths, so we count
a slice as two logic cells and assume 16 time bits.

${markdownTable(['Design', 'Slots', 'Time bits', 'Logic cells', 'Block RAMs', 'Smallest board', 'Cycles', 'Bound', 'MHz on the HX8K'], coreRows)}

- **Logic cells** and **block RAMs** are for the scheduler alone, without its bus port, [as \`edf compare\` counts them](compare.md#the-figures).
- **Cycles** is the worst count seen: to sort a whole table in \`selection\` and \`chain\`, and to make one change to the list in \`live\` and
  \`compact\`. **Bound** is [the limit that holds for any contents](designs.md) of the list.
- **Smallest board** is the smallest that holds the whole build, by the estimate that \`edf boards\` uses. Only the rows that show MHz were
  placed and routed.
- **MHz** comes from nextpnr's timing analysis of the whole routed build for \`${ROUTED_ON}\`, UART included. It is the median of
  placement seeds ${SEEDS.join(', ')}. A board runs at 12 or 25 MHz unless you [build for a higher clock](boards.md#full-speed).

The next table gives the area of [the dispatcher](dispatcher.md), in its lean form or with a list. It is measured in the same way, but includes the
bus port. An *event* is one timer or one request, and the cycles are [the bound for an event](isolation.md#bounds) with every slot in use.

${markdownTable(
  [
    'Design',
    'Slots',
    'Time bits',
    'Bus',
    'Logic cells',
    'Block RAMs',
    'Smallest board',
    'Cycles for an event',
  ],
  dispatchers.map((area) => [
    ...sizeOf(area),
    `\`${area.bus}\``,
    shown(area.cells),
    area.rams,
    boardOf(area),
    isolatedTiming(area).event(),
  ]),
)}

The table below is for whole builds, as \`edf build --board icebreaker\` places and routes them. Each row is a single placement. Any edit of
the Verilog, even of a comment, leads to a different placement, whose MHz can differ by a fifth.

${buildTable(builds, 'Logic cells', 'UP5K')}

### ECP5

These are whole builds, UART included, as \`edf build --board ${ECP5_BUILD.board} --clock ${ECP5_BUILD.clockMHz}\` places and routes them for the slowest speed grade.
MHz is the median of placement seeds ${SEEDS.join(', ')}. The LUT count includes the LUTs of carry chains and of [small memories](boards.md#ecp5).

${buildTable(ecp5, 'LUTs', '25F')}`;
}
