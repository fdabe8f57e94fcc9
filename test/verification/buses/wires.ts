import { Random } from '../../../host/cases/random.ts';
import type { Simulation } from '../../../host/targets/simulator/simulation.ts';
import type { Pins } from '../../../scripts/rigs/wishbone.ts';

/** These buses have outputs that follow their inputs within a cycle. */
export type SettlingPins = Pins & Pick<Simulation, 'settle'>;

/** The ports of a simulation, by name. */
export class Wires {
  cycles = 0;
  /** The inputs that mean nothing in this cycle. */
  readonly scrambled = new Set<string>();
  readonly #pins: SettlingPins;
  readonly #places = new Map<string, number>();
  readonly #noise = new Random(0, 0);

  constructor(pins: SettlingPins) {
    this.#pins = pins;
  }

  #placeOf(port: string): number {
    if (!this.#places.has(port)) this.#places.set(port, this.#pins.placeOf(port));
    return this.#places.get(port) as number;
  }

  level(port: string): number {
    return this.#pins.levels[this.#placeOf(port)] as number;
  }

  drive(levels: Record<string, number | boolean>): void {
    for (const port in levels) {
      this.#pins.levels[this.#placeOf(port)] = Number(levels[port]);
      this.scrambled.delete(port);
    }
  }

  /** Drives noise on inputs of these widths. */
  scramble(bits: Record<string, number>): void {
    for (const port in bits) {
      this.#pins.levels[this.#placeOf(port)] = this.#noise.word() >>> (32 - (bits[port] as number));
      this.scrambled.add(port);
    }
  }

  settle(): void {
    this.#pins.settle();
  }

  /** Ends a cycle, and gives what `look` saw just before the edge. */
  cycle<Seen>(look: () => Seen): Seen {
    this.settle();
    const seen = look();
    this.#pins.edge();
    this.cycles++;
    return seen;
  }
}
