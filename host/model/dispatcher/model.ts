import { InputError } from '../../base/errors.ts';
import { checkRange } from '../../base/range.ts';
import type { Size } from '../window.ts';
import {
  checkRequest,
  type DispatchReport,
  type DispatchRequest,
  type DispatchTask,
  type Outcome,
  requestsToChange,
  requestsToCreate,
  type TaskTimes,
} from './requests.ts';
import { DispatcherState } from './state.ts';

/**
 * The dispatcher's rules, as docs/dispatcher.md gives them, from the moment that it is switched on. Time passes by
 * `step` requests, and never wraps. It answers as `board.dispatcher` does.
 */
export class DispatcherModel {
  readonly #size: Size;
  readonly #state: DispatcherState;

  constructor({ slots, timeBits }: Size) {
    checkRange('the number of slots', slots, { min: 1, max: 1024 });
    checkRange('the number of time bits', timeBits, { min: 8, max: 32 });
    this.#size = { slots, timeBits };
    this.#state = new DispatcherState(this.#size, true);
  }

  get now(): number {
    return this.#state.now;
  }

  /** The task to run. */
  get next(): number | null {
    return this.#state.next;
  }

  /** It would run in spare time. */
  get spare(): boolean {
    return this.#state.isSpare;
  }

  /** The level of the interrupt line. */
  get interrupt(): boolean {
    return this.#state.interrupts;
  }

  /** The ready tasks, in the order in which they would run. */
  get ready(): { id: number; deadline: number }[] {
    return this.#state.ready;
  }

  /** Carries them out in turn, up to the first that is refused. */
  request(...requests: DispatchRequest[]): Outcome {
    for (const request of requests) checkRequest(request, this.#size);
    if (requests.every((request) => this.#state.request(request))) return 'ok';
    const { reports } = this.#state;
    reports.splice(
      reports.findLastIndex(({ notice }) => notice === 'refused'),
      1,
    );
    return 'refused';
  }

  create(id: number, task: DispatchTask): Outcome {
    return this.request(...requestsToCreate(id, task));
  }

  change(id: number, times: TaskTimes): Outcome {
    return this.request(...requestsToChange(id, times));
  }

  /** Gives the task to run, and says that the processor runs it. */
  dispatch(): number | null {
    return this.#state.dispatch();
  }

  /** Switches on the rules of isolation, under which `step` charges nothing and `spend` does. */
  isolate(): void {
    if (this.#state.running !== null) throw new InputError('isolation cannot begin while a task runs');
    this.#state.isolate();
  }

  /** The processor runs for so many clock cycles without a tick, of which `unit` make a unit of time. */
  spend(cycles: number, unit: number): void {
    checkRange('the unit', unit, { min: 1, max: 2 ** 24 - 1 });
    checkRange('the cycles', cycles, { min: 0, max: unit });
    this.#state.spend(cycles, unit);
  }

  /** Those since the last call, oldest first. */
  takeReports(): DispatchReport[] {
    return this.#state.reports.splice(0);
  }
}
