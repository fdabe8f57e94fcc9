// Runs an admitted set, and holds what happens against the promise of docs/isolation.md.
import { EVENT_INPUTS } from '../../../firmware-protocol/dispatcher.ts';
import { BoardError } from '../../../host/base/errors.ts';
import { Random } from '../../../host/cases/random.ts';
import { create, type Result, type Times } from './driver.ts';
import { ACCESS_CYCLES, Processor, type Rig } from './processor.ts';
import { honest, MISBEHAVIOURS, type Misbehaviour } from './threads.ts';

/** Its id is its place. A sporadic one that is honest is released by its event input. */
export interface Task extends Times {
  does: Misbehaviour | 'honest';
  /** Others destroy it and create it anew. */
  transient?: boolean;
  /** Another changes its times. */
  changing?: boolean;
}

export interface Trial {
  seed: number;
  unit: number;
  /** See Processor. */
  entry: number;
  tasks: Task[];
  /** For each event input, the cycles between two changes of its level, or 0 for none. */
  storms?: number[];
  cycles: number;
}

/** As the docs give them, in cycles. */
export interface Bounds {
  /** From an edge to the time as of which its job is released. */
  edge: number;
  access: number;
  /** For which a thread can go on past its budget, besides the handler's entry. */
  overrun: number;
}

export interface Outcome {
  /** Nothing was run if any is not `ok`. */
  results: Result[];
  broken: string[];
  /** Of the honest tasks, that were due. */
  jobs: number;
  /** For each task, the part of the run in which its own instructions were executed. */
  shares: number[];
  longestAccess: number;
}

/** Room for the `end`, and for an interrupt that comes just before it. */
export const marginOf = (entry: number): number => entry + 2 * ACCESS_CYCLES;

const PULSE_CYCLES = 2;

/** When each of its jobs arrives, in cycles. */
function arrivalsOf(
  { period, offset = 0, sporadic }: Task,
  trial: Trial,
  random: Random,
  bounds: Bounds,
): number[] {
  const arrivals: number[] = [];
  const pause = (): number => (sporadic ? bounds.edge + random.between(0, trial.unit + 500) : 0);
  for (let time = offset * trial.unit + pause(); time < trial.cycles; time += period * trial.unit + pause())
    arrivals.push(time);
  return arrivals;
}

function inputsOf({ tasks, storms = [] }: Trial, arrivals: number[][]): (time: number) => number {
  const pulses = new Map<number, number>();
  for (const [input, { sporadic }] of tasks.slice(0, EVENT_INPUTS).entries())
    for (const time of sporadic ? (arrivals[input] ?? []) : [])
      for (let cycle = time; cycle < time + PULSE_CYCLES; cycle++)
        pulses.set(cycle, (pulses.get(cycle) ?? 0) | (1 << input));
  return (time) =>
    storms.reduce(
      (levels, half, input) => (half ? levels | ((Math.floor(time / half) & 1) << input) : levels),
      pulses.get(time) ?? 0,
    );
}

export function runTrial(
  rig: Rig,
  trial: Trial,
  bounds: Bounds,
  processor = new Processor(rig, trial.entry),
): Outcome {
  const { unit, entry, tasks, cycles } = trial;
  const random = new Random(trial.seed, 0);
  processor.driver.edf_open(unit);
  const results = tasks.map((task, id) => create(processor.driver, id, task));
  if (results.some((result) => result !== 'ok'))
    return { results, broken: [], jobs: 0, shares: [], longestAccess: 0 };

  const ids = [...tasks.keys()].filter((id) => tasks[id]?.does !== 'honest');
  const transient = new Map([...tasks.entries()].filter(([, task]) => task.transient));
  const changing = new Map([...tasks.entries()].filter(([, task]) => task.changing));
  const arrivals = tasks.map((task) =>
    task.does === 'honest' ? arrivalsOf(task, trial, random, bounds) : [],
  );
  const tallies = tasks.map(() => ({ ends: [] as number[] }));
  const threads = tasks.map(({ does, ...times }, id) =>
    processor.spawn(
      id,
      does === 'honest'
        ? honest(processor, id, times.budget * unit - marginOf(entry), tallies[id] as { ends: number[] })
        : MISBEHAVIOURS[does]({ processor, random, unit, ids, transient, changing, times }, id),
    ),
  );
  processor.inputs = inputsOf(trial, arrivals);
  processor.driver.edf_start();
  try {
    processor.runUntil(cycles);
  } catch (error) {
    if (!(error instanceof BoardError)) throw error;
    return { results, broken: ['the bus hangs'], jobs: 0, shares: [], longestAccess: Infinity };
  }

  const { longestAccess, time } = processor;
  processor.stop();
  const broken = longestAccess > bounds.access ? [`an access took ${longestAccess} cycles`] : [];
  let jobs = 0;
  for (const [id, task] of tasks.entries()) {
    const { budget, period, deadline = period, sporadic, blocks } = task;
    const due = (arrivals[id] ?? []).map(
      (arrival) => arrival + deadline * unit + (sporadic ? bounds.edge : 0),
    );
    const judged = due.filter((time) => time < cycles);
    const late = judged.filter((time, job) => !((tallies[id]?.ends[job] as number) <= time));
    if (late.length > 0)
      broken.push(`task ${id} missed ${late.length} of ${judged.length} deadlines, from cycle ${late[0]}`);
    jobs += judged.length;

    const periods = time / ((blocks && !task.keepsPhase ? deadline : period) * unit) + 1;
    const most = periods * (budget * unit + bounds.overrun);
    const worked = threads[id]?.worked ?? 0;
    if (worked > most && !(task.transient || task.changing || task.reclaims || task.background))
      broken.push(`task ${id} ran for ${worked} cycles, of at most ${Math.ceil(most)}`);

    const [had, used] = [threads[id]?.had, processor.driver.used_cycles(id)];
    if (task.does === 'honest' && used !== had)
      broken.push(`task ${id} had ${had} cycles, and is said to have used ${used}`);
  }
  return { results, broken, jobs, shares: threads.map(({ worked }) => worked / time), longestAccess };
}
