import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';

const FLAGS = '-O2 -Wall -Wextra -Werror -ffreestanding -nostdlib'.split(' ');

const CORTEX_M0PLUS = { prefix: 'arm-none-eabi', flags: ['-mcpu=cortex-m0plus', '-mthumb'] };
/** The caller names the architecture. */
export const RISCV: typeof CORTEX_M0PLUS = { prefix: 'riscv64-unknown-elf', flags: [] };

export interface Firmware {
  image: Buffer;
  /** Addresses by name. */
  symbols: Map<string, number>;
  compiler: string;
}

/** `args` name the sources among `files`. */
export function crossCompile(
  files: Record<string, string>,
  args: string[],
  { prefix, flags } = CORTEX_M0PLUS,
): Promise<Firmware> {
  return inScratchFolder(files, async (cwd) => {
    const tool = (name: string, ...words: string[]): Promise<string> =>
      runChecked(`${prefix}-${name}`, words, { cwd });
    await tool('gcc', ...flags, ...FLAGS, ...args, '-o', 'firmware.elf');
    await tool('objcopy', '-O', 'binary', 'firmware.elf', 'firmware.bin');
    const symbols = [...(await tool('nm', 'firmware.elf')).matchAll(/^(\w+) [A-Za-z] (\w+)$/gm)];
    return {
      image: readFileSync(join(cwd, 'firmware.bin')),
      symbols: new Map(symbols.map(([, address = '', name = '']) => [name, Number.parseInt(address, 16)])),
      compiler: `GCC ${(await tool('gcc', '-dumpversion')).trim()}`,
    };
  });
}

export function addressOf({ symbols }: Firmware, name: string): number {
  const address = symbols.get(name);
  if (address === undefined) throw new Error(`the firmware has no ${name}`);
  return address;
}
