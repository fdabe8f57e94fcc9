// The exported C driver, compiled to WebAssembly so that its accesses can be played to the simulated Verilog.
import { ToolError } from '../../../host/base/errors.ts';
import type { Exported } from '../../../host/operations/export.ts';
import { CLANG } from '../../../host/targets/cxxrtl-compiler.ts';
import { remembered } from '../../../host/toolchain/cache.ts';
import { failureLines, outputBytes, runWasmTool, toolVersion } from '../../../host/toolchain/wasm-tool.ts';

export const RESULTS = [
  'ok',
  'absent',
  'badTask',
  'badTime',
  'unschedulable',
  'undecided',
  'tooFast',
  'crowded',
] as const;

export type Result = (typeof RESULTS)[number];

/** As `struct edf_task`. */
export interface Times {
  budget: number;
  period: number;
  deadline?: number;
  offset?: number;
  sporadic?: boolean;
  blocks?: boolean;
  keepsPhase?: boolean;
  reclaims?: boolean;
  /** Then the rest is not used. */
  background?: boolean;
}

/** What the driver runs on. Offsets are in bytes. */
export interface Platform {
  read(offset: number): number;
  write(offset: number, word: number): void;
  edf_mask(): number;
  edf_unmask(saved: number): void;
}

const CALLS = [
  'edf_open',
  'edf_start',
  'edf_destroy',
  'edf_release',
  'edf_block',
  'edf_sleep',
  'edf_wake',
  'edf_wait',
  'edf_wait_forever',
  'edf_notify',
  'edf_create_background',
  'edf_used',
  'edf_interrupt_on_reports',
  'edf_is_behind',
  'create',
  'change',
  'used_cycles',
  'end',
  'dispatch',
  'now',
  'report',
] as const;

export type Driver = Record<(typeof CALLS)[number], (...args: number[]) => number>;

const PROGRAM = `#include <stdint.h>
uint32_t read(uint32_t offset);
void write(uint32_t offset, uint32_t word);
#define EDF_READ read
#define EDF_WRITE write
#include "edf_driver.c"
int create(unsigned id, uint32_t budget, uint32_t period, uint32_t deadline, uint32_t offset, bool sporadic, bool blocks,
           bool keeps_phase, bool reclaims) {
  return edf_create(id, &(struct edf_task){budget, period, deadline, offset, sporadic, blocks, keeps_phase, reclaims});
}
int change(unsigned id, uint32_t budget, uint32_t period, uint32_t deadline) {
  return edf_change(id, &(struct edf_task){budget, period, deadline});
}
double used_cycles(unsigned id) { return (int64_t)edf_used_cycles(id); }
int end(unsigned id) { return edf_end(id); }
int dispatch(void) { return edf_dispatch(); }
uint32_t now(void) { return edf_now(); }
int report(void) { struct edf_report taken; return edf_report(&taken) ? (int)(taken.notice << 16 | taken.task) : -1; }
`;

const FLAGS = ['-O1', '-ffreestanding', '-nostdlib', '-mbulk-memory', '-Wl,--no-entry,--allow-undefined'];

export async function compileDriver({ contents }: Exported): Promise<WebAssembly.Module> {
  const sources = Object.entries(contents).filter(([name]) => /\.[ch]$/.test(name));
  const files = { ...Object.fromEntries(sources), 'main.c': PROGRAM };
  const args = [...FLAGS, ...CALLS.map((call) => `-Wl,--export=${call}`), 'main.c', '-o', 'driver.wasm'];
  const compiled = await remembered([files, args, toolVersion(CLANG)], async () => {
    const result = await runWasmTool({ module: CLANG, command: 'clang', args, files });
    if (result.failure !== undefined) throw new ToolError(`Clang failed: ${failureLines(result)}`);
    return outputBytes(result, 'driver.wasm').toString('base64');
  });
  return WebAssembly.compile(Buffer.from(compiled, 'base64'));
}

export function loadDriver(module: WebAssembly.Module, platform: Platform): Driver {
  return new WebAssembly.Instance(module, { env: { ...platform } }).exports as unknown as Driver;
}

export function create(driver: Driver, id: number, times: Times): Result {
  const { budget, period, deadline = period, offset = 0, sporadic, blocks, keepsPhase, reclaims } = times;
  if (times.background) return RESULTS[driver.edf_create_background(id)] as Result;
  const flags = [sporadic, blocks, keepsPhase, reclaims].map((flag) => Number(flag ?? false));
  return RESULTS[driver.create(id, budget, period, deadline, offset, ...flags)] as Result;
}

export function change(driver: Driver, id: number, { budget, period, deadline = period }: Times): Result {
  return RESULTS[driver.change(id, budget, period, deadline)] as Result;
}
