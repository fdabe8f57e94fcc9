// `edf run` beside SimSo, on the same sets. These are timings, so nothing else should run beside them.
import { join } from 'node:path';
import { packagePath } from '../../../host/base/paths.ts';
import type { RunResult } from '../../../host/operations/run/run.ts';
import { inScratchFolder, runChecked } from '../../../host/toolchain/native-tool.ts';
import { withPython } from '../../rigs/python.ts';
import { type Cost, EDF, NO_CERTIFICATES, node } from '../stopwatch.ts';
import { flightTable } from '../task-sets.ts';
import { TURNS } from './growth.ts';
import { checkSchedules, runArguments, SIMSO_RUN, schedulesOf, type Trial } from './schedules.ts';

const USAGE = packagePath('scripts', 'bench', 'toolkit', 'usage.py');
const MICROSECONDS = 1e6;

/** With `--tasks` and `--utilisation`, the arguments of `edf generate` for the sets with unrelated periods. */
export const UNRELATED = '--seed 1 --granularity 1 --deadlines constrained --offsets';

const unrelatedTable = (tasks: number, load: number): string =>
  node([EDF, ...`generate --tasks ${tasks} --utilisation ${load} ${UNRELATED}`.split(' ')]).stdout;

const SETS: [what: string, table: () => string, seconds: number][] = [
  ['Flight controller, 55 tasks', () => flightTable(55), 1],
  ['Flight controller, 55 tasks', () => flightTable(55), 10],
  ['Flight controller, 220 tasks', () => flightTable(220), 1],
  ['Unrelated periods, 50 tasks, utilisation 0.7', () => unrelatedTable(50, 0.7), 10],
  ['Overload, 20 tasks, utilisation 1.05', () => unrelatedTable(20, 1.05), 10],
];

export interface Usage extends Cost {
  /** User and system time of all threads. */
  cpuSeconds: number;
}

export type Runner = 'ours' | 'plain' | 'tuned';

export interface SimsoRace {
  what: string;
  jobs: number;
  missed: number;
  usage: Record<Runner, Usage>;
}

async function timeTurn(runner: Runner, trial: Trial, jobs: number, env: NodeJS.ProcessEnv): Promise<Usage> {
  const command =
    runner === 'ours'
      ? [process.execPath, ...runArguments(trial)]
      : ['python', SIMSO_RUN, trial.file, `${trial.until}`, runner];
  const { output, usage } = JSON.parse(
    await runChecked('python', [USAGE, ...command], { env: { ...env, ...NO_CERTIFICATES } }),
  );
  const released =
    runner === 'ours'
      ? (JSON.parse(output) as RunResult).tasks.reduce((sum, task) => sum + task.released, 0)
      : Number(output);
  if (released !== jobs) throw new Error(`${command.join(' ')} ran ${released} jobs, not ${jobs}`);
  return usage;
}

/** The comparison comes first, and so compiles the virtual board. Then they take turns, to meet the same machine. */
export async function race(what: string, trial: Trial, env: NodeJS.ProcessEnv): Promise<SimsoRace> {
  const schedules = await schedulesOf(trial, env);
  checkSchedules(schedules);
  const jobs = schedules.ours.length;
  const turns: Record<Runner, Usage[]> = { ours: [], plain: [], tuned: [] };
  for (let turn = 0; turn < TURNS; turn++)
    for (const runner of Object.keys(turns) as Runner[])
      turns[runner].push(await timeTurn(runner, trial, jobs, env));
  const middle = (runner: Runner): Usage =>
    turns[runner].sort((a, b) => a.cpuSeconds - b.cpuSeconds)[TURNS >> 1] as Usage;
  const usage = { ours: middle('ours'), plain: middle('plain'), tuned: middle('tuned') };
  return { what, jobs, missed: schedules.ours.filter(({ missed }) => missed).length, usage };
}

export function raceSimso(): Promise<SimsoRace[]> {
  return withPython(['simso'], async (env) => {
    const races: SimsoRace[] = [];
    for (const [what, table, seconds] of SETS)
      await inScratchFolder({ 'set.csv': table() }, async (folder) => {
        const trial = { file: join(folder, 'set.csv'), until: seconds * MICROSECONDS };
        races.push(await race(`${what}, for ${seconds} s`, trial, env));
      });
    return races;
  });
}
