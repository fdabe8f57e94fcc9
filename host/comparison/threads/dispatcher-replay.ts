// The trace says when the dispatcher dealt with each event, so the model gets the same events in the same order.
import { MONITOR_LAG } from '../../../firmware-protocol/soc.ts';
import type { TraceRecord } from '../../driver/monitor.ts';
import { Disagreement, PREEMPTION_CYCLES, Replay, type ReplayedTask } from './replay.ts';

/** From the read of DISPATCH to what the trace shows of it, in the port's switch. */
const AFTER_DISPATCH = { run: 6, idle: 1 } as const;
/** From the return of a job until the dispatcher has its `end`. */
const UNTIL_END = 5;
/** By how much the meter may differ from the trace as a budget ends. */
const METER_CYCLES = 8;

export class DispatcherReplay extends Replay {
  /** The most cycles from one timer to the next while any is due, and from the end of a budget until it is dealt with. */
  readonly #patience: number;
  /** The dispatcher's records, which wait for the switch's: those come late. */
  readonly #waiting: TraceRecord[] = [];
  readonly #used: number[];
  #charged: { id: number; since: number; until: number } | null = null;
  #ending: TraceRecord | null = null;
  #lastTimer = 0;
  #isSwitching = true;
  #outrankedSince: number | null = null;

  /** `eventCycles` is the most that the dispatcher takes for an event. */
  constructor(tasks: readonly ReplayedTask[], eventCycles: number) {
    super(tasks);
    this.#patience = 3 * eventCycles;
    this.#used = tasks.map(() => 0);
  }

  add(record: TraceRecord): void {
    const { kind, id } = record;
    if (kind === 'timer' || kind === 'timerBeforeEnd' || kind === 'overrun') this.#waiting.push(record);
    else if (kind === 'run' || kind === 'idle')
      this.#switch(kind === 'run' ? id : null, record.time - AFTER_DISPATCH[kind]);
    else if (kind === 'end' || kind === 'enter') {
      this.finish(record.time);
      this.#isSwitching = true;
      if (kind === 'enter') return;
      this.#ending = record;
      if (this.#charged) this.#charged.until = record.time + UNTIL_END;
    }
  }

  finish(time: number): void {
    while ((this.#waiting[0]?.time ?? Number.POSITIVE_INFINITY) <= time) {
      const record = this.#waiting.shift() as TraceRecord;
      this.#passTo(record.time);
      if (record.kind === 'overrun') this.#overrun(record);
      else this.#timer(record);
      if (this.model.interrupts) this.#outrankedSince ??= record.time;
      else this.#outrankedSince = null;
    }
    this.#passTo(time);
  }

  /** Nothing has happened until then, which must have been right. */
  #passTo(time: number): void {
    const [first] = this.timers;
    const due = first && Math.max(first.time, this.#lastTimer) + this.#patience;
    if (due && time > due)
      throw new Disagreement(
        due,
        `a timer of ${this.name(first.task.id)} is due, and the dispatcher is idle`,
      );
    const outranked = this.#outrankedSince;
    if (!this.#isSwitching && outranked !== null && time > outranked + PREEMPTION_CYCLES)
      throw new Disagreement(outranked, `${this.name(this.model.next)} should run, and no switch came`);
    this.#checkBudget(time, this.#patience);
  }

  #excess(time: number): number {
    if (!this.#charged) return Number.NEGATIVE_INFINITY;
    const { id, since, until } = this.#charged;
    return (this.#used[id] ?? 0) + Math.min(time, until) - since - this.budgetOf(id);
  }

  #checkBudget(time: number, slack: number): void {
    if (this.#excess(time) > slack)
      throw new Disagreement(
        time,
        `${this.name(this.model.running)} has used up its budget, and was not stopped`,
      );
  }

  #overrun({ id, time }: TraceRecord): void {
    if (id !== this.#charged?.id || this.#excess(time) < -METER_CYCLES)
      throw new Disagreement(time, `${this.name(id)} was stopped, and in the model it has budget left`);
    this.#charged = null;
    this.useUpBudget(id);
  }

  #timer({ kind, id, time }: TraceRecord): void {
    // The monitor learns of an end as late as of all else.
    if (kind === 'timer' && this.#ending && time > this.#ending.time + 2 * MONITOR_LAG) this.#end();
    const place = this.timers.findIndex(({ task }) => task.id === id);
    const timer = this.timers[place];
    if (!timer || timer.time > time)
      throw new Disagreement(time, `a timer of ${this.name(id)} came, and in the model none is due`);
    // Only the timer of a shorter deadline can be more urgent.
    const overtaken = this.timers.slice(0, place).find(({ task }) => task.deadline <= timer.task.deadline);
    if (overtaken)
      throw new Disagreement(
        time,
        `a timer of ${this.name(id)} came before one of ${this.name(overtaken.task.id)}`,
      );
    this.takeTimer(timer);
    this.#lastTimer = time;
    if (timer.what !== 'periodEnds') return;
    this.#used[id] = 0;
    if (this.#charged?.id === id) this.#charged = null;
  }

  #end(): void {
    if (!this.#ending) return;
    this.#checkBudget(Number.POSITIVE_INFINITY, METER_CYCLES);
    this.endJob(this.#ending.id, this.#ending.time);
    this.#ending = this.#charged = null;
  }

  #switch(id: number | null, time: number): void {
    this.finish(time);
    this.#end();
    this.#checkBudget(time, METER_CYCLES);
    const charged = this.#charged;
    if (charged) this.#used[charged.id] = Math.min(0, this.#excess(time)) + this.budgetOf(charged.id);
    this.decide(id, time);
    this.#charged = id === null ? null : { id, since: time, until: Number.POSITIVE_INFINITY };
    this.#isSwitching = false;
    this.#outrankedSince = null;
  }
}
