// A processor's ways at the dispatcher's port, for the checks that depend on the very cycle.
import { DISPATCHER } from '../../../firmware-protocol/dispatcher.ts';
import { unpack } from '../../../firmware-protocol/fields.ts';
import { neverFinished } from '../../../host/driver/device.ts';
import { requestWrites, setControl } from '../../../host/driver/dispatcher.ts';
import { read } from '../../../host/link/bus.ts';
import type { DispatchRequest } from '../../../host/model/dispatcher/requests.ts';
import type { WishbonePort } from '../../../scripts/rigs/wishbone.ts';

const { control } = DISPATCHER;
const MOST_POLLS = 50_000;

export const RESTART = [setControl(false), setControl(true)];

export const controlOf = (port: WishbonePort) => unpack(control.fields, port.play([read(control)])[0] ?? 0);

export function settle(port: WishbonePort): void {
  for (let polls = 0; controlOf(port).busy; polls++)
    if (polls === MOST_POLLS) throw neverFinished('its events', 2 * MOST_POLLS);
}

export function ask(port: WishbonePort, ...requests: DispatchRequest[]): void {
  port.play(requests.flatMap(requestWrites));
}

export function setTimes(port: WishbonePort, id: number, length: number): void {
  for (const set of ['setBudget', 'setDeadline', 'setPeriod'] as const)
    ask(port, { action: set, id, length });
}

/** A periodic task whose three times are all `length`. */
export function create(port: WishbonePort, id: number, length: number): void {
  setTimes(port, id, length);
  ask(port, { action: 'createPeriodic', id, length: 0 });
}
