// The processor of the system on a chip, as `edf setup soc` has installed it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ToolError } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';
import { installationOf, packagesOf } from './installation.ts';
import { setupAdvice } from './toolsets.ts';

export const hasProcessor = (): boolean => {
  try {
    return processorVerilog() !== '';
  } catch {
    return false;
  }
};

function installed(name: string): string {
  try {
    return readFileSync(
      join(packagesOf(installationOf('soc')), 'pythondata_cpu_picorv32', 'verilog', name),
      'utf8',
    );
  } catch {
    throw new ToolError(
      'the processor of the system on a chip, PicoRV32, is not installed',
      setupAdvice('soc'),
    );
  }
}

export const processorVerilog = (): string => installed('picorv32.v');

/** Both licences ask that their notice goes with every copy. */
export function bitstreamLicences(): string {
  return [
    'This bitstream holds edf-hil and PicoRV32. Keep this file with it.\n',
    `== edf-hil ==\n\n${readFileSync(packagePath('LICENSE'), 'utf8')}`,
    `== PicoRV32 ==\n\n${installed('COPYING')}`,
  ].join('\n');
}
