import { DISPATCHER, EVENT_INPUTS } from '../../firmware-protocol/dispatcher.ts';
import { unpack } from '../../firmware-protocol/fields.ts';
import { BOARD } from '../../firmware-protocol/registers.ts';
import { checkRange } from '../base/range.ts';
import type { Session } from '../connection/session.ts';
import { exchangeOne } from '../driver/batch.ts';
import { type Device, needDispatcher } from '../driver/device.ts';
import { clearUsed, decodeDispatch, inspect, readUsed, setControl } from '../driver/dispatcher.ts';
import { DispatcherLine } from '../driver/dispatcher-line.ts';
import { read, write } from '../link/bus.ts';
import {
  checkRequest,
  type DispatchReport,
  type DispatchRequest,
  type DispatchTask,
  type Outcome,
  requestsToChange,
  requestsToCreate,
  type TaskTimes,
} from '../model/dispatcher/requests.ts';

export interface DispatcherStatus {
  /** A reading of its wrapping clock. */
  now: number;
  /** The task to run. */
  next: number | null;
  /** It would run in spare time. */
  spare: boolean;
  /** The level of the interrupt line. */
  interrupt: boolean;
  /** It has fallen a quarter turn behind its clock since it was opened. */
  behind: boolean;
}

/**
 * The dispatcher, with your script as its processor. Ids are below the slot count, and times are in its units. It has
 * no admission test, which is the C driver's. A refusal by the hardware is an answer, not an error.
 */
export interface Dispatcher {
  /** Switches it on afresh, with no task and its clock stopped. The first of any other call does so too. */
  open(): Promise<void>;
  /** Lets a unit of time pass every so many clock cycles, under the rules of isolation. 0 stops the clock. */
  start(clocksPerUnit: number): Promise<void>;
  /** Moves its time on, and waits until all that is due has happened. Before `start`, the running task pays for that. */
  step(length: number): Promise<void>;

  create(id: number, task: DispatchTask): Promise<Outcome>;
  /** A task that runs only in spare time. */
  createBackground(id: number): Promise<Outcome>;
  /** New times from the task's next period on. */
  change(id: number, times: TaskTimes): Promise<Outcome>;
  destroy(id: number): Promise<Outcome>;

  release(id: number): Promise<Outcome>;
  end(id: number): Promise<Outcome>;
  block(id: number): Promise<Outcome>;
  sleep(id: number, length: number): Promise<Outcome>;
  wake(id: number): Promise<Outcome>;
  /** Takes a notice that was kept, or else blocks the task until one comes or the timeout has passed. */
  wait(id: number, timeout?: number): Promise<Outcome>;
  notify(id: number): Promise<Outcome>;
  /** Any requests, in turn, up to the first that is refused. */
  request(...requests: DispatchRequest[]): Promise<Outcome>;
  /** A rising edge on an event input. */
  pulse(input: number): Promise<void>;

  /** Gives the task to run, and says that the processor runs it. */
  dispatch(): Promise<number | null>;
  /** Changes nothing. */
  status(): Promise<DispatcherStatus>;
  /** The clock cycles for which the task has run since it was created, while the clock ran. */
  usedCycles(id: number): Promise<number>;
  /** Those since the last call, oldest first, less the refusals that were given as outcomes. */
  takeReports(): Promise<{ reports: DispatchReport[]; lost: boolean }>;
}

export function dispatcherOf(session: Session): Dispatcher {
  let line: DispatcherLine | undefined;

  const use = <T>(work: (line: DispatcherLine, device: Device) => Promise<T>): Promise<T> =>
    session.perform(async (device) => {
      needDispatcher(device.info, { withCalls: true });
      line ??= new DispatcherLine(device);
      // A regression leaves it off, and a connection finds it so.
      const [control = 0] = await device.bus.transfer([read(DISPATCHER.control)]);
      if (!unpack(DISPATCHER.control.fields, control).on) await line.open();
      return work(line, device);
    }, undefined);

  const request = async (...asked: DispatchRequest[]): Promise<Outcome> => {
    const requests = asked.map((each) => ({ ...each }));
    for (const each of requests) checkRequest(each, session.info);
    return use(async (line, { bus, info }) => {
      for (const each of requests) {
        if (!(await line.carryOut(each))) return 'refused';
        if (each.action.startsWith('create')) await bus.transfer(clearUsed(info, each.id));
      }
      return 'ok';
    });
  };

  return {
    open: () => use((line) => line.open()),
    start: (clocks) =>
      use(async (line, { bus }) => {
        checkRange('the cycles in a unit', clocks, {
          min: 0,
          max: 2 ** DISPATCHER.tick.fields.clocks.width - 1,
        });
        const [control = 0] = await bus.transfer([read(DISPATCHER.control)]);
        if (!unpack(DISPATCHER.control.fields, control).isolates) {
          await line.carryOut({ action: 'idle', id: 0 });
          await bus.transfer([setControl(true, { isolates: true })]);
        }
        await bus.transfer([write(DISPATCHER.tick, clocks)]);
      }),
    step: async (length) => void (await request({ action: 'step', id: 0, length })),
    create: async (id, task) => request(...requestsToCreate(id, task)),
    createBackground: (id) => request({ action: 'createBackground', id }),
    change: async (id, times) => request(...requestsToChange(id, times)),
    destroy: (id) => request({ action: 'destroy', id }),
    release: (id) => request({ action: 'release', id }),
    end: (id) => request({ action: 'end', id }),
    block: (id) => request({ action: 'block', id }),
    sleep: (id, length) => request({ action: 'sleep', id, length }),
    wake: (id) => request({ action: 'wake', id }),
    wait: (id, length) =>
      request(length === undefined ? { action: 'waitForever', id } : { action: 'wait', id, length }),
    notify: (id) => request({ action: 'notify', id }),
    request,
    pulse: (input) =>
      use(async (line, { bus, info }) => {
        checkRange('the event input', input, { min: 0, max: Math.min(EVENT_INPUTS, info.slots) - 1 });
        await bus.transfer([write(BOARD.eventLevels, 2 ** input), write(BOARD.eventLevels, 0)]);
        await line.settle();
      }),
    dispatch: () =>
      use(async (line) => {
        const next = decodeDispatch(await line.readWhenFree(DISPATCHER.dispatch));
        await line.settle();
        return next;
      }),
    status: () =>
      use(async (_, { bus, info }) => {
        const { clock, next, spare = false, irq, control } = await exchangeOne(bus, inspect(info, [], 0));
        return { now: clock, next, spare, interrupt: irq, behind: control.behind === 1 };
      }),
    usedCycles: (id) =>
      use(async (_, { bus, info }) => {
        checkRange('the id', id, { min: 0, max: info.slots - 1 });
        return exchangeOne(bus, readUsed(info, id));
      }),
    takeReports: () => use((line) => line.takeReports()),
  };
}
