// The standard RISC-V port in a LiteX SoC: the dispatcher against software on the same VexRiscv.
import type { Measurements } from '../../host/operations/build/placement.ts';
import type { Allowance } from '../../host/operations/kernel/budgets.ts';
import { AdmissionError } from '../../host/operations/kernel/workload.ts';
import { placeLitexSoc } from '../litex/placement.ts';
import { ALLOWANCES, OPTIMISATION, vexRiscv } from '../litex/processor.ts';
import { CLOCK_HZ, litexSoc, RAM } from '../litex/soc.ts';
import { pinnedVersion } from '../rigs/python.ts';
import { ofAll, shown } from './figures.ts';
import { type KernelCost, kernelCost } from './kernel.ts';
import { ECP5_BUILD } from './placement.ts';
import { contestRows, type SocRow, socSets } from './soc.ts';
import { contestTable } from './soc-section.ts';

const SLOTS = 64;

export interface LitexFigures {
  microseconds: number;
  rows: SocRow[];
  placed: Measurements;
}

export async function measureLitex(microseconds = 200_000): Promise<LitexFigures> {
  const costOf: Parameters<typeof contestRows>[1] = ({ set, runaway }, how) => {
    const costWith = ([allowance, next, ...rest]: [Allowance, ...Allowance[]]): Promise<KernelCost> =>
      kernelCost(set, { ...how, design: 'compact' }, microseconds, runaway, vexRiscv(SLOTS, allowance)).catch(
        (error: unknown) => {
          if (next && error instanceof AdmissionError) return costWith([next, ...rest]);
          throw error;
        },
      );
    return costWith(ALLOWANCES[how.scheduler]);
  };
  const soc = await litexSoc({ slots: SLOTS });
  const [placed, rows] = await Promise.all([
    placeLitexSoc(soc, ECP5_BUILD.board),
    contestRows(await socSets(), costOf),
  ]);
  return { microseconds, rows, placed };
}

function allowanceOf(scheduler: keyof typeof ALLOWANCES): string {
  const [{ perJob, perPreemption }] = ALLOWANCES[scheduler];
  return `${perJob} cycles and ${perPreemption} for each preemption`;
}

export function litexSection({ microseconds, rows, placed }: LitexFigures): string {
  return `## A standard RISC-V processor

This benchmark shows what the dispatcher saves on an ordinary processor: a VexRiscv in [a LiteX SoC](litex.md), with
[the kernel's RISC-V port](kernel.md#the-risc-v-port). It has no register banks, so each preemption saves and loads the registers. The task sets, the two
costs and the software schedulers are those of [the system on a chip](#the-system-on-a-chip).

${contestTable(rows)}

- **Method.** Verilator simulates the whole SoC for ${shown(microseconds / 1000)} ms at ${CLOCK_HZ / 1e6} MHz, and the figures come from the instructions that the processor
  retires. A cycle is a task's own work, or idle, only if the instructions before and after it both are. The kernel therefore pays for every bus
  wait, pipeline refill and cache miss on its way in and out. The jobs themselves leave the caches warm, which real ones may not.
- **Misses.** A job's budget is its WCET plus [an allowance](threads.md#budgets) for the switches: ${allowanceOf('hardware')} with the dispatcher,
  and ${allowanceOf('software')} in software, or less where admission would refuse that. The fullest sets have no room to allow for every
  preemption, so a job can overrun its budget and miss.
- **The SoC** is LiteX ${pinnedVersion('litex')}'s, with the standard VexRiscv (RV32IM, with caches), a shared Wishbone bus, ${RAM.bytes / 1024} KiB of on-chip RAM
  and the lean dispatcher with ${SLOTS} slots. Placed and routed for the \`${ECP5_BUILD.board}\` with free pins, it takes ${ofAll(placed.cells)} LUTs and
  ${ofAll(placed.rams)} block RAMs, and reaches ${shown(placed.fmaxMHz, 1)} MHz in timing analysis.
- **Software** gets a timer made for it on the same bus, which needs one access to read the time and one to set the alarm. LiteX's own timer
  needs more. Both sides are compiled by ${rows[0]?.software[0]?.compiler} with \`${OPTIMISATION.join(' ')}\`, the options that suited software best of those that we tried.`;
}
