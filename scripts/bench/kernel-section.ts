import { markdownTable } from '../../firmware-protocol/generate/reference-page.ts';
import { TIMERS } from '../../host/operations/kernel/kernel.ts';
import { TIME_BITS } from '../../host/operations/kernel/plan.ts';
import { CLOCK_HZ, ENTRY_CYCLES, RETURN_CYCLES } from '../kernel/machine.ts';
import type { PlacedBuild } from './dispatcher-clocks.ts';
import { shown } from './figures.ts';
import {
  type Contest,
  type KernelCost,
  type KernelFigures,
  type KernelRow,
  LOAD,
  TARGET_TASKS,
} from './kernel.ts';

type Measure = 'cyclesPerJob' | 'worstLatency';
type Outcome = KernelRow['hardware'][number] | undefined;

const CLOCK_MHZ = CLOCK_HZ / 1e6;

const ran = (outcome: Outcome): outcome is KernelCost => typeof outcome === 'object' && outcome !== null;

const formOf = ({ design, lean }: PlacedBuild): string => (lean ? 'lean' : `\`${design}\``);
const nameOf = (build: PlacedBuild): string =>
  `${formOf(build)}, \`${build.board}\`, ${CLOCK_MHZ / build.divisor} MHz`;

const withMisses = (text: string, { misses }: KernelCost): string =>
  misses > 0 ? `${text}, ${shown(misses)} missed` : text;

/** The better software, with fewer misses or else the lower figure, and then each build beside it. */
export function contest({ software, hardware }: Contest, measure: Measure): string[] {
  const [better] = software.toSorted((a, b) => a.misses - b.misses || a[measure] - b[measure]);
  const lead = (cost: KernelCost): string =>
    better?.misses === 0 ? ` (${shown(better[measure] / cost[measure], 1)})` : '';
  const beside = (cost: Outcome): string =>
    ran(cost) ? withMisses(`${shown(cost[measure])}${lead(cost)}`, cost) : (cost ?? '');
  const theirs = better ? withMisses(`${shown(better[measure])}, ${better.timers}`, better) : 'refused';
  return [theirs, ...hardware.map(beside)];
}

function table({ builds, rows }: KernelFigures, measure: Measure): string {
  return markdownTable(
    ['Periods', 'Tasks', 'Software', ...builds.map(nameOf)],
    rows.map((row) => [row.periods, row.tasks, ...contest(row, measure)]),
  );
}

function buildsTable({ builds, rows, runaways }: KernelFigures): string {
  const costs = (of: KernelRow[], column: number): KernelCost[] =>
    of.map(({ hardware }) => hardware[column]).filter(ran);
  const waits = (column: number): string => {
    const each = costs(rows, column).map(({ busWaitsPerJob }) => busWaitsPerJob);
    return each.length > 0 ? `${shown(Math.min(...each))} to ${shown(Math.max(...each))}` : '';
  };
  return markdownTable(
    [
      'Form',
      'Board',
      'Slots',
      'Runs at, MHz',
      'Built for',
      'Reaches',
      'Bus waits a job',
      'Misses beside a runaway',
    ],
    builds.map(({ board, slots, divisor, builtMHz, reachedMHz }, column) => [
      formOf(builds[column] as PlacedBuild),
      `\`${board}\``,
      slots,
      CLOCK_MHZ / divisor,
      builtMHz,
      shown(reachedMHz, 1),
      waits(column),
      missesIn(costs(runaways, column)),
    ]),
  );
}

function missesIn(costs: KernelCost[]): string {
  return costs.length > 0 ? shown(costs.reduce((sum, { misses }) => sum + misses, 0)) : 'not run';
}

export function kernelSection(figures: KernelFigures): string {
  const { microseconds, rows, runaways } = figures;
  const softwareMisses = TIMERS.map((timers) => {
    const costs = runaways.flatMap(({ software }) => software.filter((cost) => cost.timers === timers));
    return `${missesIn(costs)} with ${timers}`;
  });
  return `## A kernel with and without the dispatcher

[The example kernel](../examples/kernel) runs periodic tasks for ${shown(microseconds / 1000)} ms on an emulated Cortex-M0+ at ${CLOCK_MHZ} MHz (rp2040js), with the
exported Verilog simulated on its bus. The tasks use ${shown(100 * LOAD)}% of the processor, all start together, and are due at the end of
their periods. Periods in a range are log-uniform. Both sides are built by ${rows[0]?.software[0]?.compiler} with \`-O2\`.

In brackets is software's figure over the dispatcher's, so **below 1, software wins**. It also needs no FPGA. A cell is empty if that
build has too few slots, and says "refused" if admission refuses the set. No job missed its deadline unless its cell says so.

**Cycles a job** are all of the processor's that are neither a task's own work nor sleep: interrupts, switches, calls and bus waits.

${table(figures, 'cyclesPerJob')}

**Worst latency** is in the processor's cycles, from the release of a job that should preempt to its first instruction.

${table(figures, 'worstLatency')}

Each column's build is placed at the size below and ${TIME_BITS} time bits, as \`edf build --dispatcher\` does, and meets timing. A smaller set is
simulated with just the slots that it needs.

${buildsTable(figures)}

- **The software** is the better of two schedulers, for each row and table. One has a timer for each task, and the other one for each group
  of tasks with the same period, deadline and phase. Both have the dispatcher's context switch, budgets and demand test. They are tickless,
  and interrupt a job only for one that should preempt it. They are built without spare time and used time, which these tasks do not
  need. Their timer has no wait states. Their queues are sorted lists; with 64 unrelated periods,
  a heap of timers could lower their figures somewhat.
- **A slower dispatcher** is in step with the processor, on a whole fraction of its clock, and its unit of time is one of its own cycles.
  An access waits for the start of such a cycle, and then takes whole ones. If the board's PLL lacks that rate, the build is for its next one up.
- **Not counted** in any column: the pins and wires between processor and FPGA, and the synchronisers that unrelated clocks would need.
  A placed build has the UART as its bus master.
- **Beside a runaway:** the sets of ${TARGET_TASKS} run again, while the task with the shortest period never ends its job. The misses are the other
  tasks'. In software they are ${softwareMisses.join(' and ')} timers.
- rp2040js takes no time for an exception, so ${ENTRY_CYCLES} cycles are added to enter one, as in Arm's manual, and ${RETURN_CYCLES} to leave it, which is
  our estimate. RAM has no wait states.`;
}
