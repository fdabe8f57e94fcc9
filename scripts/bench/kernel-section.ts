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

This benchmark repeats [the comparison of kernel overhead](#the-system-on-a-chip) on a faster processor, with the dispatcher as a coprocessor on its bus.
[The example kernel](../examples/kernel) runs periodic tasks for ${shown(microseconds / 1000)} ms on an emulated Cortex-M0+ at ${CLOCK_MHZ} MHz (rp2040js), and the dispatcher is the
exported Verilog in simulation. The tasks use ${shown(100 * LOAD)}% of the processor, all start together, and have deadlines equal to their periods. Where a row
gives a range, the periods are drawn log-uniformly from it. Both sides are compiled by ${rows[0]?.software[0]?.compiler} with \`-O2\`.

Each column after "Software" is one build of the dispatcher. The number in brackets is software's figure divided by the dispatcher's, so
**below 1, software wins**. Software also needs no FPGA. A cell is empty if that build has too few slots, and says "refused" if the admission
test rejects the set. No job missed its deadline unless the cell says so.

**Cycles a job** is the kernel's overhead per job: all processor cycles that are neither a task's own work nor sleep. That covers interrupts,
context switches, kernel calls and bus waits.

${table(figures, 'cyclesPerJob')}

**Worst latency** is the longest time, in processor cycles, from the release of a job that should preempt to that job's first instruction.

${table(figures, 'worstLatency')}

The next table describes the dispatcher builds. Each is placed and routed as \`edf build --dispatcher\` does it, with the slots shown and ${TIME_BITS} time
bits, and meets timing. "Built for" and "Reaches" are in MHz. A smaller task set is simulated with only the slots that it needs.

${buildsTable(figures)}

- **Software** is the better of two schedulers, chosen separately for each row of each table. \`per-task\` has a timer for each task. \`grouped\` has
  one timer for each group of tasks with the same period, deadline and phase. Both use the same context switch, budgets and demand test as the
  kernel with the dispatcher. They are tickless, and interrupt a job only when another job should preempt it.
- **Software's configuration.** Both schedulers are compiled without support for spare time or for measuring used time, which these tasks do
  not need. Their hardware timer has no wait states. Their queues are sorted lists; with 64 unrelated periods, a heap of timers could lower
  their figures somewhat.
- **A dispatcher below ${CLOCK_MHZ} MHz** runs synchronously, on the processor's clock divided by a whole number, and its unit of time is one of its own
  cycles. A bus access waits for the start of a dispatcher cycle, and then takes a whole number of them. If the board's PLL cannot make that
  rate, the build is for the next higher rate that it can make.
- **Not counted** in any column are the pins and wires between processor and FPGA, and the synchronisers that unrelated clocks would need.
  In a placed build, the bus master is the UART bridge.
- **Misses beside a runaway.** The sets of ${TARGET_TASKS} tasks are run again, and the task with the shortest period never ends its job. The column counts
  the other tasks' misses. Software's misses in those runs are ${softwareMisses.join(' and ')} timers.
- **Exceptions.** rp2040js takes no time for an exception, so we add ${ENTRY_CYCLES} cycles to enter one, as in Arm's manual, and ${RETURN_CYCLES} to leave it, which is
  our estimate. RAM has no wait states.`;
}
