import type { Design } from '../../firmware-protocol/registers.ts';
import type { WorkOptions } from '../../host/base/work.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { simulateExport } from '../rigs/simulated-export.ts';
import { crossCompile, filesIn } from './cross-compiler.ts';
import { Machine } from './machine.ts';
import { Dispatcher, Timer } from './peripherals.ts';

export const TIME_BITS = 32;

export interface Platform {
  scheduler: 'hardware' | 'software';
  /** Software takes only the admission test from its export. */
  design: Design;
  slots: number;
}

/** Links a program, given as text by file name, with examples/kernel, and loads it into a machine that is just reset. */
export async function buildMachine(
  program: Record<string, string>,
  { scheduler, design, slots }: Platform,
  work: WorkOptions = {},
): Promise<Machine> {
  const exported = exportedFiles(chooseHardware({ design, slots, timeBits: TIME_BITS, dispatcher: true }));
  const sources = [
    'board.c',
    'kernel.c',
    'switch.S',
    `${scheduler}.c`,
    'edf_driver.c',
    ...Object.keys(program),
  ];
  const firmware = await crossCompile(
    { ...exported.contents, ...filesIn('examples', 'kernel'), ...program },
    [
      ...(scheduler === 'software' ? ['-DSOFTWARE_SCHEDULER'] : []),
      ...sources.filter((name) => !name.endsWith('.h')),
      '-Tboard.ld',
      '-lgcc',
    ],
  );
  const peripheral =
    scheduler === 'software' ? new Timer() : new Dispatcher(await simulateExport(exported, work));
  return new Machine(firmware, peripheral);
}
