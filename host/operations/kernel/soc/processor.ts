// The system on a chip, as a processor that task sets can be run on.
import { readFileSync } from 'node:fs';
import { setImmediate as yieldToSignals } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { COUNTS_FROM } from '../../../../firmware-protocol/soc.ts';
import { ToolError } from '../../../base/errors.ts';
import { packagePath } from '../../../base/paths.ts';
import type { WorkOptions } from '../../../base/work.ts';
import { DispatcherReplay } from '../../../comparison/threads/dispatcher-replay.ts';
import { Disagreement, type Replay } from '../../../comparison/threads/replay.ts';
import { SoftwareReplay } from '../../../comparison/threads/software-replay.ts';
import { isolatedTiming } from '../../../designs/timing.ts';
import { originOf } from '../../../driver/device.ts';
import { fillTally, followsLoss, readTally, recordsIn } from '../../../driver/monitor.ts';
import { readWords } from '../../../driver/soc.ts';
import type { Elf } from '../../../toolchain/elf.ts';
import type { Checked, KernelRun, Processor, Scheduling } from '../kernel.ts';
import type { KernelPlan, KernelTraits } from '../plan.ts';
import { BUDGETS_ONLY, refusalOf, workloadOf } from '../workload.ts';
import { findFault } from './faults.ts';
import { ORIGIN, tallied, traced } from './figures.ts';
import { buildProgram, loadProgram, type Soc, symbolOf } from './program.ts';
import { supervise } from './supervise.ts';

/** Of the trace, so many records are kept and checked: about a quarter of an hour at 1,000,000 baud. */
const MOST_RECORDS = 2 ** 24;
/** About 100,000 jobs, and a page of some megabytes. */
const MOST_SHOWN = 400_000;
const RECORDS_AT_A_TIME = 20_000;

/** What the switch costs the job that is charged for it. Software reads the time from C. */
const ALLOWANCES = {
  hardware: { perJob: 16, perPreemption: 16, admittedBeside: 160 },
  software: { perJob: 176, perPreemption: 144 },
} as const;

export function socTraits(
  { slots, clockHz, target }: Pick<Soc['info'], 'slots' | 'clockHz' | 'target'>,
  scheduler: Scheduling['scheduler'],
): KernelTraits {
  return {
    target,
    name: 'PicoRV32',
    clockHz,
    sizes: [slots],
    builds: [],
    allowance: ALLOWANCES[scheduler],
    shortestJob: 19,
  };
}

const fromOrigin = (plan: KernelPlan): KernelPlan => ({
  ...plan,
  threads: plan.threads.map((thread) => ({ ...thread, offset: ORIGIN + thread.offset })),
});

function buildWorkload(soc: Soc, plan: KernelPlan, how: Scheduling, work: WorkOptions): Promise<Elf> {
  const files = {
    ...workloadOf(plan),
    'work.S': readFileSync(packagePath('host', 'operations', 'kernel', 'soc', 'work.S'), 'utf8'),
  };
  // These tasks use no stack. Without a multiplier, judging them one by one would take seconds.
  const flags = [
    BUDGETS_ONLY,
    '-DWORK_STACK_BYTES=8',
    '-DEDF_SWITCH_CYCLES=32',
    `-DEDF_JUDGED_FROM=${plan.threads.length}`,
  ];
  return buildProgram(soc, { file: plan.file, files, flags }, how, work);
}

/** The words of the trace up to the first gap. */
class WholeTrace {
  isCut = false;
  #words = new Uint32Array(2 ** 12);
  #count = 0;

  get words(): Uint32Array {
    return this.#words.subarray(0, this.#count);
  }

