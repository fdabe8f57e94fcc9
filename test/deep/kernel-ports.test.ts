// The line between the kernel's core and a port.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFiles, packagePath } from '../../host/base/paths.ts';
import { kernelBuild } from '../../host/operations/kernel/sources.ts';
import { inScratchFolder, runChecked, runNative } from '../../host/toolchain/native-tool.ts';
import { buildMachine } from '../../scripts/kernel/build.ts';
import { addressOf, crossCompile } from '../../scripts/kernel/cross-compiler.ts';
import { SOFTWARE } from '../support/kernel-programs.ts';
import { needs } from '../support/terminal.ts';

const KERNEL = packageFiles('examples', 'kernel');
const buildOf = (program, port, scheduler, timers) =>
  kernelBuild(program, port, { scheduler, timers, design: 'compact', slots: 8 });

/** All that port.h asks for and no more, for the processor that runs the tests. It only has to link. */
const BARE_PORT = {
  'addresses.h': '',
  'processor.h': `#define THREAD_SHIFT 7
    #ifndef __ASSEMBLER__
    #define PORT_NEW_CONTEXT(id) {id}
    struct port_context { unsigned bank; };
    static inline uint32_t port_mask(void) { return 0; }
    static inline void port_unmask(uint32_t saved) {}
    static inline bool port_may_switch(void) { return true; }
    static inline void port_enable_scheduler(void) {}
    static inline void port_pick_again(void) {}
    static inline void port_prepare(struct thread *thread) {}
    static inline struct thread *port_current(void) { return 0; }
    static inline void port_forget_job(void) {}
    static inline void port_run_in_place(struct thread *owner, uint32_t saved) {}
    static inline void port_start_timer(void) {}
    static inline uint32_t port_now(void) { return 0; }
    static inline void port_set_alarm(uint32_t time) {}
    static inline void port_enable_events(unsigned count) {}
    static inline unsigned port_event_input(void) { return 0; }
    #endif`,
  'start.c': `volatile uint32_t board_console, edf_registers[64];
    void board_halt(void) { for (;;) continue; }
    void kernel_leave_main(void) { board_halt(); }`,
  'switch.S': '#include "../../thread.h"\n',
  'board.ld': 'SECTIONS { .bare : { *(.bare) } } INSERT AFTER .text;',
};

test.each(
  [['hardware'], ['software', 'per-task'], ['software', 'grouped']].map(([scheduler, timers]) => ({
    scheduler,
    timers,
  })),
)(
  'with %j, one new folder is enough to link the demo for another processor',
  async ({ scheduler, timers }) => {
    needs('gcc');
    const { files, args } = buildOf({ 'main.c': KERNEL['demo.c'] }, 'bare', scheduler, timers);
    const core = Object.entries(files).filter(([name]) => !name.startsWith('ports'));
    const port = Object.entries(BARE_PORT).map(([name, text]) => [`ports/bare/${name}`, text]);
    const result = await inScratchFolder(Object.fromEntries([...core, ...port]), (cwd) =>
      runNative('gcc', ['-O2', '-Wall', '-Werror', '-Wa,--noexecstack', ...args], { cwd }),
    );
    expect(result).toMatchObject({ code: 0, log: '' });
  },
);

test("the manual's build line, which names no port, gives the program that the other tests run", async () => {
  needs('arm-none-eabi-gcc');
  const manual = readFileSync(packagePath('docs', 'kernel.md'), 'utf8');
  const [line] = /^arm-none-eabi-gcc .*\\\n.*/m.exec(manual);
  const { exported, files, args } = buildOf({ 'demo.c': KERNEL['demo.c'] }, 'cortex-m0plus', 'hardware');
  const below = (folder, texts) => Object.entries(texts).map(([name, text]) => [join(folder, name), text]);
  const clone = [...below('examples/kernel', KERNEL), ...below('rtl/edf', exported.contents)];
  const image = await inScratchFolder(Object.fromEntries(clone), async (root) => {
    const script = `${line} && arm-none-eabi-objcopy -O binary ../../rtl/demo.elf demo.bin`;
    await runChecked('sh', ['-c', script], { cwd: join(root, 'examples', 'kernel') });
    return readFileSync(join(root, 'examples', 'kernel', 'demo.bin'));
  });
  expect(image.equals((await crossCompile(files, [...args, '-lgcc'])).image)).toBe(true);
});

// A linker script cannot include another by a path from itself, so the one in the released build line is a copy.
test("board.ld is the Cortex-M0+ port's", () => {
  expect(KERNEL['board.ld']).toBe(KERNEL[join('ports', 'cortex-m0plus', 'board.ld')]);
});

test('a program still has all that board.h gave it in release 1.1, and no name of the port', async () => {
  needs('arm-none-eabi-gcc');
  const program = `#include "board.h"
    #include "kernel.h"
    uint32_t port_mask, port_now;
    int main(void) {
      REGISTER(NVIC_ENABLE) = REGISTER(NVIC_PEND) = REGISTER(NVIC_UNPEND) = SCHEDULER_IRQ + FIRST_EVENT_IRQ;
      REGISTER(ICSR) = ICSR_PEND_SV;
      volatile struct timer_registers *timer = &board_timer;
      board_console = timer->now + timer->alarm + timer->runs;
      pick_again();
      board_halt();
    }`;
  const { files, args } = buildOf({ 'main.c': program }, 'cortex-m0plus', 'hardware');
  expect((await crossCompile(files, [...args, '-lgcc'])).symbols.has('main')).toBe(true);
});

test('start-up clears what the loader leaves, sets the vectors, and finds its peripherals in device memory', async () => {
  needs('arm-none-eabi-gcc');
  const program = `#include "board.h"
    volatile uint32_t words[100];
    volatile char last;
    int main(void) { board_console = '0' + (words[0] || words[99] || last); return 0; }`;
  const machine = await buildMachine({ 'main.c': program }, { ...SOFTWARE[0][1], slots: 8 });
  const at = (name) => addressOf(machine.firmware, name);
  expect([machine.core.VTOR, machine.readUint32(at('words'))]).toEqual([0, expect.not.closeTo(0)]);
  while (!machine.halted) machine.advance();
  expect([machine.printed, machine.core.VTOR]).toEqual(['0', at('vectors')]);
  // The default memory map, in Arm's manual of the Cortex-M0+.
  for (const name of ['edf_registers', 'board_timer', 'board_console'])
    expect(at(name) >= 0xa000_0000 && at(name) < 0xe000_0000, name).toBe(true);
});
