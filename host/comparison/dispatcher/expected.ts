// What the dispatcher's registers must show after each step.
import { EVENT_INPUTS, REPORTS } from '../../../firmware-protocol/dispatcher.ts';
import type { DispatchStep } from '../../cases/dispatch-steps.ts';
import type { BoardInfo } from '../../driver/device.ts';
import type { DispatchSnapshot } from '../../driver/dispatcher.ts';
import type { DispatchRequest } from '../../model/dispatcher/requests.ts';
import { DispatcherState } from '../../model/dispatcher/state.ts';
import { wrap } from '../../model/window.ts';

export interface ExpectedDispatch extends DispatchSnapshot {
  /** What a read of DISPATCH gave. */
  dispatched?: number | null;
}

/** The model, and what the bus adds to it: the interrupt line, the queue of reports, dropped writes. */
export class ExpectedDispatcher {
  readonly model: DispatcherState;
  readonly #build: BoardInfo;
  #onReports = false;
  #dropped = false;
  #dispatched: Pick<ExpectedDispatch, 'dispatched'> = {};

  constructor(build: BoardInfo, lanes = false) {
    this.#build = build;
    this.model = new DispatcherState(build, lanes);
  }

  #request(request: DispatchRequest): void {
    if (request.id < this.#build.slots) this.model.request(request);
    else this.#dropped = true;
  }

  apply(step: DispatchStep): void {
    this.#dispatched = {};
    switch (step.action) {
      case 'dispatch':
        this.#dispatched = { dispatched: this.model.dispatch() };
        break;
      case 'event':
        for (let id = 0; id < Math.min(EVENT_INPUTS, this.#build.slots); id++)
          if ((step.inputs >> id) & 1) this.#request({ action: 'release', id });
        break;
      case 'onReports':
        this.#onReports = step.on;
        break;
      case 'isolate':
        this.#onReports = false;
        this.model.isolate();
        break;
      case 'strayWrite':
        this.#dropped = true;
        break;
      default:
        this.#request(step);
    }
  }

  /** Takes the reports, and forgets a dropped write. */
  inspect(): ExpectedDispatch {
    const { model } = this;
    const { timeBits, lean, canIsolate } = this.#build;
    const ready = model.ready.map(({ id, deadline }) => ({ id, deadline: wrap(deadline, timeBits) }));
    const [reports, dropped] = [model.reports.splice(0), this.#dropped];
    this.#dropped = false;
    return {
      ...this.#dispatched,
      control: {
        on: 1,
        onReports: Number(this.#onReports),
        lanes: Number(model.lanes),
        isolates: Number(model.isolates),
        present: 1,
        busy: 0,
        behind: 0,
      },
      clock: wrap(model.now, timeBits),
      irq: model.interrupts || (this.#onReports && reports.length > 0),
      next: model.next,
      ...(canIsolate && { spare: model.isSpare }),
      ...(!lean && { ready }),
      dropped,
      reports: reports.slice(0, REPORTS),
      lost: reports.length > REPORTS,
    };
  }
}
