// The C compiler for the system on a chip: the user's GCC if it does RV32E, or else Zig's Clang from `edf setup soc`.
import { ToolError } from '../base/errors.ts';
import { installationOf, isPresent, type ProgramJob, runInstalled } from './installation.ts';
import { isInstalled, lastLines, runOnFiles } from './native-tool.ts';
import { COMPILER_TOOLSET, setupAdvice } from './toolsets.ts';
import type { ToolResult } from './wasm-tool.ts';

export interface Compiler {
  /** With its version. */
  name: string;
  /** Compiles and links for the processor, without a C library. */
  run(args: string[], files: ProgramJob['files'], signal?: AbortSignal): Promise<ToolResult>;
}

const GCCS = [
  'riscv64-unknown-elf',
  'riscv32-unknown-elf',
  'riscv-none-elf',
  'riscv64-elf',
  'riscv32-elf',
].map((prefix) => `${prefix}-gcc`);

const FLAGS = ['-mabi=ilp32e', '-O2', '-ffreestanding', '-ffunction-sections', '-fdata-sections'];

/** It needs a routine of the compiler's own library. */
const TRIAL = { 'trial.c': 'volatile unsigned long long a = 6, b = 3;\nvoid _start(void) { a /= b; }\n' };

export async function tryCompiler(
  { run }: Pick<Compiler, 'run'>,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const { failure, log } = await run(['trial.c', '-o', 'trial.elf'], TRIAL, signal);
  return failure && (lastLines(log, 1) || failure);
}

/** Null if there is none that does RV32E, or EDF_RISCV_CC asks for Zig. */
export async function findGcc(signal?: AbortSignal): Promise<Compiler | null> {
  const named = process.env.EDF_RISCV_CC;
  if (named === 'zig') return null;
  for (const tool of named ? [named] : GCCS.filter(isInstalled)) {
    const run: Compiler['run'] = (args, files, abort) =>
      runOnFiles(tool, ['-march=rv32e', ...FLAGS, '-nostdlib', ...args, '-lgcc'], files, { signal: abort });
    const fault = await tryCompiler({ run }, signal);
    if (fault === undefined)
      return { name: `GCC ${(await runOnFiles(tool, ['-dumpversion'], {}, { signal })).log.trim()}`, run };
    if (named) throw new ToolError(`EDF_RISCV_CC names ${named}, which does not link for RV32E: ${fault}`);
  }
  return null;
}

/** Zig's own defaults are for debugging. */
const ZIG_FLAGS = [
  'cc',
  '-target',
  'riscv32-freestanding-none',
  '-mcpu=generic_rv32+e-i',
  '-fno-sanitize=all',
  '-fomit-frame-pointer',
];

export const ZIG: Compiler = {
  name: `Clang of Zig ${COMPILER_TOOLSET.packages.ziglang}`,
  run: (args, files, signal) =>
    runInstalled(
      installationOf('compiler'),
      { command: 'zig', args: [...ZIG_FLAGS, ...FLAGS, ...args], files },
      signal,
    ),
};

export async function findCompiler(signal?: AbortSignal): Promise<Compiler> {
  const gcc = await findGcc(signal);
  if (gcc || isPresent(installationOf('compiler'))) return gcc ?? ZIG;
  throw new ToolError('no C compiler for RISC-V is installed', setupAdvice('soc'));
}
