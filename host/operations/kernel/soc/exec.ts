// `edf exec`: a user's own program on the system on a chip.
import { resolve } from 'node:path';
import type Fraction from 'fraction.js';
import { InputError } from '../../../base/errors.ts';
import type { WorkOptions } from '../../../base/work.ts';
import { type Origin, originOf } from '../../../driver/device.ts';
import { followsLoss, printedIn } from '../../../driver/monitor.ts';
import type { Scheduling } from '../kernel.ts';
import { cyclesOfRun } from '../plan.ts';
import { type Fault, findFault } from './faults.ts';
import { buildProgram, loadProgram, type Soc } from './program.ts';
import { supervise } from './supervise.ts';

/** Of the text that a result keeps. */
const MOST_OUTPUT = 2 ** 24;
/** For so long `main` may keep from starting the kernel, unless the run is longer. */
const MAIN_SECONDS = 0.5;

export interface ExecRequest extends Pick<Scheduling, 'scheduler' | 'timers'> {
  file: string;
  seconds: Fraction;
  /** Each NAME or NAME=VALUE. */
  macros?: string[] | undefined;
  onOutput?: ((text: string) => void) | undefined;
}

export interface ExecResult extends Origin {
  soc: true;
  scheduler: Scheduling['scheduler'];
  compiler: string;
  clockHz: number;
  /** From `kernel_start` to the end. */
  totalCycles: number;
  /** `halted`: by `board_halt`, or `main` has returned 0. */
  ended: 'until' | 'halted' | 'fault';
  fault: Fault | null;
  output: string;
  outputLost: boolean;
}

export function checkIsC(file: string): void {
  if (!file.endsWith('.c'))
    throw new InputError('is not a C file', {
      file,
      advice: 'A task set goes to `edf kernel`. `edf init` gives a program to start from.',
    });
}

export async function exec(soc: Soc, request: ExecRequest, work: WorkOptions): Promise<ExecResult> {
  const { file, seconds, scheduler, macros = [], onOutput } = request;
  const { clockHz } = soc.info;
  const until = cyclesOfRun(seconds.mul(clockHz));
  const program = await buildProgram(
    soc,
    { file, path: resolve(file), flags: macros.map((macro) => `-D${macro}`) },
    request,
    work,
  );
  await loadProgram(soc, program, work);

  const decoder = new TextDecoder();
  let [output, outputLost] = ['', false];
  const show = (text: string): void => {
    outputLost ||= output.length + text.length > MOST_OUTPUT && !onOutput;
    output += text.slice(0, MOST_OUTPUT - output.length);
    if (text) onOutput?.(text);
  };
  const onRecords = (words: number[]): void => {
    outputLost ||= words.some(followsLoss);
    show(decoder.decode(Uint8Array.from(words.flatMap((word) => printedIn(word) ?? [])), { stream: true }));
  };
  const patience = Math.max(until, MAIN_SECONDS * clockHz);
  const last = await supervise(soc, program, { last: until - 1, watches: false, patience, onRecords }, work);
  show(decoder.decode());
  outputLost ||= last.status.lost === 1;
  if (outputLost)
    work.onWarning?.('some of the console is lost: the program wrote more than the line could carry');

  const fault = last.ending === 'over' ? null : await findFault(soc, program, last);
  return {
    ...originOf(soc.info),
    soc: true,
    scheduler,
    compiler: soc.compiler.name,
    clockHz,
    totalCycles: Math.min(until, last.time),
    ended: fault ? 'fault' : last.ending === 'over' ? 'until' : 'halted',
    fault,
    output,
    outputLost,
  };
}
