// The LiteX SoC's VexRiscv, as a processor that task sets can be run on.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../host/base/paths.ts';
import type { Allowance } from '../../host/operations/kernel/budgets.ts';
import type { Processor, Scheduling } from '../../host/operations/kernel/kernel.ts';
import { Watcher } from '../../host/operations/kernel/watcher.ts';
import { BUDGETS_ONLY, refusalOf, taskAt, workloadOf } from '../../host/operations/kernel/workload.ts';
import { addressOf } from '../kernel/cross-compiler.ts';
import { runOnLitex } from './run.ts';
import { CLOCK_HZ } from './soc.ts';

/** For both sides. Of those that we tried, software is quickest with these. */
export const OPTIMISATION = ['-O3', '-msmall-data-limit=256'];
/** Enough for jobs that leave the caches alone. Each run checks it. */
const SWITCH_CYCLES = 320;
const flags = [...OPTIMISATION, BUDGETS_ONLY, `-DEDF_SWITCH_CYCLES=${SWITCH_CYCLES}`];

/** What a job pays of the kernel's cycles. Software's second is for a set that admission refuses with the first. */
export const ALLOWANCES: Record<Scheduling['scheduler'], [Allowance, ...Allowance[]]> = {
  hardware: [{ perJob: 160, perPreemption: 288, admittedBeside: SWITCH_CYCLES }],
  software: [
    { perJob: 512, perPreemption: 768 },
    { perJob: 352, perPreemption: 480 },
  ],
};

/** Its dispatcher is the lean one, with this many slots for any set. */
export function vexRiscv(slots: number, allowance: Allowance): Processor {
  return {
    target: 'emulated',
    name: 'a VexRiscv in a simulated LiteX SoC',
    clockHz: CLOCK_HZ,
    sizes: [slots],
    builds: [],
    allowance,
    shortestJob: 8,

    async run(plan, scheduling) {
      const { threads, until } = plan;
      const program = {
        ...workloadOf(plan),
        'work.S': readFileSync(packagePath('scripts', 'litex', 'work.S'), 'utf8'),
      };
      const run = await runOnLitex(program, { ...scheduling, slots, flags }, until);
      const word = (name: string): number => run.variable(name).readUInt32LE();
      if (run.halted) throw refusalOf(plan, word);
      if (run.longestWait > SWITCH_CYCLES)
        throw new Error(`a switch took ${run.longestWait} cycles, and admission counted ${SWITCH_CYCLES}`);
      const watcher = new Watcher(threads, until);
      const [stacks, stackBytes] = [addressOf(run.firmware, 'stacks'), word('stack_bytes')];
      for (const stretch of run.stretches) {
        const { from, to } = stretch;
        if (stretch.sp === undefined) watcher.idles(from, to);
        else watcher.works(taskAt(stretch.sp, stacks, stackBytes), from, to, stretch.isLast);
      }
      const watched = watcher.finish();
      return {
        ...watched,
        kernelCycles: until - watched.workCycles - watched.idleCycles,
        interrupts: run.traps,
        overruns: null,
        lanes: [],
        compiler: run.firmware.compiler,
      };
    },
  };
}
