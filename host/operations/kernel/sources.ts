// The files of examples/kernel, and the words that have a C compiler link a program with them.
import { packageFiles } from '../../base/paths.ts';
import { chooseHardware } from '../../hardware/choose.ts';
import { type Exported, exportedFiles } from '../export.ts';
import type { Scheduling } from './kernel.ts';
import { TIME_BITS } from './plan.ts';

const SCHEDULERS = {
  hardware: ['hardware.c'],
  'per-task': ['software.c', '-DSOFTWARE_SCHEDULER'],
  grouped: ['grouped.c', '-DSOFTWARE_SCHEDULER', '-DGROUPED_SCHEDULER'],
} as const;

export interface KernelBuild {
  /** The dispatcher that the driver among `files` is for. */
  exported: Exported;
  /** Text by path. */
  files: Record<string, string>;
  /** For GCC or Clang in the folder of `files`, after the processor's own flags. */
  args: string[];
}

/** `program` is text by file name, and `port` a folder of examples/kernel/ports. */
export function kernelBuild(
  program: Record<string, string>,
  port: string,
  {
    scheduler,
    design,
    lean,
    timers = 'per-task',
    slots,
    timeBits = TIME_BITS,
  }: Scheduling & { slots: number; timeBits?: number },
): KernelBuild {
  const exported = exportedFiles(chooseHardware({ design, slots, timeBits, dispatcher: true, lean }));
  const own = Object.keys(program).filter((name) => /\.[cS]$/.test(name));
  const [source, ...defines] = SCHEDULERS[scheduler === 'hardware' ? scheduler : timers];
  return {
    exported,
    files: { ...exported.contents, ...packageFiles('examples', 'kernel'), ...program },
    args: [
      `-DKERNEL_PORT=${port}`,
      ...defines,
      ...['board.c', 'kernel.c', 'switch.S', source, 'edf_driver.c', ...own],
      ...['-T', `ports/${port}/board.ld`],
    ],
  };
}
