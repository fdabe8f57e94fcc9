// The monitor cannot see when a software scheduler looks at the time, only that it is within a switch. So each decision
// must be the model's as of some moment up to the switch's end, and a thread may not go on while the model has another.
import type { TraceRecord } from '../../driver/monitor.ts';
import { Disagreement, PREEMPTION_CYCLES, Replay, type ReplayedTask } from './replay.ts';

/** What is known of a task's period. */
interface Doubts {
  /** Of its budget, the least and the most that it can have used. */
  least: number;
  most: number;
  /** The last cycle that `most` counts. */
  chargedUntil: number;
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
    this.#doubts = tasks.map(() => ({ least: 0, most: 0, chargedUntil: 0, endedBy: 0, mayHaveEnded: false }));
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
    const sure = time - PREEMPTION_CYCLES;
    // It went on, so the scheduler had seen all that was due by then.
    if (sure > since && this.#takeTimers(since)) this.#expectNoSwitch(id, since);
    this.#charge(id, since, time);
    const doubts = this.#doubts[id ?? -1];
    if (doubts) {
      doubts.least += time - since;
      if (sure > since && doubts.least > this.budgetOf(id as number) + PREEMPTION_CYCLES)
        throw new Disagreement(time, `${this.name(id)} has used up its budget, and was not stopped`);
    }
    while (sure > since && this.#takeInstant(sure)) this.#expectNoSwitch(id, this.model.now);
  }

  #expectNoSwitch(id: number | null, time: number): void {
    if (!this.#canPick(id))
      throw new Disagreement(time, `${this.name(this.model.next)} should run, and no switch came`);
  }

  /** The task may have paid for these cycles. */
  #charge(id: number | null, from: number, to: number): void {
    const doubts = this.#doubts[id ?? -1];
    if (doubts) Object.assign(doubts, { most: doubts.most + to - from, chargedUntil: to });
  }

  /** These two are false if no timer is due by then. This takes the soonest, and all of the same time. */
  #takeInstant(time: number): boolean {
    const [first] = this.timers;
    return first !== undefined && this.#takeTimers(Math.min(first.time, time));
  }

  #takeTimers(time: number): boolean {
    let hasTaken = false;
    for (let [first] = this.timers; first && first.time <= time; [first] = this.timers) {
      this.takeTimer(first);
      hasTaken = true;
      const doubts = this.#doubts[first.task.id] as Doubts;
      if (first.what !== 'periodEnds') continue;
      doubts.least = 0;
      doubts.most = Math.min(doubts.most, Math.max(0, doubts.chargedUntil - first.time));
      doubts.mayHaveEnded = doubts.endedBy >= first.time;
    }
    return hasTaken;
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
      this.#takeTimers(at);
      this.endJob(former, at);
      Object.assign(this.#doubts[former] ?? {}, { endedBy: time });
    }
    this.#charge(former, at, time);
    while (!this.#canPick(id) && this.#takeInstant(time));
    this.decide(id, time);
    if (id !== former || hasEnded) this.#charge(id, at, time);
    Object.assign(this.#doubts[id ?? -1] ?? {}, { mayHaveEnded: false });
    this.#running = { id, since: time };
  }
}
