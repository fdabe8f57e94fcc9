// The code in the pages on integration, as it stands there. The C runs on the emulated Cortex-M0+ with the exported Verilog.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { inScratchFolder, runNative } from '../../host/toolchain/native-tool.ts';
import { crossCompile } from '../../scripts/kernel/cross-compiler.ts';
import { Machine } from '../../scripts/kernel/machine.ts';
import { Dispatcher } from '../../scripts/kernel/peripherals.ts';
import { simulateExport } from '../../scripts/rigs/simulated-export.ts';
import { runProgram } from '../support/kernel.ts';
import { needs } from '../support/terminal.ts';

const pages = ['driver.md', 'buses.md', 'integration.md', 'kernel.md'].map((name) =>
  readFileSync(packagePath('docs', name), 'utf8'),
);
const snippets = pages.map((page) =>
  [...page.matchAll(/^```(?:c|verilog)\n([\s\S]*?)^```/gm)].map(([, text]) => text),
);
const [
  [macros, create, handler, job, reports, keepRate, notices, background, change, measure],
  [registers, table, list, fits],
  [wiring, firstUse],
  [firstProgram],
] = snippets;
const [address] = /-Wl,--defsym=edf_registers=\w+/.exec(pages[0]);
const LEAN = { slots: 32, timeBits: 32, dispatcher: true, lean: true };

const LINKER_SCRIPT = `board_console = 0xa0004010;
SECTIONS { . = 0x20000000; .text : { KEEP(*(.vectors)) *(.text* .rodata*) } .data : { *(.data* .bss*) } }`;

const RUNTIME = `#include <stddef.h>
#include "edf.h"
extern volatile uint32_t board_console;
void *memcpy(void *to, const void *from, size_t size) {
  while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}
void *memset(void *to, int byte, size_t size) {
  while (size--) ((volatile char *)to)[size] = (char)byte;
  return to;
}
void fail(void) { for (;;) __asm__ volatile("bkpt"); }
void interrupt(void) __attribute__((weak));
__attribute__((naked)) void reset(void) { __asm__("ldr r0, =0x20040000; mov sp, r0; bl start; bl fail; .ltorg"); }
__attribute__((section(".vectors"), used)) static const void *const vectors[48] = {(void *)0x20040000, reset, [16 + 26] = interrupt};
`;

// There is one thread, so to switch to idling is to stay in the handler until the interrupt comes again.
const program = (loop, creation) => `#include "edf_driver.h"
#define REGISTER(address) (*(volatile uint32_t *)(address))
#define IRQ (1u << 26)
extern volatile uint32_t edf_registers[];
uint32_t bus_read(uint32_t offset) { return edf_registers[offset / 4]; }
void bus_write(uint32_t offset, uint32_t word) { edf_registers[offset / 4] = word; }
uint32_t edf_mask(void) { uint32_t saved; __asm__ volatile("mrs %0, primask; cpsid i" : "=r"(saved) : : "memory"); return saved; }
void edf_unmask(uint32_t saved) { __asm__ volatile("msr primask, %0; isb" : : "r"(saved) : "memory"); }
bool dispatcher_interrupt_is_pending(void) { return REGISTER(0xe000e200) & IRQ; }
void wait_for_the_interrupt(void) { __asm__ volatile("wfi"); }
void complain_of(unsigned task) { board_console = 'a' + task; }
int idle, threads[EDF_SLOTS], *current;
void switch_to(int *thread) { current = thread; }
${handler}
void interrupt(void) {
  do {
    while (current == &idle && !dispatcher_interrupt_is_pending()) continue;
    if (current == &idle) REGISTER(0xe000e280) = IRQ;
    dispatcher_interrupt();
  } while (current == &idle);
}
/* It prints the millisecond that it begins in. The sixth job takes longer than its budget. */
void do_the_work(void) {
  uint32_t millisecond = edf_now() / 1000;
  board_console = '0' + millisecond;
  while (millisecond == 5 && edf_now() < 6000) continue;
  ${reports}
}
enum { CONTROL = 3, LOGGER };
${notices}
void record(uint64_t cycles) { board_console = cycles > 20 && cycles < 1000 ? '.' : '?'; }
#if EDF_LEAN
#define EDF_COMMAND_ID_MASK EDF_REQUEST_TASK_MASK
#define EDF_COMMAND_ID_SHIFT EDF_REQUEST_TASK_SHIFT
#endif
bool is_in_range(uint32_t relative_deadline, uint32_t task) { ${fits} return true; }
void start(void) {
  REGISTER(0xe000ed08) = 0x20000000;
  if (!is_in_range(1, 1) || is_in_range(1u << 31, 1) || is_in_range(1, 1u << 16)) fail();
  ${creation}
  REGISTER(0xe000e100) = IRQ;
  ${loop}
}
`;

