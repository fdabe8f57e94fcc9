/** The murmur3 finaliser: every input bit reaches every output bit. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A seeded stream. Each case has its own, so any one can be made without those before it. */
export class Random {
  readonly #key: number;
  #counter: number;

  constructor(seed: number, stream: number) {
    this.#key = scramble(
      scramble(seed ^ 0x9e3779b9) + Math.floor(seed / 2 ** 32) + Math.floor(stream / 2 ** 32),
    );
    this.#counter = scramble(scramble(stream) + this.#key);
  }

  word(): number {
    this.#counter = (this.#counter + 0x9e3779b9) >>> 0;
    return scramble(scramble(this.#counter) ^ this.#key);
  }

  /** From `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + Math.floor((this.word() / 2 ** 32) * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.word() < probability * 2 ** 32;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)] as T;
  }

  /** Up to `most`, with every order of magnitude as likely as the next. */
  scale(most: number): number {
    return Math.min(most, 2 ** this.between(0, Math.ceil(Math.log2(most + 1))) - 1);
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, key: this.word() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  }
}
