// Runs a program on examples/kernel and its RISC-V port, in the LiteX SoC.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Random } from '../../host/cases/random.ts';
import type { Scheduling } from '../../host/operations/kernel/kernel.ts';
import { kernelBuild } from '../../host/operations/kernel/sources.ts';
import { inScratchFolder } from '../../host/toolchain/native-tool.ts';
import { addressOf, crossCompile, type Firmware, RISCV } from '../kernel/cross-compiler.ts';
import { litexSoc, RAM, type SocRequest } from './soc.ts';

export interface LitexPlatform extends Scheduling, SocRequest {
  /** For the compiler, after LiteX's own. */
  flags?: string[];
}

/** A task's own work, or sleep, from one cycle up to another. */
export type Stretch = { from: number; to: number } & ({ sp: number; isLast: boolean } | { sp?: undefined });

export interface LitexRun {
  firmware: Firmware;
  printed: string;
  halted: boolean;
  stretches: Stretch[];
  /** Each value that the stack pointer has had outside the switch. */
  stackPointers: number[];
  traps: number;
  /** The most cycles from the dispatcher's interrupt to a read of DISPATCH. */
  longestWait: number;
  /** What a variable holds at the end, and all that follows it. */
  variable(name: string): Buffer;
}

const EDGE_CYCLES = 20;

/** `program` is text by file name, and `edges` are a cycle and an event input each. Cycles count from the kernel's start. */
export async function runOnLitex(
  program: Record<string, string>,
  platform: LitexPlatform,
  until: number,
  edges: [number, number][] = [],
): Promise<LitexRun> {
  const soc = await litexSoc(platform);
  const { files, args } = kernelBuild(program, 'riscv', { ...platform, lean: true });
  // GCC 12 finds no libgcc for an architecture with a version in its name.
  const flags = [...soc.flags.replace(/2p0_?/, '').split(/ +/), '-misa-spec=2.2', ...(platform.flags ?? [])];
  const timer = platform.scheduler === 'software' ? ['-Wl,--defsym=board_timer=ORIGIN(board_timer)'] : [];
  const firmware = await crossCompile(
    { ...files, ...soc.headers },
    [...flags, '-I.', '-Lgenerated', ...args, ...timer, '-lgcc'],
    RISCV,
  );

  // As a loader leaves it: noise after the image.
  const noise = new Random(1, 0);
  const ram = Buffer.from(Uint32Array.from({ length: RAM.bytes / 4 }, () => noise.word()).buffer);
  firmware.image.copy(ram);
  const job = [
    until,
    ...['board_halt', 'kernel_trap', 'kernel_idle', 'kernel_wakes'].map((name) => addressOf(firmware, name)),
    ...['work', 'work_returns', 'work_end'].map((name) => firmware.symbols.get(name) ?? 0),
    ...edges.flatMap(([time, input]) => [time, 1 << input, time + EDGE_CYCLES, 0]),
  ];
  const [log, memory] = await inScratchFolder({ ram }, async (cwd) => {
    const running = promisify(execFile)(soc.program, { cwd, maxBuffer: Number.POSITIVE_INFINITY });
    running.child.stdin?.end(job.map(Math.round).join(' '));
    return [(await running).stdout, readFileSync(join(cwd, 'ram'))] as const;
  });

  const run: LitexRun = {
    firmware,
    printed: '',
    halted: false,
    stretches: [],
    stackPointers: [],
    traps: 0,
    longestWait: 0,
    variable: (name) => memory.subarray(addressOf(firmware, name) - RAM.origin),
  };
  for (const [kind, ...words] of log.split('\n').map((line) => line.split(' '))) {
    const [first = 0, second = 0, third = 0, fourth] = words.map(Number);
    if (kind === 'print') run.printed += String.fromCharCode(first);
    if (kind === 'idle') run.stretches.push({ from: first, to: second });
    if (kind === 'work') run.stretches.push({ from: first, to: second, sp: third, isLast: fourth === 1 });
    if (kind === 'sp') run.stackPointers.push(first);
    if (kind === 'end') Object.assign(run, { halted: first === 1, traps: second, longestWait: third });
  }
  return run;
}
