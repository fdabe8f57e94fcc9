// The schedules of `edf run` and of SimSo in one form, and how they are held to each other.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { packagePath } from '../../../host/base/paths.ts';
import type { RunResult } from '../../../host/operations/run/run.ts';
import { inScratchFolder, runChecked } from '../../../host/toolchain/native-tool.ts';
import { EDF } from '../stopwatch.ts';

export const SIMSO_RUN = packagePath('scripts', 'bench', 'toolkit', 'simso-run.py');

/** A task file as simso-run.py reads it, in microseconds or without a unit, and how far to run it. */
export interface Trial {
  file: string;
  until: number;
}

export interface Job {
  /** Its row in the file. */
  task: number;
  release: number;
  intervals: [start: number, end: number][];
  /** Null if it is unfinished at the end of the run. */
  end: number | null;
  missed: boolean;
}

/** Each lists the jobs task by task. */
export interface Schedules {
  ours: Job[];
  /** SimSo's, with equal deadlines settled by our rule and by its own. */
  ourTies: (Job & { deadline: number })[];
  ownTies: (Job & { deadline: number })[];
}

interface TraceEvent {
  ph: string;
  name: string;
  tid?: number;
  ts: number;
  dur: number;
  args: { preempted: boolean };
}

/** A task's jobs run and miss in their order, so the trace need not number them. */
function jobsOf(task: number, events: TraceEvent[], completed: number): Job[] {
  const jobs: Job[] = [];
  let [ended, judged] = [0, 0];
  for (const { ph, name, ts, dur, args } of events) {
    if (ph === 'i' && name === 'release')
      jobs.push({ task, release: ts, intervals: [], end: null, missed: false });
    if (ph === 'i' && name === 'miss') {
      judged = Math.max(judged, ended);
      (jobs[judged++] as Job).missed = true;
    }
    if (ph !== 'X') continue;
    const job = jobs[ended] as Job;
    job.intervals.push([ts, ts + dur]);
    // The end of the run cuts a slice short too, without preempting it.
    if (args.preempted || ended === completed) continue;
    job.end = ts + dur;
    ended++;
  }
  return jobs;
}

export const runArguments = ({ file, until }: Trial): string[] => [
  EDF,
  'run',
  file,
  '--until',
  `${until}`,
  '--json',
];

function ourJobs(trial: Trial): Promise<Job[]> {
  return inScratchFolder({}, async (folder) => {
    const trace = join(folder, 'trace.json');
    const printed = await runChecked(process.execPath, [...runArguments(trial), '--trace', trace]);
    const events: TraceEvent[] = JSON.parse(await readFile(trace, 'utf8')).traceEvents;
    return (JSON.parse(printed) as RunResult).tasks.flatMap(({ completed }, task) => {
      const own = events.filter(({ tid }) => tid === task + 1);
      return jobsOf(task, own, completed);
    });
  });
}

/** `env` has SimSo. */
export async function schedulesOf(trial: Trial, env: NodeJS.ProcessEnv): Promise<Schedules> {
  const theirs = async (mode: string): Promise<Schedules['ourTies']> =>
    JSON.parse(await runChecked('python', [SIMSO_RUN, trial.file, `${trial.until}`, mode], { env }));
  return { ours: await ourJobs(trial), ourTies: await theirs('our-ties'), ownTies: await theirs('own-ties') };
}

interface Stretch {
  start: number;
  end: number;
  deadline: number | undefined;
}

/** The deadline that the processor works for at each time. No way of settling ties can change it. */
function deadlinesServed(jobs: Job[], deadlines: number[]): Stretch[] {
  const pieces = jobs.flatMap(({ intervals }, job) =>
    intervals.map(([start, end]) => ({ start, end, deadline: deadlines[job] })),
  );
  const joined: Stretch[] = [];
  for (const piece of pieces.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last?.end === piece.start && last.deadline === piece.deadline) last.end = piece.end;
    else joined.push(piece);
  }
  return joined;
}

function checkSame(what: string, ours: object[], theirs: object[]): void {
  for (let at = 0; at < Math.max(ours.length, theirs.length); at++) {
    if (isDeepStrictEqual(ours[at], theirs[at])) continue;
    throw new Error(`${what}: we have ${JSON.stringify(ours[at])}, and SimSo ${JSON.stringify(theirs[at])}`);
  }
}

/** Throws at the first difference that is not a matter of equal deadlines. */
export function checkSchedules({ ours, ourTies, ownTies }: Schedules): void {
  checkSame(
    'a job differs',
    ours,
    ourTies.map(({ deadline, ...job }) => job),
  );
  const deadlines = ownTies.map(({ deadline }) => deadline);
  checkSame(
    'another deadline is served',
    deadlinesServed(ours, deadlines),
    deadlinesServed(ownTies, deadlines),
  );
}
