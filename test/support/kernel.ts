import { execFile } from 'node:child_process';
import { packagePath } from '../../host/base/paths.ts';
import { buildMachine } from '../../scripts/kernel/build.ts';
import { runOnLitex } from '../../scripts/litex/run.ts';
import { T } from './kernel-programs.ts';
import { execText, probedSoc } from './soc.ts';
import { needs } from './terminal.ts';

/** `npm run -s kernel`, as a user would run it. */
export function kernel(args, options = {}) {
  needs('arm-none-eabi-gcc');
  const words = ['--prefix', packagePath(), 'run', '-s', 'kernel', '--', ...args.map(String)];
  return new Promise((resolve) => {
    execFile('npm', words, options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr, json: stdout.startsWith('{') && JSON.parse(stdout) }),
    );
  });
}

/** With a unit of time that is so many times as long, if the program has one. */
function slowed(text, until, edges, times = 1) {
  const scaled = text.replace(`#define T ${T}u`, `#define T ${times * T}u`);
  const scale = scaled === text ? 1 : times;
  return [scaled, scale * until, edges.map(([time, input]) => [scale * time, input])];
}

async function runOnSoc(platform, text, until, edges) {
  const { output, ended, fault } = await execText(await probedSoc(), text, until, { ...platform, edges });
  return `${output}${ended === 'until' ? '' : fault && fault.kind !== 'abandoned-lock' ? fault.message : 'halted'}`.trim();
}

export function litexRun(text, platform, until, edges = []) {
  needs('verilator', 'make', 'g++', 'riscv64-unknown-elf-gcc');
  return runOnLitex({ 'main.c': text }, { design: 'compact', slots: 8, ...platform }, until, edges);
}

async function runOnVexRiscv(platform, text, until, edges) {
  const { printed, halted } = await litexRun(text, platform, until, edges);
  return `${printed}${halted ? 'halted' : ''}`.trim();
}

/** With `platform.leap`, sleep passes in steps of that many cycles, which only the software's timer can follow. */
async function runOnCortex(platform, text, until, edges) {
  needs('arm-none-eabi-gcc');
  const machine = await buildMachine({ 'main.c': text }, { design: 'compact', slots: 8, ...platform });
  const runTo = (time) => {
    while (machine.time < time && !machine.halted)
      if (machine.advance() === 'asleep') machine.core.cycles += platform.leap ?? 0;
  };
  for (const [time, input] of edges) {
    runTo(time);
    machine.setEvents(1 << input);
    runTo(time + 20);
    machine.setEvents(0);
  }
  runTo(until);
  return `${machine.printed}${machine.halted ? 'halted' : ''}`.trim();
}

/** Runs a C program on the example kernel, and gives what it prints. `edges` are `[cycle, event input]`. */
export function runProgram(text, platform, until, edges = []) {
  const run = platform.soc ? runOnSoc : platform.litex ? runOnVexRiscv : runOnCortex;
  return run(platform, ...slowed(text, until, edges, platform.scale));
}
