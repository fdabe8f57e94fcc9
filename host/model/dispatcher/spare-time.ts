import { TURN_CYCLES } from './limits.ts';

/** The tasks that want spare time. They have it in the order in which they came, a turn each. */
export class SpareLine {
  readonly #ids = new Set<number>();
  /** The last that was offered spare time, and how much of its turn it has had. */
  #turn = { id: 0, cycles: 0 };

  get first(): number | null {
    return this.#ids.values().next().value ?? null;
  }

  /** One that is in line already keeps its place. */
  join(id: number): void {
    this.#ids.add(id);
  }

  leave(id: number): void {
    this.#ids.delete(id);
  }

  /** False if it is not in line. */
  sendBack(id: number): boolean {
    return this.#ids.delete(id) && this.#ids.add(id).has(id);
  }

  /** There is spare time. If another is first than the last time, a new turn begins. */
  offer(): void {
    const { first } = this;
    if (first !== null && first !== this.#turn.id) this.#turn = { id: first, cycles: 0 };
  }

  /** The first runs for so many cycles. True if that ends its turn. */
  spend(cycles: number): boolean {
    const had = this.#turn.cycles + cycles;
    this.#turn.cycles = had % TURN_CYCLES;
    return had >= TURN_CYCLES && this.sendBack(this.#turn.id);
  }
}