  add(words: number[]): void {
    for (const word of words) {
      this.isCut ||= followsLoss(word) || this.#count === MOST_RECORDS;
      if (this.isCut) return;
      if (this.#count === this.#words.length) {
        const larger = new Uint32Array(2 * this.#count);
        larger.set(this.#words);
        this.#words = larger;
      }
      this.#words[this.#count++] = word;
    }
  }
}

/** As far as these words tell all, in the file's time. The last may come a little before a record that they lack. */
function reachOf(words: Uint32Array): number {
  let last = 0;
  for (const { time } of recordsIn(words)) last = time;
  return Math.max(0, last - COUNTS_FROM);
}

async function replayed(
  replay: Replay,
  words: Uint32Array,
  until: number,
  { signal, onProgress }: WorkOptions,
): Promise<Checked['difference']> {
  let done = 0;
  try {
    for (const record of recordsIn(words)) {
      replay.add(record);
      if (++done % RECORDS_AT_A_TIME > 0) continue;
      onProgress?.({ step: 'Checking', done, total: words.length });
      await yieldToSignals();
      signal?.throwIfAborted();
    }
    replay.finish(ORIGIN + until);
    return null;
  } catch (error) {
    if (!(error instanceof Disagreement)) throw error;
    return { time: Math.max(0, error.time - ORIGIN), message: error.message };
  }
}

async function run(
  soc: Soc,
  plan: KernelPlan,
  how: Scheduling & { keepsLanes?: boolean },
  work: WorkOptions,
): Promise<KernelRun> {
  const { until, threads } = plan;
  const shifted = fromOrigin(plan);
  const program = await buildWorkload(soc, shifted, how, work);
  await loadProgram(soc, program, work);
  await fillTally(
    soc,
    shifted.threads.map(({ offset, period, deadline }) => ({ firstRelease: offset, period, deadline })),
  );

  const trace = new WholeTrace();
  const supervision = {
    last: COUNTS_FROM + until - 1,
    watches: true,
    patience: 0,
    onRecords: (words: number[]) => trace.add(words),
  };
  const last = await supervise(soc, program, supervision, work);
  // These threads never mask interrupts, so it is the scheduler that has not come back. The figures are whole all the same.
  if (last.ending === 'masked' && how.scheduler === 'software')
    work.onWarning?.(
      `with ${how.timers} timers, the software scheduler cannot keep up with the releases, and takes the whole processor`,
    );
  else if (last.ending !== 'over') {
    const word = async (name: string): Promise<number> =>
      (await readWords(soc, 'program', symbolOf(program, name).address / 4, 1))[0] ?? 0;
    const words: Record<string, number> = { created: await word('created'), refusal: await word('refusal') };
    const fault = await findFault(soc, program, last, (id) => threads[id]?.name ?? `thread ${id}`);
    if (fault?.kind === 'main-failed')
      throw refusalOf(plan, (name) => words[name] ?? 0, { judgesAtOnce: true });
    throw new ToolError(
      `the kernel has stopped: ${fault?.message ?? 'it halted'}`,
      'If the Verilog was edited, look for the fault there.',
    );
  }

  const counted = {
    ...tallied(plan, await readTally(soc, threads.length)),
    workCycles: last.work,
    idleCycles: last.idle,
  };
  const { words } = trace;
  const isWhole = !trace.isCut && !last.status.lost;
  const tracedUntil = isWhole ? until : Math.min(until, reachOf(words));
  const seen = traced(threads, recordsIn(words), tracedUntil);
  const shownUntil = words.length > MOST_SHOWN ? reachOf(words.subarray(0, MOST_SHOWN)) : tracedUntil;
  const replay =
    how.scheduler === 'hardware'
      ? new DispatcherReplay(shifted.threads, isolatedTiming(soc.info).event())
      : new SoftwareReplay(shifted.threads);

  let difference = await replayed(replay, words, tracedUntil, work);
  const { overtaken } = last.status;
  if (overtaken)
    work.onWarning?.(
      'a job was so late that the monitor fell behind, so it counts more misses than there were',
    );
  const other = (Object.keys(counted) as (keyof typeof counted)[]).find(
    (key) => !isDeepStrictEqual(counted[key], seen[key]),
  );
  if (isWhole && other && !overtaken)
    difference ??= { time: until, message: `the monitor's counts differ from its trace, in ${other}` };
  return {
    ...seen,
    ...counted,
    kernelCycles: until - last.work - last.idle,
    overruns: isWhole && how.scheduler === 'hardware' ? seen.overruns : null,
    lanes: how.keepsLanes ? traced(threads, recordsIn(words), shownUntil, true).lanes : [],
    compiler: soc.compiler.name,
    checked: { origin: originOf(soc.info), tracedUntil, shownUntil, decisions: replay.decisions, difference },
  };
}

export function socProcessor(soc: Soc, scheduler: Scheduling['scheduler']): Processor {
  return { ...socTraits(soc.info, scheduler), run: (plan, how, work = {}) => run(soc, plan, how, work) };
}
