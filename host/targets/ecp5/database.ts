// Project Trellis's description of the ECP5: where the tiles are, and what their bits mean.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Place {
  row: number;
  col: number;
}

/** Bits that must be set, such as `F3B10`, or clear, as `!F3B10`. */
export type Pattern = string[];

export interface TileType {
  /** By sink and source. */
  muxes: Map<string, Map<string, Pattern>>;
  /** Wired for good, or by a multiplexer while none of its bits is set. */
  connections: [sink: string, source: string][];
  choices: Map<string, { usual: string | undefined; options: Map<string, Pattern> }>;
  /** `usual` has its highest bit first, and `bits` its lowest. */
  words: Map<string, { usual: string | undefined; bits: Pattern[] }>;
}

export interface Tile extends Place {
  name: string;
  type: TileType;
}

export interface Pad extends Place {
  pio: string;
}

/** The way of a global clock: from its quadrant to a spine, down the column of a tap, and along a row. */
export interface ClockTree {
  quadrants: Record<string, { x0: number; x1: number; y0: number; y1: number }>;
  taps: Record<string, { lx0: number; lx1: number; rx1: number }>;
  spines: Record<string, { x: number; y: number }>;
}

const patternOf = (words: string[]): Pattern => words.filter((word) => word !== '-');

function parseTileType(text: string): TileType {
  const type: TileType = { muxes: new Map(), connections: [], choices: new Map(), words: new Map() };
  for (const section of text.replace(/^#.*/gm, '').split(/^\./m)) {
    const [[kind, name = '', value] = [], ...rows] = section
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(' '));
    const options = new Map(rows.map(([option = '', ...bits]) => [option, patternOf(bits)]));
    // Lattice's test cell is listed as a second driver of the outputs of real ones.
    if (kind === 'fixed_conn' && !value?.endsWith('_CIBTEST')) type.connections.push([name, value as string]);
    if (kind === 'config') type.words.set(name, { usual: value, bits: rows.map(patternOf) });
    if (kind === 'config_enum') type.choices.set(name, { usual: value, options });
    if (kind !== 'mux') continue;
    type.muxes.set(name, options);
    for (const [source, bits] of options) if (bits.length === 0) type.connections.push([name, source]);
  }
  return type;
}

export class Device {
  readonly name: string;
  readonly tilesByType = new Map<TileType, Tile[]>();
  readonly clockTree: ClockTree;
  readonly #tilesByPlace = new Map<string, Tile[]>();
  readonly #packages: Record<string, Record<string, Pad>>;

  /** `name` is such as LFE5U-25F. */
  constructor(database: string, name: string) {
    const read = (...path: string[]): string => readFileSync(join(database, 'ECP5', ...path), 'utf8');
    this.name = name;
    this.clockTree = JSON.parse(read(name, 'globals.json'));
    this.#packages = JSON.parse(read(name, 'iodb.json')).packages;
    const types = new Map<string, TileType>();
    for (const tileName of Object.keys(JSON.parse(read(name, 'tilegrid.json')))) {
      const [, row, col, typeName = ''] = /R(\d+)C(\d+):(\w+)$/.exec(tileName) ?? [];
      const type = types.get(typeName) ?? parseTileType(read('tiledata', typeName, 'bits.db'));
      types.set(typeName, type);
      const tile = { name: tileName, row: Number(row), col: Number(col), type };
      if (!this.tilesByType.has(type)) this.tilesByType.set(type, []);
      this.tilesByType.get(type)?.push(tile);
      this.#tilesByPlace.set(describePlace(tile), [...this.tilesAt(tile), tile]);
    }
  }

  tilesAt(place: Place): Tile[] {
    return this.#tilesByPlace.get(describePlace(place)) ?? [];
  }

  /** By the pin's name. */
  padsOf(packageName: string): Map<string, Pad> {
    return new Map(Object.entries(this.#packages[packageName] ?? {}));
  }
}

export function describePlace({ row, col }: Place): string {
  return `R${row}C${col}`;
}