async function run(text, hardware, flags = []) {
  needs('arm-none-eabi-gcc');
  const exported = exportedFiles(chooseHardware(hardware));
  const bus = `#include <stdint.h>\nuint32_t bus_read(uint32_t);\nvoid bus_write(uint32_t, uint32_t);\n${macros}`;
  const files = {
    ...exported.contents,
    'main.c': RUNTIME + text,
    'bus.h': bus,
    'link.ld': LINKER_SCRIPT,
  };
  const words = [
    ...flags,
    address,
    '-Tlink.ld',
    '-Wl,--no-warn-rwx-segments',
    'main.c',
    ...(hardware.dispatcher ? ['edf_driver.c'] : []),
    '-lgcc',
  ];
  const machine = new Machine(
    await crossCompile(files, words),
    new Dispatcher(await simulateExport(exported)),
  );
  while (machine.time < 9.5 * 48_000 && !machine.halted) machine.advance();
  return machine.printed;
}

const printed = (loop, flags, { creation = create, lean = true } = {}) =>
  run(program(loop, creation), { ...LEAN, lean }, flags);

test('no snippet is left out', () => {
  expect(snippets.map(({ length }) => length)).toEqual([10, 4, 2, 1]);
});

test("the guide's instance fits the top's ports", async () => {
  needs('iverilog');
  const { contents } = exportedFiles(chooseHardware(LEAN));
  const files = {
    ...contents,
    'soc.v': `\`timescale 1ns / 1ns
      module soc (input clk, rst, cyc, selected, stb, we, button, input [31:0] adr, write_data,
                  output [31:0] read_data, output ack, scheduler_irq);
      ${wiring}endmodule`,
  };
  const sources = Object.keys(files).filter((name) => name.endsWith('.v'));
  const warnings = ['-Wimplicit', '-Wportbind'];
  const result = await inScratchFolder(files, (cwd) =>
    runNative('iverilog', [...warnings, '-tnull', '-ssoc', ...sources], { cwd }),
  );
  expect(result).toMatchObject({ code: 0, log: '' });
});

test("the guide's first program finds that the scheduler works", async () => {
  expect(await run(`${firstUse} void start(void) { board_console = '0' + scheduler_works(); }`, LEAN)).toBe(
    '1',
  );
});

test.each([
  ['selection', table, '1 1 0'],
  ['chain', table, '1 1 0'],
  ['live', list, '5 1 0'],
  ['compact', list, '5 1 0'],
])(
  'the registers of %s give the next task, feasibility and outcome that the page says',
  async (design, steps, expected) => {
    const fields = ['NEXT', 'FEASIBLE', 'OUTCOME'].map(
      (name) => `board_console = '0' + EDF_GET(STATUS_${name}, status);`,
    );
    const text = `${registers} void start(void) { ${steps} ${fields.join("board_console = ' ';")} }`;
    expect(await run(text, { design, slots: 8, timeBits: 16 })).toBe(expected);
  },
);

test("the kernel's first program prints a dot in each period", async () => {
  expect(await runProgram(firstProgram, { scheduler: 'hardware', lean: true }, 2.5 * 120_000)).toBe('...');
});

test.each([
  [['-O2'], true],
  [['-Os', '-include', 'bus.h'], false],
])('with %j and lean %s, each job runs once and a miss is reported', async (flags, lean) => {
  expect(await printed(job, flags, { lean })).toBe('012345d789');
});

test('to wait for the interrupt without masking it loses jobs', async () => {
  const unmasked = 'for (;;) { do_the_work(); edf_end(3); wait_for_the_interrupt(); }';
  expect(await printed(unmasked, [])).not.toMatch(/^012/);
});

test('with the calls for firmware, a loop keeps its rate through its waits, and then doubles it', async () => {
  const creation = `edf_open(48); ${keepRate} ${background} edf_destroy(LOGGER); edf_start();`;
  const working = `{ ${measure} } if (edf_now() / 1000 == 2) { ${change} } if (edf_now() > 4000) fail();
    if (edf_now() > 3000) transfer_done_interrupt();
    wait_for_the_transfer();
    board_console = '0' + edf_now() / 100 % 10;
    board_console = ' ';`;
  expect(await printed(job.replace('do_the_work();', working), ['-O2'], { creation })).toBe(
    '0.3 1.3 2.3 3.0 3.5 4.',
  );
});
