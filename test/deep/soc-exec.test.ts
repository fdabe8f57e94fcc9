// `edf exec`, and both commands through a pseudo-terminal.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { edf, scratchFile } from '../support/edf.ts';
import { execText, probedSoc } from '../support/soc.ts';
import { CHECKS } from '../support/soc-checks.ts';
import { emulated } from '../support/terminal.ts';

const STARTER = packagePath('examples', 'threads.c');
const TASKS = packagePath('examples', 'kernel', 'tasks.csv');
const ZIG = { env: { EDF_RISCV_CC: 'zig' } };

/** Thread 2 prints a `2` and then runs `body`, beside thread 1, which prints a `1`. */
const inThread = (body, before = '') => `#include "board.h"
#include "kernel.h"
${before}
static void calm(uint32_t id) { board_console = '0' + id; }
void wild(uint32_t id) { board_console = '0' + id; ${body} }
static uint64_t stacks[3][64];
int main(void) {
  kernel_open();
  kernel_create(1, &(struct kernel_task){{1000, 12000, 6000}, calm, 1, stacks[1] + 64});
  kernel_create(2, &(struct kernel_task){{4000, 12000, 12000}, wild, 2, stacks[2] + 64});
  kernel_start();
}`;
const inMain = (body) => `#include "board.h"\nint main(void) { board_console = 'm'; ${body} }`;
const exec = (text, flags = [], options = {}) =>
  edf(['exec', scratchFile('main.c', text), '--until', '3ms', ...flags], options);

const RECURSION =
  'unsigned down(unsigned n) { volatile char frame[20] = {0}; return n > 1000000 ? 0 : down(n + 1) * frame[n & 15] + 1; }';
