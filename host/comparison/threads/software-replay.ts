// The monitor cannot see when a software scheduler looks at the time, only that it is within a switch. So each decision
// must be the model's as of some moment up to the switch's end, and a thread may not go on while the model has another.
import type { TraceRecord } from '../../driver/monitor.ts';
import { Disagreement, PREEMPTION_CYCLES, Replay, type ReplayedTask } from './replay.ts';

/** What is known of a task's period. */
interface Doubts {
  /** Of its budget, the least and the most that it can have used. */
  least: number;
  most: number;
  /** The end of the switch after its last job. */
  endedBy: number;
  /** That was in this period, so the scheduler may have taken it for this one's. */
  mayHaveEnded: boolean;
}

export class SoftwareReplay extends Replay {
  readonly #doubts: Doubts[];
  /** What has the processor, and since when. */
  #running: { id: number | null; since: number } | null = null;
  /** What had it before this switch. */
  #left: { id: number | null; at: number; hasEnded: boolean } = { id: null, at: 0, hasEnded: false };

  constructor(tasks: readonly ReplayedTask[]) {
    super(tasks);
    this.#doubts = tasks.map(() => ({ least: 0, most: 0, endedBy: 0, mayHaveEnded: false }));
  }

  add({ kind, id, time }: TraceRecord): void {
    if (kind === 'run' || kind === 'idle') this.#switch(kind === 'run' ? id : null, time);
    else if ((kind === 'end' || kind === 'enter') && this.#running) {
      this.#left = { id: this.#running.id, at: time, hasEnded: kind === 'end' };
      this.finish(time);
    }
  }

  finish(time: number): void {
    if (!this.#running) return;
    const { id, since } = this.#running;
    this.#running = null;
    const doubts = this.#doubts[id ?? -1];
    if (doubts) {
      doubts.least += time - since;
      doubts.most += time - since;
      if (time - since > PREEMPTION_CYCLES && doubts.least > this.budgetOf(id as number) + PREEMPTION_CYCLES)
        throw new Disagreement(time, `${this.name(id)} has used up its budget, and was not stopped`);
    }
    const sure = time - PREEMPTION_CYCLES;
    while (sure > since && this.#takeFirstTimer(sure))
      if (!this.#canPick(id))
        throw new Disagreement(
          Math.max(since, this.model.now),
          `${this.name(this.model.next)} should run, and no switch came`,
        );
  }

  /** False if none is due by then. */
  #takeFirstTimer(time: number): boolean {
    const [first] = this.timers;
    if (!first || first.time > time) return false;
    this.takeTimer(first);
    const doubts = this.#doubts[first.task.id] as Doubts;
    if (first.what === 'periodEnds')
      Object.assign(doubts, { least: 0, most: 0, mayHaveEnded: doubts.endedBy >= first.time });
    return true;
  }

  /** Whether all that the model has ahead of this thread may have been stopped. If so, they are. */
  #canPick(id: number | null): boolean {
    const ready = this.model.ready.map((task) => task.id);
    if (id !== null && !ready.includes(id)) return false;
    const ahead = id === null ? ready : ready.slice(0, ready.indexOf(id));
    const isSpent = (other: number): boolean => (this.#doubts[other] as Doubts).most >= this.budgetOf(other);
    if (!ahead.every((other) => this.#doubts[other]?.mayHaveEnded || isSpent(other))) return false;
    for (const other of ahead) {
      if (isSpent(other)) this.useUpBudget(other);
      else this.endJob(other, this.model.now);
    }
    return true;
  }

  #switch(id: number | null, time: number): void {
    const { id: former, at, hasEnded } = this.#left;
    if (hasEnded && former !== null) {
      while (this.#takeFirstTimer(at));
      this.endJob(former, at);
      Object.assign(this.#doubts[former] ?? {}, { endedBy: time });
    }
    const charge = (task: number | null): void => {
      const doubts = this.#doubts[task ?? -1];
      if (doubts) doubts.most += time - at;
    };
    charge(former);
    while (!this.#canPick(id) && this.#takeFirstTimer(time));
    this.decide(id, time);
    if (id !== former || hasEnded) charge(id);
    Object.assign(this.#doubts[id ?? -1] ?? {}, { mayHaveEnded: false });
    this.#running = { id, since: time };
  }
}
