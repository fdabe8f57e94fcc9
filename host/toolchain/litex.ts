import { readFileSync } from 'node:fs';
import { EVENT_INPUTS } from '../../firmware-protocol/dispatcher.ts';
import { SCHEDULER_ADDRESS_BITS } from '../../firmware-protocol/registers.ts';
import { packagePath } from '../base/paths.ts';

export const LITEX_FILE = 'edf_litex.py';

/** The LiteX module of one export. `top` is its Wishbone top, and `files` are the names of all that it has. */
export function litexModule(top: string, files: string[], dispatcher: boolean): string {
  const constants: Record<string, unknown> = {
    TOP: top,
    SOURCES: files.filter((name) => name.endsWith('.v')),
    ADDRESS_BITS: SCHEDULER_ADDRESS_BITS,
    EVENT_INPUTS: dispatcher ? EVENT_INPUTS : 0,
  };
  return readFileSync(packagePath('firmware-protocol', 'driver', LITEX_FILE), 'utf8').replace(
    /^(\w+) = .*$/gm,
    (line, name: string) =>
      name in constants ? `${name} = ${JSON.stringify(constants[name], null, 4)}` : line,
  );
}
