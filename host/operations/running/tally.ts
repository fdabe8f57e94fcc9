import Fraction from 'fraction.js';
import { type OnMiss, releaseTime, type TickEvent, type TickTask } from '../../model/periodic.ts';

export interface TaskTally {
  released: number;
  completed: number;
  missed: number;
  worstResponse: number | null;
}

/** The figures of a run, in ticks, from its events alone. */
export class Tally {
  readonly tasks: TaskTally[];
  firstMiss: { time: number; task: number } | null = null;
  readonly #set: readonly TickTask[];
  readonly #onMiss: OnMiss;
  #busy = 0;
  #running: { task: number; since: number } | null = null;

  constructor(tasks: readonly TickTask[], onMiss: OnMiss) {
    this.#set = tasks;
    this.#onMiss = onMiss;
    this.tasks = tasks.map(() => ({ released: 0, completed: 0, missed: 0, worstResponse: null }));
  }

  add({ time, type, task }: TickEvent): void {
    const tally = this.tasks[task] as TaskTally;
    const drops = type === 'miss' && this.#onMiss === 'abort';
    if (
      this.#running &&
      (type === 'dispatch' || ((type === 'complete' || drops) && task === this.#running.task))
    ) {
      this.#busy += time - this.#running.since;
      this.#running = null;
    }
    if (type === 'dispatch') this.#running = { task, since: time };
    else if (type === 'release') tally.released++;
    else if (type === 'miss') {
      tally.missed++;
      this.firstMiss ??= { time, task };
    } else {
      const job = tally.completed++ + (this.#onMiss === 'abort' ? tally.missed : 0);
      tally.worstResponse = Math.max(
        tally.worstResponse ?? 0,
        time - releaseTime(this.#set[task] as TickTask, job),
      );
    }
  }

  busyUntil(end: Fraction): Fraction {
    return (this.#running ? end.sub(BigInt(this.#running.since)) : new Fraction(0)).add(BigInt(this.#busy));
  }
}
