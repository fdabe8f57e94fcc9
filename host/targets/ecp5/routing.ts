// Follows a wire of the ECP5 upstream, through the multiplexers that a bitstream has set, to what drives it.
import { type Configuration, Unsupported } from './configuration.ts';
import { describePlace, type Place, type Tile, type TileType } from './database.ts';

export interface Wire extends Place {
  name: string;
}

/** No sound route comes near this. A damaged one can go round in a circle. */
const MOST_HOPS = 1000;

export const idOf = (wire: Wire): string => `${describePlace(wire)}_${wire.name}`;

/** In a tile's database, a wire is named with the size of chip that has it, and with the way to its own tile. */
const WIRE_NAME = /^(?:(\d\dK)_)?(?:(?:([NS])(\d+))?(?:([EW])(\d+))?_)?(.+)$/;

/** There is one of it on the chip. The branches of the clock tree have such names too, but each has its place. */
const isGlobal = (name: string): boolean => name.startsWith('G_') && !/VPTX|HPBX|HPRX/.test(name);

export class Routing {
  readonly #configuration: Configuration;
  readonly #size: string;
  readonly #arcs = new Map<string, Wire>();
  /** By the sink's plain name. Only a few of the chip's millions of fixed connections are ever asked for. */
  readonly #connections = new Map<string, { type: TileType; sink: string; source: string }[]>();

  constructor(configuration: Configuration) {
    this.#configuration = configuration;
    this.#size = configuration.device.name.replace(/.*-(\d+)F/, '$1K').replace('12K', '25K');
    for (const [type, tiles] of configuration.device.tilesByType) {
      for (const tile of tiles) {
        for (const names of configuration.arcsOf(tile)) {
          const [sink, source] = names.map((name) => this.#wireOf(tile, name));
          if (sink && source) this.#arcs.set(idOf(sink), source);
        }
      }
      for (const [sink, source] of type.connections) {
        const name = this.#wireOf({ row: 0, col: 0 }, sink)?.name ?? '';
        if (!this.#connections.has(name)) this.#connections.set(name, []);
        this.#connections.get(name)?.push({ type, sink, source });
      }
    }
  }

  /** Undefined for a wire of another size of chip. */
  #wireOf({ row, col }: Place, text: string): Wire | undefined {
    const [, size = this.#size, northSouth, rows = 0, eastWest, cols = 0, name = ''] =
      WIRE_NAME.exec(text) ?? [];
    if (size !== this.#size) return undefined;
    if (isGlobal(name)) return { row: 0, col: 0, name };
    return {
      row: row + Number(rows) * (northSouth === 'N' ? -1 : 1),
      col: col + Number(cols) * (eastWest === 'W' ? -1 : 1),
      name,
    };
  }

  #fixedSource(wire: Wire): Wire | undefined {
    const { device } = this.#configuration;
    for (const { type, sink, source } of this.#connections.get(wire.name) ?? []) {
      const away = this.#wireOf({ row: 0, col: 0 }, sink) as Wire;
      const tiles: Tile[] = isGlobal(wire.name)
        ? (device.tilesByType.get(type) ?? [])
        : device.tilesAt({ row: wire.row - away.row, col: wire.col - away.col });
      const tile = tiles.find((each) => each.type === type);
      const found = tile && this.#wireOf(tile, source);
      if (found) return found;
    }
    return undefined;
  }

  /** These connections are in no tile. */
  #clockSource({ row, col, name }: Wire): Wire | undefined {
    // The buffer at the root of a clock.
    if (name.startsWith('G_CLKO_')) return { row, col, name: name.replace('CLKO', 'CLKI') };
    const [, branch, clock = ''] = /^G_(HPBX|VPTX|HPRX)(\d\d)00$/.exec(name) ?? [];
    if (branch === undefined) return undefined;
    const { quadrants, taps, spines } = this.#configuration.device.clockTree;
    const [quadrant] =
      Object.entries(quadrants).find(
        ([, { x0, x1, y0, y1 }]) => x0 <= col && col <= x1 && y0 <= row && row <= y1,
      ) ?? [];
    if (branch === 'HPRX') return { row: 0, col: 0, name: `G_${quadrant}PCLK${Number(clock)}` };
    if (branch === 'VPTX') {
      const spine = spines[`${quadrant}${col}`];
      return spine && { row: spine.y, col: spine.x, name };
    }
    const [column, tap] = Object.entries(taps).find(([, { lx0, rx1 }]) => lx0 <= col && col <= rx1) ?? [];
    return tap && { row, col: Number(column?.slice(1)), name: name.replace('G', col <= tap.lx1 ? 'L' : 'R') };
  }

  /** An input of a RAM, a PLL or a pad can be tied off. For a clock or a reset, the tie that is called 0 gives 1. */
  #tie(wire: Wire): boolean | undefined {
    if (!/^J([A-D]|CE|CLK|LSR)\d$/.test(wire.name)) return undefined;
    const configuration = this.#configuration;
    const tie = configuration.choice(configuration.device.tilesAt(wire), `CIB.${wire.name}MUX`);
    return tie === '0' || tie === '1' ? tie === '1' || /CLK|LSR/.test(wire.name) : undefined;
  }

  /** A level, or the wire at which the route ends: the output of a cell, or one that nothing drives. */
  sourceOf(sink: Wire): Wire | boolean {
    let wire = sink;
    for (let hops = 0; hops < MOST_HOPS; hops++) {
      const next =
        this.#tie(wire) ?? this.#arcs.get(idOf(wire)) ?? this.#fixedSource(wire) ?? this.#clockSource(wire);
      if (typeof next !== 'object') return next ?? wire;
      wire = next;
    }
    throw new Unsupported(`a route to ${idOf(sink)} that goes round in a circle`);
  }
}
