/** A task in whole ticks. */
export interface TickTask {
  wcet: number;
  /** Relative. */
  deadline: number;
  /** With a period, the first release; without, every release, in order. */
  releases: number[];
  period: number | null;
}

/** What becomes of a job that is unfinished at its deadline. */
export type OnMiss = 'continue' | 'abort';

export interface TickEvent {
  time: number;
  /** `dispatch`: the task's oldest job gets the processor, and keeps it until it ends or another gets it. */
  type: 'release' | 'dispatch' | 'complete' | 'miss';
  /** Its index in the set. */
  task: number;
}

/** When job `job`, from 0, is released; never, if there is no such job. */
export function releaseTime({ releases, period }: TickTask, job: number): number {
  return period === null
    ? (releases[job] ?? Number.POSITIVE_INFINITY)
    : (releases[0] as number) + job * period;
}

/** A task's jobs are told apart by number alone, so a backlog takes no memory. */
class Progress {
  released = 0;
  ended = 0;
  /** Jobs that have ended or been found late. */
  judged = 0;
  workLeft: number;
  readonly task: TickTask;
  readonly index: number;

  constructor(task: TickTask, index: number) {
    this.task = task;
    this.index = index;
    this.workLeft = task.wcet;
  }

  deadlineOf(job: number): number {
    return releaseTime(this.task, job) + this.task.deadline;
  }
}

/** The golden model of a run: every event, in order, for as long as the caller asks. */
export function* simulate(tasks: readonly TickTask[], onMiss: OnMiss): Generator<TickEvent, void> {
  const all = tasks.map((task, index) => new Progress(task, index));
  /** Tasks with an unfinished job, in the order in which those jobs entered. */
  let ready: Progress[] = [];
  let running: Progress | undefined;

  const earliest = (): Progress | undefined =>
    ready.reduce<Progress | undefined>(
      (best, next) => (best && best.deadlineOf(best.ended) <= next.deadlineOf(next.ended) ? best : next),
      undefined,
    );

  const endJob = (state: Progress): void => {
    state.ended++;
    state.judged = Math.max(state.judged, state.ended);
    state.workLeft = state.task.wcet;
    ready = ready.filter((other) => other !== state);
    if (state.ended < state.released) ready.push(state);
    if (running === state) running = undefined;
  };

  for (let time = 0; time < Number.POSITIVE_INFINITY; ) {
    for (let state = earliest(); state?.workLeft === 0; state = earliest()) {
      yield { time, type: 'complete', task: state.index };
      endJob(state);
    }
    for (const state of all) {
      while (state.deadlineOf(state.judged) === time) {
        yield { time, type: 'miss', task: state.index };
        if (onMiss === 'abort') endJob(state);
        else state.judged++;
      }
    }
    for (const state of all) {
      while (releaseTime(state.task, state.released) === time) {
        yield { time, type: 'release', task: state.index };
        if (state.released++ === state.ended) ready.push(state);
      }
    }
    const chosen = earliest();
    if (chosen && chosen !== running) yield { time, type: 'dispatch', task: chosen.index };
    running = chosen;

    let next = time + (running?.workLeft ?? Number.POSITIVE_INFINITY);
    for (const state of all)
      next = Math.min(next, releaseTime(state.task, state.released), state.deadlineOf(state.judged));
    if (running) running.workLeft -= next - time;
    time = next;
  }
}
