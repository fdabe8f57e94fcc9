import { markdownTable } from '../../firmware-protocol/generate/reference-page.ts';
import { DESIGN_NAMES } from '../../host/designs/index.ts';
import { CLOCK_HZ } from '../kernel/machine.ts';
import { shown } from './figures.ts';
import { ROUTED_ON } from './placement.ts';
import { CHANGES, type Job, RANDOM_TABLES, SOFTWARE, type SoftwareFigures } from './software.ts';

const JOBS: Record<Job, string> = {
  schedule: 'Sort a table',
  next: 'Pick the next task',
  judge: 'Pick and check',
  admit: 'Admit',
};

export function softwareSection({ worst, coprocessors, compiler }: SoftwareFigures): string {
  const counts = [...new Set(worst.map(({ tasks }) => tasks))];
  const clockMHz = CLOCK_HZ / 1e6;
  const clocks = coprocessors.map(({ design, slots, megahertz, divisor }) => [
    `\`${design}\``,
    shown(slots),
    `\`${ROUTED_ON}\``,
    shown(megahertz),
    shown(clockMHz / divisor, divisor > 4 ? 1 : 0),
  ]);
  const rows = (Object.entries(JOBS) as [Job, string][]).flatMap(([job, title]) =>
    counts.flatMap((tasks) => {
      const results = worst.filter((other) => other.job === job && other.tasks === tasks);
      const [software] = results
        .filter(({ by }) => SOFTWARE.includes(by))
        .sort((a, b) => a.cycles - b.cycles);
      if (!software) return [];
      const hardware = DESIGN_NAMES.map((design) => {
        const cycles = results.find(({ by }) => by === design)?.cycles;
        return cycles ? `${shown(cycles)} (${shown(software.cycles / cycles, 1)})` : '';
      });
      return [[title, shown(tasks), `${shown(software.cycles)}, ${software.by}`, ...hardware]];
    }),
  );
  return `## Against software

Is a hardware scheduler faster than doing the same work on the processor? The table gives the worst number of processor cycles for one call on
an emulated Cortex-M0+ at ${clockMHz} MHz, with every bus access counted. The number in brackets is software's cycles divided by the hardware's, so
**below 1, software wins**.

${markdownTable(['Job', 'Tasks', 'Software', ...DESIGN_NAMES.map((design) => `\`${design}\``)], rows)}

Each job is timed from its input to its result:

| Job | Input | Result |
| --- | --- | --- |
| ${JOBS.schedule} | A table of tasks in the processor's RAM | The tasks in deadline order, with the late ones marked, in that RAM |
| ${JOBS.next} | A new deadline and new work for one task; the others are unchanged | The task to run |
| ${JOBS.judge} | A new deadline and new work for one task | The task to run, and whether every task meets its deadline |
| ${JOBS.admit} | A new deadline and new work for one task | The task to run; the new job is refused if any task would miss its deadline |

Each design runs on the processor's clock if its build [is fast enough](#hardware), and otherwise on that clock divided by a whole number:

${markdownTable(['Design', 'Slots', 'Board', 'Reaches, MHz', 'Runs at'], clocks)}

- **Software** is the fastest, for each row, of a merge sort, a sorted list, a knock-out tournament, and an AVL tree with subtree sums. It is
  written in C (${compiler}, \`-O2\`), with assembly for the loops of the sort and of the list's feasibility check. It validates no ids, and its
  time neither passes nor wraps, which favours it.
- **Counting.** Both sides run from RAM without wait states, and the emulator rp2040js counts the cycles. The hardware is simulated at its
  Wishbone port, with 16 time bits. The delay of the pins and wires between processor and FPGA is not counted, nor are the synchronisers that
  unrelated clocks would need.
- **Inputs.** The tables are ${RANDOM_TABLES} sets from the regression's generator, plus the order that is worst for a merge sort. The other jobs make
  ${shown(CHANGES)} changes, at both ends of the order and at random places. Every answer is checked against the model. The figures are the worst
  cases seen, not proven bounds.
- **Other systems.** A faster processor or a slower FPGA moves each ratio towards software, and [builds for the UP5K](#hardware) are slower than
  these. Over a UART the hardware always loses: that link is only for checking the hardware.`;
}
