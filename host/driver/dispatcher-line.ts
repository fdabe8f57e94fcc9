// Requests to the dispatcher, one at a time and each with its outcome. A refusal shows only as a report, so this
// takes the reports off the hardware's queue as it goes, and keeps them.
import { DISPATCHER, REPORTS } from '../../firmware-protocol/dispatcher.ts';
import { unpack } from '../../firmware-protocol/fields.ts';
import type { Register } from '../../firmware-protocol/registers.ts';
import { BoardError } from '../base/errors.ts';
import { isolatedTiming } from '../designs/timing.ts';
import { read, write } from '../link/bus.ts';
import type { DispatchReport, DispatchRequest } from '../model/dispatcher/requests.ts';
import { exchangeOne } from './batch.ts';
import { type Device, neverFinished } from './device.ts';
import { idleFor, requestWrites, setControl, takeReports } from './dispatcher.ts';

const MOST_KEPT = 100_000;
const ALWAYS_TAKEN: readonly string[] = ['step', 'run', 'idle', 'passTurn', 'stageBudget', 'stageDeadline'];
const READS_AT_A_TIME = 8;
/** A step of many periods takes as many events. */
const LONGEST_WORK = 2 ** 28;
const LONGEST_PAUSE = 2 ** 16;

export class DispatcherLine {
  readonly #device: Device;
  /** The most cycles that an access waits under isolation. */
  readonly #longestWait: number;
  #reports: DispatchReport[] = [];
  #lost = false;

  constructor(device: Device) {
    const { event, share, leaps } = isolatedTiming(device.info);
    this.#device = device;
    this.#longestWait = 6 * (event() + share()) + leaps;
  }

  async open(): Promise<void> {
    const { bus, info } = this.#device;
    await bus.transfer([
      setControl(false),
      idleFor(info, this.#longestWait),
      setControl(true, { lanes: true }),
    ]);
    [this.#reports, this.#lost] = [[], false];
    await this.settle();
  }

  /** Until nothing is left to do or, while the clock runs, until the last request has been carried out. */
  async settle(): Promise<void> {
    const { bus, info } = this.#device;
    for (let [waited, pause] = [0, 0]; waited < LONGEST_WORK; waited += pause) {
      const [, control = 0, tick] = await bus.transfer([
        idleFor(info, pause),
        read(DISPATCHER.control),
        read(DISPATCHER.tick),
      ]);
      if (!unpack(DISPATCHER.control.fields, control).busy) return;
      if (tick !== 0)
        return void (await bus.transfer([{ ...write(DISPATCHER.operand, 0), pause: this.#pause }]));
      pause = Math.min(LONGEST_PAUSE, 2 * pause + this.#longestWait);
    }
    throw neverFinished('its timers', LONGEST_WORK);
  }

  /** For a register whose read can wait. */
  async readWhenFree(register: Register): Promise<number> {
    const [word = 0] = await this.#device.bus.transfer([{ ...read(register), pause: this.#pause }]);
    return word;
  }

  /** False if it is refused. */
  async carryOut(request: DispatchRequest): Promise<boolean> {
    await this.#drain();
    const before = this.#reports.length;
    await this.#device.bus.transfer(
      requestWrites(request).map((access) => ({ ...access, pause: this.#pause })),
    );
    await this.settle();
    const isWhole = await this.#drain();
    const at = this.#reports.findIndex(
      ({ notice, id }, at) => at >= before && notice === 'refused' && id === request.id,
    );
    if (at >= 0) this.#reports.splice(at, 1);
    else if (!isWhole && !ALWAYS_TAKEN.includes(request.action))
      throw new BoardError(
        'timeout',
        `reports came faster than they could be read, so the outcome of ${request.action} is unknown`,
        'Stop the clock with start(0), or make its unit longer.',
      );
    this.#lost ||= this.#reports.length > MOST_KEPT;
    this.#reports.length = Math.min(this.#reports.length, MOST_KEPT);
    return at < 0;
  }

  async takeReports(): Promise<{ reports: DispatchReport[]; lost: boolean }> {
    await this.#drain();
    const taken = { reports: this.#reports, lost: this.#lost };
    [this.#reports, this.#lost] = [[], false];
    return taken;
  }

  get #pause(): number {
    return idleFor(this.#device.info, this.#longestWait).pause ?? 0;
  }

  /** Takes all that the queue held at the start. False if one has been lost. */
  async #drain(): Promise<boolean> {
    let isWhole = true;
    for (let left = REPORTS, count = 1; left > 0; left -= count, count = READS_AT_A_TIME) {
      const { reports, lostAny } = await exchangeOne(this.#device.bus, takeReports(count));
      this.#reports.push(...(reports as DispatchReport[]));
      isWhole &&= !lostAny;
      if (reports.length < count) break;
    }
    this.#lost ||= !isWhole;
    return isWhole;
  }
}
