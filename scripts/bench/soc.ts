// The system on a chip: the dispatcher against software on the same processor, its builds, and its simulation's speed.

import { inParallel } from '../../host/base/parallel.ts';
import { packagePath } from '../../host/base/paths.ts';
import { loadAllBoards } from '../../host/boards/board-file.ts';
import { DEVICES } from '../../host/boards/devices.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { mostThreads } from '../../host/hardware/soc.ts';
import { parseTasks, readTasks } from '../../host/input/read-tasks.ts';
import type { TaskSet } from '../../host/model/tasks.ts';
import type { Measurements } from '../../host/operations/build/placement.ts';
import { planBuild } from '../../host/operations/build/plan.ts';
import { type Scheduling, TIMERS } from '../../host/operations/kernel/kernel.ts';
import { socProcessor } from '../../host/operations/kernel/soc/processor.ts';
import { type Soc, socOf } from '../../host/operations/kernel/soc/program.ts';
import { chooseSocTarget, withSoc } from '../../host/operations/kernel/soc/target.ts';
import { findCompiler } from '../../host/toolchain/riscv-compiler.ts';
import {
  benchSet,
  type Contest,
  type KernelCost,
  kernelCost,
  LOAD,
  PERIOD_NAMES,
  refused,
} from './kernel.ts';
import { ECP5_BUILD, routed } from './placement.ts';
import { type Race, raceVerilator } from './race.ts';
import { flightTable } from './task-sets.ts';

export const TARGET_THREADS = 31;
export const RACED_PERIODS = '2 to 20 ms';
const FROM_PLL: Record<string, number> = { icebreaker: 24, [ECP5_BUILD.board]: ECP5_BUILD.clockMHz };

export interface NamedSet {
  name: string;
  set: TaskSet;
  runaway?: string;
}

export interface SocRow extends Contest {
  name: string;
  tasks: number;
}

export interface SocBuild extends Measurements {
  board: string;
  slots: number;
  memoryBytes: number;
  clockHz: number;
}

export interface SocFigures {
  microseconds: number;
  rows: SocRow[];
  builds: SocBuild[];
  race: Race;
}

function tenTimesSlower({ tasks, ...set }: ReturnType<typeof benchSet>): TaskSet {
  return {
    ...set,
    tasks: tasks.map(({ name, wcet, period }) => ({ name, wcet: 10 * wcet, period: 10 * period })),
  };
}

/** With those that suit software best: a single rate, slow rates, and a deadline too short for the dispatcher's admission. */
export async function socSets(): Promise<NamedSet[]> {
  const example = await readTasks(packagePath('examples', 'kernel', 'tasks.csv'));
  const tight = example.tasks.map((task, index) => (index === 0 ? { ...task, deadline: 100 } : task));
  const oneRate = Array.from({ length: 63 }, (_, index) => ({
    name: `${index}`,
    period: 10_000,
    wcet: Math.round((10_000 * LOAD) / 63),
  }));
  return [
    { name: '10 ms', set: { tasks: oneRate, unit: 'us' } },
    ...PERIOD_NAMES.flatMap((name) =>
      [8, TARGET_THREADS, 63].map((count) => ({ name, set: benchSet(name, count) })),
    ),
    ...[TARGET_THREADS, 63].map((count) => ({
      name: '20 to 200 ms',
      set: tenTimesSlower(benchSet('2 to 20 ms', count)),
    })),
    ...PERIOD_NAMES.map((name) => ({
      name: `${name}, with a runaway`,
      set: benchSet(name, TARGET_THREADS),
      runaway: '0',
    })),
    {
      name: '1 to 400 Hz, as in a flight controller',
      set: await parseTasks(Buffer.from(flightTable(55)), 'flight.csv'),
    },
    { name: '`examples/kernel/tasks.csv`', set: example },
    { name: 'The same, with its first task due in 100 µs', set: { ...example, tasks: tight } },
  ];
}

function costOn(
  soc: Soc,
  { set, runaway }: NamedSet,
  microseconds: number,
  how: Pick<Scheduling, 'scheduler' | 'timers'>,
): Promise<KernelCost> {
  const scheduling = { ...how, design: soc.info.design, lean: true };
  return kernelCost(set, scheduling, microseconds, runaway, socProcessor(soc, how.scheduler));
}

/** Each set with both software schedulers, and with the lean dispatcher. */
export async function contestRows(
  sets: NamedSet[],
  costOf: (named: NamedSet, how: Pick<Scheduling, 'scheduler' | 'timers'>) => Promise<KernelCost>,
): Promise<SocRow[]> {
  const rows: SocRow[] = [];
  for (const named of sets) {
    const row: SocRow = { name: named.name, tasks: named.set.tasks.length, software: [], hardware: [] };
    for (const timers of TIMERS) {
      const cost = await costOf(named, { scheduler: 'software', timers }).catch(refused);
      if (cost !== 'refused') row.software.push({ timers, ...cost });
    }
    row.hardware.push(await costOf(named, { scheduler: 'hardware' }).catch(refused));
    rows.push(row);
  }
  return rows;
}

export async function socRows(sets: NamedSet[], microseconds: number): Promise<SocRow[]> {
  const measure = (soc: Soc): Promise<SocRow[]> =>
    contestRows(sets, (named, how) => costOn(soc, named, microseconds, how));
  return withSoc(await chooseSocTarget({}), measure, {});
}

async function socBuilds(): Promise<SocBuild[]> {
  const boards = (await loadAllBoards()).filter(({ device }) => mostThreads(DEVICES[device]) > 0);
  return inParallel(boards, async ({ name: board }) => {
    const request = { board, soc: true, clockMHz: FROM_PLL[board] };
    const { clockHz, seed } = await planBuild(request);
    const { slots, soc, cells, rams, fmaxMHz } = await routed(request, [seed]);
    return { board, slots, memoryBytes: 2 ** (soc?.memoryBits ?? 0), clockHz, cells, rams, fmaxMHz };
  });
}

export async function measureSoc(microseconds = 500_000): Promise<SocFigures> {
  const [builds, rows] = [await socBuilds(), await socRows(await socSets(), microseconds)];
  const raced = { name: RACED_PERIODS, set: benchSet(RACED_PERIODS, TARGET_THREADS) };
  const race = await raceVerilator(chooseHardware({ soc: true }), async (connection) =>
    costOn(await socOf(connection, await findCompiler()), raced, microseconds, { scheduler: 'hardware' }),
  );
  return { microseconds, rows, builds, race };
}