const FAULTS = [
  [
    'an illegal instruction',
    inThread('__asm__ volatile(".word 0");'),
    'trap',
    2,
    /traps on an illegal instruction.*\(wild\+/,
  ],
  [
    'a misaligned load',
    inThread('__asm__ volatile("lw t0, 1026(zero)" : : : "t0");'),
    'trap',
    2,
    /a load from 0x402, which is misaligned.*\(wild\+/,
  ],
  [
    'a wild store',
    inThread('*(volatile char *)0x80000004 = 1;'),
    'trap',
    2,
    /a store to 0x80000004, where there is no memory.*\(wild\+/,
  ],
  [
    'a null pointer',
    inThread('pointer[3] = 1;', 'volatile int *volatile pointer;'),
    'trap',
    2,
    /a store to 0xc, as through a null pointer/,
  ],
  [
    'a null function',
    inThread('call(); board_console = 0;', 'void (*volatile call)(void);'),
    'trap',
    2,
    /a call of a null pointer.*\(wild\+/,
  ],
  [
    'a wild jump',
    inThread('((void (*)(void))0x40000)(); board_console = 0;'),
    'trap',
    2,
    /a jump to where there is no memory.*\(wild\+/,
  ],
  [
    'a recursion',
    inThread('board_console = down(id);', RECURSION),
    'stack-overflow',
    2,
    /thread 2 overflows its stack, at .*\(down\+/,
  ],
  [
    'a spin with interrupts masked',
    inThread('edf_mask(); for (;;);'),
    'masked',
    2,
    /thread 2 spins with interrupts masked, at .*\(wild\+/,
  ],
  [
    "main's recursion",
    `${RECURSION}\n${inMain('return down(1);')}`,
    'stack-overflow',
    null,
    /main overflows its stack/,
  ],
  [
    'a main that never starts',
    inMain('for (;;);'),
    'masked',
    null,
    /main spins .* has not called kernel_start, at .*\(main\+/,
  ],
  ['a main that fails', inMain('return 4;'), 'main-failed', null, /main returned 4/],
];

test('through a pseudo-terminal, each fault is named, and the board then takes the next program', async () => {
  const { path } = await emulated(['--soc'], 2);
  for (const [name, text, kind, thread, message] of FAULTS) {
    const { code, json, stderr } = await exec(text, ['--port', path, '--json']);
    expect([code, json, stderr], name).toMatchObject([
      2,
      { ended: 'fault', fault: { kind, thread }, output: thread ? '12' : 'm' },
      expect.stringMatching(message),
    ]);
  }
  const { json: onPort } = await edf(['kernel', TASKS, '--until', '10ms', '--port', path, '--json']);
  const { json: direct } = await edf(['kernel', TASKS, '--until', '10ms', '--json']);
  expect(onPort).toEqual({ ...direct, target: 'serial', agrees: true });
  for (const command of [['regress'], ['regress', '--dispatcher'], ['run', TASKS]]) {
    const { code, stderr } = await edf([...command, '--port', path]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('It takes `edf kernel` and `edf exec`')]);
  }
});

test('a board with another build is refused', async () => {
  const { path } = await emulated([]);
  const { code, stderr } = await edf(['kernel', TASKS, '--until', '1ms', '--port', path]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/not the system on a chip\n.*edf emulate --soc/)]);
});

test.each([
  ['GCC', {}],
  ['Clang', ZIG],
])(
  'with %s, the starting program prints what the manual shows, and errors pass through',
  async (compiler, options) => {
    const { code, stdout, stderr } = await edf(['exec', STARTER, '--until', '35ms'], options);
    expect([code, stderr]).toEqual([0, expect.stringMatching(`${compiler}[^]*on the virtual board`)]);
    expect(stderr).not.toContain('warning');
    expect(readFileSync(packagePath('docs', 'threads.md'), 'utf8')).toContain(
      `--until 35ms\n${stdout}\`\`\``,
    );

    for (const [text, message] of [
      [inMain('\nreturn missing;'), /does not compile:[\s\S]*main\.c:3:\d+: error: .*missing/],
      [inMain('extern int absent(void); return absent();'), /does not link:[\s\S]*absent/],
      [
        `volatile char big[70000];\n${inMain('return big[1];')}`,
        /too large: .* the board has 65536\n.*big \(70000\)/,
      ],
    ])
      expect(await exec(text, [], options)).toMatchObject({
        code: 2,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
    const { json } = await exec(FAULTS[6][1], ['--json'], options);
    expect(json.fault).toMatchObject({ kind: 'stack-overflow', thread: 2 });
  },
);

test('the console stays text on a terminal and whole in JSON, and a program may halt', async () => {
  const text = inMain(`volatile float half = 0.5f; for (const char *at = SAID; *at; at++) board_console = *at;
    board_console = '0' + (int)(half * 14); board_halt();`);
  const define = ['--define', 'SAID="\\033[2J\\t\u00b5s\\r\\n"'];
  expect(await exec(text, define)).toMatchObject({ code: 0, stdout: 'm\\u001b[2J\t\u00b5s\n7\n' });
  expect((await exec(text, [...define, '--json'])).json).toMatchObject({
    output: 'm\x1b[2J\t\u00b5s\r\n7',
    ended: 'halted',
    outputLost: false,
  });
});

test('a console that outruns the line loses text, says so, and holds up no thread', async () => {
  const flood = inThread("for (;;) board_console = '.';").replace(
    '{4000, 12000, 12000}',
    '{4000, 12000, 12000, .reclaims = true}',
  );
  const { code, json, stderr } = await exec(flood, ['--until', '20ms', '--json']);
  expect([code, json.outputLost, stderr]).toEqual([
    0,
    true,
    expect.stringContaining('some of the console is lost'),
  ]);
  expect(json.output.length).toBeGreaterThan(8192);
});

test.each(['per-task', 'grouped'])(
  'an edge releases its task in software too, with %s timers',
  async (timers) => {
    const how = { scheduler: 'software', timers, edges: [[30_000, 0]] };
    const { output } = await execText(await probedSoc(), readFileSync(STARTER, 'utf8'), 60_000, how);
    expect(output).toBe('0 ms: sensor\n2 ms: button\n');
  },
);

test("Clang's threads keep their registers, and its software scheduler follows the model", async () => {
  const soc = await probedSoc({ compiler: 'zig' });
  await CHECKS.registers(soc);
  await CHECKS.figures(soc, { scheduler: 'software', timers: 'per-task' });
});

// The deadlines are too short for the quick test by density, so admission goes all its ways.
const DEEPEST = `#include "board.h"
#include "kernel.h"
static uint64_t stacks[3][(KERNEL_STACK_BYTES + 16) / 8];
#define END(id) stacks[id] + sizeof *stacks / 8
static void quiet(uint32_t unused) {}
static const struct kernel_task small = {{2000000, 9000000, 6000000, 8000000}, quiet, 0, END(2)};
static const struct kernel_task large = {{8000000, 9000000, 8100000}, quiet, 0, END(2)};
static const struct edf_task other = {2000000, 8000000, 5500000};
static void caller(uint32_t unused) {
  board_console = '0' + kernel_create(2, &large);
  board_console = '0' + kernel_create(2, &small);
  board_console = '0' + kernel_change(2, &other);
  board_console = '0' + kernel_wait(1000);
  board_console = '0' + kernel_destroy(2);
  board_console = '0' + (kernel_used(1) > 0);
  board_halt();
}
int main(void) {
  kernel_open();
  kernel_create(0, &(struct kernel_task){{1000, 9000000, 9000000}, quiet, 0, END(0)});
  kernel_create(1, &(struct kernel_task){{3000000, 9000000, 4000000, .blocks = true, .keeps_phase = true}, caller, 0, END(1)});
  kernel_start();
}`;

test.each(
  ['gcc', 'zig'].flatMap((compiler) => ['hardware', 'software'].map((scheduler) => [compiler, scheduler])),
)(
  'with %s and %s, the deepest calls keep within KERNEL_STACK_BYTES, and overflow a quarter of it',
  async (compiler, scheduler) => {
    const soc = await probedSoc({ compiler });
    expect(await execText(soc, DEEPEST, 3e6, { scheduler })).toMatchObject({
      output: '400801',
      ended: 'halted',
    });
    const short = DEEPEST.replace('KERNEL_STACK_BYTES + 16', 'KERNEL_STACK_BYTES / 4');
    expect((await execText(soc, short, 3e6, { scheduler })).fault).toMatchObject({
      kind: 'stack-overflow',
      thread: 1,
    });
  },
);
