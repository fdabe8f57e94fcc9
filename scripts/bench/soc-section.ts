import { markdownTable } from '../../firmware-protocol/generate/reference-page.ts';
import { VIRTUAL_CLOCK_HZ } from '../../host/targets/virtual-board.ts';
import { describeMachine, ofAll, shown } from './figures.ts';
import { LOAD } from './kernel.ts';
import { contest } from './kernel-section.ts';
import { RACED_PERIODS, type SocBuild, type SocFigures, type SocRow, TARGET_THREADS } from './soc.ts';

function contestTable(rows: SocRow[]): string {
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

[\`edf kernel\`](threads.md) runs each set for ${shown(microseconds / 1000)} ms on the virtual board: a PicoRV32 at ${VIRTUAL_CLOCK_HZ / 1e6} MHz, with the monitor counting.
Both sides have the same processor and register banks, and are built by ${rows[0]?.software[0]?.compiler}. Every run agrees with the model.
All tasks start together. Down to the runaways they use ${shown(100 * LOAD)}% of the processor, and periods in a range are log-uniform.

**Cycles a job** are all that are neither a task's own work nor sleep. **Worst latency** is in cycles, from the release of a job that
should preempt to its first instruction. In brackets is software's figure over the dispatcher's. No job missed its deadline unless its
cell says so. Where software misses, it has run out of processor, and its figures are not comparable.

${contestTable(rows)}

- **The software** is the better of [the two schedulers](#a-kernel-with-and-without-the-dispatcher), for each row and figure. It needs no dispatcher, which is
  [a large part of the logic](#hardware). PicoRV32 takes about four cycles an instruction, so a faster processor would narrow the gap.
  Their queues are sorted lists; with many unrelated periods, heaps could lower their figures.
- **"Refused"** is by admission, of [budgets that allow for the switches](threads.md#budgets). The dispatcher's also counts [the most that it can take](isolation.md)
  itself, and software's does not. So software can run a set that the dispatcher refuses, and can also admit one that then misses.
- **A runaway** is the task with the shortest period, which never ends its job. The misses are the other tasks'.

The builds are those of \`edf build --soc\`, with its seed. Those above the board's own clock take \`--clock\`.

${buildsTable(builds)}

The virtual board simulates ${shown(race.virtual / 1e6, 2)} million cycles a second, and Verilator ${shown(race.verilator / 1e6, 2)} million, on the bytes of the run of ${TARGET_THREADS} tasks of
${RACED_PERIODS}. The method is that of [the toolkit](#toolkit). ${describeMachine()}`;
}
