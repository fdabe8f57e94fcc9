import { SCHEDULER } from '../../firmware-protocol/registers.ts';
import { InputError } from '../base/errors.ts';
import { checkRange } from '../base/range.ts';
import type { Session } from '../connection/session.ts';
import { designsThat, keepsList } from '../designs/index.ts';
import { exchangeOne } from '../driver/batch.ts';
import { type Device, needList } from '../driver/device.ts';
import { perform, setPrescale, snapshot } from '../driver/live.ts';
import { decodeInterrupts, encodeInterrupts, type Interrupt } from '../driver/words.ts';
import { read, write } from '../link/bus.ts';
import type { LiveOperation, LiveOutcome, LiveState } from '../model/live.ts';

/** The hardware's answer to an operation. A refusal is an answer, not an error. */
export interface LiveResult {
  outcome: LiveOutcome;
  /** The task to run. */
  next: number | null;
  feasible: boolean;
  /** Counted by the hardware. */
  cycles: number;
}

/** The list of `live` or `compact`. Ids are below the slot count; deadlines are readings of its wrapping clock. */
export interface LiveScheduler {
  /** Empties the list, stops the ticks and sets the time. A board keeps its list between connections. */
  clear(now?: number): Promise<LiveResult>;
  /** Inserts a task in deadline order, behind equal deadlines. */
  activate(id: number, deadline: number, remaining: number): Promise<LiveResult>;
  /** Activates only if every task, this one included, then meets its deadline. */
  admit(id: number, deadline: number, remaining: number): Promise<LiveResult>;
  terminate(id: number): Promise<LiveResult>;
  /** The task stays listed and its work still counts, but it is never picked. */
  suspend(id: number): Promise<LiveResult>;
  resume(id: number): Promise<LiveResult>;
  /** Lets time pass, charged to the running task. */
  advance(time: number): Promise<LiveResult>;
  /** Reads the whole list. While ticks run, its parts are from slightly different times. */
  state(): Promise<LiveState>;
  /** Lets one unit of time pass every so many clock cycles; 0 stops that. */
  setPrescale(clocks: number): Promise<void>;
  /** The causes of the interrupt since the last call, which are then cleared. */
  takeInterrupts(): Promise<Interrupt[]>;
}

/** A value that its register would cut short must not reach the hardware as another. */
function checkOperands(operation: LiveOperation, timeBits: number): void {
  const bits: Record<string, number> = {
    id: SCHEDULER.command.fields.id.width,
    now: timeBits,
    deadline: timeBits,
  };
  for (const [name, value] of Object.entries(operation)) {
    if (name !== 'type') checkRange(name, value as number, { min: 0, max: 2 ** (bits[name] ?? 32) - 1 });
  }
}

export function liveScheduler(session: Session): LiveScheduler {
  const use = <T>(work: (device: Device) => Promise<T>): Promise<T> =>
    session.perform((device) => {
      needList(device.info, 'this');
      if (keepsList(device.info)) return work(device);
      const lists = designsThat(({ kind }) => kind === 'list');
      throw new InputError(`this needs the ${lists} design, and the board holds ${device.info.design}`);
    }, undefined);
  const operate = (operation: LiveOperation): Promise<LiveResult> =>
    use(async ({ bus, info }) => {
      checkOperands(operation, info.timeBits);
      const { outcome, next, feasible, cycles } = await exchangeOne(bus, perform(operation));
      return { outcome: outcome as LiveOutcome, next, feasible, cycles };
    });

  return {
    clear: (now = 0) => operate({ type: 'clear', now }),
    activate: (id, deadline, remaining) => operate({ type: 'activate', id, deadline, remaining }),
    admit: (id, deadline, remaining) => operate({ type: 'admit', id, deadline, remaining }),
    terminate: (id) => operate({ type: 'terminate', id }),
    suspend: (id) => operate({ type: 'suspend', id }),
    resume: (id) => operate({ type: 'resume', id }),
    advance: (time) => operate({ type: 'advance', time }),
    state: () =>
      use(async ({ bus, info }) => {
        const everyId = Array.from({ length: info.slots }, (_, id) => id);
        const { now, next, feasible, tasks } = await exchangeOne(bus, snapshot(info, everyId));
        return { now, next, feasible, tasks };
      }),
    setPrescale: (clocks) =>
      use(async ({ bus }) => {
        checkRange('clocks', clocks, { min: 0, max: 2 ** SCHEDULER.prescale.fields.clocks.width - 1 });
        await bus.transfer([setPrescale(clocks)]);
      }),
    takeInterrupts: () =>
      use(async ({ bus }) => {
        const [pending = 0] = await bus.transfer([read(SCHEDULER.irqPending)]);
        const causes = decodeInterrupts(pending);
        await bus.transfer([write(SCHEDULER.irqPending, encodeInterrupts(causes))]);
        return causes;
      }),
  };
}
