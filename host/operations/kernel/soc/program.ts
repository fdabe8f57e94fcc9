// From C to a program in the memory of the system on a chip.
import { InputError, ToolError } from '../../../base/errors.ts';
import type { WorkOptions } from '../../../base/work.ts';
import type { Device } from '../../../driver/device.ts';
import { needSoc, readStatus, stopProcessor, writeWords } from '../../../driver/soc.ts';
import { type Elf, type ElfSymbol, readElf } from '../../../toolchain/elf.ts';
import type { ProgramJob } from '../../../toolchain/installation.ts';
import type { Compiler } from '../../../toolchain/riscv-compiler.ts';
import { outputBytes } from '../../../toolchain/wasm-tool.ts';
import type { Scheduling } from '../kernel.ts';
import { kernelBuild } from '../sources.ts';

/** For the handlers, and the least for `main`. */
const STACK_BYTES = 2048;
const WORDS_AT_A_TIME = 512;

/** A board that is the system on a chip, and what compiles for it. */
export interface Soc extends Device {
  memoryBytes: number;
  compiler: Compiler;
}

export async function socOf(device: Device, compiler: Compiler): Promise<Soc> {
  needSoc(device.info);
  return { ...device, compiler, memoryBytes: 2 ** (await readStatus(device)).memoryBits };
}

export interface Source {
  /** What is to blame for an error. */
  file: string | undefined;
  /** Text by file name, to compile with the kernel. */
  files?: Record<string, string>;
  /** The user's own C, by its whole path. */
  path?: string;
  flags: string[];
}

export function symbolOf({ symbols }: Elf, name: string): ElfSymbol {
  const symbol = symbols.find((each) => each.name === name);
  if (!symbol) throw new ToolError(`the program has no ${name}`);
  return symbol;
}

/** The port finds the lower end of a thread's stack by these. Of too many, the largest are the stacks. */
function listVariables(program: Elf): void {
  const table = program.symbols.find(({ name }) => name === 'port_variables');
  if (!table) return;
  const starts = program.symbols
    .filter(({ kind }) => kind === 'variable')
    .sort((a, b) => b.size - a.size)
    .slice(0, table.size / 4 - 1)
    .map(({ address }) => address)
    .sort((a, b) => b - a);
  for (const [index, start] of starts.entries())
    program.image.writeUInt32LE(start, table.address + 4 * index);
}

function checkSize(program: Elf, { memoryBytes }: Soc, file: string | undefined): void {
  const bytes = symbolOf(program, 'bss_end').address + STACK_BYTES;
  if (bytes <= memoryBytes) return;
  const largest = program.symbols
    .toSorted((a, b) => b.size - a.size)
    .slice(0, 3)
    .map(({ name, size }) => `${name} (${size})`);
  throw new InputError(
    `the program is too large: with the kernel it needs ${bytes} bytes, and the board has ${memoryBytes}`,
    {
      file,
      advice: `The largest parts are ${largest.join(', ')}.`,
    },
  );
}

export async function buildProgram(
  soc: Soc,
  { file, files: own = {}, path, flags }: Source,
  how: Pick<Scheduling, 'scheduler' | 'timers'>,
  { signal, onProgress, onWarning }: WorkOptions,
): Promise<Elf> {
  const { design, slots, clockHz } = soc.info;
  const { files, args } = kernelBuild(own, 'picorv32', { ...how, design, lean: true, slots });
  const board = [
    `-DBOARD_CLOCK_HZ=${clockHz}`,
    `-DBOARD_MEMORY_BYTES=${soc.memoryBytes}`,
    '-I.',
    '-Wall',
    ...flags,
  ];
  onProgress?.({ step: `Compiling (${soc.compiler.name})` });
  const compile = async (words: string[], inputs: ProgramJob['files'], output: string): Promise<Buffer> => {
    const result = await soc.compiler.run([...board, ...words, '-o', output], inputs, signal);
    const log = result.log.trimEnd();
    if (result.failure !== undefined) {
      if (path)
        throw new InputError(`does not ${words.includes('-c') ? 'compile' : 'link'}:\n${log}`, { file });
      throw new ToolError(`${soc.compiler.name} failed:\n${log}`);
    }
    if (log) onWarning?.(`from ${soc.compiler.name}:\n${log}`);
    return outputBytes(result, output);
  };
  // The linker script knows the user's code by this name.
  const defines = args.filter((word) => word.startsWith('-D'));
  const objects: ProgramJob['files'] = path
    ? { 'program.o': await compile([...defines, '-c', path], files, 'program.o') }
    : {};
  const program = readElf(
    await compile(
      [...Object.keys(objects), ...args, '-Wl,--gc-sections'],
      { ...files, ...objects },
      'program.elf',
    ),
  );
  checkSize(program, soc, file);
  listVariables(program);
  return program;
}

export async function loadProgram(
  soc: Soc,
  { image }: Elf,
  { signal, onProgress }: WorkOptions,
): Promise<void> {
  await stopProcessor(soc);
  const words = Array.from({ length: image.length / 4 }, (_, index) => image.readUInt32LE(4 * index));
  for (let done = 0; done < words.length; done += WORDS_AT_A_TIME) {
    signal?.throwIfAborted();
    onProgress?.({ step: 'Loading', done, total: words.length });
    await writeWords(soc, 'program', done, words.slice(done, done + WORDS_AT_A_TIME));
  }
}
