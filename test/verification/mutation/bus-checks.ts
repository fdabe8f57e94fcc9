// What a mutant of the APB or AXI4-Lite bridge has to get past.
import type { BusName } from '../../../firmware-protocol/buses.ts';
import { SCHEDULER, SCHEDULER_ADDRESS_BITS } from '../../../firmware-protocol/registers.ts';
import { CLEAR_DROPS } from '../../../host/driver/words.ts';
import { checkBus, deviceOn } from '../buses/check.ts';
import { type SettlingPins, Wires } from '../buses/wires.ts';
import { type Check, type Checks, SEED } from './checks.ts';

/** Where the checker's own traffic goes, and what a bridge refuses. */
const IN_BETWEEN: number[] = [SCHEDULER.id.address, SCHEDULER.irqPending.address, SCHEDULER.dropped.address];
const READY = ['awready_o', 'wready_o', 'arready_o'];
const VALID = ['bvalid_o', 'rvalid_o'];

/** A reset of one cycle, at any point of a read and a write, leaves nothing of them. */
async function forgetsTransfers(pins: SettlingPins): Promise<boolean> {
  const wires = new Wires(pins);
  await deviceOn('axi-lite', wires, SEED);
  const offer = (valid: number): void => wires.drive({ awvalid_i: valid, wvalid_i: valid, arvalid_i: valid });
  const shows = (ready: number): boolean =>
    wires.cycle(
      () => READY.every((port) => wires.level(port) === ready) && !VALID.some((port) => wires.level(port)),
    );
  wires.drive({ bready_i: 0, rready_i: 0, wstrb_i: 0b1111 });
  return Array.from({ length: 12 }, (_, cycles) => cycles).every((cycles) => {
    offer(1);
    for (let left = cycles; left > 0; left--) wires.cycle(() => undefined);
    offer(0);
    wires.drive({ rst_n_i: 0 });
    const isQuiet = shows(0);
    wires.drive({ rst_n_i: 1 });
    return isQuiet && shows(1) && shows(1) && shows(1);
  });
}

/** The regression cannot tell one address where nothing is from another. */
async function passesEveryAddress(bus: BusName, pins: SettlingPins): Promise<boolean> {
  const [adr, ack] = [pins.placeOf('adr'), pins.placeOf('ack')];
  const reached = new Set<number>();
  const edge = (): void => {
    if (pins.levels[ack]) reached.add(pins.levels[adr] as number);
    pins.edge();
  };
  const wires = new Wires({
    levels: pins.levels,
    settle: pins.settle,
    placeOf: (port) => pins.placeOf(port),
    edge,
  });
  const device = await deviceOn(bus, wires, SEED);
  for (let address = 0; address < 2 ** SCHEDULER_ADDRESS_BITS; address++)
    for (const access of [{ address }, { address, data: 0 }]) {
      reached.clear();
      // The checker tries partial accesses only while no drop is on record.
      await device.bus.transfer([access, CLEAR_DROPS]);
      if (!reached.delete(address) || [...reached].some((other) => !IN_BETWEEN.includes(other))) return false;
    }
  return true;
}

export function busChecks(bus: BusName): Checks {
  const regressing =
    (cases: number): Check =>
    async (specimen) =>
      (await checkBus(bus, new Wires(specimen()), { cases, seed: SEED })).mismatches === 0;
  return {
    short: {
      'the start of regress, under stalls': regressing(18),
      ...(bus === 'axi-lite' && { 'a reset': (specimen) => forgetsTransfers(specimen()) }),
    },
    long: {
      'regress, under stalls': regressing(500),
      'every address': (specimen) => passesEveryAddress(bus, specimen()),
    },
  };
}
