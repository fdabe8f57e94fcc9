// Sees a loaded program through its run, whatever it does, and leaves the board ready for the next.
import type { WorkOptions } from '../../../base/work.ts';
import { type Poll, runProcessor, stopProcessor } from '../../../driver/soc.ts';
import type { Elf } from '../../../toolchain/elf.ts';
import { type Soc, symbolOf } from './program.ts';

/** After the run, a thread that keeps interrupts masked for this long is taken to spin. */
const MASKED_CYCLES = 2 ** 17;

/** More than admission takes of any set. */
const LONGEST_START = 2 ** 30;

/** `over` is the only one without a cause to look for. */
export type Ending = 'over' | 'trapped' | 'strayed' | 'masked' | 'neverStarted';

export interface Supervision {
  /** The last TIME of the run. */
  last: number;
  watches: boolean;
  /** For so many cycles `main` may keep from starting the kernel, not counting those in the kernel's calls. */
  patience: number;
  onRecords(words: number[]): void;
}

function kernelOf(program: Elf): (address: number) => boolean {
  const [start, end] = [symbolOf(program, 'program_start').address, symbolOf(program, 'program_end').address];
  return (address) => address < start || address >= end;
}

export async function supervise(
  soc: Soc,
  program: Elf,
  { last, watches, patience, onRecords }: Supervision,
  { signal, onProgress }: WorkOptions,
): Promise<Poll & { ending: Ending }> {
  const isKernel = kernelOf(program);
  let [age, inMain] = [0, 0];
  const endingOf = ({ status, time, isDrained }: Poll): Ending | undefined => {
    if (!status.started && !status.halted)
      return inMain > patience || age > LONGEST_START ? 'neverStarted' : undefined;
    if (!isDrained) return undefined;
    if (status.halted) return status.trapped ? 'trapped' : status.strayed ? 'strayed' : 'over';
    return status.over && time > last + MASKED_CYCLES ? 'masked' : undefined;
  };
  try {
    for await (const poll of runProcessor(soc, { last, watches })) {
      onRecords(poll.records);
      if (!isKernel(4 * poll.status.fetched)) inMain += poll.age - age;
      age = poll.age;
      const ending = endingOf(poll);
      if (ending) return { ...poll, ending };
      signal?.throwIfAborted();
      onProgress?.(
        poll.status.started ? { step: 'Running', done: poll.time, total: last } : { step: 'Starting' },
      );
    }
    throw new Error('the polls have ended');
  } finally {
    // If the link has failed, that failure is already on its way to the caller.
    await stopProcessor(soc).catch(() => undefined);
  }
}
