// A processor's ways at the dispatcher's port, for the checks that depend on the very cycle.
import { DISPATCHER, NOTICES } from '../../../firmware-protocol/dispatcher.ts';
import { nameOf, unpack } from '../../../firmware-protocol/fields.ts';
import { neverFinished } from '../../../host/driver/device.ts';
import { decodeDispatch, requestWrites, setControl } from '../../../host/driver/dispatcher.ts';
import { type Access, read } from '../../../host/link/bus.ts';
import type { DispatchRequest } from '../../../host/model/dispatcher/requests.ts';
import type { WishbonePort } from '../../../scripts/rigs/wishbone.ts';

const { control, dispatch, peek, report } = DISPATCHER;
const MOST_POLLS = 50_000;

export const RESTART = [setControl(false), setControl(true)];
export const ISOLATE = [setControl(false), setControl(true, { lanes: true, isolates: true })];

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export const controlOf = (port: WishbonePort) => unpack(control.fields, port.play([read(control)])[0] ?? 0);

export function settle(port: WishbonePort): void {
  for (let polls = 0; controlOf(port).busy; polls++)
    if (polls === MOST_POLLS) throw neverFinished('its events', 2 * MOST_POLLS);
}

export function ask(port: WishbonePort, ...requests: DispatchRequest[]): void {
  port.play(requests.flatMap(requestWrites));
}

interface Times {
  budget?: number;
  deadline?: number;
  period?: number;
  urgency?: number;
  sporadic?: boolean;
}

export function create(
  port: WishbonePort,
  id: number,
  { period = 500, deadline = period, budget = 1, ...more }: Times,
): void {
  ask(
    port,
    { action: 'setBudget', id, length: budget },
    { action: 'setDeadline', id, length: deadline },
    { action: 'setPeriod', id, length: period },
    { action: more.sporadic ? 'createSporadic' : 'createPeriodic', id, length: 0, urgency: more.urgency },
  );
}

export function afresh(port: WishbonePort, tasks: Record<number, Times>, restart: Access[] = ISOLATE): void {
  port.play(restart);
  for (const [id, times] of Object.entries(tasks)) create(port, Number(id), times);
  settle(port);
}

/** As "miss 3", oldest first. */
export function reportsOf(port: WishbonePort): string[] {
  settle(port);
  const taken: string[] = [];
  while (taken.length < 1000) {
    const { notice, task } = unpack(report.fields, port.play([read(report)])[0] ?? 0);
    if (notice === 0) break;
    taken.push(`${nameOf(NOTICES, notice)} ${task}`);
  }
  return taken;
}

export const dispatched = (port: WishbonePort): number | null =>
  decodeDispatch(port.play([read(dispatch)])[0] ?? 0);

/** The task to run, once all is done. */
export function nextOf(port: WishbonePort): number | null {
  settle(port);
  return decodeDispatch(port.play([read(peek)])[0] ?? 0);
}

/** It destroys them, since only a list could count them otherwise. */
export function countReady(port: WishbonePort): number {
  let count = 0;
  for (let id = nextOf(port); id !== null && count < 100; id = nextOf(port), count++)
    ask(port, { action: 'destroy', id });
  return count;
}

export function cyclesOf(port: WishbonePort, action: () => unknown): number {
  const begun = port.cycles();
  action();
  return port.cycles() - begun;
}
