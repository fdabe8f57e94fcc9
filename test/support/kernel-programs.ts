// C programs for examples/kernel, from their jobs and tasks.

/** The programs' unit of time, in cycles: long enough that the kernel's own work hardly shows. */
export const T = 10_000;

/** For a job's own frames. */
export const OWN_STACK_BYTES = 256;

const PRELUDE = `#include "board.h"
#include "kernel.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#define T ${T}u
#define JOB(name) void name(uint32_t id)
#define CREATE(id, job, b, d, p, o, ...) \\
  kernel_create(id, &(struct kernel_task){{(b) * T, (p) * T, (d) * T, (o) * T, __VA_ARGS__}, job, id, stacks[id] + sizeof *stacks / 8})
#define BACKGROUND(id, job) \\
  expect(kernel_create_background(id, &(struct kernel_task){{0}, job, id, stacks[id] + sizeof *stacks / 8}) == EDF_OK)
uint64_t stacks[8][(KERNEL_STACK_BYTES + ${OWN_STACK_BYTES}) / 8];
struct kernel_lock a, b;
void put(const char *text) { while (*text) board_console = *text++; }
void number(uint32_t n) { if (n > 9) number(n / 10); board_console = '0' + n % 10; }
void say(const char *text) { put(text); put("@"); number(kernel_now() / T); put(" "); }
void until(uint32_t time) { while (kernel_now() < time * T) continue; }
#ifdef __vexriscv__
#define LOOP_CYCLES 3
#else
#define LOOP_CYCLES 8
#endif
#ifdef __riscv
void work(uint32_t length) { uint32_t left = length * (T / LOOP_CYCLES) + 1; __asm__ volatile("1: addi %0, %0, -1; bnez %0, 1b" : "+r"(left)); }
#else
void work(uint32_t length) { uint32_t left = length * (T / 4) + 1; __asm__ volatile("1: nop; sub %0, #1; bne 1b" : "+l"(left)); }
#endif
void expect(bool holds) { if (!holds) say("WRONG"); }
JOB(hello) { number(id); say(""); }
JOB(spin) { for (;;) continue; }
JOB(reports) {
  for (struct edf_report r; kernel_report(&r); put(" ")) {
    put((const char *[]){"", "miss", "overrun", "dropped", "refused"}[r.notice]);
    number(r.task);
  }
}
`;

export const program = (jobs, creations) => {
  const creates = creations.map((args) => `expect(CREATE(${args}) == EDF_OK);`).join('\n');
  return `${PRELUDE}${jobs}\nint main(void) { expect(kernel_open() == EDF_OK); ${creates} kernel_start(); }`;
};

export const SOFTWARE = [
  ['per-task timers', { scheduler: 'software', design: 'compact', timers: 'per-task' }],
  ['grouped timers', { scheduler: 'software', design: 'compact', timers: 'grouped' }],
];
export const LEAN = ['the lean dispatcher', { scheduler: 'hardware', design: 'compact', lean: true }];
export const COMPACT = ['compact', { scheduler: 'hardware', design: 'compact' }];

/** On the system on a chip. PicoRV32 takes several cycles for an instruction and has no multiplier, so it needs a longer unit. */
export const ON_SOC = [
  ['the system on a chip', { scheduler: 'hardware', soc: true, scale: 8 }],
  [
    'software on the system on a chip (long)',
    { scheduler: 'software', timers: 'per-task', soc: true, scale: 8 },
  ],
];

/** With the standard RISC-V port, on the VexRiscv of a LiteX SoC. Software does not fit its cache, and needs a longer unit. */
export const ON_LITEX = [
  ['the dispatcher in LiteX', { scheduler: 'hardware', litex: true }],
  ['per-task timers in LiteX (long)', { scheduler: 'software', timers: 'per-task', litex: true, scale: 3 }],
  ['grouped timers in LiteX (long)', { scheduler: 'software', timers: 'grouped', litex: true, scale: 3 }],
];
