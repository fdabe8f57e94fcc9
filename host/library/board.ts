import type { WorkOptions } from '../base/work.ts';
import type { BoardInfo } from '../driver/device.ts';
import type { Job, JobSet, TaskSet } from '../model/tasks.ts';
import type { Time } from '../model/time.ts';
import { type ConnectOptions, openConnection } from '../operations/connect.ts';
import { type CyclesResult, measureCycles } from '../operations/cycles.ts';
import { type RegressOptions, type RegressResult, regress } from '../operations/regression/regress.ts';
import { planRun } from '../operations/running/plan.ts';
import { type RunOptions, type RunResult, run } from '../operations/running/run.ts';
import { type ScheduleResult, scaleJobs, schedule } from '../operations/schedule.ts';
import { type LiveScheduler, liveScheduler } from './live.ts';

/** A real or virtual board. Calls made at the same time run one after the other. */
export interface Board {
  /** What the handshake reported. */
  readonly info: BoardInfo;
  /** Schedules jobs, and checks the answer against the model. On `live` this replaces the list. */
  schedule(jobs: JobSet | Job[], options?: { now?: Time | undefined }): Promise<ScheduleResult>;
  /** Runs periodic tasks. Needs `live` with the release unit. */
  run(tasks: TaskSet | TaskSet['tasks'], options?: RunOptions): Promise<RunResult>;
  /** Compares hardware and model on generated cases. A mismatch is a result, not an error. */
  regress(options?: RegressOptions): Promise<RegressResult>;
  /** Measures clock cycles at every task count. */
  cycles(options?: WorkOptions): Promise<CyclesResult>;
  /** Its methods reject unless the board holds `live`. */
  readonly live: LiveScheduler;
  /** Releases the port. Calls that are under way reject. */
  close(): Promise<void>;
}

/** Connects to a serial port or a simulated bitstream, or else starts a virtual board. */
export async function connect(options: ConnectOptions = {}): Promise<Board> {
  options.signal?.throwIfAborted();
  const connection = await openConnection(options);
  let last: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(work: () => Promise<T>): Promise<T> => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };

  return {
    info: { ...connection.info },
    schedule: (jobs, { now } = {}) =>
      inTurn(() => schedule(connection, scaleJobs(Array.isArray(jobs) ? { jobs } : jobs, now))),
    run: (tasks, work) =>
      inTurn(() => run(connection, planRun(Array.isArray(tasks) ? { tasks } : tasks, work), work)),
    regress: (work) =>
      inTurn(async () => {
        const result = await regress(connection, work);
        // A part of a regression must not pass for the whole.
        work?.signal?.throwIfAborted();
        return result;
      }),
    cycles: (work) => inTurn(() => measureCycles(connection, work)),
    live: liveScheduler(connection, inTurn),
    close: () => connection.link.close(),
  };
}
