// What `ecpunpack` found in a bitstream. It names each tile's settings by that tile's bits alone, which misleads
// where a setting spans tiles or shares a bit. So its text is turned back into bits, and settings are read from those.
import type { Device, Pattern, Tile } from './database.ts';

/** The bitstream holds something that the simulation has no model of. */
export class Unsupported extends Error {}

type Line = [kind: string, name: string, value: string];

function bitsSetBy({ type }: Tile, lines: Line[]): Set<string> {
  const given = (kind: string): Map<string, string> =>
    new Map(lines.filter((line) => line[0] === kind).map(([, name, value]) => [name, value]));
  const [enums, words] = [given('enum:'), given('word:')];
  const patterns: (Pattern | undefined)[] = [
    [...given('unknown:').keys()],
    ...[...given('arc:')].map(([sink, source]) => type.muxes.get(sink)?.get(source)),
    ...[...type.choices].map(([name, { usual, options }]) => options.get(enums.get(name) ?? usual ?? '')),
    ...[...type.words].flatMap(([name, { usual, bits }]) => {
      const value = words.get(name) ?? usual ?? '';
      // A bit of a word that is stored inverted is set where the word has a 0.
      return bits.map((pattern, index) => (value.at(-1 - index) === '1' ? pattern : pattern.map(inverse)));
    }),
  ];
  return new Set(patterns.flatMap((pattern) => pattern ?? []).filter((bit) => !bit.startsWith('!')));
}

const inverse = (bit: string): string => (bit.startsWith('!') ? bit.slice(1) : `!${bit}`);

export class Configuration {
  readonly device: Device;
  /** By a block RAM's id: its 2,048 words of 9 bits. */
  readonly ramContents = new Map<number, number[]>();
  readonly #lines = new Map<string, Line[]>();
  readonly #bits = new Map<Tile, Set<string>>();

  constructor(device: Device, text: string) {
    this.device = device;
    for (const section of text.split(/^\./m)) {
      const [[kind, name = ''] = [], ...rows] = section
        .trim()
        .split(/\r?\n/)
        .map((line) => line.trim().split(' '));
      if (kind === 'tile') this.#lines.set(name, rows as Line[]);
      if (kind === 'bram_init')
        this.ramContents.set(
          Number(name),
          rows.flat().map((word) => Number.parseInt(word, 16)),
        );
    }
  }

  /** The multiplexers of a tile that some bit has set. */
  arcsOf(tile: Tile): [sink: string, source: string][] {
    const lines = this.#lines.get(tile.name) ?? [];
    return lines.filter(([kind]) => kind === 'arc:').map(([, sink, source]) => [sink, source]);
  }

  matches(tile: Tile, pattern: Pattern): boolean {
    const bits = this.#bits.get(tile) ?? bitsSetBy(tile, this.#lines.get(tile.name) ?? []);
    this.#bits.set(tile, bits);
    return pattern.every((bit) => (bit.startsWith('!') ? !bits.has(bit.slice(1)) : bits.has(bit)));
  }

  /** Of the options that match in all these tiles, the one that asks most. Undefined if none has the setting. */
  choice(tiles: Tile[], name: string): string | undefined {
    const parts = tiles.flatMap((tile) => {
      const { options } = tile.type.choices.get(name) ?? {};
      return options ? { tile, options } : [];
    });
    const weightOf = (option: string): number =>
      parts.reduce((sum, { tile, options }) => {
        const pattern = options.get(option);
        return pattern && this.matches(tile, pattern) ? sum + pattern.length : Number.NEGATIVE_INFINITY;
      }, 0);
    const weighed = [...(parts[0]?.options.keys() ?? [])].map((option) => ({
      option,
      weight: weightOf(option),
    }));
    return weighed.filter(({ weight }) => weight >= 0).sort((a, b) => b.weight - a.weight)[0]?.option;
  }

  /** Lowest bit first. Each bit lies in one of the tiles. */
  word(tiles: Tile[], name: string): boolean[] {
    const value: boolean[] = [];
    for (const tile of tiles) {
      for (const [index, pattern] of tile.type.words.get(name)?.bits.entries() ?? [])
        value[index] = (value[index] ?? true) && this.matches(tile, pattern);
    }
    return value;
  }
}

/** Lowest bit first. */
export function numberOf(bits: boolean[]): number {
  return bits.reduce((sum, bit, index) => sum + Number(bit) * 2 ** index, 0);
}
