// The rules of docs/buses.md that depend on the very cycle, which a regression through a UART cannot aim at.
import { pack, unpack } from '../../../firmware-protocol/fields.ts';
import { SCHEDULER } from '../../../firmware-protocol/registers.ts';
import { powersOfTwo } from '../../../host/cases/sweeps.ts';
import { keepsList } from '../../../host/designs/index.ts';
import { listTiming } from '../../../host/designs/timing.ts';
import type { BoardInfo } from '../../../host/driver/device.ts';
import { setPrescale } from '../../../host/driver/live.ts';
import { CLEAR_DROPS, command } from '../../../host/driver/words.ts';
import { type Access, read, write } from '../../../host/link/bus.ts';
import { deviceAt, masterOf, type Pins, type WishbonePort } from '../../../scripts/rigs/wishbone.ts';

const { status, prescale, now, count, dropped, irqEnable, order, taskDeadline, taskWork, taskPacked } =
  SCHEDULER;
const ARRAYS = [order, taskDeadline, taskWork, taskPacked];
/** Outlasts any run or operation at the sizes that get faults. */
const REST_CYCLES = 200;
const SLOWEST_TICK = 12;

function cyclesOf(port: WishbonePort, access: Access): number {
  const before = port.cycles();
  port.play([access]);
  return port.cycles() - before;
}

function answersAtOnce(port: WishbonePort): boolean {
  const plain = [read(now), write(irqEnable, 0), ...ARRAYS.map((array) => write(array, 0))];
  return (
    plain.every((access) => cyclesOf(port, access) === 2) &&
    ARRAYS.every((array) => cyclesOf(port, read(array)) === 4)
  );
}

/** Through a UART, a second `schedule` may just as well have come after the first run. */
function dropsWhatMeetsARun(port: WishbonePort, { slots }: BoardInfo): boolean {
  const dropsOf = (access: Access): number | undefined => {
    port.idle(REST_CYCLES);
    const start = [CLEAR_DROPS, write(count, slots), command('schedule')];
    return port.play([...start, access, read(dropped)]).at(-1);
  };
  const harmful = [command('schedule'), ...[now, count, taskWork].map((register) => write(register, 0))];
  const busy = pack(dropped.fields, { busy: 1 });
  return harmful.every((access) => dropsOf(access) === busy) && dropsOf(write(irqEnable, 0)) === 0;
}

/** The ticks are switched off with each number of them waiting, so no later one can bring them in. */
function appliesLastTicks(port: WishbonePort, info: BoardInfo): boolean {
  const { leastPrescale, command: longest } = listTiming(info);
  for (let clocks = leastPrescale; clocks <= SLOWEST_TICK; clocks++) {
    for (let wait = 0; wait < 2 * longest; wait++) {
      port.play([command('clear'), setPrescale(clocks)]);
      const started = port.cycles();
      port.idle(wait);
      port.play([setPrescale(0)]);
      const ticks = Math.floor((port.cycles() - started - 1) / clocks);
      port.idle(REST_CYCLES);
      if (port.play([read(now)])[0] !== ticks) return false;
    }
  }
  return true;
}

/** Each higher bit makes a slow tick of the fastest one that is taken. */
function saysWhenTicksQueue(port: WishbonePort, info: BoardInfo): boolean {
  const { leastPrescale, fastestTick } = listTiming(info);
  return [0, ...powersOfTwo(1, 2 ** prescale.fields.clocks.width)].every((bit) => {
    const clocks = leastPrescale | bit;
    const word = port.play([setPrescale(clocks), read(status), setPrescale(0)])[1] as number;
    return unpack(status.fields, word).ticksQueue === Number(clocks < fastestTick);
  });
}

export async function keepsTiming(pins: Pins): Promise<boolean> {
  const port = masterOf(pins);
  const { info } = await deviceAt(port);
  port.idle(REST_CYCLES);
  const rules = keepsList(info) ? [appliesLastTicks, saysWhenTicksQueue] : [dropsWhatMeetsARun];
  return answersAtOnce(port) && rules.every((rule) => rule(port, info));
}
