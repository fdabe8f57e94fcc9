import { markdownTable } from '../../firmware-protocol/generate/reference-page.ts';
import { VIRTUAL_CLOCK_HZ } from '../../host/targets/virtual-board.ts';
import { describeMachine, ofAll, shown } from './figures.ts';
import { LOAD } from './kernel.ts';
import { contest } from './kernel-section.ts';
import { RACED_PERIODS, type SocBuild, type SocFigures, type SocRow, TARGET_THREADS } from './soc.ts';

export function contestTable(rows: SocRow[]): string {
  return markdownTable(
    ['Periods', 'Tasks', 'Cycles a job: software', 'Dispatcher', 'Worst latency: software', 'Dispatcher'],
    rows.map((row) => [
      row.name,
      row.tasks,
      ...contest(row, 'cyclesPerJob'),
      ...contest(row, 'worstLatency'),
    ]),
  );
}

function buildsTable(builds: SocBuild[]): string {
  return markdownTable(
    ['Board', 'Threads', 'Memory, KiB', 'Logic cells', 'Block RAMs', 'Built for, MHz', 'Reaches'],
    builds.map(({ board, slots, memoryBytes, cells, rams, clockHz, fmaxMHz }) => [
      `\`${board}\``,
      slots,
      memoryBytes / 1024,
      ofAll(cells),
      ofAll(rams),
      clockHz / 1e6,
      shown(fmaxMHz, 1),
    ]),
  );
}

export function socSection({ microseconds, rows, builds, race }: SocFigures): string {
  return `## The system on a chip

This benchmark shows how much scheduling overhead the dispatcher saves. The same kernel runs the same task sets twice: with its scheduler in
hardware (the dispatcher), and with its scheduler in C (software). The table gives two costs, both in clock cycles:

- **Cycles a job** is the kernel's overhead: all cycles that are neither a task's own work nor sleep, divided by the number of jobs.
- **Worst latency** is the longest time from the release of a job that should preempt to that job's first instruction.

The number in brackets is software's figure divided by the dispatcher's. No job missed its deadline unless the cell says so. Where software
misses deadlines, it has run out of processor time, and its figures are not comparable.

${contestTable(rows)}

- **Method.** [\`edf kernel\`](threads.md) runs each set for ${shown(microseconds / 1000)} ms on the virtual board, on a PicoRV32 at ${VIRTUAL_CLOCK_HZ / 1e6} MHz, and the hardware monitor
  counts the cycles. Both sides have the same processor and register banks, and are compiled by ${rows[0]?.software[0]?.compiler}. Every run agrees with the model.
- **Task sets.** All tasks start together. The sets from the first row to the last runaway row use ${shown(100 * LOAD)}% of the processor. Where a row
  gives a range, the periods are drawn log-uniformly from it.
- **Software** is the better of [two schedulers](#a-kernel-with-and-without-the-dispatcher), \`per-task\` and \`grouped\`, chosen separately for each row and figure.
  It saves the dispatcher's area, which is [a large part of the logic](#hardware). PicoRV32 takes about four cycles per instruction, so a faster
  processor would narrow the gap. Both schedulers keep their queues as sorted lists; with many unrelated periods, heaps could lower their figures.
- **"Refused"** means that the admission test rejected the set, given [budgets that allow for the context switches](threads.md#budgets). The dispatcher's test
  also counts [the dispatcher's own worst-case time](isolation.md), while software's test counts nothing for the scheduler. Software can therefore
  run a set that the dispatcher refuses, but it can also admit a set that then misses deadlines.
- **A runaway** is a task that never ends its job; here it is the task with the shortest period. Those rows count only the other tasks' misses.

The next table shows the size and speed of the whole system on each board, as \`edf build --soc\` places it with its default seed. A build for
more than the board's own clock uses \`--clock\`. "Reaches" is the highest clock in MHz that timing analysis allows.

${buildsTable(builds)}

The virtual board simulates this system at ${shown(race.virtual / 1e6, 2)} million cycles a second, and Verilator at ${shown(race.verilator / 1e6, 2)} million. Both replay the UART bytes of the run
with ${TARGET_THREADS} tasks and periods of ${RACED_PERIODS}, by the method described under [Toolkit](#toolkit). ${describeMachine()}`;
}
