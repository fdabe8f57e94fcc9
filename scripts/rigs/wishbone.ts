import { pack } from '../../firmware-protocol/fields.ts';
import { REQUEST } from '../../firmware-protocol/frames.ts';
import { BOARD, SCHEDULER_ADDRESS_BITS } from '../../firmware-protocol/registers.ts';
import type { Connection } from '../../host/connection/connection.ts';
import { type Form, wishboneTop } from '../../host/designs/index.ts';
import { cyclesPerAccess, handshake, neverFinished } from '../../host/driver/device.ts';
import type { Access } from '../../host/link/bus.ts';
import type { Size } from '../../host/model/window.ts';
import { Simulation } from '../../host/targets/simulator/simulation.ts';
import { compileSimulation, flatten } from '../../host/targets/wasm-compiler.ts';
import { loadSources } from '../../host/toolchain/sources.ts';

const RESET_CYCLES = 4;
const LONGEST_WAIT = 100_000;
const QUICKEST_ACCESS = 2;
/** Its multiples vary in every bit. */
const SCRAMBLER = 0x9e3779b1;
/** From an access until the interrupt line shows its effect. */
const IRQ_CYCLES = 4;
/** For a level on an event input to be noticed. */
export const EVENT_CYCLES = 4;

export type Pins = Pick<Simulation, 'levels' | 'edge' | 'placeOf'>;

export interface WishbonePort {
  cycles(): number;
  irq(): number;
  idle(cycles: number): void;
  /** Sets the levels of a dispatcher's event inputs. */
  signal?(levels: number): void;
  reset(): void;
  /** `gap` gives the idle cycles after each access. */
  play(accesses: readonly Access[], gap?: () => number): number[];
}

/** A Wishbone master right at the port of a simulation, which it resets first. */
export function masterOf(pins: Pins): WishbonePort {
  const { levels, edge } = pins;
  const at = (port: string): number => pins.placeOf(port);
  const [rst, cyc, stb, we, adr] = [at('rst_i'), at('cyc_i'), at('stb_i'), at('we_i'), at('adr_i')];
  const [datIn, datOut, ack, irq] = [at('dat_i'), at('dat_o'), at('ack_o'), at('irq_o')];
  let cycles = 0;

  const cycle = (): void => {
    edge();
    cycles++;
  };
  const idle = (count: number): void => {
    levels[cyc] = levels[stb] = 0;
    for (let left = count; left > 0; left--) cycle();
  };
  const perform = ({ address, data }: Access): number => {
    levels[cyc] = levels[stb] = 1;
    levels[we] = Number(data !== undefined);
    levels[adr] = address;
    // In a read the data lines may hold anything.
    levels[datIn] = data ?? Math.imul(cycles, SCRAMBLER);
    const begun = cycles;
    do {
      if (cycles - begun === LONGEST_WAIT) throw neverFinished('an access', LONGEST_WAIT);
      cycle();
    } while (!levels[ack]);
    const word = data === undefined ? (levels[datOut] as number) : 0;
    cycle();
    return word;
  };
  const reset = (): void => {
    levels[rst] = 1;
    idle(RESET_CYCLES);
    levels[rst] = 0;
  };

  reset();
  return {
    cycles: () => cycles,
    irq: () => levels[irq] as number,
    idle,
    signal(events) {
      levels[at('event_i')] = events;
    },
    reset,
    play: (accesses, gap = () => 0) =>
      accesses.map((access) => {
        const word = perform(access);
        idle(gap());
        return word;
      }),
  };
}

/** What the drivers take for a board, with no UART in between. It stands in for the board's own registers. */
export async function deviceAt(
  port: WishbonePort,
  gap: (after: Access) => number = () => 0,
): Promise<Connection> {
  let stamp = 0;
  const perform = (access: Access): number => {
    if (access.address === BOARD.stamp.address) return stamp;
    if (access.address === BOARD.probe.address) {
      port.idle(IRQ_CYCLES + Math.ceil(((access.pause ?? 0) * QUICKEST_ACCESS) / REQUEST.length));
      return pack(BOARD.probe.fields, { present: 1, irq: port.irq() });
    }
    if (access.address === BOARD.eventLevels.address) {
      port.signal?.(access.data ?? 0);
      port.idle(EVENT_CYCLES);
    }
    if (access.address >= 2 ** SCHEDULER_ADDRESS_BITS) return 0;
    const [word = 0] = port.play([access]);
    stamp = port.cycles() >>> 0;
    port.idle(gap(access));
    return word;
  };
  const bus = { transfer: async (accesses: readonly Access[]) => accesses.map(perform) };
  const { info } = await handshake(bus, 'virtual');
  // The drivers count on this rate to tell how many accesses outlast a run.
  const clocksPerBit = QUICKEST_ACCESS / cyclesPerAccess({ ...info, clocksPerBit: 1 });
  const link = { counters: { retries: 0, bytesSent: 0, bytesReceived: 0 } };
  return { bus, info: { ...info, clocksPerBit, canIsolate: info.dispatcher }, link } as Connection;
}

type Coprocessor = Size & Form;

/** The top module that `edf export` writes. */
export function compileCoprocessor(hardware: Coprocessor): Promise<WebAssembly.Module> {
  const top = wishboneTop(hardware);
  const parameters = { SLOTS: hardware.slots, TIME_BITS: hardware.timeBits };
  const design = { sources: loadSources(), top, parameters, script: flatten(top) };
  return compileSimulation({ title: 'the Wishbone port', design }, {});
}

/** A simulated coprocessor at its Wishbone port, just out of reset. */
export async function wishbonePort(hardware: Coprocessor): Promise<WishbonePort> {
  return masterOf(new Simulation(await compileCoprocessor(hardware)));
}
