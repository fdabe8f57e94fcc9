// The emulated Cortex-M0+, as a processor that task sets can be run on.
import { readFileSync } from 'node:fs';
import { setImmediate as yieldToSignals } from 'node:timers/promises';
import { packagePath } from '../../host/base/paths.ts';
import type { Processor } from '../../host/operations/kernel/kernel.ts';
import { Watcher } from '../../host/operations/kernel/watcher.ts';
import {
  BUDGETS_ONLY,
  countOverruns,
  refusalOf,
  taskAt,
  workloadOf,
} from '../../host/operations/kernel/workload.ts';
import { DISPATCHER_BUILDS } from './boards.ts';
import { buildMachine } from './build.ts';
import { addressOf } from './cross-compiler.ts';
import { CLOCK_HZ, type Machine } from './machine.ts';

const STEPS_AT_A_TIME = 200_000;

/** Tells a task's work from the rest by the program counter, and whose it is by the stack pointer. */
function observer(machine: Machine, watcher: Watcher): () => void {
  const at = (name: string): number => addressOf(machine.firmware, name);
  const [work, returns, workEnd] = [at('work'), at('work_returns'), at('work_end')];
  const [idle, stacks] = [at('kernel_idle'), at('stacks')];
  const stackBytes = machine.readUint32(at('stack_bytes'));
  return () => {
    const from = machine.time;
    const did = machine.advance();
    if (from < 0 || did === 'exception') return;
    if (did === 'asleep' || did === idle) watcher.idles(from, machine.time);
    else if (did >= work && did < workEnd)
      watcher.works(taskAt(machine.core.SP, stacks, stackBytes), from, machine.time, did === returns);
  };
}

export const CORTEX_M0PLUS: Processor = {
  target: 'emulated',
  name: 'an emulated Cortex-M0+',
  clockHz: CLOCK_HZ,
  sizes: [4, 8, 16, 32, 64, 128, 256],
  builds: DISPATCHER_BUILDS.filter(({ divisor }) => divisor === 1),
  allowance: { perJob: 384, perPreemption: 128 },
  shortestJob: 10,

  async run(plan, { keepsLanes, ...scheduling }, work = {}) {
    const { threads, slots, until } = plan;
    const program = {
      ...workloadOf(plan, scheduling.divisor),
      'work.S': readFileSync(packagePath('scripts', 'kernel', 'work.S'), 'utf8'),
    };
    const machine = await buildMachine(program, { ...scheduling, slots, flags: [BUDGETS_ONLY] }, work);
    const watcher = new Watcher(threads, until, keepsLanes);
    const step = observer(machine, watcher);
    while (machine.time < until) {
      for (let left = STEPS_AT_A_TIME; left > 0 && machine.time < until && !machine.halted; left--) step();
      if (machine.halted)
        throw refusalOf(plan, (name) => machine.readUint32(addressOf(machine.firmware, name)));
      work.onProgress?.({ step: 'Running', done: Math.max(0, machine.time), total: until });
      await yieldToSignals();
      work.signal?.throwIfAborted();
    }
    const watched = watcher.finish();
    return {
      ...watched,
      kernelCycles: until - watched.workCycles - watched.idleCycles,
      busWaits: machine.busWaits,
      interrupts: machine.interrupts,
      overruns: countOverruns(plan, (name) => machine.call(name)),
      lanes: watcher.lanes,
      compiler: machine.firmware.compiler,
    };
  },
};
