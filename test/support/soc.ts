// The system on a chip as a virtual board whose insides a test can watch.
import Fraction from 'fraction.js';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { planKernel } from '../../host/operations/kernel/plan.ts';
import { exec } from '../../host/operations/kernel/soc/exec.ts';
import { socProcessor } from '../../host/operations/kernel/soc/processor.ts';
import { socOf } from '../../host/operations/kernel/soc/program.ts';
import { SimulatedUart } from '../../host/targets/simulated-uart.ts';
import { Simulation } from '../../host/targets/simulator/simulation.ts';
import { virtualBoardJob } from '../../host/targets/virtual-board.ts';
import { compileSimulation } from '../../host/targets/wasm-compiler.ts';
import { findGcc, ZIG } from '../../host/toolchain/riscv-compiler.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { connectTo } from './boards.ts';
import { scratchFile } from './edf.ts';
import { needs } from './terminal.ts';

const CORE = 'soc.processor.core';
const PROBES = {
  state: `${CORE}.cpu_state`,
  decoded: `${CORE}.decoder_trigger`,
  interrupt: `${CORE}.irq_state`,
  pc: `${CORE}.reg_pc`,
  bank: `${CORE}.cpuregs.bank`,
  waits: `${CORE}.mem_valid`,
  address: `${CORE}.mem_addr`,
  clock: 'soc.dispatcher.core.clock',
  hasTask: 'soc.dispatcher.core.runner.runs_o',
  time: 'soc.counters.time_o',
  starting: 'soc.counters.starting',
};

/** Calls `board.onCycle`, if it is set, after each edge. `board.level` reads a probe or a pin. */
export async function probedSoc({ sources = loadSources(), compiler = 'gcc' } = {}) {
  needs('riscv64-unknown-elf-gcc');
  const job = virtualBoardJob(chooseHardware({ soc: true }), sources);
  job.design.script.push(
    `expose ${Object.values(PROBES)
      .map((wire) => `w:${wire}`)
      .join(' ')}`,
  );
  const simulation = new Simulation(await compileSimulation(job, {}));
  const { levels, edge } = simulation;
  const places = Object.fromEntries(
    Object.entries({ ...PROBES, rx: 'rx_i', tx: 'tx_o', events: 'event_i', watch: 'watch_o' }).map(
      ([name, port]) => [name, simulation.placeOf(port)],
    ),
  );
  const board = {
    onCycle: undefined,
    level: (name) => levels[places[name]],
    setEvents: (bits) => levels.fill(bits, places.events, places.events + 1),
  };
  const uart = new SimulatedUart((level) => {
    levels[places.rx] = level;
    edge();
    board.onCycle?.();
    return levels[places.tx];
  });
  return Object.assign(board, await socOf(await connectTo(uart), compiler === 'zig' ? ZIG : await findGcc()));
}

/** `tasks` are `[name, wcet, period, deadline, offset]` in microseconds, as `until` is. `amend` may change the plan. */
export async function runTasks(
  soc,
  tasks,
  until,
  { scheduler = 'hardware', timers = undefined, runaway = undefined, amend = undefined } = {},
) {
  const set = {
    unit: 'us',
    tasks: tasks.map(([name, wcet, period, deadline, offset]) => ({ name, wcet, period, deadline, offset })),
  };
  const processor = socProcessor(soc, scheduler);
  const plan = planKernel(set, processor, { until: new Fraction(until), runaway });
  amend?.(plan);
  return { plan, run: await processor.run(plan, { scheduler, timers, design: 'compact', lean: true }) };
}

/** `edges` are `[cycle, event input]`. */
export async function execText(
  soc,
  text,
  cycles,
  { scheduler = 'hardware', timers = undefined, edges = [] } = {},
) {
  if (edges.length > 0)
    soc.onCycle = () => {
      const now = soc.level('starting') ? soc.level('time') : -1;
      soc.setEvents(
        edges.reduce((bits, [time, input]) => bits | (Number(now >= time && now < time + 20) << input), 0),
      );
    };
  const seconds = new Fraction(Math.round(cycles), soc.info.clockHz);
  const result = await exec(soc, { file: scratchFile('main.c', text), seconds, scheduler, timers }, {});
  soc.onCycle = undefined;
  return result;
}
